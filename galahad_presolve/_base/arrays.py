"""Turn what users pass into checked float64 vectors and canonical CSR matrices."""

from __future__ import annotations

from typing import Any, TypeAlias, cast

import numpy as np
import scipy.sparse as sp
from numpy.typing import ArrayLike, NDArray

from ..errors import InvalidProblem

Vector: TypeAlias = NDArray[np.float64]
Matrix: TypeAlias = "sp.csr_array[np.float64]"

# Solvers and model files write infinity as 1e20 or more.
INFINITE_BOUND = 1e20
# The share of an entry, or of the diagonal entries beside it, by which its mirror image may differ.
_ASYMMETRY = 1e-12


def most(values: NDArray[Any]) -> Any:
    """The largest, or 0 if there are none. On a short vector, `max` takes five times as long."""
    return values[values.argmax()] if values.size else 0.0


def least(values: NDArray[Any]) -> Any:
    return values[values.argmin()] if values.size else 0.0


def are_equal(one: NDArray[Any], other: NDArray[Any]) -> bool:
    """`np.array_equal`, which takes three times as long on short vectors."""
    return one is other or (one.shape == other.shape and not np.count_nonzero(one != other))


def real_array(name: str, values: ArrayLike) -> Vector:
    """A float64 copy of `values`, of any shape."""
    try:
        array = np.asarray(values)
        if array.dtype.kind in "biufO":
            return array.astype(np.float64, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise InvalidProblem(f"{name} is not an array of real numbers: {error}") from error
    raise InvalidProblem(f"{name} must hold real numbers, not {array.dtype}")


def _vector(name: str, values: ArrayLike, size: int) -> Vector:
    vector = real_array(name, values)
    if vector.ndim == 0:
        return np.full(size, vector)
    if vector.shape != (size,):
        raise InvalidProblem(f"{name} has shape {vector.shape}, but ({size},) is needed")
    return vector


def _require(name: str, vector: Vector, good: NDArray[np.bool_], rule: str) -> None:
    if np.count_nonzero(good) < good.size:
        position = int(np.argmin(good))
        raise InvalidProblem(f"{name}[{position}] is {vector[position]}, but {rule}")


def finite_vector(name: str, values: ArrayLike, size: int) -> Vector:
    """A copy of `values` with `size` finite entries. A scalar is repeated."""
    vector = _vector(name, values, size)
    _require(name, vector, np.isfinite(vector), "it must be finite")
    return vector


def bound_vector(name: str, values: ArrayLike | None, size: int, absent: float) -> Vector:
    """Lower bounds if `absent` is -inf, upper bounds if it is +inf."""
    if values is None:
        return np.full(size, absent)
    if isinstance(values, list | tuple):
        values = [absent if value is None else value for value in values]
    vector = _vector(name, values, size)
    outward = vector if absent > 0 else -vector
    _require(name, vector, outward > -INFINITE_BOUND, f"it must be a finite number or {absent}")
    vector[outward >= INFINITE_BOUND] = absent
    return vector


def _check_indices(name: str, indices: NDArray[Any], limit: int) -> None:
    if indices.size and (least(indices) < 0 or most(indices) >= limit):
        position = int(np.argmax((indices < 0) | (indices >= limit)))
        raise InvalidProblem(
            f"{name}[{position}] is {indices[position]}, out of the range 0 to {limit - 1}"
        )


def check_structure(name: str, matrix: Any) -> None:
    """SciPy trusts index arrays, and its conversions crash on bad ones."""
    rows, columns = matrix.shape
    if matrix.format == "coo":
        if not matrix.row.size == matrix.col.size == matrix.data.size:
            raise InvalidProblem(f"{name}.row, {name}.col and {name}.data differ in length")
        _check_indices(f"{name}.row", matrix.row, rows)
        _check_indices(f"{name}.col", matrix.col, columns)
    elif matrix.format in ("csr", "csc", "bsr"):
        if matrix.format == "bsr":
            rows, columns = rows // matrix.blocksize[0], columns // matrix.blocksize[1]
        major, minor = (columns, rows) if matrix.format == "csc" else (rows, columns)
        pointers = matrix.indptr
        stored = min(len(matrix.indices), len(matrix.data))
        if pointers.shape != (major + 1,) or pointers[0] != 0 or pointers[-1] > stored:
            raise InvalidProblem(
                f"{name}.indptr must have {major + 1} entries, from 0 to at most {stored}"
            )
        falling = pointers[1:] < pointers[:-1]
        if np.count_nonzero(falling):
            raise InvalidProblem(f"{name}.indptr falls at position {np.argmax(falling) + 1}")
        _check_indices(f"{name}.indices", matrix.indices[: pointers[-1]], minor)


def sparse_matrix(name: str, values: Any) -> Matrix:
    """A CSR copy with duplicates summed, columns sorted, zeros dropped and all entries finite."""
    is_sparse: bool = sp.issparse(values)
    if not is_sparse:
        values = real_array(name, values)
    if len(values.shape) != 2:
        raise InvalidProblem(f"{name} has shape {values.shape}, but must be a matrix")
    matrix = _of_sparse(name, values) if is_sparse else _of_dense(values)
    finite = np.isfinite(matrix.data)
    if np.count_nonzero(finite) < finite.size:
        entry = int(np.argmin(finite))
        row = np.searchsorted(matrix.indptr, entry, side="right") - 1
        raise InvalidProblem(
            f"{name}[{row}, {matrix.indices[entry]}] is {matrix.data[entry]}, but it must be finite"
        )
    return with_short_indices(matrix)


def _of_sparse(name: str, values: Any) -> Matrix:
    if values.dtype.kind not in "biuf":
        raise InvalidProblem(f"{name} must hold real numbers, not {values.dtype}")
    check_structure(name, values)
    if values.format == "coo":  # small integer types overflow when duplicates are summed
        values = sp.coo_array((values.data.astype(float), (values.row, values.col)), values.shape)
    rows = values.tocsr()
    size, index = rows.indptr[-1], _index_type(*rows.shape, rows.data.size)
    is_shared = rows is values
    matrix = trusted_matrix(
        rows.data[:size].astype(np.float64, copy=is_shared),
        rows.indices[:size].astype(index, copy=is_shared),
        rows.indptr.astype(index, copy=is_shared),
        rows.shape,
    )
    matrix.sum_duplicates()
    if not matrix.data.all():
        matrix.eliminate_zeros()
    return matrix


def _of_dense(array: Vector) -> Matrix:
    """It may keep the array. SciPy's conversion takes several times as long."""
    (m, n), index = array.shape, _index_type(*array.shape, array.size)
    is_entry = array != 0
    if n and np.count_nonzero(is_entry) == array.size:
        columns = np.empty((m, n), index)
        columns[:] = np.arange(n, dtype=index)
        starts = np.arange(0, array.size + 1, n, dtype=index)
        return trusted_matrix(array.reshape(-1), columns.reshape(-1), starts, (m, n))
    places = np.flatnonzero(is_entry)
    firsts = np.arange(m + 1) * n
    starts = places.searchsorted(firsts)
    columns = places - firsts[:-1].repeat(starts[1:] - starts[:-1])
    return trusted_matrix(array.take(places), columns.astype(index), starts.astype(index), (m, n))


def _index_type(*sizes: int) -> type[np.signedinteger[Any]]:
    return np.int32 if max(sizes) < 2**31 - 1 else np.int64


def empty_matrix(rows: int, columns: int) -> Matrix:
    index = _index_type(rows, columns)
    starts = np.zeros(rows + 1, index)
    return trusted_matrix(np.zeros(0), np.zeros(0, index), starts, (rows, columns))


def with_short_indices(matrix: Matrix) -> Matrix:
    """The same matrix, given 32-bit indices if they fit: most solvers, and presolve, use those."""
    if matrix.indices.itemsize > 4 and max(*matrix.shape, matrix.data.size) < 2**31 - 1:
        matrix.indices = matrix.indices.astype(np.int32)
        matrix.indptr = matrix.indptr.astype(np.int32)
    return matrix


_CSR_ATTRIBUTES = {
    name: value for name, value in vars(sp.csr_array((1, 1))).items() if "_has_" not in name
}


def trusted_matrix(
    data: Vector, indices: NDArray[Any], indptr: NDArray[Any], shape: tuple[int, int]
) -> Matrix:
    """A CSR matrix on these arrays. SciPy's own checks take longer than presolving a small LP."""
    matrix: Matrix = object.__new__(sp.csr_array)
    vars(matrix).update(_CSR_ATTRIBUTES, data=data, indices=indices, indptr=indptr, _shape=shape)
    return matrix


def rows_from(matrix: Matrix, first: int, count: int | None = None) -> Matrix:
    """A view of up to `count` rows."""
    starts = matrix.indptr[first : None if count is None else first + count + 1]
    part, shape = slice(starts[0], starts[-1]), (starts.size - 1, matrix.shape[1])
    return trusted_matrix(matrix.data[part], matrix.indices[part], starts - starts[0], shape)


def stacked(top: Matrix, bottom: Matrix) -> Matrix:
    """`sp.vstack`, without its checks."""
    data = np.concatenate((top.data, bottom.data))
    shape = top.shape[0] + bottom.shape[0], top.shape[1]
    index = _index_type(*shape, data.size)
    starts = np.concatenate((top.indptr, bottom.indptr[1:].astype(index) + top.data.size))
    columns = np.concatenate((top.indices, bottom.indices), dtype=index)
    return trusted_matrix(data, columns, starts.astype(index, copy=False), shape)


def diagonal_of(matrix: Matrix) -> Vector:
    """Of a square matrix. It may be a view."""
    n = matrix.indptr.size - 1
    return matrix.data[:: n + 1] if matrix.data.size == n * n else matrix.diagonal()


def rows_of_entries(matrix: Matrix) -> NDArray[np.intp]:
    return np.arange(matrix.shape[0]).repeat(np.diff(matrix.indptr))


def largest_by(lines: NDArray[Any], sizes: Vector, count: int) -> Vector:
    """For each of `count` rows or columns, the largest of the sizes that lie in it, or 0."""
    largest = np.zeros(count)
    np.maximum.at(largest, lines, sizes)
    return largest


def product(matrix: Matrix, vector: Vector) -> Vector:
    """`matrix @ vector`, typed."""
    return cast(Vector, matrix @ vector)


def _transposed(matrix: Matrix) -> Any:
    """`matrix.T`, without checking it."""
    transposed = object.__new__(sp.csc_array)
    vars(transposed).update(vars(matrix), _shape=matrix.shape[::-1])
    return transposed


def transposed_product(matrix: Matrix, vector: Vector) -> Vector:
    """`matrix.T @ vector`."""
    return cast(Vector, _transposed(matrix) @ vector)


def symmetric_matrix(name: str, matrix: Matrix) -> Matrix:
    """The full matrix, given either it or one of its triangles, as `sparse_matrix` makes them."""
    n, values = matrix.shape[0], matrix.data
    if values.size == 0:
        return matrix
    if values.size == n * n:
        mirrored = values.reshape(n, n).T.ravel()
    else:
        mirror = _transposed(matrix).tocsr()
        mirrored = mirror.data
        if (mirror.indptr != matrix.indptr).any() or (mirror.indices != matrix.indices).any():
            return _symmetric_of_triangles(name, matrix, mirror)
    if not np.count_nonzero(values != mirrored):
        return matrix
    # A product such as B'DB is symmetric only up to rounding.
    halves = 0.5 * values, 0.5 * mirrored
    means, roots = halves[0] + halves[1], np.sqrt(np.abs(diagonal_of(matrix)))
    gaps = np.abs(np.subtract(*halves, out=halves[0]), out=halves[0])
    doubtful = np.flatnonzero(gaps > _ASYMMETRY / 2 * np.abs(means))
    rows, columns = matrix.indptr.searchsorted(doubtful, "right") - 1, matrix.indices[doubtful]
    if (gaps[doubtful] > _ASYMMETRY / 2 * roots[rows] * roots[columns]).any() or not means.all():
        return _mean_of_triangles(name, matrix)
    return trusted_matrix(means, matrix.indices, matrix.indptr, matrix.shape)


def _symmetric_of_triangles(name: str, matrix: Matrix, mirror: Matrix) -> Matrix:
    """For a matrix whose pattern is not symmetric."""
    heights = rows_of_entries(matrix) - matrix.indices
    if heights.min() < 0 < heights.max():
        return _mean_of_triangles(name, matrix)
    off_diagonal = np.where(rows_of_entries(mirror) == mirror.indices, 0.0, mirror.data)
    whole = matrix + trusted_matrix(off_diagonal, mirror.indices, mirror.indptr, mirror.shape)
    return with_short_indices(whole)


def _mean_of_triangles(name: str, matrix: Matrix) -> Matrix:
    """It raises unless they differ by rounding alone."""
    below, above = sp.tril(matrix, -1, format="csr"), sp.triu(matrix, 1, format="csr")
    gap = abs(below - above.T).tocoo()
    diagonal = np.sqrt(np.abs(matrix.diagonal()))
    scale = np.maximum(np.abs(below[gap.row, gap.col]), diagonal[gap.row] * diagonal[gap.col])
    unsymmetric = gap.data > _ASYMMETRY * scale
    if unsymmetric.any():
        entry = np.argmax(unsymmetric)
        i, j = gap.row[entry], gap.col[entry]
        raise InvalidProblem(
            f"{name} is not symmetric: {name}[{i}, {j}] is {matrix[i, j]} "
            f"but {name}[{j}, {i}] is {matrix[j, i]}"
        )
    return sparse_matrix(name, matrix * 0.5 + matrix.T * 0.5)
