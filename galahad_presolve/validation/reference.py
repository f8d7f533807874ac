"""Drive the Fortran reference program. None of this shares code with the wrapper."""

from __future__ import annotations

import struct
import subprocess
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import ArrayLike, DTypeLike

from .._native.installation import reference_program
from ..control import FIELDS, Control
from ..errors import PresolveError
from ..problem import Problem
from .memory import environment_with_memory
from .outputs import TOO_SLOW, Outputs, describe_exit

_RECORD_HEADER = struct.Struct("=16sq")


class Reference:
    """The reference program of one variant, set up for one problem in a scratch folder."""

    def __init__(
        self, problem: Problem, control: Control, dtype: DTypeLike, index_dtype: DTypeLike
    ) -> None:
        self._program = reference_program(dtype, index_dtype).absolute()
        if not self._program.is_file():
            raise PresolveError(
                f"{self._program} is missing. In a checkout, run ./build_galahad.sh"
            )
        self._problem = problem
        self._dtype: np.dtype[Any] = np.dtype(dtype)
        self._control = control.resolved(dtype, "upstream")

    def run(
        self, point: Outputs | None, *, memory: int, timeout: float
    ) -> tuple[Outputs, str | None]:
        """Presolve, and restore `point`. Returns the outputs, and the cause of any crash."""
        with tempfile.TemporaryDirectory(prefix="galahad-reference-") as name:
            folder = Path(name)
            (folder / "controls").write_text(_namelist(self._control, self._dtype))
            _write_records(folder / "problem", _problem_records(self._problem))
            command = [str(self._program), "presolve", "controls", "problem", "result"]
            if point is not None:
                _write_records(folder / "point", point)
                command.append("point")
            try:
                finished = subprocess.run(
                    command,
                    cwd=folder,
                    env=environment_with_memory(memory),
                    stdin=subprocess.DEVNULL,
                    capture_output=True,
                    timeout=timeout,
                )
                crash = describe_exit(finished.returncode, finished.stderr.decode(errors="replace"))
            except subprocess.TimeoutExpired:
                crash = TOO_SLOW
            outputs = self._in_our_conventions(_read_records(folder / "result"))
        restore_is_owed = point is not None and "restore_status" not in outputs
        if crash is None and "status" not in outputs:
            crash = "it stopped inside PRESOLVE_apply"
        elif crash is None and restore_is_owed and _fits(point, outputs):
            crash = "it stopped inside PRESOLVE_restore"
        return outputs, crash

    def _in_our_conventions(self, records: Outputs) -> Outputs:
        infinity = float(self._dtype.type(self._control.infinity))
        outputs = {}
        for name, values in records.items():
            if name.endswith(("_l", "_u")):
                infinite = np.abs(values) >= infinity
                outputs[name] = np.where(infinite, np.copysign(np.inf, values), values)
            elif name.endswith(("_ptr", "_col")):
                outputs[name] = values - 1
            elif name in ("X_status", "C_status"):
                # Once permuted, a status is the new position of its column or row.
                label, kept = ("column_map", 0) if name == "X_status" else ("row_map", 1)
                order = np.argsort(values, kind="stable")
                outputs[label] = order[: int(records["size"][kept])].astype(np.float64)
            elif name not in ("restored_y", "restored_z"):
                outputs[name] = values
            elif self._control.dual_transformations:
                outputs[name] = 0.0 - values if self._problem.maximize else values
        return outputs


def _fits(point: Outputs | None, outputs: Outputs) -> bool:
    size = list(outputs.get("size", []))
    return point is not None and size == [point["x"].size, point["c"].size]


def _namelist(control: Control, dtype: np.dtype[Any]) -> str:
    lines = ["&controls"]
    for name in FIELDS:
        value = getattr(control, name)
        if isinstance(value, bool):
            lines.append(f"control%{name} = {'T' if value else 'F'}")
        elif isinstance(value, int):
            lines.append(f"control%{name} = {int(value)}")
        elif isinstance(value, float):
            # Rounded here, since rounding the decimal straight to single could end elsewhere.
            lines.append(f"control%{name} = {float(dtype.type(value))!r}")
    return "\n".join([*lines, "/", ""])


def _problem_records(problem: Problem) -> dict[str, ArrayLike]:
    sense = -1.0 if problem.maximize else 1.0
    records: dict[str, ArrayLike] = {
        "f": sense * problem.f,
        "g": sense * problem.g,
        "x_l": problem.x_l,
        "x_u": problem.x_u,
        "c_l": problem.c_l,
        "c_u": problem.c_u,
    }
    for name, matrix in (("A", problem.A), ("H", sense * sp.tril(problem.H))):
        rows = sp.csr_array(matrix, copy=True)
        rows.sum_duplicates()
        rows.eliminate_zeros()
        records[f"{name}_ptr"] = rows.indptr + 1.0
        records[f"{name}_col"] = rows.indices + 1.0
        records[f"{name}_val"] = rows.data
    return records


def _write_records(path: Path, records: Mapping[str, ArrayLike]) -> None:
    with path.open("wb") as stream:
        for name, values in records.items():
            array = np.asarray(values, np.float64)
            stream.write(_RECORD_HEADER.pack(name.ljust(16).encode(), array.size))
            stream.write(array.tobytes())


def _read_records(path: Path) -> Outputs:
    """The records that are whole: a crash may have cut the file short."""
    data = path.read_bytes() if path.exists() else b""
    records, end = {}, 0
    while (start := end + _RECORD_HEADER.size) <= len(data):
        name, count = _RECORD_HEADER.unpack_from(data, end)
        if count < 0 or (end := start + 8 * count) > len(data):
            break
        records[name.decode(errors="replace").strip()] = np.frombuffer(data, float, count, start)
    return records
