"""Read our engine's history: count its records, and explain them.

The kinds of record and their phrases come from the engine: see native/engine/core/records.F90.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from functools import cache, cached_property, partial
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

_AXES = (None, "row", "column")
_MOST_REASONS = 8


class _Kind(NamedTuple):
    phrase: str
    removes: str | None
    shows: str | None  # in a fate
    keeps_basis: bool


@cache
def _described(library: Library, kind: int, reason: int = 0) -> _Kind:
    effects, phrase = library.ffi.new("ipc_[3]"), library.ffi.new("char[81]")
    library.describe_record(kind, reason, effects, phrase)
    removes, shows = _AXES[effects[0]], (None, "value", "twin", "shift")[effects[1]]
    return _Kind(library.ffi.string(phrase).decode().rstrip(), removes, shows, bool(effects[2]))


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
    library: Library

    @classmethod
    def of(cls, state: State) -> Records:
        return cls.from_arrays(state.library, *map(state.get, ARRAYS))

    @classmethod
    def from_arrays(
        cls, library: Library, fields: NDArray[Any], indices: NDArray[Any], values: NDArray[Any]
    ) -> Records:
        record = np.dtype([(name, library.index_dtype) for name in FIELDS])
        return cls(fields.view(record), indices, values, library)

    @property
    def shapes(self) -> NDArray[np.void]:
        return record_shapes(self.library)

    def where(self, is_wanted: Callable[[_Kind], bool]) -> NDArray[np.intp]:
        """The numbers of the records of those kinds."""
        kinds = range(1, self.shapes.size)
        wanted = np.array([False, *(is_wanted(_described(self.library, kind)) for kind in kinds)])
        return np.flatnonzero(wanted[self.fields["kind"]])

    def shape(self, name: str) -> NDArray[Any]:
        """That of each record."""
        part: NDArray[Any] = self.shapes[name][self.fields["kind"]]
        return part


class CorrectedHistory:
    def __init__(self, original: Problem, records: Records) -> None:
        self._original, self._records = original, records

    def summary(self) -> dict[str, int]:
        counted = self._records.fields[self._records.shape("counts") != 0]
        reasons = counted["reason"].clip(0, _MOST_REASONS - 1)
        counts: Counter[str] = Counter()
        for code, count in enumerate(np.bincount(counted["kind"] * _MOST_REASONS + reasons)):
            if count:
                kind = _described(self._records.library, *divmod(code, _MOST_REASONS))
                counts[kind.phrase] += int(count)
        return dict(counts.most_common())

    def removal(self, axis: str, index: int) -> tuple[str, str]:
        number = self._removals[axis][index]
        if number < 0:
            return f"{'variable' if axis == 'column' else 'constraint'} removed", ""
        record, (first_index, first_value) = self._records.fields[number], self._starts[:, number]
        reason = min(max(int(record["reason"]), 0), _MOST_REASONS - 1)
        phrase, _, shows, _ = _described(self._records.library, int(record["kind"]), reason)
        if shows == "value":
            separator = " at " if phrase.endswith("fixed") else ", at "
            value = self._records.values[first_value] + self._origins[index]
            return phrase, f"{separator}{value:.10g}"
        if shows == "twin":
            kept = int(self._records.indices[first_index]) - 1
            return phrase, f", {label(self._original, axis, kept)}"
        return phrase, ""

    @cached_property
    def _origins(self) -> NDArray[np.float64]:
        """For each column, the value from which the reduced problem measures it."""
        records, origins = self._records, np.zeros(self._original.n)
        shifts = records.where(lambda kind: kind.shows == "shift")
        columns = records.fields["column"][shifts] - 1
        np.add.at(origins, columns, records.values[self._starts[1, shifts]])
        return origins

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
            records = self._records.where(partial(_removes, axis))
            numbers[fields[axis][records] - 1] = records
        return found


def _removes(axis: str, kind: _Kind) -> bool:
    return kind.removes == axis
