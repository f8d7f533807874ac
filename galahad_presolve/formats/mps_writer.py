"""Write free-format MPS that any solver reads, and that our reader gives back exactly."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Context, Decimal
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from .._base.arrays import Vector, trusted_matrix
from .._native.text import Field, Picked, Words
from ..problem import Problem
from ._mps_scan import E_ROW, G_ROW, L_ROW, ROW_TYPES
from ._names import Written, names_of, printable, unused, written_names
from ._printing import Piece, printed
from ._table import Malformed, quote

_WIDTH = 8  # of a name, as in fixed format
_BOUND_TYPES = ("FX", "FR", "MI", "LO", "UP")
_FX, _FR, _MI, _LO, _UP = range(5)


def format_mps(problem: Problem) -> Iterator[Piece]:
    """The file's text, in pieces."""
    types, rhs = _row_forms(problem)
    rows, columns = written_names(problem)
    yield f"NAME          {printable(problem.name)}".rstrip() + "\n"
    yield from rows.comments("*", "row")
    yield from columns.comments("*", "column")
    if problem.maximize:
        yield "OBJSENSE\n    MAX\n"
    objective = unused("OBJ", rows)
    yield f"ROWS\n N  {objective}\n"
    kinds = Words.of(*(f" {kind}  " for kind in ROW_TYPES.split()))
    yield from printed(Picked(kinds, types), Picked(rows.words, np.arange(problem.m)), "\n")

    yield "COLUMNS\n"
    yield from _columns(problem, Words.of(objective) + rows.words, columns.words)

    # Some readers mistake a set that is named like a row or a column.
    yield "RHS\n"
    label = f"    {unused('RHS1', rows):{_WIDTH}}  "
    if problem.f:
        yield f"{label}{objective:{_WIDTH}}  {-problem.f}\n"
    stated = np.flatnonzero(rhs)
    yield from printed(label, _padded(rows.words, stated), "  ", rhs[stated], "\n")
    yield from _ranges(problem, types, rows)
    if problem.x_l.any() or np.isfinite(problem.x_u).any():
        yield "BOUNDS\n"
        yield from _bounds(problem, columns)
    if problem.H.nnz:
        yield "QUADOBJ\n"
        upper = sp.triu(problem.H, format="coo")
        yield from _entries(
            _padded(columns.words, upper.row), _padded(columns.words, upper.col), upper.data
        )
    yield "ENDATA\n"


def _padded(words: Words, at: NDArray[Any]) -> Picked:
    return Picked(words, at, _WIDTH)


def _entries(first: Field, second: Field, values: Vector) -> Iterator[Piece]:
    return printed("    ", first, "  ", second, "  ", values, "\n")


def _columns(problem: Problem, rows: Words, columns: Words) -> Iterator[Piece]:
    """The objective is the first of `rows`. A column with no entry states its cost, even 0."""
    A, n = problem.A, problem.n
    in_a_row = np.zeros(n, bool)
    in_a_row[A.indices] = True
    costed = np.flatnonzero((problem.g != 0) | ~in_a_row)
    index = np.int32 if max(A.nnz + n, problem.m) < 2**31 - 1 else np.int64
    values: Vector = np.concatenate((problem.g[costed], A.data))
    indices = np.concatenate((costed, A.indices), dtype=index)
    pointers = np.append(0, A.indptr.astype(np.int64) + costed.size).astype(index)
    matrix = trusted_matrix(values, indices, pointers, (problem.m + 1, n)).tocsc()
    del values, indices
    owners = np.repeat(np.arange(n, dtype=index), np.diff(matrix.indptr))
    return _entries(_padded(columns, owners), _padded(rows, matrix.indices), matrix.data)


def states_upper(problem: Problem) -> NDArray[np.bool_]:
    """A row's bound nearer to zero is stated, so that the range's rounding cannot swamp it."""
    return np.less(np.abs(problem.c_u), np.abs(problem.c_l))


def _row_forms(problem: Problem) -> tuple[NDArray[Any], Vector]:
    """Each row's type and right-hand side."""
    lower, upper = problem.c_l, problem.c_u
    if (lower > upper).any():
        name = quote(names_of(problem)[0][int(np.argmax(lower > upper))])
        raise Malformed(0, f"MPS cannot hold row {name}, whose lower bound is above its upper")
    from_upper = states_upper(problem)
    types = np.where(lower == upper, E_ROW, np.where(from_upper, L_ROW, G_ROW))
    # A free row is a G row with an infinite bound, since readers drop N rows.
    return types, np.where(from_upper, upper, np.where(np.isinf(lower), -1e30, lower))


def _ranges(problem: Problem, types: NDArray[Any], rows: Written) -> Iterator[Piece]:
    ranged = np.flatnonzero(np.isfinite(problem.c_u - problem.c_l) & (types != E_ROW))
    if not ranged.size:
        return
    lower, upper = problem.c_l[ranged], problem.c_u[ranged]
    widths = upper - lower
    # Where no double spans the bounds exactly, more digits do.
    inexact = np.where(types[ranged] == L_ROW, upper - widths != lower, lower + widths != upper)
    subtract = Context(prec=30).subtract
    bounds = (map(Decimal, side[inexact].tolist()) for side in (upper, lower))
    long_widths = Words.of("", *(f"{width:.22e}" for width in map(subtract, *bounds)))
    widths[inexact] = np.nan
    yield "RANGES\n"
    yield from printed(
        f"    {unused('RNG1', rows):{_WIDTH}}  ",
        *(_padded(rows.words, ranged), "  ", widths),
        *(Picked(long_widths, np.cumsum(inexact) * inexact), "\n"),
    )


def _bounds(problem: Problem, columns: Written) -> Iterator[Piece]:
    lower, upper = problem.x_l, problem.x_u
    fixed, unlimited = lower == upper, np.isinf(lower)
    first_types = np.select([fixed, unlimited & np.isinf(upper), unlimited], [_FX, _FR, _MI], _LO)
    # Each column has a line for its lower bound or for both, and one for its upper bound.
    needed = np.column_stack((fixed | (lower != 0) | (upper < 0), ~fixed & np.isfinite(upper)))
    lines = np.flatnonzero(needed)
    owners, second = lines >> 1, (lines & 1).astype(bool)
    types = np.where(second, _UP, first_types[owners])
    values = np.where(second, upper[owners], lower[owners])
    valued = np.isfinite(values)
    values[~valued] = np.nan
    label = unused("BND1", columns)
    starts = Words.of(*(f" {kind} {label:{_WIDTH}}  " for kind in _BOUND_TYPES))
    return printed(
        Picked(starts, types), _padded(columns.words, owners), Picked(Words.of("", "  "), valued),
        values, "\n",
    )  # fmt: skip
