"""With the origin moved to an earlier answer.

Solvers stop when their errors are small beside the numbers that they see. If those are large, a
whole unit can be lost. Seen from a nearly right point, the bounds that matter are all small,
and they can be magnified until the solver sees the violation.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._base.arrays import Vector, product
from ..._base.records import altered
from ...problem import Problem, trusted_problem
from ...solvers.protocol import SolverAnswer
from .form import Form
from .scaled import Scaled

_VISIBLE, _MOST_ZOOM = 1e-2, 1e6


class Recentred(Form):
    label = "recentred"

    def __init__(self, problem: Problem, centre: Vector) -> None:
        self._source, self._centre = problem, centre.clip(problem.x_l, problem.x_u)
        values = product(problem.A, self._centre)
        self.problem = trusted_problem(
            vars(problem),
            g=problem.g + product(problem.H, self._centre),
            f=problem.objective(self._centre),
            c_l=problem.c_l - values,
            c_u=problem.c_u - values,
            x_l=problem.x_l - self._centre,
            x_u=problem.x_u - self._centre,
        )

    def back(self, answer: SolverAnswer) -> SolverAnswer:
        step: Any = answer.x
        if step is None:
            return answer
        x = np.where(step <= self.problem.x_l, self._source.x_l, self._centre + step)
        return altered(answer, x=np.where(step >= self.problem.x_u, self._source.x_u, x))

    def forward(self, start: SolverAnswer) -> SolverAnswer:
        return altered(start, x=np.subtract(start.x, self._centre))  # type: ignore[arg-type]


def magnified(problem: Problem) -> Form | None:
    """With x in a smaller unit, in which the violation of the rows at 0 is plain to see."""
    violation = np.maximum(problem.c_l, -problem.c_u).max(initial=0.0)
    if not 0 < violation < _VISIBLE:
        return None
    zoom = 2.0 ** round(np.log2(min(_VISIBLE / violation, _MOST_ZOOM)))
    return Scaled(problem, "magnified", zoom, zoom, 1 / zoom)
