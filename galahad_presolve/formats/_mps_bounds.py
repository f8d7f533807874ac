"""The RHS, RANGES and BOUNDS sections of an MPS file."""

from __future__ import annotations

import re
from decimal import Context, Decimal

import numpy as np

from .._base.arrays import INFINITE_BOUND, Vector
from .._native.text import Indices, Names
from ._mps_scan import E_ROW, L_ROW, N_ROW, Scan, line_types, pairs
from ._table import Malformed, Mask, Table, quote

_BOUND_TYPES = "UP LO FX UI LI SC SI FR MI PL BV"  # from FR on, with no value
_UP, _LO, _FX, _UI, _LI, _SC, _SI, _FR, _MI, _PL, _BV = range(11)
_SETS_LOWER = ~np.isin(range(11), (_UP, _UI, _PL))
_SETS_UPPER = ~np.isin(range(11), (_LO, _LI, _MI))
_INTEGER = np.isin(range(11), (_UI, _LI, _BV))
_LONGEST_DOUBLE = 24  # characters


class _FirstSet:
    """A section may hold several sets. A line with no set's name continues the one above."""

    def __init__(self, scan: Scan, keyword: str) -> None:
        self._scan, self._keyword = scan, keyword
        self._first: Names | None = None
        self._within = True

    def lines(self, table: Table, named: Mask, field: int) -> Mask:
        """Which lines are of the first set."""
        at = table.first[named] + field
        if self._first is None:
            self._first = Names(table.words[at[0]].decode() if named[0] else "")
        chosen = np.append(self._within, self._first.find(table.words, at) == 0)
        if chosen.all():
            return np.ones(named.size, bool)
        self._within = chosen[-1]
        if not chosen[1:].all():
            other = quote(table.words[at[np.argmin(chosen[1:])]])
            note = f"{self._keyword} has several sets: the first is used, and {other} is not"
            self._scan.notes.setdefault(self._keyword, note)
        mask: Mask = chosen[np.cumsum(named)]
        return mask


class RowValues:
    """RHS or RANGES: the values (NaN if absent), their lines, and the overlong words."""

    def __init__(self, scan: Scan, keyword: str) -> None:
        self._scan, self._keyword, self._set = scan, keyword, _FirstSet(scan, keyword)
        self.values = np.full(len(scan.rows), np.nan)
        self.lines = np.zeros(len(scan.rows), np.int64)
        self.long_words: dict[int, bytes] = {}

    def take(self, table: Table) -> None:
        table.require_counts(
            (table.count >= 2) & (table.count <= 5), "one or two pairs of row and value"
        )
        named = table.count & 1 == 1
        at, lines = pairs(table, named.astype(np.int64))
        rows, given = self._scan.row_numbers(table, at), table.numbers(at + 1, finite=False)
        used = self._set.lines(table, named, 0)[lines]
        at, rows, given = at[used], rows[used], given[used]
        fresh = np.isnan(self.values[rows])
        self.values[rows[fresh][::-1]] = given[fresh][::-1]
        table.require(
            self.values[rows] == given,
            at,
            lambda word: f"row {word} has two values in {self._keyword}",
        )
        self.lines[rows] = table.lines[lines][used]
        if self._keyword == "RANGES":
            long = table.words.lengths(at + 1) > _LONGEST_DOUBLE
            words = map(table.words.__getitem__, at[long] + 1)
            self.long_words.update(zip(rows[long].tolist(), words, strict=True))


def row_bounds(
    scan: Scan, types: Indices, objective: int | None, sides: RowValues, spans: RowValues
) -> tuple[Vector, Vector, float]:
    rhs, ranges = np.where(np.isnan(sides.values), 0.0, sides.values), spans.values
    ranged = ~np.isnan(ranges)
    downward = (types == L_ROW) | ((types == E_ROW) & (ranges < 0))
    width = np.where(ranged, np.abs(ranges), np.where(types == E_ROW, 0.0, np.inf))
    bounded = width < 2 * INFINITE_BOUND  # as far as two finite bounds can be apart
    far = np.where(downward, -width, width)
    far[~bounded] *= np.inf
    far[bounded] += rhs[bounded]
    for row, word in spans.long_words.items():  # no double spans some pairs of bounds exactly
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
        name = quote(scan.rows.texts()[row])
        raise Malformed(sides.lines[row], f"row {name} cannot have the right-hand side {rhs[row]}")
    return lower, upper, 0.0 if objective is None else 0.0 - rhs[objective]


class ColumnBounds:
    """BOUNDS, which may bring columns of its own."""

    def __init__(self, scan: Scan) -> None:
        self._scan, self._set = scan, _FirstSet(scan, "BOUNDS")
        self._lower: list[tuple[Indices, Vector]] = []
        self._upper: list[tuple[Indices, Vector]] = []

    def take(self, table: Table) -> None:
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
        named = self._has_set_name(table, types)
        at = table.first + 1 + named
        valued = table.count > 2 + named
        values = np.zeros(at.size)
        values[valued] = table.numbers(at[valued] + 1, finite=False)
        values[types >= _FR] = 0.0
        sets_lower, sets_upper = _SETS_LOWER[types], _SETS_UPPER[types]
        table.require(
            ((values < INFINITE_BOUND) | ~sets_lower) & ((values > -INFINITE_BOUND) | ~sets_upper),
            at,
            lambda word: f"column {word} has an infinite bound on the wrong side",
        )
        used = self._set.lines(table, named, 1)
        columns = self._scan.columns.add(table.words, at[used])
        types, values = types[used], values[used]
        self._scan.integers.add(columns[_INTEGER[types]], table.lines[used][_INTEGER[types]])
        for side, sets, binary, infinite in (
            (self._lower, sets_lower[used], 0.0, -np.inf),
            (self._upper, sets_upper[used], 1.0, np.inf),
        ):
            bounds = np.where(types < _FR, values, np.where(types == _BV, binary, infinite))
            side.append((columns[sets], bounds[sets]))

    def _has_set_name(self, table: Table, types: Indices) -> Mask:
        """In "FR a b", a is the set, unless it is a column and b is an idle value."""
        named: Mask = table.count == 4
        unclear = (table.count == 3) & (types >= _FR)
        if unclear.any():
            at = table.first[unclear]
            a, b = (self._scan.columns.find(table.words, at + k) >= 0 for k in (1, 2))
            named[unclear] = b | (~a & np.isnan(table.words.numbers(at + 2)))
        return named

    def vectors(self, integer: Indices) -> tuple[Vector, Vector]:
        lower, upper = np.full((2, len(self._scan.columns)), np.nan)
        for vector, side in ((lower, self._lower), (upper, self._upper)):
            for columns, bounds in side:
                vector[columns] = bounds  # where a column is repeated, NumPy keeps the last value
        upper[integer[np.isnan(lower[integer]) & np.isnan(upper[integer])]] = 1.0
        upper[np.isnan(upper)] = np.inf
        return np.where(np.isnan(lower), np.where(upper < 0, -np.inf, 0.0), lower), upper
