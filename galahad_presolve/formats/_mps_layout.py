"""Find the sections of an MPS file, and the fields of their lines in free or fixed format."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto

import numpy as np

from ._table import Malformed, Table, quote, tables

_SETTINGS = ("NAME", "OBJSENSE", "OBJNAME")
_TABLES = ("ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "QUADOBJ", "QMATRIX", "QSECTION")
_SUPPORTED = (*_SETTINGS, *_TABLES, "ENDATA")
_SYNONYMS = {"OBJSENS": "OBJSENSE", "OBJSENCE": "OBJSENSE", "HESSIAN": "QUADOBJ"}
_UNSUPPORTED = {
    "SOS": "special ordered sets",
    "SETS": "special ordered sets",
    "QCMATRIX": "quadratic constraints",
    "CSECTION": "conic constraints",
    "INDICATORS": "indicator constraints",
    "GENCONS": "general constraints",
    "PWLOBJ": "a piecewise-linear objective",
    "LAZYCONS": "lazy constraints",
    "USERCUTS": "user cuts",
    "DELAYEDROWS": "delayed rows",
    "MODELCUTS": "model cuts",
    "SCENARIOS": "scenarios",
}
_KEYWORDS = [*_SUPPORTED, *_SYNONYMS, *_UNSUPPORTED]
# A heading is a keyword at the margin, or a word alone on its line, which no table holds.
_HEADING = (
    rb"(?:[ \t]*+(?P<lone>[A-Za-z]\w*+)[ \t]*+|(?=\w)(?P<keyword>(?i:%s))[ \t](?P<rest>.*))(?=\n)"
    % "|".join(_KEYWORDS).encode()
)
_FIRST_HEADING = re.compile(_HEADING)
_NEXT_HEADING = re.compile(rb"\n" + _HEADING)
_CONTENT = re.compile(rb"^[ \t]*([^\s*].*)", re.MULTILINE)

# The columns that fixed format gives to names, counted from 0.
_NAME_FIELDS = ((4, 12), (14, 22), (39, 47))
_GAPS = (3, 12, 13)


class Layout(Enum):
    FREE = auto()
    FIXED = auto()
    FIXED_BYTES = auto()  # as C's printf pads UTF-8 names


@dataclass
class Section:
    keyword: str
    argument: bytes
    line: int
    start: int
    stop: int


def _headings(data: bytes) -> Iterator[re.Match[bytes]]:
    content = _CONTENT.search(data)
    if not content:
        raise Malformed(0, "the file is empty")
    first = _FIRST_HEADING.match(data, content.start(1))
    if not first:
        raise Malformed(
            data.count(b"\n", 0, content.start()) + 1,
            f"an MPS file starts with NAME or ROWS, but found {quote(content[0])}",
        )
    yield first
    yield from _NEXT_HEADING.finditer(data, first.end())


def find_sections(data: bytes) -> dict[str, Section]:
    """The sections by keyword. Any that we cannot honour is refused."""
    sections: dict[str, Section] = {}
    last = None
    line, counted = 1, 0
    for heading in _headings(data):
        line += data.count(b"\n", counted, heading.end())
        counted = heading.end()
        word = heading["lone"] or heading["keyword"]
        keyword = _SYNONYMS.get(word.decode().upper(), word.decode().upper())
        argument = (heading["rest"] or b"").strip()
        if last and _is_data(keyword, argument, last.keyword):
            continue
        if keyword != "ENDATA" and heading.end() + 1 == len(data):
            break  # the last line, which may be a part of any line
        if keyword in _UNSUPPORTED:
            raise Malformed(line, f"section {keyword} ({_UNSUPPORTED[keyword]}) is not supported")
        if keyword not in _SUPPORTED:
            raise Malformed(line, f"{quote(word)} is neither a known section nor a whole line")
        if "ENDATA" in sections:
            raise Malformed(line, f"section {keyword} comes after ENDATA")
        if keyword in sections and keyword != "QSECTION":
            raise Malformed(line, f"section {keyword} appears twice")
        if keyword in sections:
            raise Malformed(line, "a second QSECTION (quadratic constraints) is not supported")
        if last:
            last.stop = heading.start() + 1
        last = sections[keyword] = Section(keyword, argument, line, heading.end() + 1, len(data))
    if "ENDATA" not in sections:
        where = f" in section {last.keyword}" if last else ""
        raise Malformed(data.count(b"\n"), f"the file is truncated: it ends{where}, with no ENDATA")
    for keyword in ("ROWS", "COLUMNS"):
        if keyword not in sections:
            raise Malformed(sections["ENDATA"].line, f"the file has no {keyword} section")
    return sections


def _is_data(keyword: str, argument: bytes, within: str) -> bool:
    if keyword not in _KEYWORDS:
        return within not in _TABLES
    # Free format lets "RHS r1 5" start at the margin.
    return within in _TABLES and len(argument.split()) in (2, 4) and argument[:1] not in b"$*"


def section_words(data: bytes, section: Section) -> list[bytes]:
    """The lines of a section that holds one setting, on its heading's line or the next."""
    lines = _CONTENT.findall(data, section.start, section.stop)
    return [line.strip() for line in (section.argument, *lines) if line]


