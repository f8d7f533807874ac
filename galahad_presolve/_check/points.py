"""Measure a point, and say whether it passes."""

from __future__ import annotations

from dataclasses import fields
from typing import NamedTuple

from .._base.arrays import Vector
from .._native.check import measure
from ..basis import Basis
from ..problem import Problem
from ..solution import ROOM, Residuals, Solution
from .names import label

# Up to this, the residuals without units may be upper bounds, which are cheaper to find.
RESOLUTION = 1e-5
# The tolerance at which a point is feasible up to rounding.
ROUNDING = 1e-10

_NAMES = [entry.name for entry in fields(Residuals)]
_CONDITIONS = {
    **dict.fromkeys(("primal", "row", "scaled_row"), "primal"),
    **dict.fromkeys(("dual", "column", "scaled", "drift"), "dual"),
    "complementarity": "complementarity",
}


class Tolerances(NamedTuple):
    """A tolerance for each of the three conditions, as a solver's options may set them apart."""

    primal: float
    dual: float
    complementarity: float

    @classmethod
    def all(cls, tolerance: float) -> Tolerances:
        return cls(tolerance, tolerance, tolerance)

    def limit_of(self, residual: str) -> float:
        tolerance: float = getattr(self, _CONDITIONS[residual])
        return tolerance * ROOM.get(residual, 1)


class Checked(NamedTuple):
    """`fault` is empty if the point passes. `rounding` is the error that that may hide."""

    solution: Solution
    fault: str
    rounding: float
    fits_basis: bool


def check(
    problem: Problem,
    x: Vector,
    y: Vector | None,
    z: Vector | None,
    limits: Tolerances,
    basis: Basis | None = None,
) -> Checked:
    """The problem's indices must be in range. If only z is missing, it is Hx + g - A'y."""
    found = measure(problem, x, y, z, min(RESOLUTION, 10 * min(limits)), basis)
    if y is None:
        primal, _, _, row, _, scaled_row, _, _ = found.residuals
        residuals = Residuals(primal, row=row, scaled_row=scaled_row)
    else:
        residuals = Residuals(*found.residuals)
    solution = Solution(x, found.c, y, found.z, found.objective, residuals, basis, found.places)
    return Checked(
        solution,
        fault_of(problem, residuals, found.places, limits),
        found.rounding,
        found.fits_basis,
    )


def infeasibility(problem: Problem, x: Vector) -> float:
    """The least tolerance at which x, moved within its bounds, counts as feasible."""
    inside = x.clip(problem.x_l, problem.x_u)
    return check(problem, inside, None, None, Tolerances.all(ROUNDING)).solution.residuals.error


def fault_of(
    problem: Problem, residuals: Residuals, places: tuple[int, ...] | None, limits: Tolerances
) -> str:
    """The first residual that is past its limit, and the place where it is largest."""
    if residuals.error <= min(limits):
        return ""
    for index, name in enumerate(_NAMES):
        value, limit = getattr(residuals, name), limits.limit_of(name)
        if value is not None and not value <= limit:
            where = (
                f" at {label(problem, places[index])}" if places and problem.n + problem.m else ""
            )
            return f"the {name} residual is {value:.1e}{where}, past its limit of {limit:.1e}"
    return ""
