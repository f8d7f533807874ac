"""Scaled by powers of 2, which round nothing.

A solver's tolerances suit numbers near 1. The rows and the objective are multiplied, and x is
divided, by the scales that bring the entries, costs and bounds nearest to that.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._base.arrays import Matrix, Vector, largest_by, least, most, rows_of_entries, trusted_matrix
from ..._base.records import altered
from ..._check.names import bounds_of
from ...problem import Problem, trusted_problem
from ...solvers.protocol import SolverAnswer
from .form import Form
from .scales import logarithms_of_scales

_SMALL_COST, _LARGE_COST, _HUGE_COST = 1e-3, 1e4, 1e20
_NEAR_ONE = 100
_NEGLIGIBLE = 1e-9


class Scaled(Form):
    def __init__(
        self,
        problem: Problem,
        label: str,
        objective: float,
        rows: Vector | float = 1.0,
        columns: Vector | float = 1.0,
    ) -> None:
        self.label, self._objective, self._rows, self._columns = label, objective, rows, columns
        across = np.broadcast_to(columns, problem.n)
        self._A = _scaled_matrix(problem.A, np.broadcast_to(rows, problem.m), across)
        self._H = _scaled_matrix(problem.H, objective * across, across)
        self.again(problem)

    def again(self, problem: Problem) -> Form:
        objective, rows, columns = self._objective, self._rows, self._columns
        self.problem = trusted_problem(
            vars(problem),
            g=objective * columns * problem.g,
            A=self._A,
            H=self._H,
            f=objective * problem.f,
            c_l=rows * problem.c_l,
            c_u=rows * problem.c_u,
            x_l=problem.x_l / columns,
            x_u=problem.x_u / columns,
        )
        return self

    def back(self, answer: SolverAnswer) -> SolverAnswer:
        return _rescaled(answer, self._objective, self._rows, self._columns)

    def forward(self, start: SolverAnswer) -> SolverAnswer:
        return _rescaled(start, 1 / self._objective, 1 / self._rows, 1 / self._columns)


def _rescaled(
    answer: SolverAnswer, objective: float, rows: Vector | float, columns: Vector | float
) -> SolverAnswer:
    def times(vector: Any, factors: Vector | float) -> Any:
        return None if vector is None else vector * factors

    return altered(
        answer,
        x=times(answer.x, columns),
        y=times(answer.y, rows / objective),
        z=times(answer.z, 1 / (columns * objective)),
        certificate=times(answer.certificate, rows if answer.status == "infeasible" else columns),
    )


def scaled(problem: Problem, *, trust_large: bool = False, is_rough: bool = False) -> Form:
    """Bounds of 1 and 1e15 may be a real one and a far one, or a rounded 0 and a real one.

    `trust_large` takes them the second way.
    """
    logarithms = logarithms_of_scales(problem, trust_large, is_rough) / np.log(2)
    scales = np.exp2(np.round(logarithms).clip(-200, 200))
    label = (
        "scaled by its large bounds" if trust_large else "roughly scaled" if is_rough else "scaled"
    )
    return Scaled(problem, label, float(scales[-1]), scales[problem.n : -1], scales[: problem.n])


def scaled_by_large_bounds(problem: Problem) -> Form:
    return scaled(problem, trust_large=True)


def scaled_if_hopeless(problem: Problem) -> Form | None:
    """No solver copes with entries that span all the digits of a double."""
    return scaled_past(1e16, problem)


def scaled_if_wide_qp(problem: Problem) -> Form | None:
    return scaled_past(1e6, problem, counts_all=True) if problem.H.data.size else None


def scaled_if_it_helps(problem: Problem) -> Form | None:
    """Roughly, for a solver that stalls if x or the multipliers are far from 1 in size."""
    if form := scaled_if_hopeless(problem):
        return form
    if problem.A.data.size < 4000:  # the scaling would take much of the time
        return None
    if not problem.H.data.size:
        return None if is_near_one(problem) else scaled(problem, is_rough=True)
    # Curvature steadies the solver. Only equalities beside large costs or bounds upset it.
    data = np.abs(np.concatenate((problem.g, *bounds_of(problem))))
    is_large = data[data < np.inf].max() > _NEAR_ONE
    return (
        scaled(problem, is_rough=True) if is_large and (problem.c_l == problem.c_u).any() else None
    )


def scaled_past(spread: float, problem: Problem, *, counts_all: bool = False) -> Form | None:
    """Scaled, if the entries of A or of H, with 1 among them, span more than `spread`.

    Negligible entries count only with `counts_all`.
    """
    for matrix in (problem.A, problem.H):
        if not _spans(np.abs(matrix.data), spread):
            continue
        if counts_all or _spans(_telling_sizes(matrix), spread):
            return scaled(problem)
    return None


def is_near_one(problem: Problem) -> bool:
    """Whether all its numbers are, so that scaling has nothing to mend."""
    bounds = problem.x_l, problem.x_u, problem.c_l, problem.c_u
    for values in (problem.g, problem.A.data, problem.H.data, *bounds):
        sizes = np.abs(values)
        if _spans(sizes[(sizes > 0) & (sizes < np.inf)], _NEAR_ONE):
            return False
    return True


def _spans(sizes: Vector, spread: float) -> bool:
    return bool(max(most(sizes), 1) > spread * min(least(sizes) or 1, 1))


def _telling_sizes(matrix: Matrix) -> Vector:
    """An entry that is negligible in both its row and its column says nothing of their units."""
    sizes, rows = np.abs(matrix.data), rows_of_entries(matrix)
    in_row = largest_by(rows, sizes, matrix.shape[0])
    in_column = largest_by(matrix.indices, sizes, matrix.shape[1])
    return sizes[sizes >= _NEGLIGIBLE * np.minimum(in_row[rows], in_column[matrix.indices])]


def with_ordinary_costs(problem: Problem) -> Form | None:
    """A solver would take costs that are all small for zero, and huge ones can hang HiGHS."""
    largest = max(most(np.abs(problem.g)), most(np.abs(problem.H.data)))
    if 0 < largest < _SMALL_COST:
        return Scaled(problem, "with larger costs", 2.0 ** min(-round(np.log2(largest)), 200))
    if _HUGE_COST < largest < np.inf:
        return Scaled(problem, "with smaller costs", 2.0 ** round(np.log2(_LARGE_COST / largest)))
    return None


def _scaled_matrix(matrix: Matrix, rows: Vector, columns: Vector) -> Matrix:
    data = matrix.data * np.repeat(rows, np.diff(matrix.indptr)) * columns[matrix.indices]
    return trusted_matrix(data, matrix.indices, matrix.indptr, matrix.shape)
