"""The solution files of CBC and Clp."""

from __future__ import annotations

import re

from .._table import Malformed, quote
from .stated import Stated, Values, content_lines, finite

FIRST_LINE = re.compile(r"\s*([A-Za-z].{0,100}?)\s[-\u2013]\sobjective\svalue\s+(\S+)[^\S\n]*\n")
# Stars mark a value that is out of its bounds.
_ENTRY = re.compile(r"(?:\*\*)?\s*(\d{1,18})\s+(\S.*)")


def parse_cbc(text: str, first: re.Match[str]) -> Stated:
    """Rows, with their duals, come first if they are there at all. Then the numbers start again."""
    if re.search("infeasible|unbounded", first[1], re.IGNORECASE):
        raise Malformed(0, f"CBC found no solution: its status is {quote(first[1])}")
    lines = content_lines(text)
    stated = Stated(objective=finite(first[2], next(lines)[0]), omits_zeros=True)
    duals = Values()
    previous = -1
    for line, content in lines:
        entry = _ENTRY.fullmatch(content)
        if not entry or len(words := entry[2].rsplit(None, 2)) != 3:
            cause = f"expected a number, a name, a value and a dual, but found {quote(content)}"
            raise Malformed(line, cause)
        if int(entry[1]) <= previous:
            if stated.c is not None:
                raise Malformed(line, "the numbers start again for a second time")
            stated.c, stated.y, stated.x, duals = stated.x, duals, Values(), Values()
        previous = int(entry[1])
        stated.x.add(words[0], words[1], line)
        duals.add(words[0], words[2], line)
    stated.z = None if stated.y is None else duals
    return stated
