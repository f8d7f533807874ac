"""Arrays that grow as a file is read."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray


class Growing:
    """Arrays of one length. Their names are only for the reader of the code."""

    def __init__(self, **types: DTypeLike) -> None:
        self._types = list(types.values())
        # A bytearray grows in place, where joining parts would need the memory twice.
        self._buffers = [bytearray() for _ in types]
        self.size = 0

    def add(self, *parts: NDArray[Any]) -> None:
        for buffer, part, dtype in zip(self._buffers, parts, self._types, strict=True):
            buffer.extend(np.ascontiguousarray(part, dtype).data)
        self.size += parts[0].size

    def arrays(self) -> list[NDArray[Any]]:
        """Hand the arrays over, and keep nothing."""
        buffers, self._buffers = self._buffers, []
        return [np.frombuffer(*pair) for pair in zip(buffers, self._types, strict=True)]
