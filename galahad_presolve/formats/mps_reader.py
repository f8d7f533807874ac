"""Read MPS and QPS files, in free or fixed format."""

from __future__ import annotations

import json
import re
import warnings
from collections.abc import Iterator
from decimal import Context, Decimal
from itertools import count

import numpy as np
import scipy.sparse as sp

from .._arrays import INFINITE_BOUND, Matrix, Vector
from ..problem import Problem
from ._integers import integers_refused
from ._mps_layout import Layout, Section, find_sections, section_tables, section_words
from ._table import Indices, Malformed, Mask, Table, quote

_SENSES = {b"MIN": False, b"MINIMIZE": False, b"MINIMISE": False}
_SENSES |= {b"MAX": True, b"MAXIMIZE": True, b"MAXIMISE": True}
_N, _E, _L, _G = range(4)
_UP, _LO, _FX, _UI, _LI, _SC, _SI, _FR, _MI, _PL, _BV = range(11)  # from _FR on, with no value
_ROW_TYPES = "N E L G"
_BOUND_TYPES = "UP LO FX UI LI SC SI FR MI PL BV"
_LONGEST_DOUBLE = 24  # characters
_ORIGINAL_NAME = re.compile(rb'^\* original (row|column) (\S+) (".*")$', re.MULTILINE)


def parse_mps(data: bytes, relax_integers: bool) -> Problem:
    """Free format is tried first. Only names with blanks in them need the fixed columns."""
    sections = find_sections(data)
    faults = []
    for layout in Layout:
        reader = _Reader(data, sections, layout, relax_integers)
        try:
            problem = reader.problem()
        except Malformed as fault:
            faults.append(fault)
        else:
            for note in reader.notes.values():
                warnings.warn(note, stacklevel=3)
            return problem
    raise max(faults, key=lambda fault: fault.line)


def _types(table: Table, known: str, kind: str) -> Indices:
    """The position in `known` of each line's first word, in any letter case."""
    codes = {word: code for code, word in enumerate(known.encode().split())}
    spellings = {word: codes.get(word.upper(), -1) for word in set(table.words[table.first])}
    types = table.find(table.first, spellings, -1)
    table.require(types >= 0, table.first, lambda word: f"{word} is not a {kind} type ({known})")
    return types


def _pairs(table: Table, skip: Indices | int) -> Indices:
    """Where the names are in lines of one or two "name value" pairs after `skip` words."""
    at = (table.first + skip)[:, None] + np.array([0, 2])
    return at[at < (table.first + table.count)[:, None]]


def _matrix(parts: list[tuple[Indices, Indices, Vector]], shape: tuple[int, int]) -> Matrix:
    if not parts:
        return sp.csr_array(shape)
    rows, columns, values = map(np.concatenate, zip(*parts, strict=True))
    return sp.csr_array((values, (rows, columns)), shape)


