"""Read and write a simplex basis in MPS's format or in HiGHS's own."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, TypeAlias

import numpy as np

from .._base.files import MAX_FLOWING_LINE_BYTES, PathOrStream, read_utf8, write_text
from .._native.text import Picked, Words
from ..basis import AT_LOWER, AT_UPPER, BASIC, Basis, check_fit
from ..errors import InvalidProblem
from ..problem import Problem
from ._names import printable, written_names
from ._places import Places, by_name
from ._printing import Piece, printed
from ._solutions.highs import BASIS_START, parse_highs_basis
from ._solutions.stated import Values, content_lines
from ._table import Malformed, quote

BasisFormat: TypeAlias = Literal["mps", "highs"]

_FOREIGN = "so this is another model's basis"
# The status that a line gives to its column, and to its row if it names one.
_TYPES = {
    "XL": (BASIC, AT_LOWER),
    "XU": (BASIC, AT_UPPER),
    "LL": (AT_LOWER, None),
    "UL": (AT_UPPER, None),
    "BS": (BASIC, None),
}
_WIDTH = 8  # of a name, as in fixed format


def read_basis(problem: Problem, path: PathOrStream) -> Basis:
    """Read a basis of `problem` from an MPS basis file, or from HiGHS's basis file."""
    text = read_utf8(path, max_line=MAX_FLOWING_LINE_BYTES).decode()
    try:
        read = _highs_basis if BASIS_START.match(text.lstrip()) else _mps_basis
        basis = read(problem, text)
        check_fit(basis, problem.m, problem.n)
    except Malformed as fault:
        raise InvalidProblem(fault.describe(path)) from None
    except InvalidProblem as error:
        raise InvalidProblem(f"{path}: {error}") from None
    return basis


def write_basis(
    problem: Problem, basis: Basis, path: PathOrStream, *, format: BasisFormat = "mps"
) -> None:
    """Write an MPS basis file or HiGHS's, with the names that `write` gives the problem in MPS."""
    if format not in ("mps", "highs"):
        raise InvalidProblem(f'the format of a basis is "mps" or "highs", not {format!r}')
    check_fit(basis, problem.m, problem.n)
    write_text(path, (_mps_lines if format == "mps" else _highs_lines)(problem, basis))


def _highs_basis(problem: Problem, text: str) -> Basis:
    (columns, rows), numbered = parse_highs_basis(content_lines(text))
    if numbered:
        columns = by_name(problem, columns, "column", _FOREIGN)
        rows = by_name(problem, rows, "row", _FOREIGN)
    places = Places(problem, columns.by_name, rows.by_name, numbered=numbered)
    (own, ranges), row_statuses = places.columns(columns, _FOREIGN), places.rows(rows, _FOREIGN)
    if np.isnan(own).any() or np.isnan(row_statuses).any():
        raise Malformed(0, f"some rows or columns have no status, {_FOREIGN}")
    return places.basis(own, ranges, row_statuses)


def _mps_basis(problem: Problem, text: str) -> Basis:
    """What is not listed is a basic row, or a column at its lower bound."""
    columns, rows = _mps_statuses(text)
    places = Places(problem, columns.by_name, rows.by_name)
    own, ranges = places.columns(columns, _FOREIGN)
    if not np.isnan(ranges).all() or _from_gurobi(problem, places, text):
        ranges = np.nan_to_num(ranges, nan=AT_LOWER)
    row_statuses = np.nan_to_num(places.rows(rows, _FOREIGN), nan=BASIC)
    return places.basis(np.nan_to_num(own, nan=AT_LOWER), ranges, row_statuses)


def _from_gurobi(problem: Problem, places: Places, text: str) -> bool:
    """Its heading counts the columns that it has added for ranged rows."""
    return f" {problem.n + places.ranged.size} Variables " in text[: text.index("\n")]


def _mps_statuses(text: str) -> tuple[Values, Values]:
    lines = (found for found in content_lines(text) if not found[1].startswith("*"))
    line, content = next(lines, (0, ""))
    if content.upper().split()[:1] != ["NAME"]:
        raise Malformed(line, f"an MPS basis file starts with NAME, but found {quote(content)}")
    columns, rows = Values(), Values()
    for line, content in lines:
        kind, *names = content.split() or [""]
        if kind.upper() == "ENDATA":
            return columns, rows
        if kind.upper() not in _TYPES:
            raise Malformed(line, f"{quote(kind)} is not a basis type ({' '.join(_TYPES)})")
        column, row = _TYPES[kind.upper()]
        if len(names) < (1 if row is None else 2):
            raise Malformed(line, f"a name is missing in {quote(content)}")
        columns.add(names[0], column, line)  # Clp ends the line with a value
        if row is not None:
            rows.add(names[1], row, line)
    raise Malformed(line, "the file is truncated: it ends with no ENDATA")


def _highs_lines(problem: Problem, basis: Basis) -> Iterator[Piece]:
    rows, columns = written_names(problem)
    yield "HiGHS_basis_file v2\nValid\n"
    for kind, names, statuses in (("Columns", columns, basis.columns), ("Rows", rows, basis.rows)):
        yield f"# {kind} {statuses.size}\n"
        every = Picked(names.words, np.arange(statuses.size))
        yield from printed(every, " ", statuses.astype(float), "\n", point=False)


def _mps_lines(problem: Problem, basis: Basis) -> Iterator[Piece]:
    """There are as many basic columns as nonbasic rows, and they are listed in pairs."""
    rows, columns = written_names(problem)
    yield f"NAME          {printable(problem.name)}".rstrip() + "\n"
    nonbasic = np.flatnonzero(basis.rows != BASIC)
    yield from printed(
        Picked(Words.of(" XL ", " XU "), basis.rows[nonbasic] == AT_UPPER),
        Picked(columns.words, np.flatnonzero(basis.columns == BASIC), _WIDTH),
        *("  ", Picked(rows.words, nonbasic), "\n"),
    )
    at_upper = Picked(columns.words, np.flatnonzero(basis.columns == AT_UPPER), _WIDTH)
    yield from printed(" UL ", at_upper, "  _dummy_\n")  # Clp skips a line with one name
    yield "ENDATA\n"
