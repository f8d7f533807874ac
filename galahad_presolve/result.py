"""What `solve` returns."""

from __future__ import annotations

import math
from dataclasses import asdict, dataclass
from typing import Any, Literal, TypeAlias

import numpy as np

from ._base.arrays import Vector, diagonal_of
from .basis import Basis
from .problem import Problem
from .solution import Residuals, Solution

Status: TypeAlias = Literal[
    "optimal",
    "stationary",
    "infeasible",
    "unbounded",
    "inaccurate",
    "time_limit",
    "iteration_limit",
    "failed",
]


@dataclass(frozen=True)
class Sizes:
    """The size of a problem. `hessian_entries` counts one triangle, with the diagonal."""

    rows: int
    columns: int
    entries: int
    hessian_entries: int

    @classmethod
    def of(cls, problem: Problem) -> Sizes:
        entries = problem.H.nnz
        on_diagonal = int(np.count_nonzero(diagonal_of(problem.H))) if entries else 0
        return cls(problem.m, problem.n, problem.A.nnz, (entries + on_diagonal) // 2)


@dataclass(frozen=True)
class Times:
    """Seconds on the clock. `total` also holds the checks of convexity and of certificates."""

    presolve: float
    solve: float
    restore: float
    total: float


@dataclass(frozen=True)
class Attempt:
    """One run of a solver: how it ended once checked, how long it took, and why it was made."""

    solver: str
    status: Status
    seconds: float
    reason: str


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result:
    """A checked verdict on the original problem, with the best point found, if any."""

    status: Status
    message: str
    solution: Solution | None
    solver: str
    tolerance: float
    iterations: int
    fallback: bool
    original: Sizes
    reduced: Sizes | None
    times: Times
    certificate: Vector | None = None
    attempts: tuple[Attempt, ...] = ()

    @property
    def x(self) -> Vector | None:
        return self.solution.x if self.solution else None

    @property
    def c(self) -> Vector | None:
        return self.solution.c if self.solution else None

    @property
    def y(self) -> Vector | None:
        return self.solution.y if self.solution else None

    @property
    def z(self) -> Vector | None:
        return self.solution.z if self.solution else None

    @property
    def objective(self) -> float | None:
        return self.solution.objective if self.solution else None

    @property
    def residuals(self) -> Residuals | None:
        return self.solution.residuals if self.solution else None

    @property
    def basis(self) -> Basis | None:
        return self.solution.basis if self.solution else None

    def as_dict(self) -> dict[str, Any]:
        """Everything but the vectors, as strict JSON can hold it: no NaN and no infinity."""
        residuals = self.residuals and {k: _finite(r) for k, r in asdict(self.residuals).items()}
        return {
            "status": self.status,
            "message": self.message,
            "objective": _finite(self.objective),
            "residuals": residuals,
            "tolerance": self.tolerance,
            "solver": self.solver,
            "iterations": self.iterations,
            "fallback": self.fallback,
            "original": asdict(self.original),
            "reduced": self.reduced and asdict(self.reduced),
            "times": asdict(self.times),
        }

    def __repr__(self) -> str:
        objective = "" if self.objective is None else f", objective {self.objective:.10g}"
        route = f"{self.solver} after a fallback" if self.fallback else self.solver
        return f"<Result: {self.status}{objective}, by {route}>"


def _finite(value: float | None) -> float | None:
    return value if value is not None and math.isfinite(value) else None
