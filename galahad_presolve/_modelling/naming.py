"""Messages in a tool's own names.

Fetching every name can take longer than the solve. So a problem is solved without names, and the
few indices that a message mentions are looked up afterwards.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from ..errors import InvalidProblem, SolverError
from ..problem import Problem, trusted_problem

_LINES = r"\b(row|column)(s?) (\d+(?:, \d+)*)\b(?!\.\d)"
_ENTRY = r"\b(g|[cx]_[lu]|A|H)\[(\d+)(?:, (\d+))?\]"
_MEANINGS = {
    "g": "the cost of variable {0}",
    "x_l": "the lower bound of variable {0}",
    "x_u": "the upper bound of variable {0}",
    "c_l": "the lower bound of constraint {0}",
    "c_u": "the upper bound of constraint {0}",
    "A": "the coefficient of variable {1} in constraint {0}",
    "H": "the objective's coefficient of {0} * {1}",
}


@dataclass(frozen=True)
class Names:
    """The name of the row, and of the column, with a given index."""

    row: Callable[[int], str]
    column: Callable[[int], str]

    def told(self, message: str) -> str:
        """The message, with names in place of "rows 3, 4", "column 7" or "g[42]"."""
        return re.sub(f"{_LINES}|{_ENTRY}", self._in_place_of, message)

    def _in_place_of(self, mention: re.Match[str]) -> str:
        axis, plural, indices, array, first, second = mention.groups()
        if axis:
            kind, name = ("constraint", self.row) if axis == "row" else ("variable", self.column)
            return f"{kind}{plural} {', '.join(name(int(k)) for k in indices.split(', '))}"
        name = self.row if array in ("c_l", "c_u", "A") else self.column
        return _MEANINGS[array].format(name(int(first)), second and self.column(int(second)))

    @contextmanager
    def in_errors(self) -> Iterator[None]:
        try:
            yield
        except (InvalidProblem, SolverError) as error:
            error.args = (self.told(str(error)),)
            raise

    def given_to(self, problem: Problem) -> Problem:
        """The problem with all of its names, which a report needs."""
        rows, columns = map(self.row, range(problem.m)), map(self.column, range(problem.n))
        return trusted_problem(vars(problem), row_names=tuple(rows), column_names=tuple(columns))
