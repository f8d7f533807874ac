"""How much work each method would need on a problem, in the unit of solvers/_work.py."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._native.check import factor_size
from ..problem import Problem
from ..solvers._work import MOST_OPERATIONS, dense_operations, interior_work

_INTERIOR_ITERATIONS = 35
_INTERIOR_SET_UP, _CROSSOVER_PER_LINE = 3e6, 3000.0

# A simplex iteration has a fixed cost, and touches a share of about as many entries as that factor.
# The factors of a basis stay within a few times the size of A, however much the other one fills in.
_PIVOT, _PIVOT_PER_ENTRY, _MOST_FILL = 15e3, 1.0, 3
# With so few operations for each line, and no long line, the LP is nearly a tree. A pivot then
# stays local, however large the LP is.
_TREE_OPERATIONS, _TREE_LINE = 5, 20

_SPARSE_SET_UP = 5000  # what ordering a small problem costs, in operations for each iteration


class Effort(NamedTuple):
    pivot: float
    interior_iteration: float
    interior: float  # the whole solve


def effort_for(problem: Problem, wants_vertex: bool) -> Effort | None:
    """None if an interior-point method is out of the question."""
    entries, operations = factor_size(problem, MOST_OPERATIONS)
    if operations > MOST_OPERATIONS:
        return None
    lines, A = problem.m + problem.n, problem.A
    iteration = interior_work(problem, entries, operations)
    whole = _INTERIOR_SET_UP + _INTERIOR_ITERATIONS * iteration
    longest = max(np.diff(A.indptr).max(), np.bincount(A.indices, minlength=1).max())
    is_local = operations <= _TREE_OPERATIONS * lines and longest <= _TREE_LINE
    pivot = _PIVOT + (0 if is_local else _PIVOT_PER_ENTRY * min(entries, _MOST_FILL * A.data.size))
    return Effort(pivot, iteration, whole + _CROSSOVER_PER_LINE * lines * wants_vertex)


def is_dense(problem: Problem) -> bool:
    """Whether PIQP's dense solver would factorise sooner, even if the sparse one had no fill.

    That one eliminates the variables or the rows, each at a cost of the square of its entries.
    """
    n, m, A, H = problem.n, problem.m, problem.A, problem.H
    dense = dense_operations(problem) - _SPARSE_SET_UP
    if dense <= 0 or dense > (A.data.size + H.data.size) * (n + m):
        return dense <= 0
    of_columns, of_rows = np.bincount(A.indices, minlength=n), np.diff(A.indptr)
    in_rows = min(float(np.square(counts, dtype=float).sum()) for counts in (of_columns, of_rows))
    return bool(dense < in_rows + np.square(np.diff(H.indptr), dtype=float).sum() / 3)
