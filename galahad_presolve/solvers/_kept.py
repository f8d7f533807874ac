"""A solver that is set up once, and then given only new numbers."""

from __future__ import annotations

from abc import ABC, abstractmethod

import numpy as np

from .._base.arrays import Matrix, are_equal
from ..problem import Problem
from .protocol import SolverAnswer, SolverRequest


class KeptSolver(ABC):
    """It is set up anew for other patterns of entries, or for other kinds of bound.

    The user's options must stay the same.
    """

    takes_new_entries = True  # whether `update` can change the values of A and H
    takes_any_bounds = False  # whether it can also change their kinds
    _last: Problem | None = None

    def __call__(self, problem: Problem, request: SolverRequest) -> SolverAnswer:
        last, self._last = self._last, None  # a call that is cut short leaves nothing kept
        if last and self.fits(last, problem) and self.has_same_kinds_of_bound(last, problem):
            self.update(last, problem, request)
        else:
            self.set_up(problem, request)
        answer = self.run(problem, request)
        self._last = problem
        return answer

    def fits(self, last: Problem, problem: Problem) -> bool:
        """Whether `update` can go from the one's matrices to the other's."""
        return all(
            old is new or (self.takes_new_entries and have_one_pattern(old, new))
            for old, new in ((last.A, problem.A), (last.H, problem.H))
        )

    def has_same_kinds_of_bound(self, last: Problem, problem: Problem) -> bool:
        return self.takes_any_bounds or _kinds_of_bound(last) == _kinds_of_bound(problem)

    @abstractmethod
    def set_up(self, problem: Problem, request: SolverRequest) -> None: ...

    @abstractmethod
    def update(self, last: Problem, problem: Problem, request: SolverRequest) -> None:
        """A matrix that is the same object as in `last` has not changed."""

    @abstractmethod
    def run(self, problem: Problem, request: SolverRequest) -> SolverAnswer: ...


def _kinds_of_bound(problem: Problem) -> bytes:
    """All that decides the solver's own matrices."""
    lower = np.concatenate((problem.c_l, problem.x_l))
    upper = np.concatenate((problem.c_u, problem.x_u))
    return np.concatenate((np.isinf(lower), np.isinf(upper), lower == upper)).tobytes()


def have_one_pattern(one: Matrix, other: Matrix) -> bool:
    (m, n), entries = one.shape, one.data.size
    if other.shape != (m, n) or other.data.size != entries:
        return False
    is_full = entries == m * n
    return is_full or (
        are_equal(one.indptr, other.indptr) and are_equal(one.indices, other.indices)
    )


def begins_with(matrix: Matrix, corner: Matrix) -> bool:
    """Whether the matrix is the other one with more rows or columns at its end."""
    m, n = corner.shape
    if matrix.shape[0] < m or matrix.shape[1] < n or matrix.shape == corner.shape:
        return False
    starts = matrix.indptr[: m + 1]
    columns, values = matrix.indices[: starts[-1]], matrix.data[: starts[-1]]
    if matrix.shape[1] > n:
        is_old = columns < n
        starts = starts - np.flatnonzero(~is_old).searchsorted(starts)
        columns, values = columns[is_old], values[is_old]
    ours = (starts, corner.indptr), (columns, corner.indices), (values, corner.data)
    return all(are_equal(one, other) for one, other in ours)
