"""Check a proof of infeasibility or unboundedness, and mend one that is nearly right.

Every sum is judged against its own terms, so the verdicts do not depend on units.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.sparse as sp

from .._base.arrays import Matrix, Vector, product, transposed_product, trusted_matrix
from ..problem import Problem

# A sum that must be 0 may be this share of the sum of its terms' sizes. What is left of such a sum
# then counts as the certificate's error, and the margin of the proof must be well above that.
CANCELLED = 1e-9
_ROUNDING, _MARGIN_OVER_ERROR = 1e-14, 10
_CONCAVE = 1e-4  # of its terms: a curvature that no rounding of a convex H explains
_NOISE = (1e-6, 1e-9, 1e-12, 0.0)  # shares of the largest entry
_PROJECTIONS = 8
_LARGEST_DENSE = 100_000  # entries


def proves_infeasible(problem: Problem, y: Vector) -> bool:
    """Farkas: with z = -A'y, y'Ax + z'x is 0 for every x, yet the bounds make it positive."""
    _, terms, size, error = _farkas_terms(problem, y)
    return bool(np.isfinite(terms).all()) and _is_positive(terms, size, error)


def column_weights(problem: Problem, y: Vector) -> Vector:
    """-A'y, with 0 where that cancels."""
    return _farkas_terms(problem, y)[0]


def margin_of(problem: Problem, y: Vector) -> tuple[Vector, float]:
    """The weights of the bounds on x and then of the rows, and the least that any point's
    violations add up to with those weights."""
    z, terms, _, _ = _farkas_terms(problem, y)
    return np.concatenate((z, y)), float(terms.sum(dtype=np.longdouble))


def _farkas_terms(problem: Problem, y: Vector) -> tuple[Vector, Vector, float, float]:
    """z, each multiplier times its bound, the size of all that went into those, and the error."""
    z = -transposed_product(problem.A, y)
    sizes = transposed_product(_absolute(problem.A), np.abs(y))
    columns = np.where(z > 0, problem.x_l, problem.x_u)
    cancels = np.abs(z) <= np.where(np.isinf(columns), CANCELLED, _ROUNDING) * sizes
    error = _largest_share(z[cancels], sizes[cancels])
    z[cancels] = 0
    # A variable without a multiplier is at least as large as its bounds make it.
    columns[cancels] = np.maximum(np.maximum(problem.x_l, -problem.x_u), 0)[cancels]
    rows = y * np.where(y == 0, 0, np.where(y > 0, problem.c_l, problem.c_u))
    size = np.abs(rows).sum() + sizes @ np.abs(np.where(np.isinf(columns), 0, columns))
    return z, np.concatenate((z * columns, rows)), float(size), error


def _largest_share(sums: Vector, sizes: Vector) -> float:
    return float((np.abs(sums[sums != 0]) / sizes[sums != 0]).max(initial=0.0))


def _is_positive(terms: Vector, size: float, error: float = 0.0) -> bool:
    return bool(terms.sum(dtype=np.longdouble) > (_ROUNDING + _MARGIN_OVER_ERROR * error) * size)


def proves_unbounded(problem: Problem, ray: Vector) -> bool:
    """From any feasible point of a minimisation, the ray goes downhill for ever."""
    size, change = np.abs(ray), product(problem.A, ray)
    excess = change - np.clip(change, *directions(problem.c_l, problem.c_u))
    error = _largest_share(excess, product(_absolute(problem.A), size))
    if error > CANCELLED or (ray != np.clip(ray, *directions(problem.x_l, problem.x_u))).any():
        return False
    curvature, terms = product(problem.H, ray), product(_absolute(problem.H), size)
    if ray @ curvature < -_CONCAVE * (size @ terms):
        return True
    error = max(error, _largest_share(curvature, terms))
    return error <= CANCELLED and _descends(problem, ray, error)


def _descends(problem: Problem, ray: Vector, error: float = 0.0) -> bool:
    terms = -problem.g * ray
    return _is_positive(terms, np.abs(terms).sum(), error)


def directions(lower: Vector, upper: Vector, reach: float = np.inf) -> tuple[Vector, Vector]:
    """Bounds on a step that may be repeated for ever."""
    return np.where(np.isfinite(lower), 0.0, -reach), np.where(np.isfinite(upper), 0.0, reach)


