"""Find and load the library of one engine and variant."""

from __future__ import annotations

import threading
from contextlib import AbstractContextManager, nullcontext
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from ..errors import InvalidControl
from .loader import library_path, load

ENGINES = ("corrected", "upstream")
_PRECISIONS = {"float32": "single", "float64": "double"}
_WIDTHS = {"int32": "32", "int64": "64"}

_loading = threading.Lock()


class Library:
    """The functions of one library, under the same names in every variant.

    `library.NAME` is the function that native/interface/presolve_ext.h calls PRESOLVE_EXT(NAME).
    """

    def __init__(self, engine: str, real: str, integer: str) -> None:
        self.engine = engine
        self.dtype = np.dtype(real)
        self.index_dtype = np.dtype(integer)
        # GALAHAD stores positions from 1, and one past the last.
        self.largest_size = int(np.iinfo(integer).max) - 2
        name = f"{engine}_{_PRECISIONS[real]}_{_WIDTHS[integer]}"
        self.path = library_path(name)
        # GALAHAD as released keeps a problem's tolerances in module variables.
        self.exclusive: AbstractContextManager[object] = (
            threading.Lock() if engine == "upstream" else nullcontext()
        )
        suffix = ("_s" if real == "float32" else "") + ("_64" if integer == "int64" else "")
        self.ffi, self.functions = load(name)
        self._suffix = suffix
        self.initialize = getattr(self.functions, f"presolve_initialize{suffix}")
        self.read_specfile = getattr(self.functions, f"presolve_read_specfile{suffix}")
        self.terminate = getattr(self.functions, f"presolve_terminate{suffix}")
        if engine == "corrected":
            self.map_back = self.restore_certificate
            self.advance = self.advance_basis
        # glibc keeps freed memory up to twice the largest block that it has seen freed. Without
        # this, a small presolve spends a fifth of its time getting its pages back from the system.
        np.empty(16 << 20, np.uint8)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        function = getattr(self.functions, f"presolve_ext_{name}{self._suffix}")
        setattr(self, name, function)
        return function


_library = cache(Library)
_by_arguments: dict[object, Library] = {}


def load_library(
    dtype: DTypeLike = np.float64, index_dtype: DTypeLike = np.int32, engine: str = "corrected"
) -> Library:
    """The library, loaded on first use."""
    try:
        return _by_arguments[dtype, index_dtype, engine]
    except (KeyError, TypeError):
        if engine not in ENGINES:
            raise InvalidControl(
                f"engine is {engine!r}, but must be {' or '.join(ENGINES)}"
            ) from None
    names = _type_name("dtype", dtype, _PRECISIONS), _type_name("index_dtype", index_dtype, _WIDTHS)
    with _loading:
        library = _by_arguments[dtype, index_dtype, engine] = _library(engine, *names)
    return library


def _type_name(argument: str, dtype: DTypeLike, allowed: dict[str, str]) -> str:
    try:
        name = np.dtype(dtype).name
    except (TypeError, ValueError):
        name = repr(dtype)
    if name not in allowed:
        raise InvalidControl(f"{argument} is {name}, but must be {' or '.join(allowed)}")
    return name
