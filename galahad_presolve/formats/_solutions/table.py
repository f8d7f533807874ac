"""Our CSV, also as spreadsheets save it."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator
from typing import NamedTuple

from .._cells import from_text
from .._table import Malformed, quote
from ..solution_writer import CSV_HEADER
from .decimals import Decimals
from .stated import Stated, Values, finite

_CSV_HEADER = re.compile(
    r"^(?=.*\bkind\b)(?=.*\bvalue\b)(?=.*\b(?:name|dual)\b)[^#\n]*?([,;\t|])",
    re.IGNORECASE | re.MULTILINE,
)
_HEADER_WITHIN = 4096  # characters: room for a title above it


def find_header(text: str) -> re.Match[str] | None:
    return _CSV_HEADER.search(text, 0, _HEADER_WITHIN)


class _Entry(NamedTuple):
    line: int
    kind: str
    name: str
    words: tuple[str, str]  # the value and the dual


def parse_csv(text: str, header: re.Match[str]) -> Stated:
    entries = list(_entries(text, header))
    decimals = Decimals((word for entry in entries for word in entry.words), header[1])
    stated = Stated()
    parts = {"column": (stated.x, Values()), "row": (Values(), Values())}
    for line, kind, name, words in entries:
        if kind.lower() == "objective":
            stated.objective = finite(decimals.plain(words[0], line), line)
            continue
        if kind.lower() not in parts:
            raise Malformed(line, f"kind {quote(kind)} is not objective, column or row")
        for target, word in zip(parts[kind.lower()], words, strict=True):
            if word or target is stated.x:
                target.add(name, decimals.plain(word, line), line)
    (_, z), (c, y) = parts.values()
    stated.c, stated.y, stated.z = (part if part.by_name else None for part in (c, y, z))
    stated.note = decimals.doubt
    return stated


def _entries(text: str, header: re.Match[str]) -> Iterator[_Entry]:
    before = text.count("\n", 0, header.start())
    reader = csv.reader(
        io.StringIO(text[header.start() :]), delimiter=header[1], skipinitialspace=True
    )
    try:
        titles = [title.strip().lower() for title in next(reader)]
        if not {"kind", "name", "value"} <= set(titles):
            raise Malformed(before + 1, f"the header must be {','.join(CSV_HEADER)}")
        for cells in reader:
            line = before + reader.line_num
            if not "".join(cells).strip():
                continue
            if "".join(cells[len(titles) :]).strip():
                raise Malformed(line, "the line has more cells than the header")
            row = dict(zip(titles, cells, strict=False))
            kind, value, dual = (row.get(title, "").strip() for title in ("kind", "value", "dual"))
            yield _Entry(line, kind, from_text(row.get("name", "")), (value, dual))
    except csv.Error as error:
        raise Malformed(before + reader.line_num, str(error)) from None
