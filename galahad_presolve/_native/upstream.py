"""A problem presolved by GALAHAD as released."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base.arrays import Vector
from ..inform import Inform
from ..problem import Problem
from .calls import line_sinks
from .history_file import HistoryFile
from .reduction import Reduction
from .state import Arrays, State
from .upstream_history import COLUMNS, UpstreamHistory
from .upstream_records import UPSTREAM_KINDS


class UpstreamReduction(Reduction):
    lacks = "the upstream engine"
    clears_inactive = True

    def _keeps(self, file: HistoryFile) -> bool:
        state = self.state
        records = state.scalar("ts")
        if not records:
            return False
        file.finish(state.control, (records + 1) * self._record_type.itemsize)
        if not state.keeps_history_on_disk:
            self._read_into(state, file)
        return state.keeps_history_on_disk

    @property
    def _record_type(self) -> np.dtype[Any]:
        integer, real = self.state.library.index_dtype, self.state.library.dtype
        columns = zip(COLUMNS, (integer, integer, integer, real), strict=True)
        return np.dtype([*columns, ("pad", real)])

    def _read_into(self, state: State, file: HistoryFile) -> None:
        records, record = state.scalar("ts"), self._record_type
        data = file.read((records + 2) * record.itemsize)
        # The first record is GALAHAD's header.
        history = np.frombuffer(data, record, records, record.itemsize)
        for name in COLUMNS:
            state.put(name, history[name])
        state.put("tm", records)
        state.put("ts", 0)

    def whole_state(self) -> State:
        """A copy of the state with all of its history in memory. The caller closes it."""
        copy = self.state.copy()
        # With no entries in A, GALAHAD spoils the rows' starts, and restore would read far outside.
        if not copy.scalar("a_ne_original"):
            copy.put("a_ptr", np.ones_like(copy.get("a_ptr")))
        if self._file:
            self._read_into(copy, self._file)
        return copy

    def restore(self, given: Arrays, restored: Arrays) -> Inform:
        with self.whole_state() as state:
            return state.restore(given, restored, line_sinks(state.control, self._log))

    def advance(self, original: Problem, x: Vector, y: Vector, statuses: Any = None) -> None:
        history = self.history(original)
        history.advance_x(x)
        history.advance_y(y)

    def history(self, original: Problem) -> UpstreamHistory:
        state = self.whole_state() if self._file else self.state
        columns = [state.get(name, state.scalar("tm")) for name in COLUMNS]
        return UpstreamHistory(original, UPSTREAM_KINDS, columns)
