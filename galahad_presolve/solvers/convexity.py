"""Whether a Hessian is positive semidefinite, which no convex solver checks reliably."""

from __future__ import annotations

from typing import Any

import numpy as np
import scipy.sparse as sp

from .._base.arrays import Matrix

# The relative error allowed in each entry. Model files hold singular Hessians to six digits.
_ROUNDING = 1e-5
_DENSE_UP_TO = 200


def is_convex(H: Matrix) -> bool:
    if H.nnz == 0:
        return True
    used = np.diff(H.indptr) > 0
    diagonal = H.diagonal()[used]
    if (diagonal <= 0).any():
        return False
    if H.nnz == diagonal.size:
        return True
    scale = sp.diags_array(diagonal**-0.5)
    scaled: Any = scale @ H[used][:, used] @ scale
    row_sums = abs(scaled).sum(axis=1)
    if row_sums.max() <= 2 + _ROUNDING:  # diagonally dominant
        return True
    # Rounding each entry moves an eigenvalue by at most that share of a row's sum.
    return _is_definite(scaled + sp.diags_array(_ROUNDING * row_sums))


def _is_definite(matrix: Matrix) -> bool:
    size = matrix.shape[0]
    if size <= _DENSE_UP_TO or 10 * matrix.nnz > size**2:
        try:
            np.linalg.cholesky(matrix.toarray())
        except np.linalg.LinAlgError:
            return False
        return True

    from scipy.sparse.linalg import splu

    try:  # with pivots from the diagonal alone, LU is LDL'
        factors = splu(
            matrix.tocsc(),
            permc_spec="MMD_AT_PLUS_A",
            diag_pivot_thresh=0.0,
            options={"SymmetricMode": True},
        )
    except RuntimeError:  # a zero pivot
        return False
    return bool((factors.perm_r == factors.perm_c).all() and (factors.U.diagonal() > 0).all())
