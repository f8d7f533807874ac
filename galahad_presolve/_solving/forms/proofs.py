"""Two LPs that always have a solution, from which a certificate can be read.

They are the last resort. What a solver finds for them is checked on the problem's own data, so it
does not have to be believed.
"""

from __future__ import annotations

from typing import Any

import numpy as np
import scipy.sparse as sp

from ..._base.arrays import Matrix, Vector
from ..._base.records import altered
from ..._check.certificates import directions
from ...problem import Problem, trusted_problem
from ...solvers.protocol import SolverAnswer
from .form import Form

_CHEAP = 1e-4  # the cost of a violation within its allowance, where any other costs 1


class LeastViolation(Form):
    """Minimise the sum of the rows' violations. It ends at a feasible point, or its duals are a
    Farkas vector.

    The least sum may pile a miss on one row. With `allowances`, a row's violation is cheap up to
    its allowance, so the miss is spread over as many rows as it needs.
    """

    label = "least violation"

    def __init__(self, problem: Problem, allowances: Vector | None = None) -> None:
        self._n, self._scale = problem.n, _row_scale(problem.A)
        identity = sp.eye_array(problem.m, format="csc")
        up, down = identity[:, np.isfinite(problem.c_l)], -identity[:, np.isfinite(problem.c_u)]
        slacks = sp.hstack((up, down), format="csc")
        costs, limits = np.ones(slacks.shape[1]), np.full(slacks.shape[1], np.inf)
        if allowances is not None:
            self.label = "least violation, spread"
            limits = np.concatenate((limits, (self._scale * allowances)[slacks.indices]))
            costs, slacks = np.concatenate((costs, _CHEAP * costs)), sp.hstack((slacks, slacks))
        self.problem = Problem(
            np.concatenate((np.zeros(problem.n), costs)),
            sp.hstack((sp.diags_array(self._scale) @ problem.A, slacks)),
            (self._scale * problem.c_l).clip(max=1e19),
            (self._scale * problem.c_u).clip(min=-1e19),
            np.concatenate((problem.x_l.clip(max=1e19), np.zeros(costs.size))),
            np.concatenate((problem.x_u.clip(min=-1e19), limits)),
        )

    def back(self, answer: Any) -> SolverAnswer:
        if answer.x is None or answer.y is None:
            return SolverAnswer("failed", message=answer.message)
        x, slacks = answer.x[: self._n], answer.x[self._n :]
        if not slacks.max(initial=0.0) > 0:
            return SolverAnswer("failed", x, message="no row is violated")
        return SolverAnswer("infeasible", x, certificate=self._scale * answer.y)


class SteepestRay(Form):
    """Minimise g'd over the directions in the unit box that meet no bound, with Hd = 0."""

    label = "steepest ray"

    def __init__(self, problem: Problem) -> None:
        rows = sp.vstack((problem.A, problem.H), format="csr")
        lower, upper = directions(problem.c_l, problem.c_u)
        down, up = directions(problem.x_l, problem.x_u, 1.0)
        costs = problem.g * (down < up)
        self.problem = Problem(
            costs / (np.abs(costs).max(initial=0.0) or 1.0),
            sp.diags_array(_row_scale(rows)) @ rows,
            np.concatenate((lower, np.zeros(problem.n))),
            np.concatenate((upper, np.zeros(problem.n))),
            down,
            up,
        )

    def back(self, answer: Any) -> SolverAnswer:
        if answer.x is None or not self.problem.g @ answer.x < 0:
            return SolverAnswer("failed", message="there is no ray")
        return SolverAnswer("unbounded", certificate=answer.x)


class Costless(Form):
    """The constraints alone. Any solution is a feasible point, and a Farkas vector stays one."""

    label = "without its objective"

    def __init__(self, problem: Problem) -> None:
        n = problem.n
        self.problem = trusted_problem(vars(problem), g=np.zeros(n), H=sp.csr_array((n, n)))

    def back(self, answer: SolverAnswer) -> SolverAnswer:
        return altered(answer, y=None, z=None, basis=None)


def _row_scale(matrix: Matrix) -> Vector:
    """Lift small rows to size 1, so that HiGHS's absolute tolerances do not hide them."""
    sizes: Vector = np.asarray(abs(matrix).sum(axis=1))
    sizes[sizes == 0] = 1.0
    return np.asarray(1 / sizes.clip(1e-10, 1.0), dtype=np.float64)
