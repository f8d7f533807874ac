"""Read GALAHAD's list of transformations: count them, explain them, and replay them on a point."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.arrays import Vector
from ..problem import Problem
from .diagnosis import label
from .upstream_records import FIXED, SINGLETON, SUBSTITUTED, Index, Kind

COLUMNS = ("hist_type", "hist_i", "hist_j", "hist_r")


class UpstreamHistory:
    """The records of one presolve, with indices from 1 as in the Fortran."""

    def __init__(
        self, original: Problem, kinds: Mapping[int, Kind], columns: Sequence[NDArray[Any]]
    ) -> None:
        self._original, self._kinds = original, kinds
        self._kind, self._i, self._j, self._r = columns

    def summary(self) -> dict[str, int]:
        counts: Counter[str] = Counter()
        for code, kind in self._kinds.items():
            chosen = self._kind == code
            if kind.j is Index.DETAIL:
                chosen &= self._j != 1
            if kind.group and chosen.any():
                counts[kind.group] += int(np.count_nonzero(chosen))
        return dict(counts.most_common())

    def removal(self, axis: str, index: int) -> tuple[str, str]:
        """Why a "row" or "column" is not in the reduced problem, and any detail."""
        record = self._removals[axis][index]
        if record < 0:  # GALAHAD as released does not record these two
            return FIXED if axis == "column" else "constraint removed as no variable was left", ""
        kind = self._kinds[self._kind[record]]
        if kind.group == FIXED:
            return FIXED, f" at {self._r[record] + 0.0:.10g}"
        if kind.name == "X_MERGE":
            partner = label(self._original, "column", int(self._j[record]) - 1)
            return str(kind.group), f", {partner}"
        if kind.name == "C_REMOVED_YV":
            if self._follows_substitution(record):
                return f"{kind.group} after a variable was substituted out with it", ""
            entries = np.diff(self._original.A.indptr[index : index + 2])[0]
            if entries <= 1:
                return SINGLETON if entries else f"{kind.group} as it is empty", ""
            return (
                f"{kind.group} as redundant",
                ", perhaps after it tightened its variables' bounds",
            )
        return str(kind.group), ""

    def _follows_substitution(self, record: int) -> bool:
        for earlier in range(record - 1, -1, -1):
            kind = self._kinds[self._kind[earlier]]
            if kind.removes or kind.name == "X_BOUNDS_TO_C":
                return kind.group == SUBSTITUTED
        return False

    @cached_property
    def _removals(self) -> dict[str, NDArray[np.intp]]:
        """For each row and column, the record that removed it, or -1."""
        original = self._original
        found = {"row": np.full(original.m, -1), "column": np.full(original.n, -1)}
        for code, kind in self._kinds.items():
            if kind.removes:
                records = np.flatnonzero(self._kind == code)
                role, values = (kind.i, self._i) if kind.removes == "i" else (kind.j, self._j)
                removed = values[records] - 1
                if role is Index.A_ENTRY:
                    removed = original.A.indices[removed]
                found["row" if role is Index.ROW else "column"][removed] = records
        return found

    def advance_x(self, x: Vector) -> None:
        """Give each variable that absorbed others the value of their weighted sum."""
        for _, removed, kept, weight in self.select("X_MERGE"):
            x[kept - 1] += weight * x[removed - 1]

    def advance_y(self, y: Vector) -> None:
        """Change multipliers as the rows and the gradient were changed."""
        starts = self._original.A.indptr
        merging: dict[int, int] = {}
        merged: dict[int, int] = {}

        def row_of(entry: int) -> int:
            """A merged row hands its entries on to the row that absorbs it."""
            row = int(np.searchsorted(starts, starts.dtype.type(entry)))
            passed = []
            while row in merged:
                passed.append(row)
                row = merged[row]
            merged.update(dict.fromkeys(passed, row))
            return row

        for name, i, j, r in self.select(
            "A_ROWS_COMBINED", "X_BOUNDS_TO_C", "A_ROWS_MERGED", "C_REMOVED_GY"
        ):
            if name == "A_ROWS_COMBINED":
                y[row_of(i) - 1] -= r * y[j - 1]
            elif name == "X_BOUNDS_TO_C" and j < 0:
                y[row_of(i) - 1] -= r
            elif name == "A_ROWS_MERGED":
                merging = {row_of(i): j}
            elif name == "C_REMOVED_GY" and i in merging and row_of(merging[i]) != i:
                merged[i] = row_of(merging[i])

    def select(self, *names: str) -> Iterator[tuple[str, int, int, float]]:
        codes = [code for code, kind in self._kinds.items() if kind.name in names]
        records = np.flatnonzero(np.isin(self._kind, codes))
        columns = (column[records].tolist() for column in (self._kind, self._i, self._j, self._r))
        for code, i, j, r in zip(*columns, strict=True):
            yield self._kinds[code].name, i, j, r
