"""With the limits moved by a hair, so that a model which misses by that much has a solution.

An answer needs no way back, since the variables and the rows stay the same. The check on the
original then decides whether the limits were moved by no more than it allows.
"""

from __future__ import annotations

import numpy as np

from ..._base.arrays import Vector, product
from ...problem import Problem, trusted_problem
from .form import Form


class Widened(Form):
    def __init__(self, problem: Problem, label: str, **limits: Vector) -> None:
        self.problem, self.label = trusted_problem(vars(problem), **limits), label


def uncrossed(problem: Problem) -> Form | None:
    """Bounds that cross meet halfway."""
    limits: dict[str, Vector] = {}
    for kind, lower, upper in (("x", problem.x_l, problem.x_u), ("c", problem.c_l, problem.c_u)):
        if np.count_nonzero(is_crossed := lower > upper):
            lower, upper = lower.copy(), upper.copy()
            lower[is_crossed] = upper[is_crossed] = (lower[is_crossed] + upper[is_crossed]) / 2
            limits |= {f"{kind}_l": lower, f"{kind}_u": upper}
    return Widened(problem, "with crossed bounds joined", **limits) if limits else None


def widened_to(problem: Problem, x: Vector) -> Form | None:
    """Each row reaches its value at x. An equality is shifted, so presolve can still use it."""
    values = product(problem.A, x.clip(problem.x_l, problem.x_u))
    lower, upper = np.minimum(problem.c_l, values), np.maximum(problem.c_u, values)
    if np.array_equal(lower, problem.c_l) and np.array_equal(upper, problem.c_u):
        return None
    is_equal = problem.c_l == problem.c_u
    lower[is_equal] = upper[is_equal] = values[is_equal]
    return Widened(problem, "widened by a hair", c_l=lower, c_u=upper)