def _signs(lower: Vector, upper: Vector) -> tuple[Vector, Vector]:
    """Bounds on a multiplier, which is positive only at a lower bound."""
    return np.where(np.isfinite(upper), -np.inf, 0.0), np.where(np.isfinite(lower), np.inf, 0.0)


def farkas_near(problem: Problem, y: Vector) -> Vector | None:
    """A proof of infeasibility at or near y, with a largest entry of 1."""

    def promising(y: Vector) -> bool:
        _, terms, size, _ = _farkas_terms(problem, y)
        return _is_positive(terms[np.isfinite(terms)], size)

    return _mended(
        y,
        _signs(problem.c_l, problem.c_u),
        lambda: (-problem.A.T, *_signs(problem.x_l, problem.x_u)),
        promising,
        lambda y: proves_infeasible(problem, y),
    )


def ray_near(problem: Problem, ray: Vector) -> Vector | None:
    """A ray of a minimisation at or near this one, with a largest entry of 1."""

    def conditions() -> tuple[Any, Vector, Vector]:
        lower, upper = (
            np.pad(side, (0, problem.n)) for side in directions(problem.c_l, problem.c_u)
        )
        return sp.vstack((problem.A, problem.H)), lower, upper

    return _mended(
        ray,
        directions(problem.x_l, problem.x_u),
        conditions,
        lambda ray: _descends(problem, ray),
        lambda ray: proves_unbounded(problem, ray),
    )


def _mended(
    vector: Vector,
    signs: tuple[Vector, Vector],
    conditions: Callable[[], tuple[Any, Vector, Vector]],
    promising: Callable[[Vector], bool],
    proves: Callable[[Vector], bool],
) -> Vector | None:
    """Only trying tells an entry that should be 0 from a small one. The sparsest try goes first."""
    vector = np.clip(vector, *signs)
    largest = np.abs(vector).max(initial=0.0)
    if not 0 < largest < np.inf:
        return None
    vector = vector / largest
    tries = {
        int(np.count_nonzero(kept)): np.where(kept, vector, 0.0)
        for kept in (np.abs(vector) > noise for noise in _NOISE)
    }.values()
    with np.errstate(all="ignore"):
        for vector in tries:
            if proves(vector):
                return vector
        matrix, lower, upper = conditions()
        matrix = sp.csr_array(matrix)
        for vector in tries:
            held = np.zeros(lower.size, dtype=bool)
            for _ in range(_PROJECTIONS):
                if not promising(vector):
                    break
                sums, sizes = product(matrix, vector), product(_absolute(matrix), np.abs(vector))
                held |= np.abs(sums - np.clip(sums, lower, upper)) > _ROUNDING * sizes
                if not (rows := np.flatnonzero(held & (sizes > 0))).size:
                    break
                vector = np.clip(_projected(vector, matrix[rows], sizes[rows]), *signs)
                vector /= np.abs(vector).max() or 1.0
                if proves(vector):
                    return vector
    return None


def _projected(vector: Vector, matrix: Any, sizes: Vector) -> Vector:
    """The vector that the matrix takes to 0, by the least relative change of each entry."""
    from scipy.sparse.linalg import lsmr

    used = np.flatnonzero(vector)
    shares: Any = sp.diags_array(1 / sizes) @ matrix[:, used] @ sp.diags_array(vector[used])
    sums = shares @ np.ones(used.size)
    if not np.isfinite(sums).all():
        return np.zeros(vector.size)
    if sizes.size * used.size <= _LARGEST_DENSE:
        factors = 1 - np.linalg.lstsq(shares.toarray(), sums, rcond=1e-11)[0]
    else:
        factors = 1 - lsmr(shares, sums, atol=1e-12, btol=1e-10, maxiter=300)[0]
    projected = np.zeros(vector.size)
    projected[used] = vector[used] * np.where(np.abs(factors) < 1e-6, 0.0, factors)
    return projected


def _absolute(matrix: Matrix) -> Matrix:
    return trusted_matrix(np.abs(matrix.data), matrix.indices, matrix.indptr, matrix.shape)


def proof_near(problem: Problem, status: str, vector: Vector) -> Vector | None:
    """`farkas_near` if `status` is "infeasible", and else `ray_near`."""
    return (farkas_near if status == "infeasible" else ray_near)(problem, vector)
