"""What the linear algebra of a solver costs, from the size of its factor.

Work is counted in nanoseconds of a nominal machine. Only the ratios matter, and no clock is read,
so the same call always makes the same choice.
"""

from __future__ import annotations

from ..problem import Problem

MOST_OPERATIONS = 2e10  # beyond which one factorisation takes many seconds

# A solve with the factor passes over the rows and columns, and over the factor's entries.
_PER_LINE, _PER_ENTRY_USED = 10.0, 2.5
_PER_ENTRY_FOUND, _PER_OPERATION = 10.0, 0.25  # in a factorisation
_SOLVES = 6  # in an interior-point iteration, beside its one factorisation
_DENSE_SPEED = 8  # dense operations in the time of one sparse operation


def interior_work(problem: Problem, entries: float, operations: float) -> float:
    """That of one iteration."""
    return _SOLVES * solve_work(problem, entries) + factor_work(entries, operations)


def factor_work(entries: float, operations: float) -> float:
    return _PER_ENTRY_FOUND * entries + _PER_OPERATION * operations


def solve_work(problem: Problem, entries: float) -> float:
    return _PER_LINE * (problem.m + problem.n) + _PER_ENTRY_USED * entries


def dense_operations(problem: Problem) -> float:
    """Those of PIQP's dense solver, which adds the rows' squares to H and factorises that."""
    return (problem.n**3 / 3 + problem.m * problem.n**2) / _DENSE_SPEED
