"""What became of each row and column."""

from __future__ import annotations

import difflib
import operator
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._native.reduction import History


@dataclass(frozen=True)
class Fate:
    """What became of a row or column. `reduced_index` is None if it was removed.

    `reason` is the start of `description` that all with a like fate share.
    """

    index: int
    name: str | None
    reduced_index: int | None
    description: str
    reason: str = ""

    def __str__(self) -> str:
        return self.description


class Fates:
    """Look up the fate of any one of the rows, or of the columns."""

    def __init__(
        self,
        history: History,
        axis: str,
        size: int,
        names: Sequence[str] | None,
        kept: NDArray[Any],
    ) -> None:
        self._history, self._axis, self._names = history, axis, names or ()
        self._position = np.full(size, -1)
        self._position[kept] = np.arange(kept.size)

    @cached_property
    def _by_name(self) -> dict[str, int]:
        return {name: index for index, name in reversed(list(enumerate(self._names)))}

    def of(self, key: str | int) -> Fate:
        index = self._index_of(key)
        name = self._names[index] if self._names else None
        position = int(self._position[index])
        if position < 0:
            reason, detail = self._history.removal(self._axis, index)
            return Fate(index, name, None, reason + detail, reason)
        return Fate(index, name, position, f"kept as {self._axis} {position}", "kept")

    def _index_of(self, key: str | int) -> int:
        size = self._position.size
        if not isinstance(key, str):
            if not -size <= operator.index(key) < size:
                raise IndexError(f"there is no {self._axis} {key}: the problem has {size}")
            return operator.index(key) % size
        if key not in self._by_name:
            near = difflib.get_close_matches(key, self._names[:10_000], 1)
            hint = f"; the nearest is {near[0]!r}" if near else ""
            raise KeyError(f"no {self._axis} is named {key!r}{hint}")
        return self._by_name[key]


# The kinds that the first release counted, each with the starts of the finer kinds that it covers.
_WIDER_KINDS = {
    "constraint removed": (
        "constraint removed as",
        "constraint removed with",
        "constraint turned into a bound",
        "constraint merged",
        "equality removed",
        # Each of these takes a constraint with it.
        "variable substituted out",
        "variable replaced",
    ),
    "bound on a constraint changed": (
        "redundant bound on a constraint",
        "constraint made an equality",
    ),
    "bound on a variable changed": (
        "redundant bound on a variable",
        "constraint turned into a bound",
        "variable replaced",
    ),
    "variable substituted out": ("variable substituted out", "variable replaced"),
    "variable fixed": ("variable fixed",),
}


class Counts(dict[str, int]):
    """The transformations of each kind. It lists each once, but also answers for a wider kind."""

    def __missing__(self, kind: str) -> int:
        starts = _WIDER_KINDS.get(kind, ())
        if total := sum(count for finer, count in self.items() if finer.startswith(starts)):
            return total
        raise KeyError(kind)

    def get(self, kind: str, default: Any = None, /) -> Any:
        if kind in _WIDER_KINDS.get(kind, ()):  # it is a kind of its own too, which may be absent
            return super().get(kind, default)
        try:
            return self[kind]
        except KeyError:
            return default

    def __contains__(self, kind: Any) -> bool:
        return self.get(kind) is not None
