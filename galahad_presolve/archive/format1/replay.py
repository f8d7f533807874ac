"""A problem presolved by the corrected engine of format 1, whose Fortran is no longer there."""

from __future__ import annotations

from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from ..._base.arrays import Vector
from ..._native.history_file import HistoryFile
from ..._native.reduction import Reduction
from ..._native.state import Arrays, State
from ..._native.upstream_history import COLUMNS, UpstreamHistory
from ...choices import FeasibilityCheck
from ...inform import Inform, Status
from ...problem import Problem
from .layout import Parts, Shape
from .records import KINDS
from .undo import Undoing

# The reduced problem and its start are in the native state, like any other's.
_OF_COLUMNS = ("g", "x", "x_l", "x_u", "z", "z_l", "z_u")
_OF_ROWS = ("c", "c_l", "c_u", "y", "y_l", "y_u")
_WHOLE = ("f", "q", "a_ptr", "a_col", "a_val", "h_ptr", "h_col", "h_val")


class ReplayedReduction(Reduction):
    lacks = "an archive of format 1"

    def __init__(self, state: State, shape: Shape, parts: Parts) -> None:
        super().__init__(state)
        self.shape, self.parts = shape, parts
        n, m = shape.reduced_n, shape.reduced_m
        self._columns = np.argsort(parts["x_status"])[:n]
        self._rows = np.argsort(parts["c_status"])[:m]
        components: dict[str, Any] = {name: parts[name] for name in _WHOLE}
        components |= {name: parts[name][:n] for name in _OF_COLUMNS}
        components |= {name: parts[name][:m] for name in _OF_ROWS}
        components |= {"kept_columns": self._columns + 1, "kept_rows": self._rows + 1}
        components |= {"n": n, "m": m, "p_infinity": state.control.infinity}
        for name, values in components.items():
            state.put(name, values)

    def _keeps(self, file: HistoryFile) -> bool:
        return False

    def restore(self, given: Arrays, restored: Arrays) -> Inform:
        control = self.state.control
        self.state.sizes()  # raises if it has been closed
        n, m = self.shape.reduced_n, self.shape.reduced_m
        y = int(control.y_sign) * given.get("y", np.zeros(m))
        z = int(control.z_sign) * given.get("z", np.zeros(n))
        status = self._feasibility(given, y, z)
        if status == Status.OK:
            undoing = Undoing(self.shape, self.parts, control.infinity)
            point = undoing.restored(self._columns, self._rows, given["x"], y, z)
            signs = {"x": 1, "y": int(control.y_sign), "z": int(control.z_sign)}
            for name, values in restored.items():
                values[:] = signs[name] * point[name]
        return Inform(status, status.meaning)

    def _feasibility(self, given: Arrays, y: Vector, z: Vector) -> Status:
        control, parts, x = self.state.control, self.parts, given["x"]
        n, m = self.shape.reduced_n, self.shape.reduced_m
        if control.check_primal_feasibility == FeasibilityCheck.SEVERE:
            c = given["c"] if "c" in given else self._matrix("a", m) @ x
            violations = np.maximum(parts["c_l"][:m] - c, c - parts["c_u"][:m])
            if violations.max(initial=0) > control.c_accuracy:
                return Status.X_NOT_FEASIBLE
        if control.check_dual_feasibility == FeasibilityCheck.SEVERE and "y" in given:
            lower = self._matrix("h", n)
            gradient = parts["g"][:n] + lower @ x + lower.T @ x - lower.diagonal() * x
            if (
                np.abs(gradient - self._matrix("a", m).T @ y - z).max(initial=0)
                > control.z_accuracy
            ):
                return Status.Z_NOT_FEASIBLE
        return Status.OK

    def _matrix(self, name: str, rows: int) -> Any:
        values, columns, starts = (self.parts[f"{name}_{part}"] for part in ("val", "col", "ptr"))
        return sp.csr_array((values, columns - 1, starts - 1), (rows, self.shape.reduced_n))

    def advance(self, original: Problem, x: Vector, y: Vector, statuses: Any = None) -> None:
        history = self.history(original)
        history.advance_x(x)
        # The state keeps the cost and the entries that a column had when it was removed.
        rows, entries = self.parts["a_row"], self.parts["a_kept_val"]
        costs: NDArray[Any] = self.parts["g"][self.parts["x_status"] - 1]
        for name, i, j, r in history.select("A_ROWS_COMBINED", "X_BOUNDS_TO_C"):
            if name == "A_ROWS_COMBINED":
                y[i - 1] -= r * y[j - 1]
            else:
                y[rows[i - 1] - 1] -= costs[j - 1] / entries[i - 1]

    def history(self, original: Problem) -> UpstreamHistory:
        self.state.sizes()  # raises if it has been closed
        return UpstreamHistory(original, KINDS["corrected"], [self.parts[n] for n in COLUMNS])
