"""Write an LP file that people and solvers can read, and that our reader gives back exactly."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from .._base.arrays import Matrix, Vector, trusted_matrix
from .._native.text import Field, Picked, Words, print_lines
from ..problem import Problem
from ._lp_arithmetic import suspects
from ._names import LP_NAMES, Written, printable, unused, written_names
from ._printing import Piece, printed

RANGE_NOTE = "A row with two sides is equal to a column that holds them: {}<row>"
CONSTANT_NOTE = "The objective's constant is the cost of a column that is fixed at 1: {}"

_LINE_LENGTH = 100
_USUAL_NUMBER = 8  # characters, with the sign and blanks


def range_prefix(columns: Written) -> str:
    """What no column's name starts with."""
    prefix = "Rg"
    while b"\n" + prefix.encode() in b"\n" + columns.words.text:
        prefix += "_"
    return prefix


def constant_name(columns: Written) -> str:
    return unused("Constant", columns)


def two_sided(problem: Problem) -> NDArray[np.bool_]:
    lower, upper = problem.c_l, problem.c_u
    sides: NDArray[np.bool_] = np.isfinite(lower) & np.isfinite(upper) & (lower != upper)
    return sides


def format_lp(problem: Problem) -> Iterator[Piece]:
    """The file's text, in pieces.

    No solver reads "1 <= x + y <= 2", and some lose a constant in the objective. So both get
    columns, after the problem's own, as Gurobi writes them.
    """
    rows, columns = written_names(problem, LP_NAMES, LP_NAMES)
    yield f"\\ Problem name: {printable(problem.name)}".rstrip() + "\n"
    A, names, x_l, x_u = problem.A, columns.words, problem.x_l, problem.x_u
    if problem.f:
        constant = constant_name(columns)
        yield f"\\ {CONSTANT_NOTE.format(constant)}\n"
        names += Words.of(constant)
        x_l, x_u = np.append(x_l, 1.0), np.append(x_u, 1.0)
        A = trusted_matrix(A.data, A.indices, A.indptr, (problem.m, len(names)))
    ranged = two_sided(problem)
    if ranged.any():
        at, prefix = np.flatnonzero(ranged), range_prefix(columns)
        yield f"\\ {RANGE_NOTE.format(prefix)}\n"
        text = print_lines(at.size, [prefix, Picked(rows.words, at), "\n"])
        names += Words.of_lines(bytes(text))
        pointers = np.append(0, np.cumsum(ranged))
        ranges = sp.csr_array(
            (-np.ones(at.size), np.arange(at.size), pointers), (problem.m, at.size)
        )
        A = sp.hstack((A, ranges), format="csr")
        x_l, x_u = np.append(x_l, problem.c_l[at]), np.append(x_u, problem.c_u[at])

    yield f"{'Maximize' if problem.maximize else 'Minimize'}\n {unused('obj', rows)}:"
    yield from _objective(problem, names)
    yield "\nSubject To\n"
    lower, upper = (np.where(ranged, 0.0, side) for side in (problem.c_l, problem.c_u))
    yield from _rows(A, lower, upper, rows.words, names, filler=0 if problem.n else len(names))
    yield "Bounds\n"
    yield from _bounds(x_l, x_u, names, columns)
    yield from rows.comments("\\", "row")
    yield from columns.comments("\\", "column")
    yield "End\n"


