"""Whether a Hessian is positive semidefinite, which no convex solver checks reliably."""

from __future__ import annotations

from typing import Any

import numpy as np
import scipy.sparse as sp

from .._base.arrays import Matrix, diagonal_of, least, most, trusted_matrix

# The relative error allowed in each entry. Model files hold singular Hessians to six digits.
_ROUNDING = 1e-5
# What cancellation leaves of an entry that should be 0, as a share of the largest.
_CANCELLED = 1e-14
_DENSE_UP_TO = 200
_HUB = 100  # entries, from which a variable that is coupled to many others is eliminated last


def is_convex(H: Matrix) -> bool:
    if H.nnz == 0:
        return True
    counts, columns, values = H.indptr[1:] - H.indptr[:-1], H.indices, H.data
    n = counts.size
    diagonal, noise = diagonal_of(H), _CANCELLED * max(most(values), -least(values))
    if least(diagonal) <= -noise:
        return False
    if np.count_nonzero(diagonal) == values.size:
        return True
    # The usual case, with no more room than the rest allows.
    if n <= _DENSE_UP_TO or 10 * values.size > n * n:
        dense = values.reshape(n, n).copy() if values.size == n * n else H.toarray()
        dense.reshape(-1)[:: n + 1] = diagonal * (1 + _ROUNDING) + (counts == 0)
        if _has_factor(dense):
            return True
    rows, columns = np.arange(n).repeat(counts), columns.astype(np.intp)
    shift = np.zeros(n)
    if (small := diagonal <= 100 * noise)[rows].any():
        # A row in small units keeps its own scale. One of noise is small throughout, or too
        # large for its diagonal.
        sizes, roots = np.abs(values), np.sqrt(diagonal.clip(min=0))
        too_large = np.bincount(rows, sizes > 2 * roots[rows] * roots[columns], n) > 0
        shift[small & (too_large | (np.bincount(rows, sizes > noise, n) == 0))] = noise
    shift[diagonal <= 0] = noise
    scale = (diagonal + shift) ** -0.5
    scaled = values * scale[rows] * scale[columns]
    shift *= scale**2
    row_sums = np.bincount(rows, np.abs(scaled), n) - np.abs(1 - shift) + 1
    if row_sums.max() <= 2 + _ROUNDING:  # diagonally dominant
        return True
    # Rounding each entry moves an eigenvalue by at most that share of a row's sum.
    shift += _ROUNDING * row_sums
    used = counts > 0
    size = int(used.sum())
    if size <= _DENSE_UP_TO or 10 * H.nnz > size**2:
        places, dense = np.cumsum(used) - 1, np.zeros((size, size))
        dense[places[rows], places[columns]] = scaled
        dense.flat[:: size + 1] += shift[used]
        return _has_factor(dense)
    return _is_definite(trusted_matrix(scaled, columns, H.indptr, H.shape) + sp.diags_array(shift))


def _has_factor(dense: Any) -> bool:
    try:
        np.linalg.cholesky(dense.T)  # LAPACK's order, which NumPy copies faster
    except np.linalg.LinAlgError:
        return False
    return True


def _is_definite(matrix: Any) -> bool:
    from scipy.sparse.linalg import splu

    def factorised(part: Any, order: Any) -> Any:
        """With pivots from the diagonal alone, LU is LDL'."""
        return splu(part.T.tocsc(), order, diag_pivot_thresh=0.0, options={"SymmetricMode": True})

    counts = np.diff(matrix.indptr)
    is_hub = counts > max(_HUB, 10 * counts.mean())
    try:
        if is_hub.any():  # the minimum degree method takes the square of their length
            others = np.flatnonzero(~is_hub)
            places = factorised(matrix[others][:, others], "MMD_AT_PLUS_A").perm_c
            order = np.concatenate((others[places.argsort()], np.flatnonzero(is_hub)))
            factors = factorised(matrix[order][:, order], "NATURAL")
        else:
            factors = factorised(matrix, "MMD_AT_PLUS_A")
    except RuntimeError:  # a zero pivot
        return False
    return bool((factors.perm_r == factors.perm_c).all() and (factors.U.diagonal() > 0).all())
