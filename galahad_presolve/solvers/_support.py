"""Small things that the adapters share."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from .._base.arrays import Matrix, Vector
from ..errors import SolverError


def by_columns(matrix: Any) -> sp.csc_matrix[np.float64]:
    """The one sparse type that every solver's bindings accept."""
    return sp.csc_matrix(matrix)


def as_dense(matrix: Matrix) -> NDArray[np.float64]:
    is_full = matrix.data.size == matrix.shape[0] * matrix.shape[1]
    return matrix.data.reshape(matrix.shape) if is_full else matrix.toarray()


def upper_triangle(matrix: Matrix) -> sp.csc_matrix[np.float64]:
    """Of a symmetric matrix, whose lower triangle by rows is its upper one by columns."""
    starts = matrix.indptr
    kept = matrix.indices <= np.arange(matrix.shape[0]).repeat(starts[1:] - starts[:-1])
    return _kept(matrix.data, matrix.indices, starts, kept, matrix.shape)


def rows_by_columns(matrix: Matrix, *choices: NDArray[np.bool_]) -> list[sp.csc_matrix[np.float64]]:
    """`by_columns(matrix[chosen])` for each mask."""
    (m, n), index, parts = matrix.shape, matrix.indices.dtype, []
    if matrix.data.size > _FEW_ENTRIES:
        whole = matrix.tocsc()
        data, rows, starts = whole.data, whole.indices, whole.indptr
    else:
        order = matrix.indices.argsort(kind="stable")
        data, ends = matrix.data[order], matrix.indptr[1:]
        rows = ends.searchsorted(order, side="right").astype(index)
        starts = matrix.indices[order].searchsorted(np.arange(n + 1)).astype(index)
    for chosen in choices:
        places = chosen.cumsum(dtype=starts.dtype)
        shape = int(places[-1]) if m else 0, n
        parts.append(_kept(data, places[rows] - 1, starts, chosen[rows], shape))
    return parts


_FEW_ENTRIES = 1000  # up to which sorting them is faster than calling SciPy
_CSC_ATTRIBUTES = {k: v for k, v in vars(sp.csc_matrix((1, 1))).items() if "_has_" not in k}


def _kept(
    data: Vector,
    rows: NDArray[Any],
    starts: NDArray[Any],
    kept: NDArray[np.bool_],
    shape: tuple[int, int],
) -> sp.csc_matrix[np.float64]:
    """Some entries of a matrix by columns. SciPy's checks would take as long as a small solve."""
    places = kept.nonzero()[0]
    data, rows, starts = data[places], rows[places], places.searchsorted(starts).astype(rows.dtype)
    matrix: sp.csc_matrix[np.float64] = object.__new__(sp.csc_matrix)
    vars(matrix).update(_CSC_ATTRIBUTES, data=data, indices=rows, indptr=starts, _shape=shape)
    return matrix


@contextmanager
def taking_options(solver: str, options: Mapping[str, Any]) -> Iterator[None]:
    """Around a call that refuses an option of the wrong type or name with a `TypeError`."""
    try:
        yield
    except (TypeError, OverflowError) as error:
        if not options:
            raise
        raise SolverError(f"{solver}: {error}") from error


def set_attributes(solver: str, settings: object, options: Mapping[str, Any]) -> None:
    """Copy options to a solver's settings object. A member of an enum may be given by name."""
    for name, value in options.items():
        if not hasattr(type(settings), name):
            raise SolverError(f"{solver} has no option {name!r}")
        try:
            if isinstance(value, str):
                members = getattr(type(getattr(settings, name)), "__members__", {})
                setattr(settings, name, members.get(value, value))
            else:
                setattr(settings, name, value)
        except (TypeError, ValueError, OverflowError) as error:
            raise SolverError(f"{solver} does not accept {name}={value!r}") from error
