"""What the readers of an MPS file's sections share."""

from __future__ import annotations

import numpy as np

from .._native.text import Indices, Names
from ._growing import Growing
from ._table import Table

ROW_TYPES = "N E L G"
N_ROW, E_ROW, L_ROW, G_ROW = range(4)


class Scan:
    """One pass over a file, with the names found so far."""

    def __init__(self) -> None:
        self.rows = Names()  # N rows too
        self.columns = Names()
        self.integers = Growing(columns=np.int64, lines=np.int64)
        self.notes: dict[str, str] = {}

    def row_numbers(self, table: Table, at: Indices) -> Indices:
        rows = self.rows.find(table.words, at)
        table.require(rows >= 0, at, lambda word: f"row {word} is not in ROWS")
        return rows


def line_types(table: Table, known: str, kind: str) -> Indices:
    """The position in `known` of each line's first word, in any letter case."""
    types = Names(*known.split()).find_in_capitals(table.words, table.first)
    table.require(types >= 0, table.first, lambda word: f"{word} is not a {kind} type ({known})")
    return types


def pairs(table: Table, skip: Indices | int) -> tuple[Indices, Indices | slice]:
    """The names in lines of one or two "name value" pairs after `skip` words, and their lines."""
    at = table.first + skip
    double = table.count >= 4
    if not double.any():
        return at, slice(None)
    lines = np.repeat(np.arange(at.size), double + 1)
    at = at[lines]
    at[1:] += 2 * (lines[1:] == lines[:-1])
    return at, lines
