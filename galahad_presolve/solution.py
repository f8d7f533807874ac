"""A point, with its residuals on the problem that it solves."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from ._base.arrays import Vector
from ._base.tables import html_table
from .basis import Basis
from .errors import InvalidProblem
from .problem import Problem, check_indices

# The limit of each residual after the first three, as a multiple of the tolerance.
ROOM = dict.fromkeys(("row", "column", "scaled_row", "scaled", "drift"), 100.0)


def usual_tolerance(dtype: DTypeLike) -> float:
    """The largest residual that counts as right after a presolve in this precision."""
    return 1e-3 if np.dtype(dtype) == np.float32 else 1e-6


@dataclass(frozen=True)
class Residuals:
    """Relative violations of the optimality conditions. Those that need duals are None without.

    The first three are relative to the largest numbers in the problem. The others see what those
    miss, and may be 100 times the tolerance.
    """

    primal: float
    dual: float | None = None
    complementarity: float | None = None
    row: float | None = field(default=None, compare=False)
    column: float | None = field(default=None, compare=False)
    scaled_row: float | None = field(default=None, compare=False)
    scaled: float | None = field(default=None, compare=False)
    drift: float | None = field(default=None, compare=False)

    @property
    def worst(self) -> float:
        """The largest of the first three residuals that are known, or infinity if one is NaN."""
        known = [r for r in (self.primal, self.dual, self.complementarity) if r is not None]
        return max(r if r == r else np.inf for r in known)

    @property
    def error(self) -> float:
        """The least tolerance at which all the known residuals pass."""
        return max(
            value / ROOM.get(name, 1) if value == value else np.inf
            for name, value in vars(self).items()
            if value is not None
        )


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """Variables x, constraint values c = Ax, and multipliers with Hx + g = A'y + z."""

    x: Vector
    c: Vector
    y: Vector | None
    z: Vector | None
    objective: float
    residuals: Residuals
    basis: Basis | None = None
    _places: tuple[int, ...] | None = None  # where each residual is largest

    @classmethod
    def evaluate(
        cls, problem: Problem, x: ArrayLike, y: ArrayLike | None = None, z: ArrayLike | None = None
    ) -> Solution:
        """Measure a point on `problem`. If only z is missing, it is Hx + g - A'y."""
        from ._check.points import Tolerances, check

        check_indices(problem)
        return check(
            problem,
            _part("x", x, problem.n),
            None if y is None else _part("y", y, problem.m),
            None if z is None else _part("z", z, problem.n),
            Tolerances.all(usual_tolerance(np.float64)),
        ).solution

    def fault(self, problem: Problem, tolerance: float = 1e-6) -> str:
        """Which residual fails and where, in the names of `problem`. Empty if all pass."""
        from ._check.points import Tolerances, check, fault_of

        limits = Tolerances.all(tolerance)
        fault = fault_of(problem, self.residuals, self._places, limits)
        # At a fine tolerance, it may fail only by the upper bound that stands for a residual.
        is_fine = tolerance < self.residuals.error <= usual_tolerance(np.float64)
        return "" if is_fine and not check(problem, self.x, self.y, self.z, limits).fault else fault

    def __repr__(self) -> str:
        return f"<Solution: objective {self.objective:.10g}, residuals {self.residuals.worst:.1e}>"

    def _repr_html_(self) -> str:
        residuals = [
            (f"{name} residual", f"{value:.1e}")
            for name, value in vars(self.residuals).items()
            if value is not None
        ]
        sizes = [("rows", self.c.size), ("columns", self.x.size)]
        return html_table(
            "Solution", (), [("objective", f"{self.objective:.10g}"), *residuals, *sizes]
        )


def _part(name: str, values: ArrayLike, size: int) -> Vector:
    vector = np.asarray(values, np.float64)
    if vector.shape != (size,):
        raise InvalidProblem(f"{name} has shape {vector.shape}, but ({size},) is needed")
    return vector
