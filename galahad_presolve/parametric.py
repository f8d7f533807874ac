"""Solve one model many times, with new costs and bounds."""

from __future__ import annotations

import threading
from dataclasses import replace
from functools import partial
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from ._base.arrays import bound_vector, finite_vector
from ._solving.driver import Driver
from ._solving.memory import LoopMemory, Memory
from ._solving.settings import Settings
from ._solving.start import starting_point
from .problem import Problem, copy_of, trusted_problem
from .result import Result
from .solve import solve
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
        settings = Settings(problem, solver, keywords)
        start = starting_point(problem, keywords["warm_start"], settings.control)
        self._problem = replace(problem)  # a checked copy
        self._minimization = self._problem.as_minimization()
        can_keep = settings.can_replay and problem.n > 0
        memory = LoopMemory(self._minimization) if can_keep else Memory()
        self._driver, self._lock = Driver(settings, memory, start), threading.Lock()
        self.solves = 0

    @property
    def problem(self) -> Problem:
        """A copy of the problem, with the data of the last solve."""
        return copy_of(self._problem)

    @property
    def presolves(self) -> int:
        return self._driver.presolves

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
            return self._driver.solve(problem, minimization)

    def close(self) -> None:
        """Free the native memory now. A later solve would presolve afresh."""
        with self._lock:
            self._driver.memory.close()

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
