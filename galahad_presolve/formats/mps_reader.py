"""Read MPS and QPS files, in free or fixed format."""

from __future__ import annotations

import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import compress

import numpy as np
import scipy.sparse as sp

from .._base.arrays import Matrix, Vector
from .._base.files import TextFile
from .._native.text import Indices
from ..problem import Problem
from ._columns import IntegersRefused, require_constant, stray_columns
from ._growing import Growing
from ._mps_bounds import ColumnBounds, RowValues, row_bounds
from ._mps_hessian import doubtful_columns, hessian
from ._mps_layout import Layout, fields, lack_first_name
from ._mps_scan import N_ROW, ROW_TYPES, Scan, line_types, pairs
from ._mps_sections import CONTENT, SETTINGS, TABLES, Section, section_tables
from ._names import OriginalNames
from ._pasted import fields_as_typed
from ._table import Malformed, Mask, Table, quote

_SENSES = {b"MIN": False, b"MINIMIZE": False, b"MINIMISE": False}
_SENSES |= {b"MAX": True, b"MAXIMIZE": True, b"MAXIMISE": True}
_HESSIANS = ("QUADOBJ", "QMATRIX", "QSECTION")
_STARTS_MARKER = np.isin(range(256), list(b"'\"Mm"))


def parse_mps(file: TextFile, relax_integers: bool) -> Problem:
    """Free format is tried first. Only blanks in or for names need the fixed columns."""
    faults: list[Malformed] = []
    for layout, blocks in _readings(file):
        reader = _Reader(layout, relax_integers)
        try:
            reader.read(blocks)
            problem = reader.problem()
        except IntegersRefused:
            raise
        except Malformed as fault:
            if not faults:  # a truncated or damaged file is called that, whatever its lines hold
                deque(section_tables(map(fields_as_typed, file.blocks())), 0)
            faults.append(fault.with_traceback(None))
        else:
            for note in reader.notes.values():
                warnings.warn(note, stacklevel=3)
            return problem
    # The layout that got furthest is the file's own.
    raise max(faults, key=lambda fault: fault.line)


def _readings(file: TextFile) -> Iterator[tuple[Layout, Iterator[bytes]]]:
    """A no-break space is a blank, unless the file can be read only if it is part of a name."""
    yield Layout.FREE, map(fields_as_typed, file.blocks())
    has_pasted = any(fields_as_typed(block) != block for block in file.blocks())
    for layout in Layout:
        if has_pasted:
            yield layout, file.blocks()
        if layout is not Layout.FREE:
            yield layout, map(fields_as_typed, file.blocks())


def _matrix(rows: Indices, columns: Indices, values: Vector, *, shape: tuple[int, int]) -> Matrix:
    return sp.csr_array((values, (rows, columns)), shape)


