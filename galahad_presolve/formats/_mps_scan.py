"""What the readers of an MPS file's sections share."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ._mps_layout import Layout, Section, section_tables
from ._table import Indices, Table

ROW_TYPES = "N E L G"
N_ROW, E_ROW, L_ROW = range(3)


class Scan:
    """One pass over a file in one layout, with the names found so far."""

    def __init__(
        self, data: bytes, sections: dict[str, Section], layout: Layout, relax_integers: bool
    ) -> None:
        self.data, self.sections, self.layout = data, sections, layout
        self.relax_integers = relax_integers
        self.rows: dict[bytes, int] = {}  # N rows too
        self.columns: dict[bytes, int] = {}
        self.notes: dict[str, str] = {}

    def tables(self, keyword: str) -> Iterator[Table]:
        if section := self.sections.get(keyword):
            yield from section_tables(self.data, section, self.layout, self.rows, self.columns)

    def row_numbers(self, table: Table, at: Indices) -> Indices:
        rows = table.find(at, self.rows, -1)
        table.require(rows >= 0, at, lambda word: f"row {word} is not in ROWS")
        return rows

    def column_numbers(self, table: Table, at: Indices) -> Indices:
        columns = table.find(at, self.columns, -1)
        table.require(columns >= 0, at, lambda word: f"column {word} is not in COLUMNS")
        return columns


def line_types(table: Table, known: str, kind: str) -> Indices:
    """The position in `known` of each line's first word, in any letter case."""
    codes = {word: code for code, word in enumerate(known.encode().split())}
    spellings = {word: codes.get(word.upper(), -1) for word in set(table.words[table.first])}
    types = table.find(table.first, spellings, -1)
    table.require(types >= 0, table.first, lambda word: f"{word} is not a {kind} type ({known})")
    return types


def pairs(table: Table, skip: Indices | int) -> Indices:
    """Where the names are in lines of one or two "name value" pairs after `skip` words."""
    at: Indices = (table.first + skip)[:, None] + np.array([0, 2])
    return at[at < (table.first + table.count)[:, None]]
