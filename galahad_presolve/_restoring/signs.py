"""The signs of multipliers, which are converted only at the package's edges.

Inside it a problem is a minimisation, and a multiplier is positive at a lower bound.
"""

from __future__ import annotations

from typing import Any

from .._base.records import altered
from ..control import Control
from ..problem import Problem
from ..solution import Solution


def signs_of(control: Control) -> tuple[int, int]:
    """The manual's conventions for y and for z: 1 if positive at a lower bound, and else -1."""
    return int(control.y_sign), int(control.z_sign)


def signed(duals: Any, sign: int) -> Any:
    """Multipliers, or None, in the other convention if `sign` is -1."""
    return duals if duals is None or sign > 0 else -duals


def with_signs(point: Solution, signs: tuple[int, int]) -> Solution:
    """Turn a point into the manual's conventions, or back."""
    if signs == (1, 1):
        return point
    return altered(point, y=signed(point.y, signs[0]), z=signed(point.z, signs[1]))


def in_sense_of(problem: Problem, point: Solution) -> Solution:
    """Turn a point of `problem.as_minimization()` into a point of `problem`, or back."""
    if not problem.maximize:
        return point
    y, z = (None if duals is None else 0.0 - duals for duals in (point.y, point.z))  # never -0
    return altered(point, y=y, z=z, objective=0.0 - point.objective)
