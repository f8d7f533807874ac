"""A problem presolved by our own engine."""

from __future__ import annotations

import os
import threading

import numpy as np

from .._base.arrays import Vector
from ..errors import RestoreError
from ..inform import Inform, Status
from ..problem import Problem
from .calls import line_sinks
from .corrected_history import CorrectedHistory, Records
from .diagnosis import failure
from .history_file import HistoryFile
from .reduction import Reduction
from .state import Arrays, State

# gfortran lets only one unit at a time have a file open.
_reading_a_file = threading.Lock()


class CorrectedReduction(Reduction):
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

    def advance(self, original: Problem, x: Vector, y: Vector) -> None:
        _require_success(self.whole_state().map(self.state.library.advance, {"x": x, "y": y}))

    def history(self, original: Problem) -> CorrectedHistory:
        return CorrectedHistory(original, Records.of(self.whole_state()))

    def proof(self, size: int) -> Vector | None:
        library = self.state.library
        address = self.state.read(library.certificate)
        return np.frombuffer(library.ffi.buffer(address, 8 * size)).copy() if address else None


def _require_success(status: Status) -> None:
    if status < 0:
        raise RestoreError(status.meaning, Inform(status, status.meaning))
