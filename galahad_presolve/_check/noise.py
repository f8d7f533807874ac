"""What rounding leaves in a restored point, and where taking it out does no harm."""

from __future__ import annotations

import numpy as np

from .._base.arrays import Vector, product
from ..problem import Problem

_NOISE, _FAR = 1e-13, 1e5


def without_noise(
    problem: Problem, point: dict[str, Vector], y_sign: int, z_sign: int
) -> dict[str, Vector] | None:
    """x within its bounds, and no tiny multiplier that points at a far bound. None if it was so."""
    x = point["x"].clip(problem.x_l, problem.x_u)
    tidy, sense = point | {"x": x}, -1 if problem.maximize else 1
    changed = not np.array_equal(x, point["x"])
    for name, sign, lower, upper in (
        ("z", z_sign, problem.x_l, problem.x_u),
        ("y", y_sign, problem.c_l, problem.c_u),
    ):
        duals = point.get(name, np.zeros(0))
        tiny = np.flatnonzero((np.abs(duals) < _NOISE) & (duals != 0))
        if not tiny.size:
            continue
        values = x[tiny] if name == "z" else product(problem.A, x)[tiny]
        bounds = np.where(sense * sign * duals[tiny] > 0, lower[tiny], upper[tiny])
        if (far := tiny[np.abs(bounds - values) > _FAR]).size:
            tidy[name], changed = duals.copy(), True
            tidy[name][far] = 0
    return tidy if changed else None
