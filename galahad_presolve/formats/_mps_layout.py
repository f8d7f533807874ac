"""Find the fields of an MPS file's lines, in free or fixed format."""

from __future__ import annotations

from dataclasses import replace
from enum import Enum, auto

import numpy as np

from .._native.text import Names, Words
from ._table import Malformed, Mask, Table

# The columns that fixed format gives to names, counted from 0.
_NAME_FIELDS = ((4, 12), (14, 22), (39, 47))
_GAPS = (3, 12, 13)


class Layout(Enum):
    FREE = auto()
    FIXED = auto()
    FIXED_BYTES = auto()  # as C's printf pads UTF-8 names


def fields(table: Table, layout: Layout, *names: Names) -> Table:
    """The lines without comments. A word in `names` never starts a comment."""
    if b"*" in table.text:
        starred = table.words.initials(table.first) == ord("*")
        alone = table.words.lengths(table.first) == 1
        table = table.select(~(starred & (table.at_margin() | alone)))
    if not table.first.size:
        return table
    if layout is not Layout.FREE:
        table = _join_fixed_names(table, layout)
    return _cut_comments(table, names) if b"$" in table.text else table


def lack_first_name(table: Table, layout: Layout) -> Mask:
    """Which lines leave the field of their first name blank, as only fixed format can."""
    if layout is Layout.FREE:
        return np.zeros(table.first.size, bool)
    indents = table.words.spans[table.first, 0] - table.margins
    blank: Mask = indents >= _NAME_FIELDS[1][0]
    return blank


def _cut_comments(table: Table, names: tuple[Names, ...]) -> Table:
    """From the third field on, a word that starts with $ makes the rest of its line a comment."""
    dollars = np.flatnonzero(table.words.initials(slice(None)) == ord("$"))
    for known in names:
        dollars = dollars[known.find(table.words, dollars) < 0]
    lines = np.searchsorted(table.first, dollars, "right") - 1
    places = dollars - table.first[lines]
    count = table.count.copy()
    np.minimum.at(count, lines[places >= 2], places[places >= 2])
    return replace(table, count=count)


def _join_fixed_names(table: Table, layout: Layout) -> Table:
    """Make one word of the words that share a name's field."""
    codes = np.frombuffer(table.text, np.uint8)
    starts, ends = table.words.spans.T
    breaks = np.flatnonzero(np.append(np.uint8(10), codes) == 10)
    margins = breaks[np.searchsorted(breaks, starts, "right") - 1]
    left, right = starts - margins, ends - margins
    if layout is Layout.FIXED and not table.text.isascii():
        characters = np.append(0, np.cumsum(codes & 0xC0 != 0x80))
        left, right = (characters[at] - characters[margins] for at in (starts, ends))
    in_table = np.isin(margins, table.margins)  # and not in a comment
    if any((in_table & (left <= gap) & (gap < right)).any() for gap in _GAPS):
        raise Malformed(0, "the file is not in fixed format")
    joins = np.zeros(starts.size, bool)
    for low, high in _NAME_FIELDS:
        joins[1:] |= (left[:-1] >= low) & (right[1:] <= high) & (margins[1:] == margins[:-1])
    heads = np.flatnonzero(~joins)
    tails = np.append(heads[1:], starts.size) - 1
    words = Words(table.text, np.column_stack((starts[heads], ends[tails])))
    first = np.searchsorted(heads, table.first)
    count = np.searchsorted(heads, table.first + table.count) - first
    return replace(table, words=words, first=first, count=count)
