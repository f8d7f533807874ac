"""Find the rows and columns that a solver's file names."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from unicodedata import normalize

import numpy as np

from .._base.arrays import Vector
from ..basis import AT_LOWER, AT_UPPER, AT_ZERO, BASIC, Basis
from ..problem import Problem
from ..solution import Solution
from ._names import (
    FORMER_LP_NAMES,
    LP_NAMES,
    MPS_COLUMNS,
    MPS_ROWS,
    Spelling,
    names_of,
    written_names,
)
from ._solutions.stated import Values
from ._solutions.xpress import unescaped
from ._table import Malformed, quote
from .lp_writer import constant_name, range_prefix, two_sided
from .mps_writer import states_upper

_GUROBI_PREFIX = "MPS_Rg"


class Places:
    """A name may be the problem's own, or the one that our MPS or LP writer gave it.

    A row with two sides may have a column that is none of the problem's: Gurobi adds one, and so
    does our LP writer. It also adds one for the objective's constant.
    """

    def __init__(
        self,
        problem: Problem,
        columns: Iterable[str],
        rows: Iterable[str],
        *,
        numbered: bool = False,
    ) -> None:
        self.problem = problem
        self.row_names, self.column_names = names_of(problem)
        self.ranged = np.flatnonzero(two_sided(problem))
        wanted_columns, wanted_rows = set(columns), set(rows)
        attempts = []
        # `by_name` uses the names of LP.
        for lp_names in (LP_NAMES,) if numbered else (None, LP_NAMES, FORMER_LP_NAMES):
            places = self._places(lp_names)
            unknown = len(wanted_columns - places[0].keys()) + len(wanted_rows - places[1].keys())
            attempts.append((unknown, lp_names is not None, places))
            if not unknown:
                break
        _, self._in_lp, (self._columns, self._rows) = min(attempts, key=lambda attempt: attempt[:2])

    def _places(self, lp_names: Spelling | None) -> tuple[dict[str, int], dict[str, int]]:
        """In an LP file with that spelling, or else in an MPS file."""
        spellings = (lp_names, lp_names) if lp_names else (MPS_ROWS, MPS_COLUMNS)
        rows, columns = written_names(self.problem, *spellings)
        prefix = range_prefix(columns) if lp_names else _GUROBI_PREFIX
        row_names = rows.texts()
        column_places = _positions([prefix + row_names[row] for row in self.ranged], self.problem.n)
        if lp_names and self.problem.f:
            column_places[constant_name(columns)] = self.problem.n + self.ranged.size
        column_places |= _positions(self.column_names)
        if columns.changes:
            column_places |= _positions(columns.texts())
        return column_places, _positions(self.row_names) | _positions(row_names)

    def columns(self, values: Values, foreign: str) -> tuple[Vector, Vector]:
        """The problem's own columns, and those of its ranged rows. What is not given is NaN."""
        size = self.problem.n + self.ranged.size + 1
        vector = _vector(values, self._columns, size, "column", foreign)
        return vector[: self.problem.n], vector[self.problem.n : -1]

    def rows(self, values: Values, foreign: str) -> Vector:
        return _vector(values, self._rows, self.problem.m, "row", foreign)

    def row_values(self, c: Vector, ranges: Vector) -> Vector:
        """Ax, from rows that may hold a range's column too. Gurobi states no such values."""
        if self._in_lp:
            c[self.ranged] += np.nan_to_num(ranges)
        return c

    def basis(self, columns: Vector, ranges: Vector, rows: Vector) -> Basis:
        """The basis of these statuses, with each nonbasic one at a bound that exists."""
        problem = self.problem
        if not self._in_lp:  # Gurobi's column is the distance from the right-hand side
            nonbasic = (ranges == AT_LOWER) | (ranges == AT_UPPER)
            flipped = nonbasic & states_upper(problem)[self.ranged]
            ranges = np.where(flipped, AT_LOWER + AT_UPPER - ranges, ranges)
        own = rows[self.ranged]
        rows[self.ranged] = np.where(np.isnan(ranges) | (own == BASIC), own, ranges)
        return Basis(
            _at_bounds(columns, problem.x_l, problem.x_u),
            _at_bounds(rows, problem.c_l, problem.c_u),
        )


def by_name(problem: Problem, values: Values, kind: str, foreign: str) -> Values:
    """Values that go by position, under names that `Places` finds."""
    given = list(values.by_name.values())
    rows, columns = written_names(problem, LP_NAMES, LP_NAMES)
    row_names = rows.texts()
    names = row_names if kind == "row" else columns.texts()
    size = len(names)
    if kind == "column" and len(given) > size:
        prefix = range_prefix(columns)
        names += [constant_name(columns)] * bool(problem.f)
        names += [prefix + row_names[row] for row in np.flatnonzero(two_sided(problem))]
    if len(given) != len(names):
        raise Malformed(0, f"the file has {len(given)} {kind}s but the model {size}, {foreign}")
    return Values(dict(zip(names, given, strict=True)))


def with_sides_of(solution: Solution, problem: Problem, basis: Basis) -> Basis:
    """Each nonbasic row with two sides at the one that the solution is nearer to.

    Solvers disagree on whether the status of such a row is that of Ax or of its slack.
    """
    above, below = problem.c_u - solution.c, solution.c - problem.c_l
    doubtful = two_sided(problem) & (basis.rows != BASIC)
    sides = np.where(above < below, AT_UPPER, AT_LOWER)
    return Basis(basis.columns, np.where(doubtful, sides, basis.rows))


def _positions(names: Sequence[str], start: int = 0) -> dict[str, int]:
    return {name: at for at, name in enumerate(names, start)}


def _vector(values: Values, places: dict[str, int], size: int, kind: str, foreign: str) -> Vector:
    found: list[float | None] = [None] * size
    for name, (value, line) in values.by_name.items():
        if (position := places.get(name)) is None:
            position = next((places[alike] for alike in _alike(name) if alike in places), None)
        if position is None:
            raise Malformed(line, f"the model has no {kind} {quote(name)}, {foreign}")
        if found[position] is not None:
            raise Malformed(line, f"{quote(name)} is given twice")
        found[position] = value
    return np.array(found, float)


def _alike(name: str) -> Iterator[str]:
    """What an editor or a solver may have made this name from."""
    for variant in (name.strip(), unescaped(name)):
        yield from (variant, normalize("NFC", variant), normalize("NFD", variant))


def _at_bounds(statuses: Vector, lower: Vector, upper: Vector) -> Vector:
    """Solvers differ on whether a row's status is that of Ax or of its slack, but only for rows
    with one side."""
    at_upper = np.isfinite(upper) & ((statuses == AT_UPPER) | np.isinf(lower))
    return np.select(
        [statuses == BASIC, at_upper, np.isfinite(lower)], [BASIC, AT_UPPER, AT_LOWER], AT_ZERO
    )
