"""The dual of an LP, for one that has many rows and few columns that are more than slacks.

The dual has a variable for each bound, which is that bound's multiplier, and a row A'y + z = g for
each column. A column with one entry gives it only a bound, and presolve takes those out, so few
rows are left. Its own multipliers are -x. A bound's multiplier is basic exactly where the primal
is nonbasic at that bound, and a ray of either problem is a Farkas vector of the other.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.sparse as sp

from ..._base.arrays import Vector, transposed_product
from ..._base.records import altered
from ..._check.names import bounds_of
from ..._restoring.restorer import Restorer
from ...basis import AT_LOWER, AT_UPPER, AT_ZERO, BASIC, Basis, trusted_basis
from ...errors import PresolveError
from ...problem import Problem, trusted_problem
from ...solvers.protocol import SolverAnswer
from .form import Both, Form
from .reduced import Reduced
from .variation import structural_template

# The share of the rows that the presolved dual may have. With more, there is little to gain.
_MOST_ROWS = 0.2
_LEAST_ROWS = 200  # a smaller LP is solved before its dual is made


def presolved_dual(
    problem: Problem, reduce: Callable[..., Restorer], is_for_replay: bool = False
) -> Form | None:
    """Both at once, since the dual is no smaller until it is presolved."""
    if (dual := dual_if_tall(problem)) is None:
        return None
    try:
        if not is_for_replay:
            return Both(dual, Reduced(reduce(dual.problem)))
        template = structural_template(dual.problem, ("g", "c_l", "c_u"))
        restorer = reduce(template.problem, is_for_replay=1, gives_verdicts=0, **template.parts)
        return Both(dual, Reduced(restorer)).again(problem)
    except PresolveError:  # such as a verdict, which the solver will reach on the primal
        return None


def dual_if_tall(problem: Problem) -> Form | None:
    """Presolve removes the dual's row for a column with one entry, or a free one with two. It also
    merges those of a column and its negative, which is how a free variable is often written."""
    if problem.H.data.size or problem.m < _LEAST_ROWS:
        return None
    counts = np.bincount(problem.A.indices, minlength=problem.n)
    stays = counts > 1 + (np.isinf(problem.x_l) & np.isinf(problem.x_u))
    if (rows := int(np.count_nonzero(stays))) <= 2 * _MOST_ROWS * problem.m:
        weights = np.sqrt(np.arange(2.0, problem.m + 2))
        rows = np.unique(np.abs(transposed_product(problem.A, weights)[stays])).size
    return Dual(problem) if rows <= _MOST_ROWS * problem.m else None


class Dual(Form):
    """A place is j for column j of the primal, and n + i for row i."""

    label = "dual"

    def __init__(self, primal: Problem) -> None:
        n = primal.n
        lower, upper = bounds_of(primal)
        self._kinds, is_equal = _kinds_of_bound(primal), lower == upper
        # The multiplier of a column's bound of 0 costs nothing, so it is the slack of the row.
        self._slack_at = np.full(n, AT_ZERO, np.int8)
        self._slack_at[primal.x_u == 0], self._slack_at[primal.x_l == 0] = AT_UPPER, AT_LOWER
        has_lower, has_upper = np.isfinite(lower), np.isfinite(upper) & ~is_equal
        has_lower[:n] &= (primal.x_l != 0) | is_equal[:n]
        has_upper[:n] &= primal.x_u != 0
        self._places = np.concatenate((np.flatnonzero(has_lower), np.flatnonzero(has_upper)))
        self._is_upper = np.arange(self._places.size) >= np.count_nonzero(has_lower)
        self._is_equal, size = is_equal[self._places], self._places.size

        rows = sp.vstack((sp.eye_array(n, format="csr"), primal.A), format="csr")
        self.problem = trusted_problem(
            vars(primal),
            A=rows[self._places].T.tocsr(),
            H=sp.csr_array((size, size)),
            x_l=np.where(self._is_upper | self._is_equal, -np.inf, 0.0),
            x_u=np.where(self._is_upper, 0.0, np.inf),
            row_names=None,
            column_names=None,
        )
        self.again(primal)

    def again(self, problem: Problem) -> Form | None:
        if _kinds_of_bound(problem) != self._kinds:
            return None
        self._primal, (lower, upper) = problem, bounds_of(problem)
        self.problem = trusted_problem(
            vars(self.problem),
            g=-np.where(self._is_upper, upper[self._places], lower[self._places]),
            f=-problem.f,
            c_l=np.where(self._slack_at == AT_LOWER, -np.inf, problem.g),
            c_u=np.where(self._slack_at == AT_UPPER, np.inf, problem.g),
        )
        return self

    def back(self, answer: SolverAnswer) -> SolverAnswer:
        primal = self._primal
        proof = None if answer.certificate is None else np.asarray(answer.certificate)
        if answer.status == "infeasible":
            return altered(answer, status="unbounded", x=None, certificate=_times(-1, proof))
        if answer.status == "unbounded":
            farkas = None if proof is None else self._multipliers(proof)
            return altered(answer, status="infeasible", x=None, certificate=farkas)
        if answer.x is None or answer.y is None:
            return altered(answer, x=None, y=None, z=None, basis=None)
        x, y = 0.0 - np.asarray(answer.y, float), self._multipliers(np.asarray(answer.x))
        z = primal.g - transposed_product(primal.A, y)
        basis = answer.basis and self._primal_basis(answer.basis)
        if basis is not None:  # both are exact at a vertex
            for side, bounds in ((AT_LOWER, primal.x_l), (AT_UPPER, primal.x_u)):
                x = np.where(basis.columns == side, bounds, x)
            z[basis.columns == BASIC] = 0
        return altered(answer, x=x, y=y, z=z, basis=basis)

    def _multipliers(self, values: Vector) -> Vector:
        n, m = self._primal.n, self._primal.m
        return np.bincount(self._places, values, n + m)[n:].astype(np.float64)

    def _primal_basis(self, dual: Basis) -> Basis | None:
        """None if it would leave a variable nonbasic at a 0 that lies between its bounds."""
        primal = self._primal
        statuses = np.full(primal.n + primal.m, BASIC, np.int8)
        is_basic, at_zero = dual.columns == BASIC, np.flatnonzero(dual.rows == BASIC)
        statuses[self._places[is_basic]] = np.where(self._is_upper[is_basic], AT_UPPER, AT_LOWER)
        statuses[at_zero] = self._slack_at[at_zero]
        loose = at_zero[statuses[at_zero] == AT_ZERO]
        if np.isfinite(primal.x_l[loose]).any() or np.isfinite(primal.x_u[loose]).any():
            return None
        if np.count_nonzero(statuses == BASIC) != primal.m:
            return None
        return trusted_basis(statuses[: primal.n], statuses[primal.n :])

    def forward(self, start: Any) -> SolverAnswer:
        primal = self._primal
        y = np.zeros(primal.m) if start.y is None else start.y
        both = np.concatenate((primal.g - transposed_product(primal.A, y), y))
        values = both[self._places].clip(self.problem.x_l, self.problem.x_u)
        slacks = self.problem.g + transposed_product(self.problem.A, start.x)
        basis = start.basis and self._dual_basis(start.basis)
        return SolverAnswer("optimal", values, -start.x, slacks, basis=basis)

    def _dual_basis(self, primal: Basis) -> Basis:
        own = np.concatenate((primal.columns, primal.rows))[self._places]
        sides = np.where(self._is_upper, AT_UPPER, AT_LOWER)
        columns = np.where(self._is_equal, AT_ZERO, sides).astype(np.int8)
        columns[(own == sides) | (self._is_equal & (own != BASIC))] = BASIC
        is_taken = np.zeros(self._primal.n + self._primal.m, dtype=bool)
        is_taken[self._places[columns == BASIC]] = True
        rows = np.where(self._slack_at == AT_LOWER, AT_UPPER, AT_LOWER).astype(np.int8)
        rows[(primal.columns != BASIC) & ~is_taken[: self._primal.n]] = BASIC
        return trusted_basis(columns, rows)


def _kinds_of_bound(problem: Problem) -> bytes:
    """All that decides the dual's matrix."""
    lower, upper = bounds_of(problem)
    kinds = np.isinf(lower), np.isinf(upper), lower == upper, problem.x_l == 0, problem.x_u == 0
    return np.concatenate(kinds).tobytes()


def _times(factor: float, vector: Vector | None) -> Vector | None:
    return None if vector is None else factor * vector
