"""Load the library of native/text, which splits, parses and prints text."""

from __future__ import annotations

import threading
from functools import cache
from typing import Any

from .loader import load

_loading = threading.Lock()
_load_once = cache(load)


@cache
def text_library() -> tuple[Any, Any]:
    """cffi's types, and the library's functions and constants."""
    with _loading:  # the types of one load do not fit the functions of another
        return _load_once("text")


def check(status: int) -> None:
    _, library = text_library()
    if status == library.TEXT_NO_MEMORY:
        raise MemoryError("there is no room for more names")
    if status == library.TEXT_OUT_OF_RANGE:
        raise IndexError("there is no such word")


def owned(pointer: Any, free: Any) -> Any:
    """A new object of the library's, freed with its last reference."""
    if not pointer:
        raise MemoryError
    return text_library()[0].gc(pointer, free)
