"""Seeded models of the shapes that fitting, risk and scheduling tools write."""

import numpy as np
import scipy.sparse as sp
from numpy import inf

import galahad_presolve as gp


def least_squares(seed, X=None, lower=None):
    """Minimise the weighted squares of the residuals r = Xw - y, in the variables w and r."""
    rng = np.random.default_rng((seed, 40))
    if X is None:
        X = rng.normal(size=(rng.integers(12, 60), rng.integers(2, 7)))
        X *= 10.0 ** rng.integers(-2, 3, X.shape[1])
    m, n = X.shape
    if lower is None:
        lower = rng.choice([-inf, 0], n)
    y = X @ rng.normal(size=n) + rng.normal(size=m)
    return gp.Problem(
        np.r_[rng.uniform(0, 1, n) * np.isfinite(lower), rng.normal(size=m) * (seed % 2)],
        np.c_[X, -np.diag(rng.choice([1, -2], m))],
        y,
        y,
        np.r_[np.broadcast_to(lower, n), np.full(m, -inf)],
        H=sp.diags_array(np.r_[np.zeros(n), rng.uniform(0.5, 2, m)]),
    )


def least_absolute_deviations(seed, m=150, n=4):
    """t >= Xw - y and t >= y - Xw, with any kind of bound on w."""
    rng = np.random.default_rng((seed, 41))
    X = rng.normal(size=(m, n))
    y, one = X @ rng.normal(size=n) + rng.normal(size=m), sp.eye_array(m)
    lower, upper = rng.choice([-inf, -0.5, 0], n), rng.choice([inf, 0.5], n)
    return gp.Problem(
        np.r_[np.zeros(n), np.ones(m)],
        sp.block_array([[sp.csr_array(X), -one], [sp.csr_array(-X), -one]]),
        c_u=np.r_[y, -y],
        x_l=np.r_[lower, np.full(m, -inf)],
        x_u=np.r_[upper, np.full(m, inf)],
    )


def ring(periods, seed=0, curvature=0.0):
    """Three kinds of shift cover the same demand in each period of a cycle."""
    rng = np.random.default_rng((seed, 42))
    turn = sp.eye_array(periods, format="csr")[np.roll(np.arange(periods), 1)]
    powers = [sp.eye_array(periods), turn, turn @ turn, turn @ turn @ turn]

    def circulant():
        return sum(
            weight * power for weight, power in zip(rng.uniform(1, 3, 4), powers, strict=True)
        )

    A = sp.block_array([[circulant() for _ in range(3)] for _ in range(2)])
    H = curvature * sp.kron(np.eye(3), 2 * powers[0] + (turn + turn.T) / 2)
    costs, needs = rng.uniform(1, 2, 3).repeat(periods), rng.uniform(5, 9, 2).repeat(periods)
    return gp.Problem(costs, A, c_l=needs, x_l=0, x_u=5, H=H)


def dispatch(seed):
    """Each hour's plants meet its demand, and are in no other row."""
    rng = np.random.default_rng((seed, 43))
    hours, plants = rng.integers(1, 5), rng.integers(2, 7)
    yields = rng.choice([1, 1, 0.37, -1, 1e3], (hours, plants))
    A, capacity = sp.block_diag(yields[:, None]), rng.uniform(1, 9, hours * plants)
    demand = A @ (capacity * rng.random(capacity.size))
    below, above = rng.choice([0, 0, 1, inf], (2, hours))
    prices = rng.choice([0, 1, 1, 2.5, 40, -3], capacity.size)
    return gp.Problem(prices, A, demand - below, demand + above, 0, capacity)
