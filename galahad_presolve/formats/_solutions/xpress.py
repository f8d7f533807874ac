"""Xpress's solution files (.slx)."""

from __future__ import annotations

import re

from .._table import Malformed, quote
from .stated import Stated, Values, content_lines

START = re.compile(r"\s*(?:\*.*\s+)*+NAME\b.*\s+(?:\*.*\s+)*+(?:[CSDR][ \t]+\S+[ \t]+\S|ENDATA\b)")


def parse_xpress(text: str) -> Stated:
    """A line is a column's value (C) or reduced cost (R), or a row's slack (S) or dual (D)."""
    parts = {kind: Values() for kind in "CSDR"}
    lines = (found for found in content_lines(text) if not found[1].startswith("*"))
    line, _ = next(lines)
    for line, content in lines:
        if content == "ENDATA":
            break
        kind, *words = content.split(None, 1)
        if kind not in parts or not words or len(pair := words[0].rsplit(None, 1)) != 2:
            cause = f"expected C, S, D or R, a name and a value, but found {quote(content)}"
            raise Malformed(line, cause)
        parts[kind].add(pair[0], pair[1], line)
    else:
        raise Malformed(line, "the file is truncated: it ends with no ENDATA")
    if after := next(lines, None):
        raise Malformed(after[0], "the file goes on after ENDATA")
    y, z = (parts[kind] if parts[kind].by_name else None for kind in "DR")
    return Stated(parts["C"], y=y, z=z, z_may_come_alone=True)


def unescaped(name: str) -> str:
    """In its solutions and bases, Xpress writes 1x as @_1x, and y@z as y@40z."""
    return re.sub("@([0-9A-Fa-f]{2})", lambda code: chr(int(code[1], 16)), name.removeprefix("@_"))
