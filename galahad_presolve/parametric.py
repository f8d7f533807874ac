"""Solve one model many times, with new costs and bounds."""

from __future__ import annotations

import threading
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from ._base.arrays import bound_vector, finite_vector
from ._solving.job import Job
from ._solving.kept import Kept
from ._solving.settings import settings_for
from ._solving.start import as_start, starting_point
from ._solving.verdict import result_of
from .problem import Problem, copy_of, trusted_problem
from .result import Result, Sizes
from .solve import solve, write_report_of
from .solvers.protocol import Solver


class Parametric:
    """A problem that is presolved once, and whose solver is kept, while its vectors change.

    The solver and the keywords are those of `solve`. A `warm_start` is for the first solve.
    `presolves` counts how often presolve has run, and `solves` the calls of `solve`.
    """

    def __init__(self, problem: Problem, solver: str | Solver | None = None, **keywords: Any):
        defaults = solve.__kwdefaults__ or {}
        if unknown := sorted(keywords.keys() - defaults.keys()):
            raise TypeError(f"Parametric got an unexpected keyword argument {unknown[0]!r}")
        self._arguments, keywords = (solver, keywords), defaults | keywords
        warm_start = keywords.pop("warm_start")
        self._settings = settings_for(problem, solver, **keywords)
        self._start = starting_point(problem, warm_start, self._settings.control)
        self._problem = replace(problem)  # a checked copy
        self._minimization = self._problem.as_minimization()
        can_keep = self._settings.can_replay and problem.n > 0
        self._kept = Kept(self._settings, self._minimization) if can_keep else None
        self._sizes, self._lock = Sizes.of(self._problem), threading.Lock()
        self._reduced: tuple[object, Sizes] | None = None
        self.solves = self._fresh_presolves = 0

    @property
    def problem(self) -> Problem:
        """A copy of the problem, with the data of the last solve."""
        return copy_of(self._problem)

    @property
    def presolves(self) -> int:
        return self._kept.presolves if self._kept else self._fresh_presolves

    def solve(
        self,
        *,
        g: ArrayLike | None = None,
        f: float | None = None,
        c_l: ArrayLike | None = None,
        c_u: ArrayLike | None = None,
        x_l: ArrayLike | None = None,
        x_u: ArrayLike | None = None,
    ) -> Result:
        """Solve with these in place of the last solve's. What is not given stays as it was."""
        changes = _checked(self._problem, g, f, c_l, c_u, x_l, x_u)
        with self._lock:
            problem = minimization = trusted_problem(vars(self._problem), **changes)
            if problem.maximize:
                negated = {name: -changes[name] for name in ("g", "f") if name in changes}
                minimization = trusted_problem(vars(self._minimization), **changes | negated)
            self._problem, self._minimization = problem, minimization
            self.solves += 1
            with closing(Job(minimization, self._settings, self._start)) as job:
                return self._result_of(job)

    def _result_of(self, job: Job) -> Result:
        if self._kept and not job.has_crossed_bounds():
            self._kept.run(job)
        else:
            job.run()
            self._fresh_presolves += job.seconds["presolve"] > 0
        if job.reduced and not (self._reduced and self._reduced[0] is job.reduced.problem.A):
            self._reduced = job.reduced.problem.A, Sizes.of(job.reduced.problem)
        reduced = self._reduced[1] if job.reduced and self._reduced else None
        result = result_of(job, self._problem, (self._sizes, reduced))
        if result.solution is not None and result.status in ("optimal", "stationary"):
            self._start = as_start(self._problem, result.solution, self._settings.control)
        if self._settings.report is not None:
            write_report_of(job, self._problem, result)
        return result

    def close(self) -> None:
        """Free the native memory now. A later solve would presolve afresh."""
        with self._lock:
            if self._kept:
                self._kept.close()

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy has the present data, and presolves afresh."""
        solver, keywords = self._arguments
        return partial(Parametric, **keywords), (self._problem, solver)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Parametric: {self.solves} solves, for which presolve ran {self.presolves} times>"


def _checked(problem: Problem, g: Any, f: Any, *bounds: Any) -> dict[str, Any]:
    """Copies of what was given."""
    changes: dict[str, Any] = {} if g is None else {"g": finite_vector("g", g, problem.n)}
    if f is not None:
        changes["f"] = float(finite_vector("f", f, 1)[0])
    for name, values in zip(("c_l", "c_u", "x_l", "x_u"), bounds, strict=True):
        if values is not None:
            size = problem.m if name[0] == "c" else problem.n
            changes[name] = bound_vector(name, values, size, np.inf if name[2] == "u" else -np.inf)
    return changes
