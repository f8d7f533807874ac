"""Print a model's lines a block at a time."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import TypeAlias

from .._native.text import Field, Picked, print_lines

Piece: TypeAlias = str | memoryview

_LINES_AT_A_TIME = 1 << 14


def printed(*fields: Field, point: bool = True) -> Iterator[memoryview]:
    """`print_lines` for any number of lines. At least one field is not a string."""
    count = next(
        len(field.at if isinstance(field, Picked) else field)
        for field in fields
        if not isinstance(field, str)
    )
    for start in range(0, count, _LINES_AT_A_TIME):
        lines = slice(start, min(start + _LINES_AT_A_TIME, count))
        block = [_part(field, lines) for field in fields]
        yield print_lines(lines.stop - start, block, point=point)


def _part(field: Field, lines: slice) -> Field:
    if isinstance(field, Picked):
        return replace(field, at=field.at[lines])
    return field if isinstance(field, str) else field[lines]
