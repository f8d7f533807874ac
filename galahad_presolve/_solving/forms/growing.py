"""What presolve leaves of an LP's first rows, with the later rows written in the same variables.

A new row changes what is optimal, so presolve must have relied on no cost. Its multiplier then acts
on the first rows as a change of the costs. So the way back replays the history with the costs
g - A'y, for the new rows' A and y, and restores as usual.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._base.arrays import (
    Matrix,
    Vector,
    are_equal,
    product,
    rows_from,
    sparse_matrix,
    stacked,
    transposed_product,
)
from ..._base.records import altered
from ..._restoring.restorer import Restorer
from ...problem import Problem, trusted_problem
from ...solvers.protocol import SolverAnswer
from .reduced import Reduced

_BLOCK = 32  # rows that are rewritten at once, as a dense matrix
_BOUNDS = ("c_l", "c_u", "x_l", "x_u")


def head_of(problem: Problem, A: Matrix) -> Problem:
    """The problem with only its first rows, which are those of A."""
    if problem.A is A:
        return problem
    m = A.shape[0]
    limits = {"c_l": problem.c_l[:m], "c_u": problem.c_u[:m]}
    return trusted_problem(vars(problem), A=A, row_names=None, **limits)


class Growing(Reduced):
    """Each problem that it is given must begin with the rows of the last one."""

    def __init__(self, restorer: Restorer) -> None:
        super().__init__(restorer)
        self._head: Problem | None = None  # as it was last replayed
        self._A = restorer.reduced.A

    def again(self, problem: Problem) -> Reduced | None:
        restorer = self.restorer
        head, m = head_of(problem, restorer.original.A), restorer.original.m
        if not self._is_current(head):
            self._head = None
            if super().again(head) is None:
                if self.contradiction is not None:
                    self.contradiction = np.pad(self.contradiction, (0, problem.m - m))
                return None
            self._left, self._origin = self.problem, self._reduction.origin(problem.n)
            self._head = head  # last of all, in case of Ctrl-C
        self._whole, self._new_rows, left = problem, rows_from(problem.A, m), self._left
        while (done := self._A.shape[0] - left.m) < problem.m - m:
            block = rows_from(self._new_rows, done, _BLOCK).toarray(order="F")
            if not self._reduction.rewrite(block):
                self.contradiction = None
                return None
            self._A = stacked(self._A, sparse_matrix("A", block[:, restorer.column_map]))
        constants = product(self._new_rows, self._origin)
        self.problem = trusted_problem(
            vars(left),
            A=self._A,
            c_l=np.concatenate((left.c_l, problem.c_l[m:] - constants)),
            c_u=np.concatenate((left.c_u, problem.c_u[m:] - constants)),
            row_names=None,
        )
        return self

    def _is_current(self, head: Problem) -> bool:
        if (last := self._head) is None or last.f != head.f:
            return False
        return all(are_equal(vars(last)[name], vars(head)[name]) for name in ("g", *_BOUNDS))

    def back(self, answer: SolverAnswer) -> SolverAnswer:
        if answer.status != "infeasible" or answer.certificate is None:
            return super().back(answer)
        # A Farkas vector is a multiplier of the problem without costs, at any point.
        y, left = np.asarray(answer.certificate), self._left
        x, z = np.zeros(left.n).clip(left.x_l, left.x_u), -transposed_product(self._A, y)
        proof = self._restored(np.zeros(self._whole.n), x, y, z)[1]
        return altered(answer, certificate=proof)

    def _restore(self, x: Vector, y: Vector | None, z: Vector | None, statuses: Any = None) -> Any:
        return self._restored(self._whole.g, x, y, z, statuses)

    def _restored(self, g: Vector, x: Vector, y: Any, z: Any, statuses: Any = None) -> Any:
        if y is not None:
            costs = g - transposed_product(self._new_rows, y[self._left.m :])
            self._reduction.replay(trusted_problem(vars(self._head), g=costs), self._left)
        return self.restorer.point(x, y, z, statuses, whole=self._whole)
