"""A problem presolved by our own engine."""

from __future__ import annotations

import os
import threading
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.arrays import Vector
from ..errors import RestoreError
from ..inform import Inform, Status
from ..problem import Problem, trusted_problem
from .calls import line_sinks
from .corrected_history import ARRAYS, CorrectedHistory, Records
from .diagnosis import failure
from .history_file import HistoryFile
from .reduction import Reduction
from .state import Arrays, State

# gfortran lets only one unit at a time have a file open.
_reading_a_file = threading.Lock()
# Bounds meet if they cross by at most the first share of 1 + their size, and the second number.
# The engine allows a row as much: see LEAST_MISS and LARGEST_HAIR in tolerances.F90.
_HAIR, _LARGEST_HAIR = 1e-6, 1e-3


class CorrectedReduction(Reduction):
    def _mended(self, arrays: dict[str, NDArray[Any]]) -> dict[str, NDArray[Any]]:
        for lower_name, upper_name in (("x_l", "x_u"), ("c_l", "c_u")):
            lower, upper = arrays[lower_name], arrays[upper_name]
            if not np.count_nonzero(lower > upper):
                continue
            hair = np.minimum(_HAIR * (1 + np.abs(lower)), _LARGEST_HAIR)
            with np.errstate(invalid="ignore"):
                meet, middle = (upper < lower) & (lower - upper <= hair), (lower + upper) / 2
            arrays[lower_name] = np.where(meet, middle, lower)
            arrays[upper_name] = np.where(meet, middle, upper)
        return arrays

    def _keeps(self, file: HistoryFile) -> bool:
        state = self.state
        is_on_file: bool = state.read(state.library.is_on_file)
        if is_on_file:
            file.finish(state.control)
        return is_on_file

    def whole_state(self) -> State:
        """The state itself, or a copy with the history read in if that is in a file."""
        if not self._file:
            return self.state
        copy = self.state.copy()
        self._file.check()
        with _reading_a_file:
            status = Status(copy.read(copy.library.load_history, os.fsencode(self._file.path)))
        if status < 0:
            raise failure(status, self._file.path, RestoreError)
        return copy

    def restore(self, given: Arrays, restored: Arrays) -> Inform:
        state = self.whole_state()
        return state.restore(given, restored, line_sinks(state.control, self._log))

    def restore_certificate(self, given: Arrays, restored: Arrays) -> None:
        _require_success(self.whole_state().map(self.state.library.map_back, given, restored))

    def advance(self, original: Problem, x: Vector, y: Vector, statuses: Any = None) -> None:
        library = self.state.library
        basis = library.ffi.NULL if statuses is None else library.ffi.from_buffer(statuses)
        _require_success(
            self.whole_state().map(lambda *at: library.advance(*at, basis), {"x": x, "y": y})
        )

    def replay(self, problem: Problem, reduced: Problem) -> Problem | Status:
        """`reduced` with the costs and bounds that follow from `problem`'s, or else a status."""
        state, n, m = self.state, reduced.n, reduced.m
        given, new = self._structs
        buffer, block = state.library.ffi.from_buffer, np.empty(3 * n + 2 * m)
        g, x_l, x_u = block[:n], block[n : 2 * n], block[2 * n : 3 * n]
        c_l, c_u = block[3 * n : 3 * n + m], block[3 * n + m :]
        new.g, new.x_l, new.x_u, new.c_l, new.c_u = map(buffer, (g, x_l, x_u, c_l, c_u))
        vectors = problem.g, problem.x_l, problem.x_u, problem.c_l, problem.c_u
        given.f, given.g, given.x_l, given.x_u, given.c_l, given.c_u = (
            problem.f,
            *map(buffer, vectors),
        )
        if status := state.read(state.library.replay, given, new):
            return Status(status)
        return trusted_problem(vars(reduced), f=new.f, g=g, x_l=x_l, x_u=x_u, c_l=c_l, c_u=c_u)

    def rewrite(self, rows: NDArray[np.float64]) -> bool:
        """Write new rows, dense and by columns, in the variables that stay, if that can be done."""
        library = self.state.library
        return bool(self.state.read(library.rewrite, len(rows), library.ffi.from_buffer(rows.T)))

    def origin(self, n: int) -> Vector:
        """The original's variables where all those of the reduced problem are 0."""
        library, x = self.state.library, np.empty(n)
        self.state.read(library.origin, library.ffi.from_buffer(x))
        return x

    @cached_property
    def _structs(self) -> tuple[Any, Any]:
        return self.state.library.ffi.new("problem"), self.state.library.ffi.new("problem")

    def history(self, original: Problem) -> CorrectedHistory:
        return CorrectedHistory(original, Records.of(self.whole_state()))

    @cached_property
    def is_folded(self) -> bool:
        if not self.state.control.symmetry_freq:
            return False
        state, no_lists = self.whole_state(), np.zeros(0)
        records = Records.from_arrays(state.library, state.get(ARRAYS[0]), no_lists, no_lists)
        return bool(records.where(lambda kind: not kind.keeps_basis).size)

    def proof(self, size: int) -> Vector | None:
        library = self.state.library
        address = self.state.read(library.certificate)
        return np.frombuffer(library.ffi.buffer(address, 8 * size)).copy() if address else None


def _require_success(status: Status) -> None:
    if status < 0:
        raise RestoreError(status.meaning, Inform(status, status.meaning))
