"""Solve one model many times, with new costs, bounds and matrices."""

from __future__ import annotations

import threading
from dataclasses import replace
from functools import partial
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from ._base.arrays import (
    Matrix,
    are_equal,
    bound_vector,
    finite_vector,
    sparse_matrix,
    symmetric_matrix,
    trusted_matrix,
)
from ._solving.driver import Driver
from ._solving.memory import LoopMemory, Memory
from ._solving.settings import Settings
from ._solving.start import starting_point
from .errors import InvalidProblem
from .problem import Problem, copy_of, trusted_problem
from .result import Result
from .solve import solve
from .solvers._kept import have_one_pattern
from .solvers.protocol import Solver


class Parametric:
    """A problem whose presolve and whose solver are kept while its numbers change.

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
        memory = LoopMemory(self._minimization) if settings.can_replay else Memory()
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
        A: Any = None,
        H: Any = None,
    ) -> Result:
        """Solve with these in place of the last solve's. What is not given stays as it was.

        `A` may have more rows or columns, at its end. The vectors of that length then come with it.
        """
        vectors = {"g": g, "c_l": c_l, "c_u": c_u, "x_l": x_l, "x_u": x_u}
        with self._lock:
            changes = _matrices(self._problem, A, H)
            changes |= _vectors(self._problem, changes.get("A", self._problem.A).shape, vectors)
            if f is not None:
                changes["f"] = float(finite_vector("f", f, 1)[0])
            problem = minimization = trusted_problem(vars(self._problem), **changes)
            if problem.maximize:
                negated = {name: -changes[name] for name in ("g", "f", "H") if name in changes}
                minimization = trusted_problem(vars(self._minimization), **changes | negated)
            if "H" in changes:
                self._driver.settings = self._driver.settings.for_hessian_of(problem)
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


def _matrices(problem: Problem, A: Any, H: Any) -> dict[str, Any]:
    """Checked copies of those that differ from the problem's, with names for any new lines."""
    changes: dict[str, Any] = {}
    if A is not None:
        changes["A"] = A = sparse_matrix("A", A)
        if A.shape[0] < problem.m or A.shape[1] < problem.n:
            raise InvalidProblem(
                f"A has shape {A.shape}, but it needs at least the {problem.m} rows and "
                f"{problem.n} columns that it has now"
            )
    m, n = changes.get("A", problem.A).shape
    if H is not None:
        if (H := sparse_matrix("H", H)).shape != (n, n):
            raise InvalidProblem(f"H has shape {H.shape}, but there are {n} variables")
        changes["H"] = symmetric_matrix("H", H)
    elif n > problem.n:
        starts = np.pad(problem.H.indptr, (0, n - problem.n), "edge")
        changes["H"] = trusted_matrix(problem.H.data, problem.H.indices, starts, (n, n))
    changes = {name: new for name, new in changes.items() if _differ(new, vars(problem)[name])}
    for kind, size, old_size in (("row", m, problem.m), ("column", n, problem.n)):
        if size > old_size and (names := getattr(problem, f"{kind}_names")) is not None:
            changes[f"{kind}_names"] = (*names, *(f"{kind}_{i}" for i in range(old_size, size)))
    return changes


def _differ(one: Matrix, other: Matrix) -> bool:
    return not (are_equal(one.data, other.data) and have_one_pattern(one, other))


def _vectors(problem: Problem, shape: tuple[int, int], given: dict[str, Any]) -> dict[str, Any]:
    """Checked copies of those that were given, for an A of this shape."""
    changes = {}
    for name, values in given.items():
        size, kind = (shape[0], "rows") if name[0] == "c" else (shape[1], "columns")
        if values is None:
            if vars(problem)[name].size != size:
                raise InvalidProblem(f"A has {size} {kind} now, so {name} must be given with it")
        elif name == "g":
            changes[name] = finite_vector(name, values, size)
        else:
            changes[name] = bound_vector(name, values, size, np.inf if name[2] == "u" else -np.inf)
    return changes
