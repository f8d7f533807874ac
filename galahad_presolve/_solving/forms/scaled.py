"""Scaled by powers of 2, which round nothing.

A solver's tolerances suit numbers near 1. The rows and the objective are multiplied, and x is
divided, by the scales that bring the entries, costs and bounds nearest to that.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
import scipy.sparse as sp

from ..._base.arrays import Matrix, Vector, trusted_matrix
from ..._check.names import bounds_of
from ...problem import Problem, trusted_problem
from ...solvers.protocol import SolverAnswer
from .form import Form

_DATA_WEIGHT = 0.3  # of a cost or a bound, where an entry of A has 1
_ROUNDED = 1e-13  # a cost or bound this small may be a rounded 0, and sets no scale
_OUTLIER = np.log(1e3)
_SMALL_COST = 1e-3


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
        self.problem = trusted_problem(
            vars(problem),
            g=objective * columns * problem.g,
            A=_scaled_matrix(problem.A, np.broadcast_to(rows, problem.m), across),
            H=_scaled_matrix(problem.H, objective * across, across),
            f=objective * problem.f,
            c_l=rows * problem.c_l,
            c_u=rows * problem.c_u,
            x_l=problem.x_l / columns,
            x_u=problem.x_u / columns,
        )

    def back(self, answer: SolverAnswer) -> SolverAnswer:
        return _rescaled(answer, self._objective, self._rows, self._columns)

    def forward(self, start: SolverAnswer) -> SolverAnswer:
        return _rescaled(start, 1 / self._objective, 1 / self._rows, 1 / self._columns)


def _rescaled(
    answer: SolverAnswer, objective: float, rows: Vector | float, columns: Vector | float
) -> SolverAnswer:
    def times(vector: Any, factors: Vector | float) -> Any:
        return None if vector is None else vector * factors

    return replace(
        answer,
        x=times(answer.x, columns),
        y=times(answer.y, rows / objective),
        z=times(answer.z, 1 / (columns * objective)),
        certificate=times(answer.certificate, rows if answer.status == "infeasible" else columns),
    )


def scaled(problem: Problem, *, trust_large: bool = False) -> Form:
    """Bounds of 1 and 1e15 may be a real one and a far one, or a rounded 0 and a real one.

    `trust_large` takes them the second way.
    """
    logarithms = _logarithms_of_scales(problem, trust_large) / np.log(2)
    scales = np.exp2(np.round(logarithms).clip(-200, 200))
    label = "scaled by its large bounds" if trust_large else "scaled"
    return Scaled(problem, label, float(scales[-1]), scales[problem.n : -1], scales[: problem.n])


def scaled_past(spread: float, problem: Problem) -> Form | None:
    """Scaled, if the entries of A or of H, with 1 among them, span more than `spread`."""
    for values in (problem.A.data, problem.H.data):
        if values.size:
            sizes = np.abs(values)
            if max(sizes[sizes.argmax()], 1) > spread * min(sizes[sizes.argmin()] or 1, 1):
                return scaled(problem)
    return None


def with_costs_near_one(problem: Problem) -> Form | None:
    """A solver would take costs that are all small for zero."""
    largest = max(np.abs(problem.g).max(initial=0.0), np.abs(problem.H.data).max(initial=0.0))
    if not 0 < largest < _SMALL_COST:
        return None
    return Scaled(problem, "with larger costs", 2.0 ** min(-round(np.log2(largest)), 200))


def _scaled_matrix(matrix: Matrix, rows: Vector, columns: Vector) -> Matrix:
    data = matrix.data * np.repeat(rows, np.diff(matrix.indptr)) * columns[matrix.indices]
    return trusted_matrix(data, matrix.indices, matrix.indptr, matrix.shape)


def _logarithms_of_scales(problem: Problem, trust_large: bool) -> Vector:
    """Curtis and Reid's least squares, over the costs, H and the bounds as well as A.

    The unknowns are for the columns, the rows and the objective. A number that stays far too small
    is taken for a rounded 0, and a bound that stays far away for no bound: both count less.
    """
    n, size = problem.n, problem.n + problem.m + 1
    A, H, priced = problem.A.tocoo(), problem.H.tocoo(), np.flatnonzero(problem.g)
    lower, upper = bounds_of(problem)
    outward = np.concatenate((-lower, upper))
    sides = np.flatnonzero(np.isfinite(outward) & (outward != 0))
    bounded = sides % (size - 1 or 1)
    # Each group: its numbers, their weight, and the scales that multiply or divide each.
    groups: list[tuple[Any, Any, list[tuple[Any, Any]]]] = [
        (A.data, 1.0, [(A.col, 1), (n + A.row, 1)]),
        (H.data, _DATA_WEIGHT, [(H.row, 1), (H.col, 1), (size - 1, 1)]),
        (problem.g[priced], _DATA_WEIGHT, [(priced, 1), (size - 1, 1)]),
        (outward[sides], _DATA_WEIGHT, [(bounded, np.where(bounded < n, -1, 1))]),
    ]
    parts, first = [], 0
    for numbers, _, factors in groups:
        equations = first + np.arange(numbers.size)
        parts += [np.broadcast_arrays(equations, *factor) for factor in factors]
        first += numbers.size
    equations, unknowns, powers = map(np.concatenate, zip(*parts, strict=True))
    system: Any = sp.csr_array((powers.astype(float), (equations, unknowns)), (first, size))
    logarithms = np.log(np.abs(np.concatenate([group[0] for group in groups])) + 1e-300)
    usual = np.concatenate([np.full(group[0].size, group[1]) for group in groups])
    idle = np.zeros(first, dtype=bool)  # bounds that 0 satisfies, which say little of x's size
    idle[first - sides.size :] = (outward[sides] > 0) & (lower != upper)[bounded]
    usual[idle] /= 1 if trust_large else 10
    usual[A.nnz :][logarithms[A.nnz :] <= np.log(_ROUNDED)] = 0

    scales, weights = np.zeros(size), usual
    for _ in range(4):
        scales = _least_squares(system, weights, -logarithms, scales)
        left = logarithms + system @ scales
        beyond = np.maximum(-left - 2 * _OUTLIER, np.where(idle, left - _OUTLIER / 2, 0)).clip(0)
        if trust_large:
            beyond = (-left - _OUTLIER / 3).clip(0) * (np.arange(first) >= A.nnz)
        if not beyond.any():
            break
        weights = usual / (1 + beyond**2) ** 2
    return scales


def _least_squares(system: Any, weights: Vector, target: Vector, start: Vector) -> Vector:
    from scipy.sparse.linalg import cg

    weighted = system.T @ sp.diags_array(weights)
    normal = weighted @ system + 1e-9 * sp.eye_array(start.size)  # a scale that is free stays 1
    if start.size <= 200:
        return np.linalg.solve(normal.toarray(), weighted @ target).astype(np.float64)
    inverse = sp.diags_array(1 / normal.diagonal())
    found = cg(normal, weighted @ target, start, rtol=1e-5, maxiter=100, M=inverse)[0]
    return np.asarray(found, np.float64)
