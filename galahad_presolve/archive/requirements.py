"""How a check of an archive's contents fails."""

from __future__ import annotations

from typing import Any

from numpy.typing import NDArray

from ..errors import InvalidArchive


def require(condition: object, name: str, rule: str) -> None:
    if not condition:
        raise InvalidArchive(f"the archive is damaged: {name} {rule}")


def require_within(values: NDArray[Any], name: str, highest: int, lowest: int = 1) -> None:
    fits = not values.size or (values.min() >= lowest and values.max() <= highest)
    require(fits, name, "has an index out of range")


def require_matrix(parts: Any, ptr: str, col: str, entries: int, columns: int) -> None:
    """Compressed rows, with indices from 1."""
    starts = parts[ptr]
    in_order = (starts[1:] >= starts[:-1]).all()
    require(starts[0] == 1 and starts[-1] == entries + 1 and in_order, ptr, "is out of order")
    require_within(parts[col][:entries], col, columns)