def section_tables(
    data: bytes, section: Section, layout: Layout, *names: Container[bytes]
) -> Iterator[Table]:
    """The section's lines without comments. A word in `names` never starts a comment."""
    for table in tables(data, section.start, section.stop, section.line + 1):
        if b"*" in table.text:
            at_margin = table.starts[table.first] == table.line_starts
            starred = table.initials()[table.first] == ord("*")
            table = table.select(~(starred & (at_margin | (table.words[table.first] == b"*"))))
        if not table.first.size:
            continue
        if layout is not Layout.FREE:
            table = _join_fixed_names(table, layout)
        yield _cut_comments(table, names) if b"$" in table.text else table


def _cut_comments(table: Table, names: tuple[Container[bytes], ...]) -> Table:
    """From the third field on, a word that starts with $ makes the rest of its line a comment."""
    count = table.count.copy()
    dollars = np.flatnonzero(table.initials() == ord("$"))
    for word, at in zip(dollars, np.searchsorted(table.first, dollars, "right") - 1, strict=True):
        field = word - table.first[at]
        if 2 <= field < count[at] and not any(table.words[word] in known for known in names):
            count[at] = field
    return replace(table, count=count)


def _join_fixed_names(table: Table, layout: Layout) -> Table:
    """Make one word of the words that share a name's field."""
    codes = np.frombuffer(table.text, np.uint8)
    starts = table.starts
    ends = starts + np.fromiter(map(len, table.words), np.intp, starts.size)
    breaks = np.flatnonzero(np.append(np.uint8(10), codes) == 10)
    margins = breaks[np.searchsorted(breaks, starts, "right") - 1]
    left, right = starts - margins, ends - margins
    if layout is Layout.FIXED and not table.text.isascii():
        characters = np.append(0, np.cumsum(codes & 0xC0 != 0x80))
        left, right = (characters[at] - characters[margins] for at in (starts, ends))
    in_table = np.isin(margins, table.line_starts)  # and not in a comment
    if any((in_table & (left <= gap) & (gap < right)).any() for gap in _GAPS):
        raise Malformed(0, "the file is not in fixed format")
    joins = np.zeros(starts.size, bool)
    for low, high in _NAME_FIELDS:
        joins[1:] |= (left[:-1] >= low) & (right[1:] <= high) & (margins[1:] == margins[:-1])
    heads = np.flatnonzero(~joins)
    tails = np.append(heads[1:], starts.size) - 1
    words = table.words[heads]
    joined = np.flatnonzero(tails > heads)
    spans = map(slice, starts[heads[joined]].tolist(), ends[tails[joined]].tolist())
    words[joined] = np.fromiter(map(table.text.__getitem__, spans), object, joined.size)
    first = np.searchsorted(heads, table.first)
    count = np.searchsorted(heads, table.first + table.count) - first
    return replace(table, words=words, starts=starts[heads], first=first, count=count)
