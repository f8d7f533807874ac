"""Archives of presolved problems. docs/archives.md describes the format."""

from __future__ import annotations

import io
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from .._base.arrays import trusted_matrix
from .._base.files import FilePath, write_whole
from .._native.library import load_library
from .._native.reduction import Reduction
from .._native.state import State
from ..choices import PrintLevel
from ..components import checked_inputs
from ..control import Control
from ..errors import DualInfeasible, InvalidArchive, PresolveError
from ..inform import Inform, Status
from ..presolved import Presolved
from ..problem import Problem
from .checks import require
from .container import pack, unpack
from .layout import Parts, Shape
from .native import check_parts, put_together, take_apart

_VECTORS = ("g", "c_l", "c_u", "x_l", "x_u")
_DETAILS = ("f", "maximize", "name", "row_names", "column_names")
_CSR = ("data", "indices", "indptr")
_DUAL_BOUNDS = ("y_l", "y_u", "z_l", "z_u")
# These belong to the job that presolved, not to the one that restores.
_LOCAL_CONTROLS = {
    "print_level": PrintLevel.SILENT,
    "transf_buffer_size": None,
    "transf_file_name": None,
}


def load(path: FilePath) -> Presolved:
    """The presolved problem that `Presolved.save` wrote."""
    with open(path, "rb") as stream:
        try:
            return _read(stream)
        except InvalidArchive as error:
            raise InvalidArchive(f"{path}: {error}") from None


def save(presolved: Presolved, path: FilePath) -> None:
    pieces = _pieces(presolved)
    with write_whole(path) as stream:
        stream.writelines(pieces)


def to_bytes(presolved: Presolved) -> bytes:
    return b"".join(_pieces(presolved))


def from_bytes(data: bytes) -> Presolved:
    """Pickles call this by name, so it must stay here."""
    return _read(io.BytesIO(data))


def _pieces(presolved: Presolved) -> Iterator[bytes]:
    original = presolved._original
    with presolved._reduction.whole_state() as state:
        shape, parts = take_apart(state)
        try:
            check_parts(state, shape, parts)
        except InvalidArchive as error:
            raise PresolveError(f"the {presolved.engine} engine left an unsound state") from error
    header = {
        "engine": presolved.engine,
        "dtype": presolved.dtype.name,
        "index_dtype": presolved.index_dtype.name,
        "control": vars(presolved.control) | _LOCAL_CONTROLS,
        "status": presolved.inform.status,
        "nbr_transforms": presolved.inform.nbr_transforms,
        "shape": shape._asdict(),
        "problem": {name: getattr(original, name) for name in _DETAILS},
    }
    arrays = {f"problem/{name}": getattr(original, name) for name in _VECTORS}
    arrays |= {f"{m}/{part}": getattr(getattr(original, m), part) for m in "AH" for part in _CSR}
    arrays |= {f"input/{k}": v for k, v in presolved._inputs.items() if k in _DUAL_BOUNDS}
    arrays |= {f"state/{name}": values for name, values in parts.items()}
    return pack(header, arrays)


def _read(stream: BinaryIO) -> Presolved:
    header, arrays = unpack(stream)
    try:
        return _rebuild(header, arrays)
    except InvalidArchive:
        raise
    except KeyError as error:
        raise InvalidArchive(f"the archive is damaged: {error} is missing") from None
    except (ValueError, TypeError, AttributeError, OverflowError, DualInfeasible) as error:
        raise InvalidArchive(f"the archive is damaged: {error}") from None


def _rebuild(header: dict[str, Any], arrays: Parts) -> Presolved:
    shape = Shape(**header["shape"])
    status, transformations = header["status"], header["nbr_transforms"]
    numbers = (*shape, status, transformations)
    require(all(type(k) is int and k >= 0 for k in numbers), "the header", "has a bad number")
    require(status <= 1 and transformations <= shape.records, "the header", "has a bad status")
    original = _problem(header["problem"], arrays, shape)
    inputs: Any = _folder(arrays, "input")
    _, dual_bounds = checked_inputs(original, inputs)

    library = load_library(str(header["dtype"]), str(header["index_dtype"]), str(header["engine"]))
    state = State(library, Control(**header["control"] | _LOCAL_CONTROLS))
    put_together(state, shape, _folder(arrays, "state"), transformations)
    inform = Inform(Status(status), Status(status).meaning, transformations)
    presolved = Presolved(original, Reduction(state), inform, dual_bounds)
    replace(presolved.reduced)  # raises if a value is not finite
    return presolved


def _problem(details: dict[str, Any], arrays: Parts, shape: Shape) -> Problem:
    parts: dict[str, Any] = {name: arrays[f"problem/{name}"] for name in _VECTORS}
    for name, rows in (("A", shape.m), ("H", shape.n)):
        data, indices, indptr = (arrays[f"{name}/{part}"] for part in _CSR)
        require(indices.dtype.kind == indptr.dtype.kind == "i", name, "has real indices")
        parts[name] = trusted_matrix(data, indices, indptr, (rows, shape.n))
    problem = Problem(**parts, **{name: details[name] for name in _DETAILS})
    lower_triangle = (problem.H.nnz + int(np.count_nonzero(problem.H.diagonal()))) // 2
    require((problem.A.nnz, lower_triangle) == shape[2:4], "the problem", "has other sizes")
    return problem


def _folder(arrays: Parts, folder: str) -> dict[str, NDArray[Any]]:
    prefix = f"{folder}/"
    return {name.removeprefix(prefix): a for name, a in arrays.items() if name.startswith(prefix)}
