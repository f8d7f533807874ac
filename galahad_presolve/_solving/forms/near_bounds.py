"""Without the bounds that are far away.

An interior-point method starts in the middle of its bounds, and the simplex method may end at a
far one, where few digits are left. An answer that keeps within the dropped bounds by itself solves
the problem with them, and the check on the original finds out whether it does.
"""

from __future__ import annotations

import numpy as np

from ..._base.records import altered
from ...basis import AT_ZERO
from ...problem import Problem, trusted_problem
from ...solvers.protocol import SolverAnswer
from .form import Form


class NearBounds(Form):
    def __init__(self, problem: Problem, dropped: int, far: float) -> None:
        self._far = far
        self.problem, self.label = problem, f"without {dropped} far bounds"

    def back(self, answer: SolverAnswer) -> SolverAnswer:
        if answer.status == "unbounded":  # the ray may still be one of the original
            return altered(answer, status="failed", message="a far bound is active")
        if answer.basis and (AT_ZERO in answer.basis.columns or AT_ZERO in answer.basis.rows):
            return altered(answer, basis=None)  # it may not be free in the original
        return answer

    def again(self, problem: Problem) -> Form | None:
        return _without_bounds_past(self._far, problem)


def without_far_bounds(problem: Problem) -> Form | None:
    return _without_bounds_past(1e5, problem)


def without_very_far_bounds(problem: Problem) -> Form | None:
    return _without_bounds_past(1e9, problem)


def _without_bounds_past(far: float, problem: Problem) -> Form | None:
    every = np.abs(np.concatenate((problem.x_l, problem.c_l, problem.x_u, problem.c_u)))
    if not np.count_nonzero((every >= far) & (every < np.inf)):
        return None
    changes, dropped = {}, 0
    for name, outward in (("x_l", -1), ("c_l", -1), ("x_u", 1), ("c_u", 1)):
        bounds = getattr(problem, name)
        other = getattr(problem, name[:2] + ("l" if outward > 0 else "u"))
        past = (outward * bounds >= far) & np.isfinite(bounds) & (outward * other < far)
        changes[name] = np.where(past, outward * np.inf, bounds)
        dropped += int(past.sum())
    return NearBounds(trusted_problem(vars(problem), **changes), dropped, far) if dropped else None
