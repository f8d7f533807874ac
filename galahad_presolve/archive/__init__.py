"""Archives of presolved problems. docs/archives.md describes the format."""

from __future__ import annotations

import io
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, BinaryIO

from numpy.typing import NDArray

from .._base.arrays import trusted_matrix
from .._base.files import FilePath, write_whole
from .._native.corrected import CorrectedReduction
from .._native.library import load_library
from .._native.state import State
from .._restoring.restorer import Restorer
from ..choices import PrintLevel
from ..components import checked_inputs
from ..control import OWN_FIELDS, Control
from ..errors import DualInfeasible, InvalidArchive
from ..inform import Inform, Status
from ..presolved import Presolved, restorer_of
from ..problem import Problem
from . import format1, format2
from .container import pack, unpack
from .format1.layout import Parts
from .requirements import require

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
    pieces = _pieces(restorer_of(presolved))
    with write_whole(path) as stream:
        stream.writelines(pieces)


def to_bytes(presolved: Presolved) -> bytes:
    return b"".join(_pieces(restorer_of(presolved)))


def from_bytes(data: bytes) -> Presolved:
    """Pickles call this by name, so it must stay here."""
    return _read(io.BytesIO(data))


def _pieces(restorer: Restorer) -> Iterator[bytes]:
    original, reduction = restorer.original, restorer.reduction
    library = reduction.state.library
    header: dict[str, Any] = {
        "engine": library.engine,
        "dtype": library.dtype.name,
        "index_dtype": library.index_dtype.name,
        "control": vars(restorer.control) | _LOCAL_CONTROLS,
        "status": restorer.inform.status,
        "nbr_transforms": restorer.inform.nbr_transforms,
        "problem": {name: getattr(original, name) for name in _DETAILS},
    }
    arrays = {f"problem/{name}": getattr(original, name) for name in _VECTORS}
    arrays |= {f"{m}/{part}": getattr(getattr(original, m), part) for m in "AH" for part in _CSR}
    arrays |= {f"input/{k}": v for k, v in restorer.inputs.items() if k in _DUAL_BOUNDS}
    if isinstance(reduction, CorrectedReduction):
        parts = format2.take_apart(reduction)
        arrays |= {f"reduced/{name}": part for name, part in parts.items()}
        return pack(header, arrays, format2.version_of(parts))
    header["shape"], state = format1.take_apart(reduction)
    header["control"] = {k: v for k, v in header["control"].items() if k not in OWN_FIELDS}
    return pack(header, arrays | {f"state/{name}": a for name, a in state.items()}, 1)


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
    status, transformations = header["status"], header["nbr_transforms"]
    numbers = (status, transformations)
    require(all(type(k) is int and k >= 0 for k in numbers), "the header", "has a bad number")
    require(status <= 1, "the header", "has a bad status")
    original = _problem(header["problem"], arrays)
    inputs: Any = _folder(arrays, "input")
    _, dual_bounds = checked_inputs(original, inputs)

    library = load_library(str(header["dtype"]), str(header["index_dtype"]), str(header["engine"]))
    state = State(library, Control(**header["control"] | _LOCAL_CONTROLS))
    inform = Inform(Status(status), Status(status).meaning, transformations)
    if header["version"] == 1:
        parts = _folder(arrays, "state")
        reduction = format1.put_together(state, original, header["shape"], parts, transformations)
        presolved = Presolved(Restorer(original, reduction, inform, dual_bounds))
        replace(presolved.reduced)  # raises if a value is not finite
        return presolved
    require(library.engine == "corrected", "the header", "names an engine that needs format 1")
    reduction = format2.put_together(state, original, _folder(arrays, "reduced"), transformations)
    return Presolved(Restorer(original, reduction, inform, dual_bounds))


def _problem(details: dict[str, Any], arrays: Parts) -> Problem:
    parts: dict[str, Any] = {name: arrays[f"problem/{name}"] for name in _VECTORS}
    m, n = parts["c_l"].size, parts["g"].size
    for name, rows in (("A", m), ("H", n)):
        data, indices, indptr = (arrays[f"{name}/{part}"] for part in _CSR)
        require(indices.dtype.kind == indptr.dtype.kind == "i", name, "has real indices")
        parts[name] = trusted_matrix(data, indices, indptr, (rows, n))
    return Problem(**parts, **{name: details[name] for name in _DETAILS})


def _folder(arrays: Parts, folder: str) -> dict[str, NDArray[Any]]:
    prefix = f"{folder}/"
    return {name.removeprefix(prefix): a for name, a in arrays.items() if name.startswith(prefix)}
