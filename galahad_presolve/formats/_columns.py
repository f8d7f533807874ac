"""What every format says alike about columns."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .._base.arrays import INFINITE_BOUND, Vector
from .._native.text import Indices, Names
from ._table import Malformed, Mask, quote

_MOST_NAMED = 3
# People fix integers at a solver's values, which CPLEX and Gurobi let miss by this much.
_NEARLY_WHOLE = 1e-5


class IntegersRefused(Malformed):
    """The file is sound, so no other way of reading it is to be tried."""


def is_constant(lower: Vector, upper: Vector, binary: Mask | bool = False) -> Mask:
    """Which integer variables are fixed at a value that they may take."""
    whole = np.round(np.where(lower == upper, lower, 0.0).clip(-INFINITE_BOUND, INFINITE_BOUND))
    allowed = np.where(binary, whole.clip(0, 1), whole)
    constant: Mask = (lower == upper) & (np.abs(lower - allowed) <= _NEARLY_WHOLE)
    return constant


def require_constant(
    integers: Indices, lines: Indices, lower: Vector, upper: Vector, names: Sequence[str]
) -> None:
    """Refuse the first of these columns, declared on these lines, that is not a constant."""
    variable = ~is_constant(lower[integers], upper[integers])
    if variable.any():
        first = np.argmin(np.where(variable, lines, np.inf))
        column = integers[first]
        fixed = f" that is fixed at {lower[column]:.10g}" * bool(lower[column] == upper[column])
        raise IntegersRefused(
            lines[first],
            f"column {quote(names[column])} is an integer variable{fixed}, and PRESOLVE takes "
            "continuous ones only; ask for the relaxation with --relax-integers or "
            "relax_integers=True",
        )


def stray_columns(columns: Names, names: Sequence[str], strays: Indices, where: str) -> str:
    """The warning that these columns, in rising order, are in no row and have no cost."""
    notes = []
    for column in strays[:_MOST_NAMED].tolist():
        nearest = columns.nearest(column, among=int(strays[0]))
        hint = f" (did you mean {quote(names[nearest])}?)" if nearest >= 0 else ""
        notes.append(f"column {quote(names[column])} occurs only in {where}{hint}")
    if more := strays.size - len(notes):
        notes.append(f"so do {more:,} more")
    return "; ".join(notes)
