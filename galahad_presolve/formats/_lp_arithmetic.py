"""Names in an LP file that may have been meant as arithmetic, such as oak/2, x² and "y;".

The format allows these characters in names, so the rest of the model has to tell: oak/2 is
suspect if oak is a column too.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

_DASHES = "\u2010-\u2015"
_POWERS = "\xb2\xb3\xb9\u2070-\u207b"
_FRACTIONS = "\xbc-\xbe\u2150-\u215e"
_TIMES_AND_OVER = "\xd7\xb7\u22c5\u2217\u2219\u2022\xf7\u2215\u2044"
_OTHERS = "\xb1\u221a\u2260\uff0a-\uff0f\uff1b-\uff1e"  # the last are the full-width forms
_PRINTED = f"{_DASHES}{_POWERS}{_FRACTIONS}{_TIMES_AND_OVER}{_OTHERS}"
_OPERATORS = f"/;,{_PRINTED}"
_SUBSCRIPT = r"\[[^\[\]\n]*+\]|\([^()\n]*+\)|\{[^{}\n]*+\}"
_OPERAND = re.compile(rf"(?:{_SUBSCRIPT}|[^{_OPERATORS}])++")
_NUMBER = re.compile(r"[0-9.]*(?:(?<=[0-9.])[eE][0-9]+)?")
_MAY_HAVE_OPERATOR = re.compile(rf"\n(?=\(|(?:[^\n\[({{{_OPERATORS}]++|{_SUBSCRIPT})*+[^\n])(.*)")
_NO_MARKS = bytes(set(range(256)) - set(b",[]()\n"))


class Suspect(NamedTuple):
    column: int
    name: str
    operands: list[str]  # those that are no numbers
    columns: list[str]  # those of the operands that are columns


def suspects(lines: bytes) -> Iterator[Suspect]:
    """Among names that have a line each. Most files need only a quick look."""
    if lines.isascii() and b"/" not in lines and b";" not in lines and not _has_loose_mark(lines):
        return
    text = lines.decode()
    if not (odd := set(_MAY_HAVE_OPERATOR.findall("\n" + text))):
        return
    names = text.split("\n")[:-1]
    known = set(names)
    for column, name in enumerate(names):
        if name not in odd:
            continue
        in_brackets = name[0] + name[-1] == "()" and "," not in name
        pieces = _OPERAND.findall(name[1:-1] if in_brackets else name)
        if pieces != [name]:
            without_factors = (_NUMBER.sub("", piece, 1) for piece in pieces)
            operands = [operand for operand in without_factors if operand]
            yield Suspect(column, name, operands, [o for o in operands if o in known])


def has_printed_operator(name: str) -> bool:
    """One that is not on a keyboard, such as a long dash."""
    return bool(re.search(f"[{_PRINTED}]", name))


def _has_loose_mark(lines: bytes) -> bool:
    """Whether a comma may lie outside a subscript, or a name starts with a parenthesis."""
    if b"," not in lines and b"(" not in lines:
        return False
    marks = b"\n" + lines.translate(None, _NO_MARKS)
    return any(pair in marks for pair in (b"\n,", b"],", b"),")) or b"\n(" in b"\n" + lines
