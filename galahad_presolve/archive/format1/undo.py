"""Undoing the records that the corrected engine of format 1 made, last first.

Those records lean on the working state: a column that went still has the cost and bounds that it
had then, a row its bounds, and the entries of a row lie in the segments that `conc` links.
Everything counts from 1, with a dummy at 0.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._base.arrays import Vector
from ..._native.upstream_history import COLUMNS
from ..requirements import require
from .layout import Parts, Shape

_END = -1
_LOWER, _UPPER = 1, 2
_Bounds = tuple[float, float]


def _quotient(numerator: float, denominator: float) -> float:
    return numerator / denominator if denominator else math.nan


class Undoing:
    def __init__(self, shape: Shape, parts: Parts, infinity: float) -> None:
        def listed(values: NDArray[Any]) -> list[Any]:
            return [0, *values.tolist()]

        def unpermuted(name: str, status: str) -> list[float]:
            values = parts[name][parts[status] - 1].astype(float)
            if name != "g":
                values = np.where(np.abs(values) >= infinity, np.copysign(np.inf, values), values)
            return listed(values)

        self._shape, self._parts = shape, parts
        self.g, self.x_l, self.x_u = (unpermuted(name, "x_status") for name in ("g", "x_l", "x_u"))
        self.c_l, self.c_u = (unpermuted(name, "c_status") for name in ("c_l", "c_u"))
        self.has_column = listed(parts["x_status"] <= shape.reduced_n)
        self.has_row = listed(parts["c_status"] <= shape.reduced_m)
        self.ptr, self.col, self.val = (listed(parts[f"a_kept_{p}"]) for p in ("ptr", "col", "val"))
        self.h_ptr, self.h_col, self.h_val = (
            listed(parts[f"h_kept_{p}"]) for p in ("ptr", "col", "val")
        )
        self.row, self.first, self.next, self.conc = (
            listed(parts[name]) for name in ("a_row", "a_col_f", "a_col_n", "conc")
        )
        self.h_row, self.h_first, self.h_next = (
            listed(parts[name]) for name in ("h_row", "h_col_f", "h_col_n")
        )
        self._infinity = float(parts["f"].dtype.type(infinity))
        self.x: list[float] = []
        self.y: list[float] = []
        self.z: list[float] = []
        # One visit to a row tightened many bounds. Their shifts add up, and the row is swept once.
        self._shifted_row = self._shifted_column = 0
        self._shift = 0.0

    def restored(
        self, columns: NDArray[Any], rows: NDArray[Any], x: Vector, y: Vector, z: Vector
    ) -> dict[str, Vector]:
        def spread(values: Vector, kept: NDArray[Any], size: int) -> list[float]:
            whole = np.zeros(size + 1)
            whole[kept + 1] = values
            spread_values: list[float] = whole.tolist()
            return spread_values

        n, m = self._shape[:2]
        self.x, self.y, self.z = spread(x, columns, n), spread(y, rows, m), spread(z, columns, n)
        records = zip(*(self._parts[name][::-1].tolist() for name in COLUMNS), strict=True)
        for kind, i, j, r in records:
            if kind in (3, 4):
                self._tightening(_LOWER if kind == 3 else _UPPER, i, j, r)
            else:
                self._apply_shift()
                _UNDO[kind](self, i, j, r)
        self._apply_shift()
        return {"x": np.array(self.x[1:]), "y": np.array(self.y[1:]), "z": np.array(self.z[1:])}

    def _bound(self, value: float) -> float:
        return value if abs(value) < self._infinity else math.copysign(math.inf, value)

    def _segments(self, i: int) -> Iterator[range]:
        for _ in self.conc:
            yield range(self.ptr[i], self.ptr[i + 1])
            if (i := self.conc[i]) == _END:
                return
        require(False, "conc", "does not end")

    def _row(self, i: int) -> Iterator[tuple[int, float]]:
        for segment in self._segments(i):
            for k in segment:
                if self.has_column[self.col[k]] and self.val[k]:
                    yield self.col[k], self.val[k]

    def _column(self, j: int) -> Iterator[int]:
        k = self.first[j]
        while k != _END:
            if self.has_row[self.row[k]] and self.val[k]:
                yield k
            k = self.next[k]

    def _bring_back(self, j: int, x: float, z: float = 0.0) -> None:
        self.has_column[j], self.x[j], self.z[j] = True, x, z

    def _shift_multiplier(self, i: int, amount: float) -> None:
        self.y[i] += amount
        for j, a in self._row(i):
            self.z[j] -= a * amount

    def _tightening(self, side: int, j: int, k: int, before: float) -> None:
        (self.x_l if side == _LOWER else self.x_u)[j] = self._bound(before)
        if self.row[k] != self._shifted_row:
            self._apply_shift()
        z = self.z[j] - self.val[k] * self._shift
        if z > 0 if side == _LOWER else z < 0:
            self._shifted_row, self._shifted_column = self.row[k], j
            self._shift = _quotient(self.z[j], self.val[k])

    def _apply_shift(self) -> None:
        if self._shifted_row:
            self._shift_multiplier(self._shifted_row, self._shift)
            self.z[self._shifted_column] = 0.0
            self._shifted_row, self._shift = 0, 0.0

    def _fitting(self, j: int, rest: float, a: float, allowed: _Bounds, clips: bool) -> float:
        """The x(j) nearest to zero within its bounds, with rest + a x(j) within `allowed`."""
        t = min(max(0.0, self.x_l[j]), self.x_u[j])
        if rest + a * t < allowed[0]:
            t = _quotient(allowed[0] - rest, a)
        if rest + a * t > allowed[1]:
            t = _quotient(allowed[1] - rest, a)
        return min(max(t, self.x_l[j]), self.x_u[j]) if clips else t

    def _solved(self, k: int, allowed: _Bounds, also: float = 0.0) -> float:
        rest = sum(a * self.x[j] for j, a in self._row(self.row[k]))
        clips = max(abs(self.val[k]), abs(also)) < 1
        return self._fitting(self.col[k], rest, self.val[k], allowed, clips)

    def _fixed(self, j: int, side: int, value: float) -> None:
        self._bring_back(j, value)
        z = self.g[j] - sum(self.val[k] * self.y[self.row[k]] for k in self._column(j))
        if self._shape.h_ne:
            terms = [(k, self.h_col[k]) for k in range(self.h_ptr[j], self.h_ptr[j + 1])]
            k = self.h_first[j]
            while k != _END:
                terms.append((k, self.h_row[k]))
                k = self.h_next[k]
            z += sum(self.h_val[k] * self.x[p] for k, p in terms if self.has_column[p])
        self.z[j] = max(z, 0.0) if side == _LOWER else min(z, 0.0) if side == _UPPER else z

    def _merged(self, j: int, kept: int, ratio: float) -> None:
        x = self._fitting(j, self.x[kept], -ratio, (self.x_l[kept], self.x_u[kept]), clips=True)
        self._bring_back(j, x, ratio * self.z[kept])
        self.x[kept] -= ratio * x

    def _substituted(self, j: int, k: int, value: float) -> None:
        self._bring_back(j, self._solved(k, (value, value)))

    def _slack(self, k: int, j: int, _: float) -> None:
        i, a = self.row[k], self.val[k]
        self._bring_back(j, self._solved(k, (self.c_l[i], self.c_u[i])), -a * self.y[i])
        self.y[i] += _quotient(self.g[j], a)

    def _forcing(self, i: int, outward: int) -> None:
        y, deciding = 0.0, 0
        for j, a in self._row(i):
            if outward * (self.z[j] / a - y) < 0:
                y, deciding = self.z[j] / a, j
        self._removed_row(i, 0, 0.0)
        if deciding:
            self._shift_multiplier(i, y)
            self.z[deciding] = 0.0

    def _removed_row(self, i: int, _: int, multiplier: float) -> None:
        self.has_row[i], self.y[i] = True, multiplier

    def _combined(self, i: int, other: int, factor: float) -> None:
        self.y[i] += factor * self.y[other]

    def _doubleton(self, pivot: int, other: int, value: float) -> None:
        j = self.col[pivot]
        self._bring_back(j, self._solved(pivot, (value, value), self.val[other]))
        rest = self.g[j] - self.val[other] * self.y[self.row[other]]
        self.y[self.row[pivot]] = _quotient(rest, self.val[pivot])

    def _through_hessian(self, j: int, k: int, diagonal: float) -> None:
        p = self.h_row[k] if self.h_col[k] == j else self.h_col[k]
        if p < 1 or self.h_ptr[p + 1] == self.h_ptr[p] or self.h_ptr[j + 1] == self.h_ptr[j]:
            return
        self.h_val[self.h_ptr[p + 1] - 1] = diagonal
        pull = self.g[j] + self.h_val[k] * self.x[p]
        self._bring_back(j, _quotient(-pull, self.h_val[self.h_ptr[j + 1] - 1]))

    def _redundant(self, direction: int, j: int, _: float) -> None:
        values = [min(max(0.0, self.x_l[j]), self.x_u[j])]
        for k in self._column(j):
            values.append(self._solved(k, (self.c_l[self.row[k]], self.c_u[self.row[k]])))
        self._bring_back(j, min(values) if direction < 0 else max(values))

    def _joined(self, last: int, i: int, _: float) -> None:
        self.conc[last] = _END
        for segment in self._segments(i):
            self.row[segment.start : segment.stop] = [i] * len(segment)


_UNDO: dict[int, Callable[[Undoing, int, int, float], None]] = {
    1: lambda self, j, _, r: self.x_l.__setitem__(j, self._bound(r)),
    2: lambda self, j, _, r: self.x_u.__setitem__(j, self._bound(r)),
    9: Undoing._fixed,
    13: Undoing._merged,
    15: Undoing._substituted,
    16: Undoing._slack,
    20: lambda self, i, _, r: self.c_l.__setitem__(i, self._bound(r)),
    21: lambda self, i, _, r: self.c_u.__setitem__(i, self._bound(r)),
    22: lambda self, i, *_: self._forcing(i, -1),
    23: lambda self, i, *_: self._forcing(i, 1),
    24: Undoing._removed_row,
    32: Undoing._combined,
    33: Undoing._doubleton,
    34: lambda self, k, _, r: self.val.__setitem__(k, r),
    35: Undoing._through_hessian,
    36: Undoing._redundant,
    37: Undoing._joined,
}
