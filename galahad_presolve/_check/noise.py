"""Take out of a point what a solver's noise, or rounding, has left in it."""

from __future__ import annotations

import numpy as np

from .._base.arrays import Vector, product, transposed_product
from ..problem import Problem


def without_noise(
    problem: Problem, x: Vector, y: Vector | None
) -> tuple[Vector, Vector | None, Vector | None]:
    """x within its bounds, and a y and z of a minimisation that point only at the nearer bounds."""
    x = x.clip(problem.x_l, problem.x_u)
    if y is None:
        return x, None, None
    y = _at_nearer_bounds(y, product(problem.A, x), problem.c_l, problem.c_u)
    z = product(problem.H, x) + problem.g - transposed_product(problem.A, y)
    return x, y, _at_nearer_bounds(z, x, problem.x_l, problem.x_u)


def _at_nearer_bounds(duals: Vector, values: Vector, lower: Vector, upper: Vector) -> Vector:
    to_lower, to_upper = np.abs(values - lower), np.abs(upper - values)
    near = np.where(duals > 0, to_lower <= to_upper, to_upper <= to_lower) | (lower == upper)
    return np.where(near & np.isfinite(np.where(duals > 0, lower, upper)), duals, 0.0)
