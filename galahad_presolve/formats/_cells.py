"""Text in CSV cells that a spreadsheet leaves as text."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import islice

_ROWS_AT_A_TIME = 1000
# A formula, our own mark, or something that would turn into a number, a date or a truth value.
_NOT_TEXT = re.compile(
    r"[\s=+\-@'#\uff1d\uff0b\uff0d\uff20]"
    r"|[$(]?[\d.,][\d\s.,:/%)e+-]*\Z"
    r"|(?:true|false)\Z"
    r"|(?:\d+[ /-]?)?(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
    r"(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?(?:[ /-]?\d+|(?<=[a-z])\Z)\Z",
    re.IGNORECASE,
)


def as_text(text: str) -> str:
    return "'" + text if _NOT_TEXT.match(text) else text


def from_text(cell: str) -> str:
    return cell.removeprefix("'")


def csv_lines(rows: Iterable[Iterable[object]]) -> Iterator[str]:
    """CSV text in pieces. Strings stay text; None is an empty cell."""
    rows = iter(rows)
    while block := list(islice(rows, _ROWS_AT_A_TIME)):
        text = io.StringIO()
        plain = csv.writer(text, lineterminator="\n")
        quoted = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
        for row in block:
            cells = [as_text(cell) if isinstance(cell, str) else cell for cell in row]
            # Quotes keep a name whole where the spreadsheet also splits at semicolons or tabs.
            risky = any(isinstance(cell, str) and re.search("[;\t\r]", cell) for cell in cells)
            (quoted if risky else plain).writerow(cells)
        yield text.getvalue()
