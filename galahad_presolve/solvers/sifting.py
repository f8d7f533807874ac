"""HiGHS's simplex method on a growing set of rows, for an LP with far more rows than columns.

At most as many rows as there are columns hold a vertex. So HiGHS gets a sample of the rows, and
then, round by round, some that its answer violates. An answer that violates none is the whole LP's,
with the other rows basic.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.arrays import Vector
from .._base.deadline import Deadline
from .._check.certificates import directions
from ..basis import BASIC, trusted_basis
from ..problem import Problem, trusted_problem
from . import highs
from ._kept import KeptSolver
from ._support import as_dense
from .protocol import SolverAnswer, SolverRequest

TRAITS = highs.TRAITS
_ROWS_PER_COLUMN = 3  # in the first sample, and at most in each round
_MOST_ROUNDS = 30  # after which HiGHS gets all the rows


def solve(problem: Problem, request: SolverRequest) -> SolverAnswer:
    return Kept()(problem, request)


class Kept(KeptSolver):
    takes_new_entries, takes_any_bounds = False, True

    def set_up(self, problem: Problem, request: SolverRequest) -> None:
        start, is_taken = request.warm_start, problem.c_l == problem.c_u
        is_taken[:: max(problem.m // (_ROWS_PER_COLUMN * problem.n), 1)] = True
        if start is not None and start.basis is not None:
            is_taken |= start.basis.rows != BASIC
        self._rows, self._inner = np.flatnonzero(is_taken), highs.Kept()
        self._A = problem.A[self._rows]
        is_dense = 2 * problem.A.data.size > problem.m * problem.n
        self._all_rows = as_dense(problem.A) if is_dense else problem.A  # for quick products

    def update(self, last: Problem, problem: Problem, request: SolverRequest) -> None:
        """The rows so far stay, since they are the likeliest to matter again."""
        if request.warm_start is not None or self._rows.size > problem.m / 2:
            self.set_up(problem, request)

    def run(self, problem: Problem, request: SolverRequest) -> SolverAnswer:
        start, deadline = None, Deadline(request.time_limit)
        if (given := request.warm_start) is not None and given.basis is not None:
            basis = trusted_basis(given.basis.columns, given.basis.rows[self._rows])
            start = replace(given, y=None, basis=basis)
        answer: Any = self._inner(self._part(problem), replace(request, warm_start=start))
        iterations = answer.iterations
        for rounds in range(_MOST_ROUNDS + 1):
            violations = _violations(problem, self._all_rows, answer)
            violations[self._rows] = 0
            is_wanted = violations > request.tolerance / 10
            if not is_wanted.any():
                break
            if rounds < _MOST_ROUNDS and np.isfinite(violations.max()):
                new = _worst_by_stretch(violations, _ROWS_PER_COLUMN * problem.n)
                new = new[is_wanted[new]]
            else:
                new = np.setdiff1d(np.arange(problem.m), self._rows)
            self._rows = np.concatenate((self._rows, new))
            self._A = problem.A[self._rows]
            answer = self._inner(
                self._part(problem), replace(request, time_limit=deadline.left, warm_start=None)
            )
            iterations += answer.iterations
        return self._whole(problem, replace(answer, iterations=iterations))

    def _part(self, problem: Problem) -> Problem:
        c_l, c_u = problem.c_l[self._rows], problem.c_u[self._rows]
        return trusted_problem(vars(problem), A=self._A, c_l=c_l, c_u=c_u)

    def _whole(self, problem: Problem, answer: Any) -> SolverAnswer:
        def padded(values: Any, filler: Any) -> Any:
            whole = np.full(problem.m, filler)
            whole[self._rows] = values
            return whole

        basis, proof = answer.basis, answer.certificate
        if basis is not None:
            basis = trusted_basis(basis.columns, padded(basis.rows, np.int8(BASIC)))
        if proof is not None and answer.status == "infeasible":
            proof = padded(proof, 0.0)
        y = None if answer.y is None else padded(answer.y, 0.0)
        return replace(answer, y=y, basis=basis, certificate=proof)  # type: ignore[no-any-return]


def _violations(problem: Problem, A: Any, answer: Any) -> Vector:
    """Of the answer's point, or of its ray. Any row may be the one that stops a ray not given."""
    if answer.status == "optimal":
        values, lower, upper = A @ answer.x, problem.c_l, problem.c_u
    elif answer.status == "unbounded" and answer.certificate is not None:
        ray = answer.certificate / np.abs(answer.certificate).max()
        values, (lower, upper) = A @ ray, directions(problem.c_l, problem.c_u)
    else:
        return np.full(problem.m, np.inf if answer.status == "unbounded" else 0.0)
    return np.asarray(np.maximum(lower - values, values - upper))


def _worst_by_stretch(violations: Vector, count: int) -> NDArray[np.intp]:
    """Rows next to each other are often alike, so only the worst of each stretch is taken."""
    length = -(-violations.size // count)
    padded = np.pad(violations, (0, -violations.size % length), constant_values=-np.inf)
    stretches = padded.reshape(-1, length)
    return np.asarray(stretches.argmax(axis=1) + length * np.arange(stretches.shape[0]))
