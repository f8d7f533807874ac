"""A simplex basis."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, SupportsInt

import numpy as np
from numpy.typing import NDArray

from .errors import InvalidProblem

AT_LOWER, BASIC, AT_UPPER, AT_ZERO = range(4)
_MEANINGS = "0 (at lower), 1 (basic), 2 (at upper) or 3 (free, at zero)"


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Basis:
    """The status of each column and row: 0 at lower, 1 basic, 2 at upper, 3 free at zero.

    These are HiGHS's numbers, and highspy's statuses may be given in their place. A row's status
    is that of its value Ax.
    """

    columns: NDArray[np.int8]
    rows: NDArray[np.int8]

    def __init__(self, columns: Iterable[SupportsInt], rows: Iterable[SupportsInt]) -> None:
        vars(self).update(columns=_statuses("columns", columns), rows=_statuses("rows", rows))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Basis):
            return NotImplemented
        return np.array_equal(self.columns, other.columns) and np.array_equal(self.rows, other.rows)

    def __repr__(self) -> str:
        columns, rows = (
            f"{np.count_nonzero(part == BASIC)} of {part.size}"
            for part in (self.columns, self.rows)
        )
        return f"<Basis: {columns} columns and {rows} rows are basic>"


def trusted_basis(columns: NDArray[np.int8], rows: NDArray[np.int8]) -> Basis:
    """A basis on these very arrays, neither copied nor checked."""
    basis = object.__new__(Basis)
    vars(basis).update(columns=columns, rows=rows)
    return basis


def check_fit(basis: Basis, m: int, n: int) -> None:
    """Refuse what cannot be a basis of a problem with m rows and n columns."""
    if not isinstance(basis, Basis):
        raise InvalidProblem(f"basis must be a Basis, not {type(basis).__name__}")
    for name, part, size in (("columns", basis.columns, n), ("rows", basis.rows, m)):
        if _statuses(name, part).size != size:  # the arrays may have been changed in place
            raise InvalidProblem(f"basis.{name} has {part.size} entries, but {size} are needed")
    basic = np.count_nonzero(basis.columns == BASIC) + np.count_nonzero(basis.rows == BASIC)
    if basic != m:
        raise InvalidProblem(f"basis has {basic} basic columns and rows, but {m} are needed")


def _statuses(name: str, given: Any) -> NDArray[np.int8]:
    try:
        if not isinstance(given, np.ndarray) or given.dtype == object:
            given = np.array([getattr(status, "value", status) for status in given])
    except (TypeError, ValueError) as error:
        raise InvalidProblem(f"basis.{name} is not a list of statuses: {error}") from error
    if given.ndim != 1:
        raise InvalidProblem(f"basis.{name} has shape {given.shape}, but must be a vector")
    if given.dtype.kind not in "iuf":
        raise InvalidProblem(f"basis.{name} must hold {_MEANINGS}, not {given.dtype}")
    known = (given >= AT_LOWER) & (given <= AT_ZERO) & (given == np.floor(given))
    if not known.all():
        position = int(np.argmin(known))
        raise InvalidProblem(
            f"basis.{name}[{position}] is {given[position]}, but must be {_MEANINGS}"
        )
    statuses: NDArray[np.int8] = given.astype(np.int8)
    return statuses
