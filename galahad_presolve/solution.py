"""A point, with its residuals on the problem that it solves."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from ._base.arrays import Vector
from ._base.tables import html_table
from ._check.names import label
from .basis import Basis
from .errors import InvalidProblem
from .problem import Problem, check_indices

# The residuals after the first three: the condition that each measures, and its limit as a
# multiple of the tolerance.
_CONDITIONS = {
    **dict.fromkeys(("row", "scaled_row"), "primal"),
    **dict.fromkeys(("column", "scaled", "drift"), "dual"),
}
_ROOM = dict.fromkeys(_CONDITIONS, 100.0)
# Up to this, the two scaled residuals may be upper bounds, which are cheaper to find.
RESOLUTION = 1e-5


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
        return max(self._errors().values())

    def _errors(self) -> dict[str, float]:
        return {
            name: value / _ROOM.get(name, 1) if value == value else np.inf
            for name, value in vars(self).items()
            if value is not None
        }


class Tolerances(NamedTuple):
    """A tolerance for each of the three conditions, as a solver's options may set them apart."""

    primal: float
    dual: float
    complementarity: float

    @classmethod
    def all(cls, tolerance: float) -> Tolerances:
        return cls(tolerance, tolerance, tolerance)

    def of(self, residual: str) -> float:
        tolerance: float = getattr(self, _CONDITIONS.get(residual, residual))
        return tolerance

    def first_failure(self, residuals: Residuals) -> str | None:
        """The name of the first residual that is past its limit."""
        errors = residuals._errors()
        if max(errors.values()) <= min(self):
            return None
        return next((name for name in errors if errors[name] > self.of(name)), None)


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
        check_indices(problem)
        return cls._evaluate(
            problem,
            _part("x", x, problem.n),
            None if y is None else _part("y", y, problem.m),
            None if z is None else _part("z", z, problem.n),
        )

    @classmethod
    def _evaluate(
        cls,
        problem: Problem,
        x: Vector,
        y: Vector | None,
        z: Vector | None,
        resolution: float = RESOLUTION,
    ) -> Solution:
        """`evaluate` without its checks."""
        from ._native.check import measure

        c, z, objective, values, places = measure(problem, x, y, z, resolution)
        if y is None:
            primal, _, _, row, _, scaled_row, _, _ = values
            residuals = Residuals(primal, row=row, scaled_row=scaled_row)
        else:
            residuals = Residuals(*values)
        return cls(x, c, y, z, objective, residuals, None, places)

    def fault(self, problem: Problem, tolerance: float | Tolerances = 1e-6) -> str:
        """Which residual fails and where, in the names of `problem`. Empty if all pass."""
        limits = tolerance if isinstance(tolerance, Tolerances) else Tolerances.all(tolerance)
        name = limits.first_failure(self._resolved(problem, limits).residuals)
        if name is None:
            return ""
        value, limit = getattr(self.residuals, name), limits.of(name) * _ROOM.get(name, 1)
        where = ""
        if self._places and problem.n + problem.m:
            place = self._places[list(vars(self.residuals)).index(name)]
            where = f" at {label(problem, place)}"
        return f"the {name} residual is {value:.1e}{where}, past its limit of {limit:.1e}"

    def _resolved(self, problem: Problem, limits: Tolerances) -> Solution:
        """Measured again, if it fails a fine tolerance only by the upper bound on a residual."""
        name = limits.first_failure(self.residuals) or ""
        if "scaled" not in name or not getattr(self.residuals, name) <= RESOLUTION:
            return self
        exact = Solution._evaluate(problem, self.x, self.y, self.z, resolution=0.0)
        if limits.first_failure(exact.residuals):
            return self
        return replace(self, residuals=exact.residuals, _places=exact._places)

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
