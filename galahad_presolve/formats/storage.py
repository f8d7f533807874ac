"""The manual's storage schemes (section 2.1) and kinds of gradient."""

from __future__ import annotations

from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import ArrayLike, NDArray

from .._base.arrays import real_array
from ..errors import InvalidProblem
from ..inform import Inform, Status
from ..problem import Problem

_SCHEMES = {
    "A": ("DENSE", "COORDINATE", "SPARSE_BY_ROWS"),
    "H": ("DENSE", "COORDINATE", "SPARSE_BY_ROWS", "DIAGONAL", "ZERO"),
}


def from_storage(
    n: int,
    m: int,
    *,
    gradient_kind: int = -1,
    g: ArrayLike | None = None,
    A_type: str = "COORDINATE",
    A_val: ArrayLike | None = None,
    A_row: ArrayLike | None = None,
    A_col: ArrayLike | None = None,
    A_ptr: ArrayLike | None = None,
    H_type: str = "ZERO",
    H_val: ArrayLike | None = None,
    H_row: ArrayLike | None = None,
    H_col: ArrayLike | None = None,
    H_ptr: ArrayLike | None = None,
    f_indexing: bool = False,
    **others: Any,
) -> Problem:
    """A problem from arrays laid out as in the manual, with the lower triangle of H.

    Indices start at 1 with `f_indexing`. `gradient_kind` 0 or 1 makes every entry of g that
    value. The other keywords, such as the bounds and f, are those of `Problem`.
    """
    if n <= 0:
        raise _refusal(Status.WRONG_N, f"n is {n}, but must be positive")
    if m < 0:
        raise _refusal(Status.WRONG_M, f"m is {m}, but must not be negative")
    gradient = _values("g", np.full(n, gradient_kind) if gradient_kind in (0, 1) else g, n)
    if H_type.upper() == "ZERO" and H_val is not None and np.size(H_val):
        raise _refusal(Status.WRONG_HNE, "H_val is given, but H_type is ZERO")
    first = int(f_indexing)
    A = _matrix("A", A_type, (m, n), first, A_val, A_row, A_col, A_ptr) if m else None
    H = _matrix("H", H_type, (n, n), first, H_val, H_row, H_col, H_ptr)
    return Problem(gradient, A, H=H, **others)


def _matrix(
    name: str,
    scheme: str,
    shape: tuple[int, int],
    first: int,
    val: ArrayLike | None,
    row: ArrayLike | None,
    col: ArrayLike | None,
    ptr: ArrayLike | None,
) -> Any:
    m, n = shape
    if scheme.upper() not in _SCHEMES[name]:
        raise _refusal(
            Status[f"WRONG_{name}NE"],
            f"{name}_type is {scheme!r}, but must be one of {', '.join(_SCHEMES[name])}",
        )
    rows: NDArray[np.intp]
    columns: NDArray[np.intp]
    match scheme.upper():
        case "ZERO":
            return None
        case "DENSE" if name == "A":
            return _values("A_val", val, m * n).reshape(shape)
        case "DENSE":
            values = _values("H_val", val, n * (n + 1) // 2)
            rows, columns = np.tril_indices(n)
        case "DIAGONAL":
            values = _values("H_val", val, n)
            rows = columns = np.arange(n)
        case "COORDINATE":
            values = _values(f"{name}_val", val, None)
            rows = _indices(f"{name}_row", row, values.size, first, m)
            columns = _indices(f"{name}_col", col, values.size, first, n)
        case _:
            starts = _indices(f"{name}_ptr", ptr, m + 1, first, 2**53)
            if starts[0] or (np.diff(starts) < 0).any():
                raise InvalidProblem(f"{name}_ptr must start at {first} and never fall")
            values = _values(f"{name}_val", val, starts[-1])
            rows = np.repeat(np.arange(m), np.diff(starts))
            columns = _indices(f"{name}_col", col, values.size, first, n)
    if name == "H" and (columns > rows).any():
        at = np.argmax(columns > rows)
        raise _refusal(Status.H_MISSPECIFIED, f"H_col[{at}] lies above the diagonal")
    return sp.coo_array((values, (rows, columns)), shape)


def _values(name: str, values: ArrayLike | None, length: int | None) -> NDArray[np.float64]:
    symbol = name.replace("_", "").upper()
    if values is None:
        raise _refusal(Status[f"{symbol}_NOT_ALLOCATED"], f"{name} is missing")
    array = real_array(name, values)
    expected = (array.size if length is None else int(length),)
    if array.shape != expected:
        raise _refusal(
            Status[f"WRONG_{symbol}_DIMENSION"],
            f"{name} has shape {array.shape}, but {expected} is needed",
        )
    return array


def _indices(
    name: str, values: ArrayLike | None, length: int, first: int, count: int
) -> NDArray[np.intp]:
    indices = _values(name, values, length) - first
    good = (indices >= 0) & (indices < count) & (indices == np.floor(indices))
    if not good.all():
        at = np.argmin(good)
        raise InvalidProblem(
            f"{name}[{at}] is {indices[at] + first:g}, "
            f"but must be an integer from {first} to {count - 1 + first}"
        )
    return indices.astype(np.intp)


def _refusal(status: Status, message: str) -> InvalidProblem:
    return InvalidProblem(message, Inform(status, message))
