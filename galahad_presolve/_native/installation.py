"""What this installation holds."""

from __future__ import annotations

import importlib.metadata
import itertools
import os
import platform
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from .._base.system.files import PROGRAM_SUFFIX
from ..errors import PresolveError
from .library import ENGINES, load_library
from .loader import library_folder, library_path

GALAHAD_VERSION = "5.5.3"

_PRECISIONS = {"float32": "single", "float64": "double"}
_REQUIRED = ("numpy", "scipy", "cffi", "click", "highspy", "piqp")
_OPTIONAL = (
    "clarabel",
    "osqp",
    "scs",
    "cvxpy",
    "linopy",
    "pyomo",
    "qpsolvers",
    "matplotlib",
    "mpi4py",
)


def variant_name(dtype: DTypeLike, index_dtype: DTypeLike) -> str:
    return f"{_PRECISIONS[np.dtype(dtype).name]}_{8 * np.dtype(index_dtype).itemsize}"


def reference_program(dtype: DTypeLike, index_dtype: DTypeLike) -> Path:
    return library_folder() / f"reference_{variant_name(dtype, index_dtype)}{PROGRAM_SUFFIX}"


def describe_installation() -> dict[str, Any]:
    """Versions, and "ok" or the fault of each library and reference program."""
    variants: dict[str, dict[str, str]] = {}
    for variant in itertools.product(_PRECISIONS, ("int32", "int64")):
        states = {engine: _library_state(*variant, engine) for engine in ENGINES}
        states["reference"] = _program_state(reference_program(*variant))
        variants[variant_name(*variant)] = states
    return {
        "galahad": GALAHAD_VERSION,
        "python": platform.python_version(),
        "platform": platform.platform(),
        "library_folder": str(library_folder()),
        "variants": variants,
        "packages": {name: _version(name) for name in (*_REQUIRED, *_OPTIONAL)},
    }


def _library_state(dtype: str, index_dtype: str, engine: str) -> str:
    try:
        load_library(dtype, index_dtype, engine)
    except PresolveError as error:
        exists = library_path(f"{engine}_{variant_name(dtype, index_dtype)}").exists()
        return f"cannot load ({error.__cause__})" if exists else "missing"
    return "ok"


def _program_state(path: Path) -> str:
    if not path.is_file():
        return "missing"
    return "ok" if os.access(path, os.X_OK) else "not executable"


def _version(package: str) -> str | None:
    try:
        return importlib.metadata.version(package)
    except importlib.metadata.PackageNotFoundError:
        return None
