"""Planted problems in awkward numbers: mixed units, unequal parts, wide bounds and long chains."""

from dataclasses import dataclass, replace

import numpy as np
import scipy.sparse as sp
from scipy.linalg import block_diag

from .generator import Planted, _bounds, _Dice, planted_problem

_LARGEST_DENSE = 150  # rows of a banded problem; the shrinker needs dense data


@dataclass(frozen=True)
class Awkward:
    """A planted problem, with the size that counts as 1 for each row's value and each variable."""

    planted: Planted
    row_units: np.ndarray | float = 1.0
    column_units: np.ndarray | float = 1.0


def _in_units(planted, rows, columns):
    return Awkward(planted.scaled(rows, 1 / columns), rows, columns)


def conversions(seed):
    """Costs are per tonne, the model is in grams, and equalities lead from one to the other."""
    dice = _Dice((seed, 4))
    base = _packing(dice) if dice.chance(0.5) else planted_problem(seed, badly_scaled=False)
    (m, n), g = base.A.shape, base.problem.g
    priced, steps = np.flatnonzero(g), int(dice.rng.integers(1, 4))
    links = priced.size * steps
    # Each copy equals the one before, and the last takes the cost.
    earlier = np.r_[priced, n + np.arange(links - priced.size)]
    A = block_diag(base.A, np.eye(links))
    A[m + np.arange(links), earlier] = -1
    planted = Planted(
        A,
        np.pad(base.H, (0, links)),
        np.r_[base.x, np.tile(base.x[priced], steps)],
        np.r_[base.y, np.tile(g[priced], steps)],
        np.r_[base.z, np.zeros(links)],
        np.c_[base.x_slack, np.tile(base.x_slack[:, priced] + [[0], [np.inf]], steps)],
        np.c_[base.c_slack, np.zeros((2, links))],
        tidy=True,
    )
    factor = dice.one_of(1e3, 1e3, 1e3, 60.0, 1e-3)
    copies = np.repeat(factor ** np.arange(steps - 1, -1, -1), priced.size)
    grams = factor**steps
    return _in_units(planted, np.r_[np.full(m, grams), copies], np.r_[np.full(n, grams), copies])


def _packing(dice):
    """Earn the most from limited resources. Doing nothing is feasible, and tempts a solver."""
    m, n = dice.rng.integers(2, 12, 2)
    A = dice.positive((m, n)) * dice.chance(0.6, (m, n))
    A[0] = dice.positive(n)
    x = dice.positive(n) * (dice.chance(0.5, n) | (np.arange(n) == 0))
    y = -dice.positive(m) * (dice.chance(0.5, m) | (np.arange(m) == 0))
    z = (x == 0) * -(y @ A) * dice.rng.random(n)
    x_slack = np.array([x, np.full(n, np.inf)])
    c_slack = np.array([np.full(m, np.inf), dice.positive(m) * (y == 0)])
    return Planted(A, np.zeros((n, n)), x, y, z, x_slack, c_slack)


def scaled(seed):
    """Each row and each column has a unit of its own, from 1e-6 to 1e6."""
    planted, rng = planted_problem(seed, badly_scaled=False), np.random.default_rng((seed, 5))
    return _in_units(planted, *(10 ** rng.uniform(-6, 6, size) for size in planted.A.shape))


def in_random_units(problem, seed):
    """The same for any problem."""
    rng = np.random.default_rng((seed, 5))
    rows, columns = (10 ** rng.uniform(-6, 6, size) for size in problem.A.shape)
    return replace(
        problem,
        g=problem.g * columns,
        A=problem.A * rows[:, None] * columns,
        H=problem.H * columns[:, None] * columns,
        c_l=problem.c_l * rows,
        c_u=problem.c_u * rows,
        x_l=problem.x_l / columns,
        x_u=problem.x_u / columns,
    )


def unequal_parts(seed):
    """Two linked problems, of which one has 1e9 times the quantities or 1e9 times the costs."""
    dice = _Dice((seed, 6))
    small, large = (planted_problem((seed, part), badly_scaled=False) for part in (7, 8))
    (m, n), (primal, dual) = small.A.shape, dice.one_of((1e9, 1.0), (1.0, 1e9))
    A = block_diag(small.A, large.A)
    link = A[m:, :n] if primal > dual else A[:m, n:]
    link += dice.signed(link.shape) * dice.chance(
        dice.one_of(0, 2, 6) / (1 + link.size), link.shape
    )
    planted = Planted(
        A,
        block_diag(small.H, large.H * dual / primal),
        np.r_[small.x, primal * large.x],
        np.r_[small.y, dual * large.y],
        np.r_[small.z, dual * large.z],
        np.c_[small.x_slack, primal * large.x_slack],
        np.c_[small.c_slack, primal * large.c_slack],
    )
    rows = np.r_[np.ones(m), np.full(large.y.size, primal)]
    return Awkward(planted, rows, np.r_[np.ones(n), np.full(large.x.size, primal)])


def wide_bounds(seed):
    """Bounds of 1e6 to 1e15 stand where there were none."""
    planted, dice = planted_problem(seed, badly_scaled=False), _Dice((seed, 9))
    share, same = dice.one_of(0.2, 0.5, 1), dice.chance(0.5)

    def widened(slack):
        far = 10.0 ** dice.rng.integers(6, 16, None if same else slack.shape)
        return np.where(np.isinf(slack) & dice.chance(share, slack.shape), far, slack)

    return Awkward(
        replace(planted, x_slack=widened(planted.x_slack), c_slack=widened(planted.c_slack))
    )


def banded(seed):
    """20 to 2,000 equalities in a band, along which substitution magnifies errors."""
    dice = _Dice((seed, 10))
    rng = dice.rng
    m, width = int(20 * 100 ** (rng.random() ** 2)), int(rng.integers(2, 6))
    n = m + width - 1
    # The same stencil in every row is a recurrence, as in dynamics.
    stencil = dice.signed((width, 1 if dice.chance(0.4) else m)) * np.ones(m)
    A = sp.diags_array(list(stencil), offsets=range(width), shape=(m, n), format="csr")
    curved = dice.chance(dice.one_of(0, 0, 0.05, 0.5, 1), n)
    H = sp.diags_array(dice.positive(n) * curved, format="csr")
    x_slack, z = _bounds(dice, n, equal=0)
    free = dice.chance(dice.one_of(1, 1, 0.9, 0.5), n)
    x_slack[:, free], z[free] = np.inf, 0
    if m <= _LARGEST_DENSE:
        A, H = A.toarray(), H.toarray()
    x, y = rng.normal(size=n), rng.normal(size=m)
    return Awkward(Planted(A, H, x, y, z, x_slack, np.zeros((2, m))))


KINDS = {
    "conversions": conversions,
    "scaled": scaled,
    "unequal-parts": unequal_parts,
    "wide-bounds": wide_bounds,
    "banded": banded,
}