def _terms(values: Vector, places: NDArray[Any], names: Words, factors: int = 1) -> list[Field]:
    """The sign and the size of each term, given its place in its sum. A 1 is left out."""
    usual_name = len(names.text) // max(1, len(names))
    on_a_line = max(1, _LINE_LENGTH // (factors * usual_name + _USUAL_NUMBER))
    sizes = np.abs(values)
    shown = sizes != 1
    sizes[~shown] = np.nan
    signs = Words.of(" + ", " - ", "\n   + ", "\n   - ", " ", " - ")
    which = (
        np.signbit(values) + np.uint8(2) * (places % on_a_line == 0) + np.uint8(2) * (places == 0)
    )
    return [Picked(signs, which), sizes, Picked(Words.of("", " "), shown)]


def _listed_costs(problem: Problem) -> NDArray[Any]:
    """Readers number the columns as they meet them, so costs of 0 are listed to keep the order."""
    if problem.f or problem.H.nnz:
        return np.arange(problem.n + bool(problem.f))
    costed = np.flatnonzero(problem.g)
    met = np.concatenate(([-1], costed, problem.A.indices))
    furthest = np.maximum.accumulate(met)
    in_order = furthest[-1] == problem.n - 1 and (np.diff(furthest) <= 1).all()
    return costed if in_order and costed.size else np.arange(problem.n)


def _objective(problem: Problem, names: Words) -> Iterator[Piece]:
    listed = _listed_costs(problem)
    terms = _terms(np.append(problem.g, problem.f)[listed], np.arange(listed.size), names)
    yield from printed(*terms, Picked(names, listed), point=False)
    if problem.H.nnz:
        upper = sp.triu(problem.H, format="coo")
        square = upper.row == upper.col
        # Twice a huge entry may overflow, so it is then listed twice.
        huge = ~square & (np.abs(upper.data) > np.finfo(float).max / 2)
        at = np.repeat(np.arange(upper.nnz), 1 + huge)
        values = (upper.data * np.where(square | huge, 1, 2))[at]
        seconds = np.where(square, len(names), upper.col)[at]
        yield "\n   + ["
        yield from printed(
            *_terms(values, np.arange(at.size), names, factors=2),
            *(Picked(names, upper.row[at]), Picked(Words.of(" * ", " ^"), square[at])),
            Picked(names + Words.of("2"), seconds),
            point=False,
        )
        yield " ] / 2"


def _rows(
    A: Matrix, lower: Vector, upper: Vector, rows: Words, names: Words, filler: int
) -> Iterator[Piece]:
    """Each term is printed with its row's start if it is the first, and its end if the last."""
    relations = Words.of(" >= ", " <= ", " = ")
    which = np.where(lower == upper, 2, np.isfinite(upper))
    limits = np.where(np.isfinite(upper), upper, np.where(np.isfinite(lower), lower, -1e30))
    nothing = Words.of("")
    names_or_none = names + nothing
    # Blocks of rows with about as many terms each.
    cuts = np.searchsorted(A.indptr, np.arange(0, A.nnz, 1 << 16))
    edges = np.unique(np.concatenate((cuts, np.arange(0, len(rows), 1 << 16), [len(rows)])))
    for start, stop in zip(edges[:-1].tolist(), edges[1:].tolist(), strict=True):
        count, block = stop - start, slice(start, stop)
        entries = slice(A.indptr[start], A.indptr[stop])
        columns, values = A.indices[entries], A.data[entries]
        lengths = np.diff(A.indptr[start : stop + 1])
        if not lengths.all():  # an empty row gets "0 filler", which more readers take than nothing
            gaps = (A.indptr[block] - entries.start)[lengths == 0]
            columns, values = np.insert(columns, gaps, filler), np.insert(values, gaps, 0.0)
            lengths = np.maximum(lengths, 1)
        lasts = np.cumsum(lengths) - 1
        firsts = lasts - lengths + 1
        heads = print_lines(count, [" ", Picked(rows, np.arange(start, stop)), ":\n"])
        tails = print_lines(
            count, [Picked(relations, which[block]), limits[block], "\n"], point=False
        )
        ends = Words.of_lines(bytes(tails))
        ends.spans[:, 1] += 1  # with the line feed
        head_at, tail_at = np.zeros((2, values.size), np.int64)
        head_at[firsts] = tail_at[lasts] = np.arange(1, count + 1)
        yield from printed(
            Picked(nothing + Words.of_lines(bytes(heads)), head_at),
            *_terms(values, np.arange(values.size) - np.repeat(firsts, lengths), names),
            *(Picked(names_or_none, columns), Picked(nothing + ends, tail_at)),
            point=False,
        )


def _bounds(lower: Vector, upper: Vector, names: Words, own: Written) -> Iterator[Piece]:
    listed = (lower != 0) | np.isfinite(upper)
    # A line here tells our reader that a name such as a,b is no slip.
    listed[[suspect.column for suspect in suspects(own.words.text) if suspect.columns]] = True
    at = np.flatnonzero(listed)
    lower, upper = lower[at], upper[at]
    fixed, no_upper = lower == upper, np.isinf(upper)
    free = no_upper & np.isinf(lower)
    both = ~fixed & ~no_upper & ((lower != 0) | (upper < 0))
    relations = Words.of(" free", " = ", " >= ", " <= ")
    return printed(
        *(" ", np.where(both, lower, np.nan), Picked(Words.of("", " <= "), both)),
        *(Picked(names, at), Picked(relations, np.select([free, fixed, no_upper], [0, 1, 2], 3))),
        *(np.select([free, no_upper], [np.nan, lower], upper), "\n"),
        point=False,
    )
