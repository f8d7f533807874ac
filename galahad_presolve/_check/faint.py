"""Certificates whose weights fade along a chain of rows, further than a float can follow.

A store that loses a tenth each hour gives its first hour of the year a weight of 1e-400. Presolve
rounds such weights up, which brings bounds into the conflict that it does not need. Here they are
worked out again in decimals, which have room for any exponent, and the problem is scaled by them.
"""

from __future__ import annotations

import heapq
from collections import defaultdict
from decimal import Context, Decimal, localcontext
from typing import Any

import numpy as np

from .._base.arrays import Vector, rows_of_entries
from ..problem import Problem, trusted_problem
from .certificates import proves_infeasible

_CANCELLED = Decimal("1e-14")  # of the last term that went into a sum


def rescaled(problem: Problem, y: Vector, is_faint: Any) -> tuple[Problem, Vector] | None:
    """The problem in units in which each weight of a certificate is 1, -1 or 0, and those weights.

    The faint rows get only the weight that they need. None if that gives no certificate.
    """
    A, rows = problem.A, rows_of_entries(problem.A).tolist()
    with localcontext(Context()):
        weights = _least_weights(problem, y, is_faint)
        sizes = [abs(weight) for weight in weights]
        terms = [sizes[i] * Decimal(a) for i, a in zip(rows, A.data.tolist(), strict=True)]
        totals, columns = [Decimal(0)] * problem.n, A.indices.tolist()
        for column, term in zip(columns, terms, strict=True):
            totals[column] += abs(term)
        scaled = A.copy()
        scaled.data[:] = [term and term / totals[j] for j, term in zip(columns, terms, strict=True)]
        bounds = {
            name: _times(getattr(problem, name), sizes if name[0] == "c" else totals)
            for name in ("c_l", "c_u", "x_l", "x_u")
        }
    scaled.eliminate_zeros()
    problem = trusted_problem(vars(problem), A=scaled, **bounds)
    signs = np.sign(y) * np.array(sizes, dtype=bool)
    return (problem, signs) if proves_infeasible(problem, signs) else None


def _times(bounds: Vector, factors: list[Decimal]) -> Vector:
    pairs = zip(map(Decimal, bounds.tolist()), factors, strict=True)
    return np.array(
        [bound * factor if bound.is_finite() else bound for bound, factor in pairs], float
    )


def _least_weights(problem: Problem, y: Vector, is_faint: Any) -> list[Decimal]:
    """A faint row gets a weight only to cancel a sum that no bound takes up, the largest first."""
    A, by_columns = problem.A, problem.A.tocsc()
    weights, is_open = [Decimal(0)] * problem.m, is_faint.copy()
    sums: dict[int, Decimal] = defaultdict(Decimal)
    waiting: list[tuple[Decimal, int]] = []

    def settle(row: int, weight: Decimal) -> None:
        weights[row], is_open[row] = weight, False
        for column, entry in _line(A, row):
            term = weight * Decimal(entry)
            total = sums[column] + term
            sums[column] = total if abs(total) > _CANCELLED * abs(term) else Decimal(0)
            heapq.heappush(waiting, (-abs(total), column))

    for row in np.flatnonzero(~is_faint).tolist():
        settle(row, Decimal(y[row]))
    while waiting:
        size, column = heapq.heappop(waiting)
        total = sums[column]
        has_bound = np.isfinite((problem.x_u if total > 0 else problem.x_l)[column])
        if not total or abs(total) != -size or has_bound:
            continue
        for row, entry in _line(by_columns, column):
            if is_open[row] and entry and (y[row] * entry > 0) != (total > 0):
                settle(row, -total / Decimal(entry))
                break
    return weights


def _line(matrix: Any, index: int) -> list[tuple[int, float]]:
    span = slice(*matrix.indptr[index : index + 2])
    return list(zip(matrix.indices[span].tolist(), matrix.data[span].tolist(), strict=True))
