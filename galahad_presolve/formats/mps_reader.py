"""Read MPS and QPS files, in free or fixed format."""

from __future__ import annotations

import json
import re
import warnings
from itertools import count

import numpy as np
import scipy.sparse as sp

from .._base.arrays import Matrix, Vector
from ..problem import Problem
from ._integers import integers_refused
from ._mps_bounds import column_bounds, row_bounds
from ._mps_layout import Layout, find_sections, section_words
from ._mps_scan import N_ROW, ROW_TYPES, Scan, line_types, pairs
from ._table import Indices, Malformed, Mask, Table, quote

_SENSES = {b"MIN": False, b"MINIMIZE": False, b"MINIMISE": False}
_SENSES |= {b"MAX": True, b"MAXIMIZE": True, b"MAXIMISE": True}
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
    # The layout that got furthest is the file's own.
    raise max(faults, key=lambda fault: fault.line)


def _matrix(parts: list[tuple[Indices, Indices, Vector]], shape: tuple[int, int]) -> Matrix:
    if not parts:
        return sp.csr_array(shape)
    rows, columns, values = map(np.concatenate, zip(*parts, strict=True))
    return sp.csr_array((values, (rows, columns)), shape)


class _Reader(Scan):
    def problem(self) -> Problem:
        maximize = self._maximize()
        types = self._row_types()
        objective = self._objective_row(types)
        entries, integer = self._entries()
        c_l, c_u, f = row_bounds(self, types, objective)
        x_l, x_u = column_bounds(self, integer)
        H = self._hessian(objective)
        kept = np.flatnonzero(types != N_ROW)
        g = np.zeros(x_l.size) if objective is None else entries[[objective]].toarray()[0]
        return Problem(
            *(g, entries[kept], c_l[kept], c_u[kept], x_l, x_u, H, f),
            maximize=maximize,
            name=self._name(),
            row_names=self._names(b"row", np.fromiter(self.rows, object)[kept].tolist()),
            column_names=self._names(b"column", list(self.columns)),
        )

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
        for table in self.tables("ROWS"):
            table.require_counts(table.count == 2, "a row's type and name")
            types.append(line_types(table, ROW_TYPES, "row"))
            at, known = table.first + 1, len(self.rows)
            numbers = map(self.rows.setdefault, table.words[at].tolist(), count(known))
            new = np.fromiter(numbers, np.intp, at.size) == np.arange(known, known + at.size)
            table.require(new, at, lambda word: f"row {word} is defined twice")
        return np.concatenate(types)

    def _objective_row(self, types: Indices) -> int | None:
        name = self._setting("OBJNAME")
        if name is None:
            return int(np.argmax(types == N_ROW)) if (types == N_ROW).any() else None
        if name not in self.rows or types[self.rows[name]] != N_ROW:
            raise Malformed(self.sections["OBJNAME"].line, f"OBJNAME {quote(name)} is no N row")
        return self.rows[name]

    def _entries(self) -> tuple[Matrix, Indices]:
        """The matrix of all rows, and the columns between integer markers."""
        parts = []
        integer = [np.empty(0, np.intp)]
        in_markers = False
        for table in self.tables("COLUMNS"):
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
                raise integers_refused(table.lines[marked][0], names[marked][0])
            integer.append(columns[marked])
            at = pairs(table, 1)
            rows = self.row_numbers(table, at)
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

    def _hessian(self, objective: int | None) -> Matrix | None:
        found = [s for k, s in self.sections.items() if k in ("QUADOBJ", "QMATRIX", "QSECTION")]
        for section in found:
            row = section.argument if section.keyword == "QSECTION" else b""
            if row and self.rows.get(row, -1) != objective:
                cause = f"QSECTION {quote(row)} (a quadratic constraint) is not supported"
                raise Malformed(section.line, cause)
        if not found:
            return None
        if len(found) > 1:
            raise Malformed(found[1].line, f"{found[1].keyword} follows {found[0].keyword}")
        parts = []
        for table in self.tables(found[0].keyword):
            table.require_counts(
                (table.count == 3) | (table.count == 5), "two columns' names and a value"
            )
            at = pairs(table, 1)
            rows = np.repeat(self.column_numbers(table, table.first), table.count // 2)
            parts.append((rows, self.column_numbers(table, at), table.numbers(at + 1)))
        given = _matrix(parts, (len(self.columns),) * 2)
        below, above = sp.tril(given, -1, format="csr"), sp.triu(given, 1, format="csr").T
        if found[0].keyword == "QMATRIX":
            clash = (abs(below - above) > 1e-12 * abs(below)).nonzero()
            rule = "must list both triangles, but differs in"
        else:
            clash = below.sign().multiply(above.sign()).nonzero()
            rule = "must list one triangle (QMATRIX lists both), but has both"
        if clash[0].size:
            names = list(self.columns)
            i, j = (quote(names[index[0]]) for index in clash)
            raise Malformed(found[0].line, f"{found[0].keyword} {rule} ({i}, {j}) and ({j}, {i})")
        return given if found[0].keyword == "QMATRIX" else sp.csr_array(sp.tril(given) + above)
