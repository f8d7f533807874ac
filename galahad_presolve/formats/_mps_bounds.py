"""The RHS, RANGES and BOUNDS sections of an MPS file."""

from __future__ import annotations

import re
from decimal import Context, Decimal

import numpy as np

from .._base.arrays import INFINITE_BOUND, Vector
from ._integers import integers_refused
from ._mps_scan import E_ROW, L_ROW, N_ROW, Scan, line_types, pairs
from ._table import Indices, Malformed, Mask, Table, quote

_BOUND_TYPES = "UP LO FX UI LI SC SI FR MI PL BV"  # from FR on, with no value
_UP, _LO, _FX, _UI, _LI, _SC, _SI, _FR, _MI, _PL, _BV = range(11)
_LONGEST_DOUBLE = 24  # characters


def row_bounds(scan: Scan, types: Indices, objective: int | None) -> tuple[Vector, Vector, float]:
    rhs, lines, _ = _row_values(scan, "RHS")
    rhs[np.isnan(rhs)] = 0.0
    ranges, _, long_words = _row_values(scan, "RANGES")
    ranged = ~np.isnan(ranges)
    downward = (types == L_ROW) | ((types == E_ROW) & (ranges < 0))
    width = np.where(ranged, np.abs(ranges), np.where(types == E_ROW, 0.0, np.inf))
    bounded = width < 2 * INFINITE_BOUND  # as far as two finite bounds can be apart
    far = np.where(downward, -width, width)
    far[~bounded] *= np.inf
    far[bounded] += rhs[bounded]
    for row, word in long_words.items():  # no double spans some pairs of bounds exactly
        if bounded[row] and width[row] and re.fullmatch(rb"\d\.\d+e[-+]\d+", word):
            span = Decimal(word.decode())
            span = span.copy_negate() if downward[row] else span
            far[row] = float(Context(prec=60).add(Decimal(rhs[row]), span))
    lower, upper = np.where(downward, far, rhs), np.where(downward, rhs, far)
    impossible = ((lower >= INFINITE_BOUND) | (upper <= -INFINITE_BOUND)) & (types != N_ROW)
    if objective is not None:
        impossible[objective] = np.isinf(rhs[objective])
    if impossible.any():
        row = int(np.argmax(impossible))
        name = quote(list(scan.rows)[row])
        raise Malformed(lines[row], f"row {name} cannot have the right-hand side {rhs[row]}")
    return lower, upper, 0.0 if objective is None else 0.0 - rhs[objective]


def _row_values(scan: Scan, keyword: str) -> tuple[Vector, Indices, dict[int, bytes]]:
    """RHS or RANGES: the values (NaN if absent), their lines, and the overlong words."""
    values = np.full(len(scan.rows), np.nan)
    lines = np.zeros(len(scan.rows), np.intp)
    long_words: dict[int, bytes] = {}
    seen: list[bytes] = []
    for table in scan.tables(keyword):
        table.require_counts(
            (table.count >= 2) & (table.count <= 5), "one or two pairs of row and value"
        )
        named = table.count % 2 == 1
        at = pairs(table, named.astype(np.intp))
        rows, given = scan.row_numbers(table, at), table.numbers(at + 1, finite=False)
        used = np.repeat(_in_first_set(scan, keyword, table, named, 0, seen), table.count // 2)
        at, rows, given = at[used], rows[used], given[used]
        fresh = np.isnan(values[rows])
        values[rows[fresh][::-1]] = given[fresh][::-1]
        table.require(
            values[rows] == given, at, lambda word: f"row {word} has two values in {keyword}"
        )
        lines[rows] = np.repeat(table.lines, table.count // 2)[used]
        if keyword == "RANGES":
            words = zip(rows.tolist(), table.words[at + 1], strict=True)
            long_words |= {row: word for row, word in words if len(word) > _LONGEST_DOUBLE}
    return values, lines, long_words


def column_bounds(scan: Scan, integer: Indices) -> tuple[Vector, Vector]:
    lower, upper = np.full((2, len(scan.columns)), np.nan)
    seen: list[bytes] = []
    for table in scan.tables("BOUNDS"):
        types, columns, values = _bound_lines(scan, table, seen)
        sets_lower = ~np.isin(types, (_UP, _UI, _PL))
        sets_upper = ~np.isin(types, (_LO, _LI, _MI))
        binary, infinite = types == _BV, types >= _FR
        # Where a column is repeated, NumPy keeps the last value.
        lower[columns[sets_lower]] = np.select([binary, infinite], [0, -np.inf], values)[sets_lower]
        upper[columns[sets_upper]] = np.select([binary, infinite], [1, np.inf], values)[sets_upper]
    upper[integer[np.isnan(lower[integer]) & np.isnan(upper[integer])]] = 1.0
    upper[np.isnan(upper)] = np.inf
    return np.where(np.isnan(lower), np.where(upper < 0, -np.inf, 0.0), lower), upper


def _bound_lines(scan: Scan, table: Table, seen: list[bytes]) -> tuple[Indices, Indices, Vector]:
    """The type, column and value of each bound of the first set."""
    types = line_types(table, _BOUND_TYPES, "bound")
    table.require(
        (types != _SC) & (types != _SI),
        table.first,
        lambda word: f"bound type {word} (a semi-continuous variable) is not supported",
    )
    table.require_counts(
        (table.count >= 2 + (types < _FR)) & (table.count <= 4),
        "a bound's type, set, column and value",
    )
    named = table.count == 4
    # "FR a b" is a set and a column, unless only a is a column and b is an idle value.
    unclear = (table.count == 3) & (types >= _FR)
    a, b = (table.find(table.first[unclear] + k, scan.columns, -1) >= 0 for k in (1, 2))
    named[unclear] = b | ~a
    at = table.first + 1 + named
    columns = scan.column_numbers(table, at)
    valued = at + 1 < table.first + table.count
    values = np.zeros(at.size)
    values[valued] = table.numbers(at[valued] + 1, finite=False)
    values[types >= _FR] = 0.0
    table.require(
        ((values < INFINITE_BOUND) | np.isin(types, (_UP, _UI)))
        & ((values > -INFINITE_BOUND) | np.isin(types, (_LO, _LI))),
        at,
        lambda word: f"column {word} has an infinite bound on the wrong side",
    )
    used = _in_first_set(scan, "BOUNDS", table, named, 1, seen)
    integer = used & np.isin(types, (_UI, _LI, _BV))
    if integer.any() and not scan.relax_integers:
        line = np.argmax(integer)
        raise integers_refused(table.lines[line], table.words[at[line]])
    return types[used], columns[used], values[used]


def _in_first_set(
    scan: Scan, keyword: str, table: Table, named: Mask, field: int, seen: list[bytes]
) -> Mask:
    """Which lines are of the first set. A line with no set's name continues the one above.

    `seen` carries the first set and the latest from one block to the next.
    """
    names = table.words[table.first[named] + field]
    if not seen:
        seen += [names[0] if named[0] else b""] * 2
    chosen = np.append(seen[1] == seen[0], names == np.array(seen[0], object))
    seen[1] = names[-1] if names.size else seen[1]
    if not chosen[1:].all():
        other = names[np.argmin(chosen[1:])]
        note = f"{keyword} has several sets: the first is used, and {quote(other)} is not"
        scan.notes.setdefault(keyword, note)
    mask: Mask = chosen[np.cumsum(named)]
    return mask
