"""Find and load the library of one engine and variant."""

from __future__ import annotations

import os
import threading
from contextlib import AbstractContextManager, nullcontext
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from ..errors import InvalidControl, PresolveError
from .declarations import declarations

ENGINES = ("corrected", "upstream")
_PRECISIONS = {"float32": "single", "float64": "double"}
_WIDTHS = {"int32": "32", "int64": "64"}

_loading = threading.Lock()


def library_folder() -> Path:
    """Where the libraries and the reference programs are."""
    return Path(os.environ.get("GALAHAD_PRESOLVE_LIBRARY_DIR") or Path(__file__).parent / "lib")


class Library:
    """The functions of one library, under the same names in every variant."""

    def __init__(self, engine: str, real: str, integer: str) -> None:
        import cffi

        self.engine = engine
        self.dtype = np.dtype(real)
        self.index_dtype = np.dtype(integer)
        # GALAHAD stores positions from 1, and one past the last.
        self.largest_size = int(np.iinfo(integer).max) - 2
        self.path = library_folder() / (
            f"libgalahad_presolve_{engine}_{_PRECISIONS[real]}_{_WIDTHS[integer]}.so"
        )
        # GALAHAD as released keeps a problem's tolerances in module variables.
        self.exclusive: AbstractContextManager[object] = (
            threading.Lock() if engine == "upstream" else nullcontext()
        )
        suffix = ("_s" if real == "float32" else "") + ("_64" if integer == "int64" else "")
        self.ffi: Any = cffi.FFI()
        self.ffi.cdef(
            declarations("float" if real == "float32" else "double", f"{integer}_t", suffix)
        )
        try:
            self._functions = functions = self.ffi.dlopen(str(self.path))
            self.initialize = getattr(functions, f"presolve_initialize{suffix}")
            self.read_specfile = getattr(functions, f"presolve_read_specfile{suffix}")
            self.terminate = getattr(functions, f"presolve_terminate{suffix}")
            self.apply = getattr(functions, f"presolve_ext_apply{suffix}")
            self.sizes = getattr(functions, f"presolve_ext_sizes{suffix}")
            self.export = getattr(functions, f"presolve_ext_export{suffix}")
            self.copy = getattr(functions, f"presolve_ext_copy{suffix}")
            self.restore = getattr(functions, f"presolve_ext_restore{suffix}")
            self.component = getattr(functions, f"presolve_ext_component{suffix}")
            if engine == "corrected":
                self.tune = getattr(functions, f"presolve_ext_tune{suffix}")
                self.restore_basis = getattr(functions, f"presolve_ext_restore_basis{suffix}")
                self.map_back = getattr(functions, f"presolve_ext_restore_certificate{suffix}")
                self.complete_basis = getattr(functions, f"presolve_ext_complete_basis{suffix}")
                self.describe_record = getattr(functions, f"presolve_ext_describe_record{suffix}")
                self.replay = getattr(functions, f"presolve_ext_replay{suffix}")
                self.advance = getattr(functions, f"presolve_ext_advance_basis{suffix}")
                self.load_history = getattr(functions, f"presolve_ext_load_history{suffix}")
                self.is_on_file = getattr(functions, f"presolve_ext_is_on_file{suffix}")
                self.certificate = getattr(functions, f"presolve_ext_certificate{suffix}")
                self.record_shapes = getattr(functions, f"presolve_ext_record_shapes{suffix}")
        except (OSError, AttributeError) as error:
            cause = error if self.path.exists() else "there is no such file"
            raise PresolveError(
                f"cannot load {self.path}: {cause}. In a checkout, run ./build_galahad.sh"
            ) from error
        # Parse each type now: cffi's parser takes a lock, which a finalizer must not wait for.
        for name in ("control", "inform", "problem", "options", "void **", "ipc_ *"):
            self.ffi.typeof(name)
        # glibc keeps freed memory up to twice the largest block that it has seen freed. Without
        # this, a small presolve spends a fifth of its time getting its pages back from the system.
        np.empty(16 << 20, np.uint8)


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
