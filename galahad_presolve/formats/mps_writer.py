"""Write free-format MPS that any solver reads, and that our reader gives back exactly."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from decimal import Context, Decimal
from itertools import islice

import numpy as np
import scipy.sparse as sp

from .._base.arrays import Vector
from ..problem import Problem
from ._names import names_of, portable
from ._table import Malformed, quote

_LINES_AT_A_TIME = 10_000


def format_mps(problem: Problem) -> Iterator[str]:
    """The file's text, in pieces."""
    lines = _lines(problem)
    while block := list(islice(lines, _LINES_AT_A_TIME)):
        yield "\n".join(block) + "\n"


def _unused(name: str, *taken: Sequence[str]) -> str:
    """Some readers mistake a set that is named like a row or a column."""
    while any(name in names for names in taken):
        name += "_"
    return name


def _lines(problem: Problem) -> Iterator[str]:
    originals = names_of(problem)
    rows, columns = map(portable, originals)
    yield f"NAME          {_printable(problem.name)}".rstrip()
    for kind, written, given in (("row", rows, originals[0]), ("column", columns, originals[1])):
        if written is not given:
            for name, original in zip(written, given, strict=True):
                if name != original:
                    yield f"* original {kind} {name} {json.dumps(original)}"
    if problem.maximize:
        yield from ("OBJSENSE", "    MAX")
    objective = _unused("OBJ", rows)
    types, rhs, ranges = _row_forms(problem.c_l, problem.c_u, rows)
    yield from ("ROWS", f" N  {objective}")
    yield from (f" {kind}  {name}" for kind, name in zip(types, rows, strict=True))

    yield "COLUMNS"
    matrix = problem.A.tocsc()
    pointers = matrix.indptr.tolist()
    for column, cost, start, stop in zip(
        columns, problem.g.tolist(), pointers, pointers[1:], strict=False
    ):
        if cost or start == stop:
            yield _entry(column, objective, cost)
        entries = matrix.indices[start:stop].tolist(), matrix.data[start:stop].tolist()
        for row, value in zip(*entries, strict=True):
            yield _entry(column, rows[row], value)

    yield "RHS"
    label = _unused("RHS1", rows)
    if problem.f:
        yield _entry(label, objective, -problem.f)
    yield from (_entry(label, row, value) for row, value in zip(rows, rhs, strict=True) if value)
    if ranges:
        yield "RANGES"
        label = _unused("RNG1", rows)
        yield from (_entry(label, rows[row], width) for row, width in ranges.items())
    if problem.x_l.any() or np.isfinite(problem.x_u).any():
        yield "BOUNDS"
        yield from _bounds(problem, columns)
    if problem.H.nnz:
        yield "QUADOBJ"
        upper = sp.triu(problem.H, format="coo")
        for i, j, value in zip(
            upper.row.tolist(), upper.col.tolist(), upper.data.tolist(), strict=True
        ):
            yield _entry(columns[i], columns[j], value)
    yield "ENDATA"


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def _entry(first: str, second: str, value: float | str, kind: str = "") -> str:
    return f" {kind:2} {first:8}  {second:8}  {value}"


def _row_forms(
    lower: Vector, upper: Vector, names: Sequence[str]
) -> tuple[list[str], list[float], dict[int, float | str]]:
    """Each row's type and right-hand side, and the ranges by row."""
    if (lower > upper).any():
        name = quote(names[int(np.argmax(lower > upper))])
        raise Malformed(0, f"MPS cannot hold row {name}, whose lower bound is above its upper")
    # The bound nearer to zero is stated, so that the range's rounding cannot swamp it.
    from_upper = np.abs(upper) < np.abs(lower)
    types = np.where(lower == upper, "E", np.where(from_upper, "L", "G"))
    # A free row is a G row with an infinite bound, since readers drop N rows.
    rhs = np.where(from_upper, upper, np.where(np.isinf(lower), -1e30, lower))
    ranges: dict[int, float | str] = {}
    for row in np.flatnonzero(np.isfinite(upper - lower) & (lower < upper)).tolist():
        low, high = float(lower[row]), float(upper[row])
        width = high - low
        exact = high - width == low if from_upper[row] else low + width == high
        ranges[row] = (
            width if exact else f"{Context(prec=30).subtract(Decimal(high), Decimal(low)):.22e}"
        )
    return types.tolist(), rhs.tolist(), ranges


def _bounds(problem: Problem, columns: Sequence[str]) -> Iterator[str]:
    label = _unused("BND1", columns)
    for name, lower, upper in zip(columns, problem.x_l.tolist(), problem.x_u.tolist(), strict=True):
        if lower == upper:
            yield _entry(label, name, lower, "FX")
            continue
        if lower == -np.inf:
            yield _entry(label, name, "", "FR" if upper == np.inf else "MI").rstrip()
        elif lower or upper < 0:
            yield _entry(label, name, lower, "LO")
        if upper < np.inf:
            yield _entry(label, name, upper, "UP")
