"""Load a compiled library, with the declarations that the build parsed from its C header."""

from __future__ import annotations

import ctypes
import os
import re
from pathlib import Path
from typing import Any

from .._base.system.files import LIBRARY_SUFFIX
from ..errors import PresolveError

_CHECKOUT = Path(__file__).parents[2]


def library_folder() -> Path:
    """Where the libraries and the reference programs are."""
    return Path(os.environ.get("GALAHAD_PRESOLVE_LIBRARY_DIR") or Path(__file__).parent / "lib")


def library_path(name: str) -> Path:
    return library_folder() / f"libgalahad_presolve_{name}{LIBRARY_SUFFIX}"


def load(name: str) -> tuple[Any, Any]:
    """cffi's types, and the library's functions and constants."""
    path = library_path(name)
    try:
        if not path.exists():
            raise OSError("there is no such file")
        ffi = _declarations(path.with_suffix(".cffi"))
        # At exit, cffi would unload it before the finalisers that call it. ctypes never unloads.
        ctypes.CDLL(str(path.absolute()))
        return ffi, ffi.dlopen(str(path.absolute()))
    except OSError as error:
        raise PresolveError(
            f"cannot load {path}: {error}. In a checkout, run ./build_galahad.sh"
        ) from error


def _declarations(path: Path) -> Any:
    """The file is Python source that native/declare.py wrote."""
    found: dict[str, Any] = {}
    try:
        exec(path.read_bytes(), found)
        ffi, header, built_from = found["ffi"], _CHECKOUT / found["header_name"], found["header"]
    except (FileNotFoundError, SyntaxError, ValueError, KeyError):
        raise OSError(f"its declarations, {path.name}, are missing or damaged") from None
    # Only a checkout has the header. A library that is older than it would misread its arguments.
    current = header.read_text(encoding="utf-8") if header.is_file() else built_from
    if current != built_from and _tokens(current) != _tokens(built_from):
        raise OSError(f"{found['header_name']} has changed since it was built")
    return ffi


def _tokens(header: str) -> list[str]:
    return re.findall(r"\w+|\S", re.sub(r"/\*.*?\*/", " ", header, flags=re.S))
