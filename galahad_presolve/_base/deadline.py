"""A time limit that several steps draw on."""

from __future__ import annotations

import math
from time import perf_counter


class Deadline:
    """So many seconds from now, or never."""

    def __init__(self, seconds: float | None) -> None:
        self._end = math.inf if seconds is None else perf_counter() + seconds

    @property
    def passed(self) -> bool:
        return perf_counter() >= self._end

    @property
    def left(self) -> float | None:
        """Seconds left, or None without a limit. Never 0, which some solvers read as no limit."""
        return None if self._end == math.inf else max(self._end - perf_counter(), 1e-9)