class _Reader(Scan):
    def __init__(self, layout: Layout, relax_integers: bool) -> None:
        super().__init__()
        self.layout, self.relax_integers = layout, relax_integers
        self.sections: dict[str, Section] = {}
        self.settings: dict[str, list[bytes]] = {}
        self.originals = OriginalNames(b"*")
        self.pulp_maximizes = False
        self.types = [np.empty(0, np.int64)]
        self.entries = Growing(rows=np.int32, columns=np.int32, values=float)
        self.hessian = Growing(rows=np.int32, columns=np.int32, values=float)
        self.marked = [np.empty(0, np.int64)]
        self.in_markers = False
        self.listed_columns = 0
        self.latest_columns: dict[str, int] = {}  # by section
        self.bounds = ColumnBounds(self)

    @cached_property
    def rhs(self) -> RowValues:
        return RowValues(self, "RHS")

    @cached_property
    def ranges(self) -> RowValues:
        return RowValues(self, "RANGES")

    def read(self, blocks: Iterable[bytes]) -> None:
        """Lines that come before the ROWS or COLUMNS that they need are kept until then."""
        waiting: dict[str, list[tuple[bytes, int]]] = {keyword: [] for keyword in TABLES}
        for section, table in section_tables(blocks):
            keyword = section.keyword
            if not self.sections:  # PuLP states the sense in a comment only
                self.pulp_maximizes = table.text.startswith(b"*SENSE:Maximize")
            if "ROWS" not in self.sections:
                self.originals.take(table.text)
            self.sections[keyword] = section
            if keyword in TABLES:  # a fault in a setting comes before those that it causes
                self._maximize()
                self._setting("OBJNAME")
            if keyword in SETTINGS:
                lines = self.settings.setdefault(
                    keyword, [section.argument] * bool(section.argument)
                )
                lines += [line.strip() for line in CONTENT.findall(table.text)][: 2 - len(lines)]
            for early in TABLES:
                while waiting[early] and self._is_ready(early, keyword):
                    self._take(early, Table.split(*waiting[early].pop(0)))
            if keyword in TABLES and self._is_ready(keyword, keyword):
                self._take(keyword, table)
            elif keyword in TABLES and table.first.size:
                blank_lines = table.text.count(b"\n", 0, table.margins[0])
                waiting[keyword].append((table.text, table.lines[0] - blank_lines))

    def _is_ready(self, keyword: str, current: str) -> bool:
        needed = TABLES[: min(TABLES.index(keyword), 2)]  # ROWS, and then COLUMNS
        return all(earlier in self.sections and earlier != current for earlier in needed)

    def _take(self, keyword: str, table: Table) -> None:
        table = fields(table, self.layout, self.rows, self.columns)
        takers: dict[str, Callable[[Table], None]] = {
            "ROWS": self._take_rows,
            "COLUMNS": self._take_columns,
            "RHS": lambda table: self.rhs.take(table),
            "RANGES": lambda table: self.ranges.take(table),
            "BOUNDS": self.bounds.take,
        }
        if table.first.size:
            takers.get(keyword, self._take_hessian)(table)

    def _take_rows(self, table: Table) -> None:
        table.require_counts(table.count == 2, "a row's type and name")
        self.types.append(line_types(table, ROW_TYPES, "row"))
        at, known = table.first + 1, len(self.rows)
        new = self.rows.add(table.words, at) == np.arange(known, known + at.size)
        table.require(new, at, lambda word: f"row {word} is defined twice")

    def _take_columns(self, table: Table) -> None:
        table, marked = self._without_markers(table)
        columns, skip = self._first_columns(
            table, "COLUMNS", "a column's name and one or two pairs of row and value"
        )
        self.listed_columns = len(self.columns)
        if marked.any():
            integers, first = np.unique(columns[marked], return_index=True)
            self.marked.append(integers)
            self.integers.add(integers, table.lines[marked][first])
        at, lines = pairs(table, skip)
        self.entries.add(self.row_numbers(table, at), columns[lines], table.numbers(at + 1))

    def _first_columns(
        self, table: Table, section: str, form: str
    ) -> tuple[Indices, Indices | int]:
        """The column of each line, and the words that name it. A blank is the column above."""
        blank = lack_first_name(table, self.layout) & (table.count & 1 == 0)
        if section not in self.latest_columns:
            blank[:1] = False
        count = table.count + blank
        table.require_counts((count == 3) | (count == 5), form)
        at = table.first[~blank]
        if section != "COLUMNS":  # where every name is a column's, and they are numbered in turn
            self.columns.add(table.words, np.sort(np.append(at, pairs(table, 1 - blank)[0])))
        columns = self.columns.add(table.words, at)
        if blank.any():
            columns = np.append(self.latest_columns.get(section, -1), columns)[np.cumsum(~blank)]
        if columns.size:
            self.latest_columns[section] = int(columns[-1])
        return columns, (~blank).astype(np.int64) if blank.any() else 1

    def _without_markers(self, table: Table) -> tuple[Table, Mask]:
        """The other lines, and which of them are between integer markers."""
        words = table.words
        unnamed = lack_first_name(table, self.layout)
        tags = table.first + table.count - 2
        likely = np.flatnonzero((table.count == 3) | (unnamed & (table.count == 2)))
        likely = likely[_STARTS_MARKER[words.initials(tags[likely])]]
        likely = likely[self.rows.find(words, tags[likely]) < 0]
        marker = np.zeros(table.first.size, bool)
        states = [self.in_markers]
        for at in likely:
            tag, kind = (words[tags[at] + k].strip(b"'\"").upper() for k in (0, 1))
            if tag == b"MARKER":
                if kind not in (b"INTORG", b"INTEND"):
                    raise Malformed(table.lines[at], f"marker {quote(kind)} is not supported")
                marker[at] = True
                states.append(kind == b"INTORG")
        self.in_markers = states[-1]
        if len(states) == 1:
            return table, np.full(marker.size, self.in_markers)
        return table.select(~marker), np.array(states)[np.cumsum(marker)][~marker]

    def _take_hessian(self, table: Table) -> None:
        rows, skip = self._first_columns(table, "QUADOBJ", "two columns' names and a value")
        at, lines = pairs(table, skip)
        self.hessian.add(rows[lines], self.columns.find(table.words, at), table.numbers(at + 1))

    def problem(self) -> Problem:
        maximize = self._maximize()
        types = np.concatenate(self.types)
        objective = self._objective_row(types)
        c_l, c_u, f = row_bounds(self, types, objective, self.rhs, self.ranges)
        x_l, x_u = self.bounds.vectors(np.concatenate(self.marked))
        kept = types != N_ROW
        entries = _matrix(*self.entries.arrays(), shape=(types.size, x_l.size))
        g = np.zeros(x_l.size) if objective is None else entries[[objective]].toarray()[0]
        entries = entries[np.flatnonzero(kept)]
        rows, columns = list(compress(self.rows.texts(), kept.tolist())), self.columns.texts()
        products = self.hessian.arrays()
        H = self._hessian(objective, columns, *products)
        if not self.relax_integers:
            integers, lines = self.integers.arrays()
            require_constant(integers, lines, x_l, x_u, columns)
        strays = np.arange(self.listed_columns, len(columns))
        if strays.size and (strays := np.setdiff1d(strays, np.concatenate(products[:2]))).size:
            self.notes["strays"] = stray_columns(self.columns, columns, strays, "BOUNDS")
        problem = Problem(
            *(g, entries, c_l[kept], c_u[kept], x_l, x_u, H, f),
            maximize=maximize,
            name=(self._setting("NAME") or b"").decode(),
        )
        return self.originals.named(problem, rows, columns)

    def _setting(self, keyword: str) -> bytes | None:
        """The one value of a section, on its heading's line or the next."""
        if (lines := self.settings.get(keyword)) is None:
            return None
        if len(lines) > 1:
            raise Malformed(
                self.sections[keyword].line,
                f"{keyword} takes one value, but {quote(lines[1])} follows {quote(lines[0])}",
            )
        return lines[0] if lines else b""

    def _maximize(self) -> bool:
        sense = self._setting("OBJSENSE")
        if sense is None:
            return self.pulp_maximizes
        if sense.upper() not in _SENSES:
            line = self.sections["OBJSENSE"].line
            raise Malformed(line, f"OBJSENSE must be MIN or MAX, not {quote(sense)}")
        return _SENSES[sense.upper()]

    def _objective_row(self, types: Indices) -> int | None:
        name = self._setting("OBJNAME")
        if name is None:
            return int(np.argmax(types == N_ROW)) if (types == N_ROW).any() else None
        row = self.rows.number(name)
        if row < 0 or types[row] != N_ROW:
            raise Malformed(self.sections["OBJNAME"].line, f"OBJNAME {quote(name)} is no N row")
        return row

    def _hessian(
        self,
        objective: int | None,
        names: list[str],
        rows: Indices,
        columns: Indices,
        values: Vector,
    ) -> Matrix | None:
        found = [section for section in self.sections.values() if section.keyword in _HESSIANS]
        for section in found:
            row = section.argument if section.keyword == "QSECTION" else b""
            if row and self.rows.number(row) != objective:
                cause = f"QSECTION {quote(row)} (a quadratic constraint) is not supported"
                raise Malformed(section.line, cause)
        if not found:
            return None
        if len(found) > 1:
            raise Malformed(found[1].line, f"{found[1].keyword} follows {found[0].keyword}")
        H = hessian(self, found[0], rows, columns, values)
        doubtful = doubtful_columns(self, rows, columns, self.listed_columns, names)
        if doubtful.size:
            where = f"{found[0].keyword}, and not in COLUMNS"
            self.notes["products"] = stray_columns(self.columns, names, doubtful, where)
        return H
