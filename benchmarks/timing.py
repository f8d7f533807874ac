"""Median times of calls that take turns, so that a change in the machine's speed hits all alike."""

from __future__ import annotations

import statistics
import time
from collections.abc import Callable

import galahad_presolve as gp
from galahad_presolve.solvers import highs

# Prepares a call, which alone is timed.
Contender = Callable[[], Callable[[], object]]


def median_seconds(*contenders: Contender, rounds: int = 15, patience: float = 3.0) -> list[float]:
    """Slow calls get fewer rounds, but at least three."""
    times: list[list[float]] = [[] for _ in contenders]
    while len(times[0]) < rounds and (len(times[0]) < 3 or sum(map(sum, times)) < patience):
        for own, prepare in zip(times, contenders, strict=True):
            call = prepare()
            started = time.perf_counter()
            result = call()
            own.append(time.perf_counter() - started)
            del result, call  # freed outside the timing
    return [statistics.median(own) for own in times]


def our_presolve(problem: gp.Problem, **variant: object) -> Contender:
    def call() -> object:
        try:
            return gp.presolve(problem, **variant).reduced
        except gp.PrimalInfeasible as verdict:
            return verdict

    return lambda: call


def highs_presolve(problem: gp.Problem) -> Contender:
    return lambda: highs.load(problem, {}).presolve
