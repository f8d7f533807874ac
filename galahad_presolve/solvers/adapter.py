"""Find a solver by name, call it, and measure what it returns."""

from __future__ import annotations

import importlib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, get_args

import numpy as np

from .._base.arrays import Vector, real_array
from ..choices import FinalBounds
from ..errors import InvalidProblem, PresolveError, SolverError
from ..problem import Problem
from ..solution import Solution
from .protocol import Solver, SolverAnswer, SolverRequest, Status

NAMES = ("highs", "piqp", "clarabel", "osqp", "scs")
_REQUIRED = {"highs": "highspy", "piqp": "piqp"}  # the others are extras, under their own names
_FINEST = 1e-10  # an accuracy that every solver accepts


@dataclass(frozen=True)
class Outcome:
    """How a solve ended, with the point that it reached, if any."""

    status: Status
    solution: Solution | None = None
    message: str = ""
    iterations: int = 0


@dataclass(frozen=True)
class Adapter:
    """A solver, with the facts that its module states about it."""

    name: str
    solve: Solver
    built_in: bool = False
    final_x_bounds: FinalBounds | None = None
    accuracy_options: tuple[str, ...] = ()

    def accuracy_asked(self, options: Mapping[str, Any]) -> float | None:
        """The loosest accuracy that `options` ask for, if they ask for any."""
        asked = {name: options[name] for name in self.accuracy_options if name in options}
        try:
            return max(map(float, asked.values()), default=None)
        except (TypeError, ValueError) as error:
            raise SolverError(f"{self.name} needs numbers in {asked}") from error

    def tightened(self, options: Mapping[str, Any], share: float) -> dict[str, Any]:
        """`options`, asking for that share of the error that they allowed."""
        asked = {name: float(options[name]) for name in self.accuracy_options if name in options}
        tighter = {name: min(old, max(old * share, _FINEST)) for name, old in asked.items()}
        return {**options, **tighter}

    def __call__(self, problem: Problem, request: SolverRequest) -> Outcome:
        """The solver's own verdict on a minimisation, and its point with measured residuals."""
        if problem.n == 0:
            empty = np.zeros(0)
            only = Solution.evaluate(problem, empty, np.zeros(problem.m), empty)
            if only.residuals.primal > request.tolerance:
                return Outcome("infeasible")
            return Outcome("optimal", only)
        if (problem.x_l > problem.x_u).any() or (problem.c_l > problem.c_u).any():
            return Outcome("infeasible", message="crossed bounds")
        try:
            answer = self.solve(problem, request)
        except Exception as error:
            if not self.built_in or isinstance(error, PresolveError | MemoryError):
                raise
            raise SolverError(f"{self.name}: {error}") from error
        if not isinstance(answer, SolverAnswer) or answer.status not in get_args(Status):
            raise SolverError(
                f"{self.name} must return a SolverAnswer whose status is one of "
                f"{', '.join(get_args(Status))}, not {answer!r:.80}"
            )
        point = self._measure(problem, answer)
        if point is None and answer.status in ("optimal", "stationary", "inaccurate"):
            return Outcome("failed", None, f"{self.name} returned no finite x", answer.iterations)
        return Outcome(answer.status, point, answer.message, answer.iterations)

    def _measure(self, problem: Problem, answer: SolverAnswer) -> Solution | None:
        if answer.status in ("infeasible", "unbounded"):
            return None
        x = self._vector("x", answer.x, problem.n)
        if x is None:
            return None
        y = self._vector("y", answer.y, problem.m) if problem.m else np.zeros(0)
        z = self._vector("z", answer.z, problem.n)
        with np.errstate(all="ignore"):  # a diverging iterate overflows, and fails the check
            return Solution.evaluate(problem, x, y, z)

    def _vector(self, name: str, values: Any, size: int) -> Vector | None:
        if values is None:
            return None
        try:
            vector = real_array(name, values)
        except InvalidProblem as error:
            raise SolverError(f"in the answer of {self.name}, {error}") from error
        if vector.shape != (size,):
            raise SolverError(
                f"{self.name} returned {name} of shape {vector.shape}, but ({size},) is needed"
            )
        return vector if np.isfinite(vector).all() else None


def find(solver: str | Solver | None, problem: Problem) -> Adapter:
    """The named solver or the callable. By default, HiGHS for an LP and PIQP for a QP."""
    if solver is None:
        solver = "piqp" if problem.H.nnz else "highs"
    if callable(solver):
        return Adapter(getattr(solver, "__name__", type(solver).__name__), solver)
    name = str(solver).lower()
    if name not in NAMES:
        raise SolverError(
            f"unknown solver {solver!r}: give a callable or one of {', '.join(NAMES)}"
        )
    try:
        module = importlib.import_module(f"{__package__}.{name}")
    except ImportError as error:
        package = _REQUIRED.get(name, f"'galahad-presolve[{name}]'")
        raise SolverError(f"{name} cannot be loaded ({error}): pip install {package}") from error
    bounds = getattr(module, "FINAL_X_BOUNDS", None)
    return Adapter(name, module.solve, True, bounds, module.ACCURACY_OPTIONS)
