"""Follow the sections of an MPS file as its blocks go by."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, pairwise

import numpy as np

from .._base.encodings import count_lines
from .._native.text import Names
from ._table import Malformed, Table, numbered, quote

SETTINGS = ("NAME", "OBJSENSE", "OBJNAME")
TABLES = ("ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "QUADOBJ", "QMATRIX", "QSECTION")
_SUPPORTED = (*SETTINGS, *TABLES, "ENDATA")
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
KEYWORDS = [*_SUPPORTED, *_SYNONYMS, *_UNSUPPORTED]
# A heading is a keyword at the margin, or a word alone on its line, which no table holds.
_HEADING = re.compile(
    rb"(?:[ \t]*+(?P<lone>[A-Za-z]\w*+)[ \t]*+|(?=\w)(?P<keyword>(?i:%s))[ \t](?P<rest>.*))\n"
    % "|".join(KEYWORDS).encode()
)
CONTENT = re.compile(rb"^[ \t]*([^\s*].*)", re.MULTILINE)


@dataclass(frozen=True)
class Section:
    keyword: str  # empty for the comments at the top
    argument: bytes
    line: int


def section_tables(blocks: Iterable[bytes]) -> Iterator[tuple[Section, Table]]:
    """Each section's lines, in one table or more. A section that we cannot honour is refused."""
    keywords = Names(*KEYWORDS)
    section = Section("", b"", 0)
    seen: dict[str, Section] = {}
    for (text, line), (following, _) in pairwise(chain(numbered(blocks), [(b"", 0)])):
        table = Table.split(text, line)
        start = 0
        for heading, heading_line in _headings(table, keywords, started=bool(seen)):
            word = (heading["lone"] or heading["keyword"]).decode()
            keyword = _SYNONYMS.get(word.upper(), word.upper())
            found = Section(keyword, (heading["rest"] or b"").strip(), heading_line)
            if seen and _is_data(keyword, found.argument, section.keyword):
                continue
            yield section, Table.split(text[start : heading.start()], line)
            start, line = heading.end(), heading_line + 1
            if keyword != "ENDATA" and start == len(text) and not following:
                break  # the last line, which may be a part of any line
            _check(found, word, seen)
            section = seen[keyword] = found
        else:
            table = Table.split(text[start:], line) if start else table
            yield section, table
            continue
        if "ENDATA" not in seen:
            raise _truncated(section, heading_line)
    if not seen:
        raise Malformed(0, "the file is empty")
    if "ENDATA" not in seen:
        raise _truncated(section, line + count_lines(table.text) - 1)
    for keyword in ("ROWS", "COLUMNS"):
        if keyword not in seen:
            raise Malformed(seen["ENDATA"].line, f"the file has no {keyword} section")


def _truncated(section: Section, line: int) -> Malformed:
    where = f" in section {section.keyword}" if section.keyword else ""
    return Malformed(line, f"the file is truncated: it ends{where}, with no ENDATA")


def _headings(
    table: Table, keywords: Names, *, started: bool
) -> Iterator[tuple[re.Match[bytes], int]]:
    """The lines that look like headings, with their numbers."""
    if not started:
        content = CONTENT.search(table.text) if table.first.size else None
        if not content:
            return
        at = int(np.searchsorted(table.margins, content.start()))
        first = _HEADING.match(table.text, content.start(1))  # it alone may be indented
        if not first:
            cause = f"an MPS file starts with NAME or ROWS, but found {quote(content[0])}"
            raise Malformed(table.lines[at], cause)
        yield first, int(table.lines[at])
        table = table.select(slice(at + 1, None))
    likely, at_margin = table.count == 1, table.at_margin()
    likely[at_margin] |= keywords.find_in_capitals(table.words, table.first[at_margin]) >= 0
    for margin, line in zip(table.margins[likely], table.lines[likely].tolist(), strict=True):
        if heading := _HEADING.match(table.text, margin):
            yield heading, line


def _check(section: Section, word: str, seen: dict[str, Section]) -> None:
    keyword, line = section.keyword, section.line
    if keyword in _UNSUPPORTED:
        raise Malformed(line, f"section {keyword} ({_UNSUPPORTED[keyword]}) is not supported")
    if keyword not in _SUPPORTED:
        raise Malformed(line, f"{quote(word)} is neither a known section nor a whole line")
    if "ENDATA" in seen:
        raise Malformed(line, f"section {keyword} comes after ENDATA")
    if keyword in seen and keyword != "QSECTION":
        raise Malformed(line, f"section {keyword} appears twice")
    if keyword in seen:
        raise Malformed(line, "a second QSECTION (quadratic constraints) is not supported")


def _is_data(keyword: str, argument: bytes, within: str) -> bool:
    if keyword not in KEYWORDS:
        return within not in TABLES
    # Free format lets "RHS r1 5" start at the margin.
    return within in TABLES and len(argument.split()) in (2, 4) and argument[:1] not in b"$*"
