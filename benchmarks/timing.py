"""The median time of our presolve and of HiGHS's, each on a model that is already loaded."""

from __future__ import annotations

import statistics
import time
from collections.abc import Callable

import galahad_presolve as gp
from galahad_presolve.solvers import highs


def median_seconds(run: Callable[[], float], repeats: int = 7, patience: float = 3.0) -> float:
    """`run` returns its own time. It is repeated less often if it is slow."""
    times = [run()]
    while len(times) < repeats and (sum(times) < patience or len(times) % 2 == 0):
        times.append(run())
    return statistics.median(times)


def seconds(call: Callable[[], object]) -> float:
    started = time.perf_counter()
    result = call()
    elapsed = time.perf_counter() - started
    del result  # freed outside the timing, as a model's is in HiGHS
    return elapsed


def presolve_seconds(problem: gp.Problem, **variant: object) -> float:
    return median_seconds(lambda: seconds(lambda: gp.presolve(problem, **variant).reduced))


def highs_seconds(problem: gp.Problem) -> float:
    return median_seconds(lambda: seconds(highs.load(problem, {}).presolve))
