"""A conflict as the modelling tools return it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeAlias

from ..conflict import Cause
from ..formats.conflict import Entry, grouped

Locate: TypeAlias = Callable[[Cause], tuple[str, Mapping[Any, Any]]]


class Causes(list[Cause]):
    """A list of a conflict's members. It prints them by component, the smallest group first.

    `locate` gives the name of a member's component, and its coordinate in each dimension.
    """

    def __init__(self, causes: Iterable[Cause], locate: Locate) -> None:
        super().__init__(causes)
        self._locate = locate

    def __str__(self) -> str:
        return grouped([Entry(cause.kind, *self._locate(cause), cause.side) for cause in self])
