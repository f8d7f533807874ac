"""What a solution file says, before any model is looked at."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

from .._table import Malformed, number, quote

UNKNOWN_FORMAT = (
    "the format is unknown: the files of HiGHS, Gurobi, CPLEX, Xpress, SCIP, CBC and GLPK are "
    "read, and lines of name and value, and our CSV and JSON"
)
NONBASIC = 4  # HiGHS's status for "at whichever bound there is"


@dataclass
class Values:
    """Values by name, in the file's order, each with its line."""

    by_name: dict[str, tuple[float, int]] = field(default_factory=dict)

    def add(self, name: str, value: str | int, line: int) -> None:
        if name in self.by_name:
            raise Malformed(line, f"{quote(name)} is given twice")
        self.by_name[name] = finite(value, line) if isinstance(value, str) else value, line


@dataclass
class Stated:
    """What a solution file says. A part that it does not have is None."""

    x: Values = field(default_factory=Values)
    c: Values | None = None
    y: Values | None = None
    z: Values | None = None
    objective: float | None = None
    omits_zeros: bool = False
    statuses: tuple[Values, Values] | None = None  # of the columns and the rows, as in a Basis
    z_may_come_alone: bool = False  # without y, and is then of no use
    by_position: bool = False  # the names are 1, 2, ...
    may_negate_constant: bool = False  # of the objective
    recognised: bool = True  # or else it only looks like lines of name and value
    note: str = ""  # a warning


def finite(word: str, line: int) -> float:
    value = number(word.encode(errors="replace"))
    if not math.isfinite(value):
        raise Malformed(line, f"{quote(word)} is not a finite number")
    return value


def content_lines(text: str) -> Iterator[tuple[int, str]]:
    for line, content in enumerate(text.split("\n"), 1):
        if content := content.strip(" \t\f\v"):
            yield line, content


def name_and_value(content: str, line: int) -> list[str]:
    words = content.rsplit(None, 1)
    if len(words) != 2:
        raise Malformed(line, f"expected a name and a value, but found {quote(content)}")
    return words
