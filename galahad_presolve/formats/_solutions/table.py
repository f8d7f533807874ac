"""Our CSV, also as spreadsheets save it."""

from __future__ import annotations

import csv
import io
import re

from .._cells import from_text
from .._table import Malformed, quote
from ..solution_writer import CSV_HEADER
from .stated import Stated, Values, finite

_CSV_HEADER = re.compile(
    r"^(?=.*\bkind\b)(?=.*\bname\b)(?=.*\bvalue\b)[^#\n]*?([,;\t|])", re.IGNORECASE | re.MULTILINE
)
_HEADER_WITHIN = 4096  # characters: room for a title above it


def find_header(text: str) -> re.Match[str] | None:
    return _CSV_HEADER.search(text, 0, _HEADER_WITHIN)


def parse_csv(text: str, header: re.Match[str]) -> Stated:
    delimiter = header[1]
    before = text.count("\n", 0, header.start())
    reader = csv.reader(
        io.StringIO(text[header.start() :]), delimiter=delimiter, skipinitialspace=True
    )
    stated = Stated()
    parts = {"column": (stated.x, Values()), "row": (Values(), Values())}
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
            if delimiter == ";":  # as spreadsheets save where the comma is the decimal mark
                value, dual = value.replace(",", "."), dual.replace(",", ".")
            if kind.lower() == "objective":
                stated.objective = finite(value, line)
                continue
            if kind.lower() not in parts:
                raise Malformed(line, f"kind {quote(kind)} is not objective, column or row")
            for target, word in zip(parts[kind.lower()], (value, dual), strict=True):
                if word or target is stated.x:
                    target.add(from_text(row.get("name", "")), word, line)
    except csv.Error as error:
        raise Malformed(before + reader.line_num, str(error)) from None
    (_, z), (c, y) = parts.values()
    stated.c, stated.y, stated.z = (part if part.by_name else None for part in (c, y, z))
    return stated
