"""What every format says alike about columns."""

from __future__ import annotations

from collections.abc import Sequence

from .._native.text import Index, Indices, Names
from ._table import Malformed, quote

_MOST_NAMED = 3


def integers_refused(line: Index, column: bytes | str) -> Malformed:
    return Malformed(
        line,
        f"column {quote(column)} is an integer variable, and PRESOLVE takes continuous ones only; "
        "ask for the relaxation with --relax-integers or relax_integers=True",
    )


def stray_columns(columns: Names, names: Sequence[str], strays: Indices, where: str) -> str:
    """The warning that these columns, in rising order, are in no row and not in the objective."""
    notes = []
    for column in strays[:_MOST_NAMED].tolist():
        nearest = columns.nearest(column, among=int(strays[0]))
        hint = f" (did you mean {quote(names[nearest])}?)" if nearest >= 0 else ""
        notes.append(f"column {quote(names[column])} occurs only in {where}{hint}")
    if more := strays.size - len(notes):
        notes.append(f"so do {more:,} more")
    return "; ".join(notes)
