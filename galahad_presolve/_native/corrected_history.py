"""Read our engine's history: count its records, and explain them.

native/engine/core/records.F90 defines the kinds, and each reduction its reasons.
"""

from __future__ import annotations

from collections import Counter
from functools import cache, cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..problem import Problem
from .diagnosis import label
from .library import Library
from .state import State

ARRAYS = ("history_fields", "history_indices", "history_values")
FIELDS = ("kind", "row", "column", "side", "reason", "length")
SHAPE = ("has_row", "has_column", "has_side", "numbers", "lists", "length", "counts")
LISTS_ROWS, LISTS_COLUMNS = 1, 2

_FIXED = "variable fixed"
_SUBSTITUTED_OUT = "constraint removed after a variable was substituted out with it"
_COLUMN_FIXED, _PARALLEL_ROW, _MERGED_COLUMN = 9, 6, 17


class _Kind(NamedTuple):
    """A phrase for each reason, the last for all further ones, and what such a record removes."""

    phrases: tuple[str, ...]
    removes: str | None = None


KINDS = {
    1: _Kind(
        (
            "constraint removed as it is empty",
            "constraint removed as redundant",
            "constraint removed as it has no bound",
            "constraint removed as other constraints imply it",
        ),
        "row",
    ),
    2: _Kind(("constraint turned into a bound on its one variable",), "row"),
    3: _Kind(("constraint removed after forcing its variables to their bounds",), "row"),
    4: _Kind(("redundant bound on a constraint dropped",)),
    5: _Kind(("constraint made an equality as it must be active",)),
    _PARALLEL_ROW: _Kind(("constraint merged with a parallel one",), "row"),
    7: _Kind(("equality removed as it depends on others",), "row"),
    8: _Kind(("equality added to a constraint to cancel entries",)),
    _COLUMN_FIXED: _Kind((*[_FIXED] * 4, "variable fixed as another dominates it"), "column"),
    10: _Kind(("curvature of a variable that went",)),
    11: _Kind(("variable removed as it has no effect",), "column"),
    12: _Kind(("redundant bound on a variable dropped",)),
    13: _Kind((_SUBSTITUTED_OUT,), "row"),
    14: _Kind(
        (
            "variable substituted out",
            "variable replaced by the other one in its equality",
            "variable substituted out of several constraints",
        ),
        "column",
    ),
    15: _Kind(("bounds passed on through an equality",)),
    16: _Kind(("variable turned into the slack of its constraint",), "column"),
    _MERGED_COLUMN: _Kind(("variable merged with a parallel one",), "column"),
    18: _Kind(("variable removed as it can satisfy its constraints",), "column"),
    19: _Kind(("constraint removed with a variable that can satisfy it",), "row"),
    20: _Kind(("variable eliminated through H",), "column"),
    21: _Kind(("constraint that tightened bounds",)),
    22: _Kind(("bound on a variable changed",)),
}


@cache
def record_shapes(library: Library) -> NDArray[np.void]:
    """By kind, with a place for the 0 that is none."""
    count = library.record_shapes(library.ffi.NULL, 0)
    shapes = np.zeros(count + 1, [(name, library.index_dtype) for name in SHAPE])
    library.record_shapes(library.ffi.from_buffer(shapes[1:]), count)
    return shapes


class Records(NamedTuple):
    """Rows and columns count from 1."""

    fields: NDArray[np.void]
    indices: NDArray[Any]
    values: NDArray[Any]
    shapes: NDArray[np.void]

    @classmethod
    def of(cls, state: State) -> Records:
        return cls.from_arrays(state.library, *map(state.get, ARRAYS))

    @classmethod
    def from_arrays(
        cls, library: Library, fields: NDArray[Any], indices: NDArray[Any], values: NDArray[Any]
    ) -> Records:
        record = np.dtype([(name, library.index_dtype) for name in FIELDS])
        return cls(fields.view(record), indices, values, record_shapes(library))

    def shape(self, name: str) -> NDArray[Any]:
        """That of each record."""
        part: NDArray[Any] = self.shapes[name][self.fields["kind"]]
        return part


class CorrectedHistory:
    def __init__(self, original: Problem, records: Records) -> None:
        self._original, self._records = original, records

    def summary(self) -> dict[str, int]:
        counted = self._records.fields[self._records.shape("counts") != 0]
        most_reasons = max(len(kind.phrases) for kind in KINDS.values())
        reasons = counted["reason"].clip(0, most_reasons - 1)
        counts: Counter[str] = Counter()
        for code, count in enumerate(np.bincount(counted["kind"] * most_reasons + reasons)):
            if count:
                counts[_phrase(*divmod(code, most_reasons))] += int(count)
        return dict(counts.most_common())

    def removal(self, axis: str, index: int) -> tuple[str, str]:
        number = self._removals[axis][index]
        if number < 0:
            return f"{'variable' if axis == 'column' else 'constraint'} removed", ""
        record, (first_index, first_value) = self._records.fields[number], self._starts[:, number]
        phrase = _phrase(int(record["kind"]), int(record["reason"]))
        if record["kind"] == _COLUMN_FIXED:
            separator = " at " if phrase == _FIXED else ", at "
            return phrase, f"{separator}{self._records.values[first_value] + 0.0:.10g}"
        if record["kind"] in (_PARALLEL_ROW, _MERGED_COLUMN):
            kept = int(self._records.indices[first_index]) - 1
            return phrase, f", {label(self._original, axis, kept)}"
        return phrase, ""

    @cached_property
    def _starts(self) -> NDArray[np.int64]:
        """Where each record's indices and values begin."""
        lengths = self._records.fields["length"].astype(np.int64)
        sizes = np.array([lengths, lengths + self._records.shape("numbers")])
        starts: NDArray[np.int64] = sizes.cumsum(axis=1) - sizes
        return starts

    @cached_property
    def _removals(self) -> dict[str, NDArray[np.intp]]:
        """For each row and column, the record that removed it, or -1."""
        fields = self._records.fields
        found = {"row": np.full(self._original.m, -1), "column": np.full(self._original.n, -1)}
        for axis, numbers in found.items():
            removing = [code for code, kind in KINDS.items() if kind.removes == axis]
            records = np.flatnonzero(np.isin(fields["kind"], removing))
            numbers[fields[axis][records] - 1] = records
        return found


def _phrase(kind: int, reason: int) -> str:
    phrases = KINDS[kind].phrases
    return phrases[min(max(reason, 0), len(phrases) - 1)]