class _Reader:
    def __init__(
        self, data: bytes, sections: dict[str, Section], layout: Layout, relax_integers: bool
    ) -> None:
        self.data, self.sections, self.layout = data, sections, layout
        self.relax_integers = relax_integers
        self.rows: dict[bytes, int] = {}  # N rows too
        self.columns: dict[bytes, int] = {}
        self.notes: dict[str, str] = {}

    def problem(self) -> Problem:
        maximize = self._maximize()
        types = self._row_types()
        objective = self._objective_row(types)
        entries, integer = self._entries()
        c_l, c_u, f = self._row_bounds(types, objective)
        x_l, x_u = self._column_bounds(integer)
        H = self._hessian(objective)
        kept = np.flatnonzero(types != _N)
        g = np.zeros(x_l.size) if objective is None else entries[[objective]].toarray()[0]
        return Problem(
            *(g, entries[kept], c_l[kept], c_u[kept], x_l, x_u, H, f),
            maximize=maximize,
            name=self._name(),
            row_names=self._names(b"row", np.fromiter(self.rows, object)[kept].tolist()),
            column_names=self._names(b"column", list(self.columns)),
        )

    def _tables(self, keyword: str) -> Iterator[Table]:
        if section := self.sections.get(keyword):
            yield from section_tables(self.data, section, self.layout, self.rows, self.columns)

    def _setting(self, keyword: str) -> bytes | None:
        if keyword not in self.sections:
            return None
        lines = section_words(self.data, self.sections[keyword])
        if len(lines) > 1:
            raise Malformed(
                self.sections[keyword].line,
                f"{keyword} takes one value, but {quote(lines[1])} follows {quote(lines[0])}",
            )
        return lines[0] if lines else b""

    def _name(self) -> str:
        return (self._setting("NAME") or b"").decode()

    def _names(self, kind: bytes, names: list[bytes]) -> list[str]:
        """Our writer keeps, in comments at the top, the names that it had to change."""
        originals = {}
        for found in _ORIGINAL_NAME.finditer(self.data, 0, self.sections["ROWS"].start):
            if found[1] == kind:
                try:
                    originals[found[2].decode()] = json.loads(found[3])
                except ValueError:
                    continue  # somebody else's comment
        texts = list(map(bytes.decode, names))
        return list(map(originals.get, texts, texts)) if originals else texts

    def _maximize(self) -> bool:
        sense = self._setting("OBJSENSE")
        if sense is None:  # PuLP states the sense in a comment only
            return self.data.startswith(b"*SENSE:Maximize")
        if sense.upper() not in _SENSES:
            line = self.sections["OBJSENSE"].line
            raise Malformed(line, f"OBJSENSE must be MIN or MAX, not {quote(sense)}")
        return _SENSES[sense.upper()]

    def _row_types(self) -> Indices:
        types = [np.empty(0, np.intp)]
        for table in self._tables("ROWS"):
            # Gurobi gives each of several objectives four more fields.
            table.require_counts(table.count == 2, "a row's type and name")
            types.append(_types(table, _ROW_TYPES, "row"))
            at, known = table.first + 1, len(self.rows)
            numbers = map(self.rows.setdefault, table.words[at].tolist(), count(known))
            new = np.fromiter(numbers, np.intp, at.size) == np.arange(known, known + at.size)
            table.require(new, at, lambda word: f"row {word} is defined twice")
        return np.concatenate(types)

    def _objective_row(self, types: Indices) -> int | None:
        name = self._setting("OBJNAME")
        if name is None:
            return int(np.argmax(types == _N)) if (types == _N).any() else None
        if name not in self.rows or types[self.rows[name]] != _N:
            raise Malformed(self.sections["OBJNAME"].line, f"OBJNAME {quote(name)} is no N row")
        return self.rows[name]

    def _row_numbers(self, table: Table, at: Indices) -> Indices:
        rows = table.find(at, self.rows, -1)
        table.require(rows >= 0, at, lambda word: f"row {word} is not in ROWS")
        return rows

    def _column_numbers(self, table: Table, at: Indices) -> Indices:
        columns = table.find(at, self.columns, -1)
        table.require(columns >= 0, at, lambda word: f"column {word} is not in COLUMNS")
        return columns

    def _entries(self) -> tuple[Matrix, Indices]:
        """The matrix of all rows, and the columns between integer markers."""
        parts = []
        integer = [np.empty(0, np.intp)]
        in_markers = False
        for table in self._tables("COLUMNS"):
            table, marked, in_markers = self._without_markers(table, in_markers)
            table.require_counts(
                (table.count == 3) | (table.count == 5),
                "a column's name and one or two pairs of row and value",
            )
            names = table.words[table.first]
            changes = np.ones(names.size, bool)
            changes[1:] = names[1:] != names[:-1]
            known = self.columns
            numbers = [known.setdefault(name, len(known)) for name in names[changes].tolist()]
            columns = np.array(numbers, np.intp)[np.cumsum(changes) - 1]
            if marked.any() and not self.relax_integers:
                at = np.argmax(marked)
                raise integers_refused(table.lines[at], names[at])
            integer.append(columns[marked])
            at = _pairs(table, 1)
            rows = self._row_numbers(table, at)
            parts.append((rows, np.repeat(columns, table.count // 2), table.numbers(at + 1)))
        return _matrix(parts, (len(self.rows), len(self.columns))), np.concatenate(integer)

    def _without_markers(self, table: Table, inside: bool) -> tuple[Table, Mask, bool]:
        """The other lines, which of them are integer, and whether the block ends in markers."""
        marker = np.zeros(table.first.size, bool)
        states = [inside]
        if b"'" in table.text or b'"' in table.text or b"MARKER" in table.text:
            for at in np.flatnonzero(table.count == 3):
                _, tag, kind = table.words[table.first[at] : table.first[at] + 3]
                if tag.strip(b"'\"").upper() == b"MARKER" and tag not in self.rows:
                    kind = kind.strip(b"'\"").upper()
                    if kind not in (b"INTORG", b"INTEND"):
                        raise Malformed(table.lines[at], f"marker {quote(kind)} is not supported")
                    marker[at] = True
                    states.append(kind == b"INTORG")
        return table.select(~marker), np.array(states)[np.cumsum(marker)][~marker], states[-1]

    def _in_first_set(
        self, keyword: str, table: Table, named: Mask, field: int, seen: list[bytes]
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
            self.notes.setdefault(keyword, note)
        mask: Mask = chosen[np.cumsum(named)]
        return mask

    def _row_values(self, keyword: str) -> tuple[Vector, Indices, dict[int, bytes]]:
        """RHS or RANGES: the values (NaN if absent), their lines, and words longer than a double."""
        values = np.full(len(self.rows), np.nan)
        lines = np.zeros(len(self.rows), np.intp)
        long_words = {}
        seen: list[bytes] = []
        for table in self._tables(keyword):
            table.require_counts(
                (table.count >= 2) & (table.count <= 5), "one or two pairs of row and value"
            )
            named = table.count % 2 == 1
            at = _pairs(table, named.astype(np.intp))
            rows, given = self._row_numbers(table, at), table.numbers(at + 1, finite=False)
            used = np.repeat(self._in_first_set(keyword, table, named, 0, seen), table.count // 2)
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

    def _row_bounds(self, types: Indices, objective: int | None) -> tuple[Vector, Vector, float]:
        rhs, lines, _ = self._row_values("RHS")
        rhs[np.isnan(rhs)] = 0.0
        ranges, _, long_words = self._row_values("RANGES")
        ranged = ~np.isnan(ranges)
        downward = (types == _L) | ((types == _E) & (ranges < 0))
        width = np.where(ranged, np.abs(ranges), np.where(types == _E, 0.0, np.inf))
        bounded = width < INFINITE_BOUND * 2
        far = np.where(downward, -width, width)
        far[~bounded] *= np.inf
        far[bounded] += rhs[bounded]
        for row, word in long_words.items():  # no double spans some pairs of bounds exactly
            if bounded[row] and width[row] and re.fullmatch(rb"\d\.\d+e[-+]\d+", word):
                span = Decimal(word.decode())
                span = span.copy_negate() if downward[row] else span
                far[row] = float(Context(prec=60).add(Decimal(rhs[row]), span))
        lower, upper = np.where(downward, far, rhs), np.where(downward, rhs, far)
        impossible = ((lower >= INFINITE_BOUND) | (upper <= -INFINITE_BOUND)) & (types != _N)
        if objective is not None:
            impossible[objective] = np.isinf(rhs[objective])
        if impossible.any():
            row = int(np.argmax(impossible))
            name = quote(list(self.rows)[row])
            raise Malformed(lines[row], f"row {name} cannot have the right-hand side {rhs[row]}")
        return lower, upper, 0.0 if objective is None else 0.0 - rhs[objective]

    def _column_bounds(self, integer: Indices) -> tuple[Vector, Vector]:
        lower, upper = np.full((2, len(self.columns)), np.nan)
        seen: list[bytes] = []
        for table in self._tables("BOUNDS"):
            types, columns, values = self._bound_lines(table, seen)
            sets_lower = ~np.isin(types, (_UP, _UI, _PL))
            sets_upper = ~np.isin(types, (_LO, _LI, _MI))
            binary, infinite = types == _BV, types >= _FR
            # Where a column is repeated, NumPy keeps the last value.
            lower[columns[sets_lower]] = np.select([binary, infinite], [0, -np.inf], values)[
                sets_lower
            ]
            upper[columns[sets_upper]] = np.select([binary, infinite], [1, np.inf], values)[
                sets_upper
            ]
        upper[integer[np.isnan(lower[integer]) & np.isnan(upper[integer])]] = 1.0
        upper[np.isnan(upper)] = np.inf
        return np.where(np.isnan(lower), np.where(upper < 0, -np.inf, 0.0), lower), upper

    def _bound_lines(self, table: Table, seen: list[bytes]) -> tuple[Indices, Indices, Vector]:
        """The type, column and value of each bound of the first set."""
        types = _types(table, _BOUND_TYPES, "bound")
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
        a, b = (table.find(table.first[unclear] + k, self.columns, -1) >= 0 for k in (1, 2))
        named[unclear] = b | ~a
        at = table.first + 1 + named
        columns = self._column_numbers(table, at)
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
        used = self._in_first_set("BOUNDS", table, named, 1, seen)
        integer = used & np.isin(types, (_UI, _LI, _BV))
        if integer.any() and not self.relax_integers:
            line = np.argmax(integer)
            raise integers_refused(table.lines[line], table.words[at[line]])
        return types[used], columns[used], values[used]

    def _hessian(self, objective: int | None) -> Matrix | None:
        found = [s for k, s in self.sections.items() if k in ("QUADOBJ", "QMATRIX", "QSECTION")]
        for section in found:
            if section.keyword == "QSECTION" and section.argument:
                if self.rows.get(section.argument, -1) != objective:
                    cause = f"QSECTION {quote(section.argument)} (a quadratic constraint)"
                    raise Malformed(section.line, f"{cause} is not supported")
        if not found:
            return None
        if len(found) > 1:
            raise Malformed(found[1].line, f"{found[1].keyword} follows {found[0].keyword}")
        parts = []
        for table in self._tables(found[0].keyword):
            table.require_counts(
                (table.count == 3) | (table.count == 5), "two columns' names and a value"
            )
            at = _pairs(table, 1)
            rows = np.repeat(self._column_numbers(table, table.first), table.count // 2)
            parts.append((rows, self._column_numbers(table, at), table.numbers(at + 1)))
        given = _matrix(parts, (len(self.columns),) * 2)
        below, above = sp.tril(given, -1, format="csr"), sp.triu(given, 1, format="csr").T
        if found[0].keyword == "QMATRIX":
            clash = (abs(below - above) > 1e-12 * abs(below)).nonzero()
            rule = "must list both triangles, but differs in"
        else:
            clash = (below != 0).multiply(above != 0).nonzero()
            rule = "must list one triangle (QMATRIX lists both), but has both"
        if clash[0].size:
            names = list(self.columns)
            i, j = (quote(names[index[0]]) for index in clash)
            raise Malformed(found[0].line, f"{found[0].keyword} {rule} ({i}, {j}) and ({j}, {i})")
        return given if found[0].keyword == "QMATRIX" else sp.csr_array(sp.tril(given) + above)
