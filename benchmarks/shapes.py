"""Families of problems that grow to any number of entries."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.sparse as sp

import galahad_presolve as gp
from galahad_presolve.result import Sizes


def entries_of(problem: gp.Problem) -> int:
    sizes = Sizes.of(problem)
    return sizes.entries + sizes.hessian_entries


def copies(problem: gp.Problem, count: int) -> gp.Problem:
    """The problem `count` times on the diagonal."""
    vectors = ("g", "c_l", "c_u", "x_l", "x_u")
    return gp.Problem(
        A=sp.block_diag([problem.A] * count, format="csr"),
        H=sp.block_diag([problem.H] * count, format="csr"),
        **{name: np.tile(getattr(problem, name), count) for name in vectors},
    )


def transportation(entries: int) -> gp.Problem:
    side = round((entries / 2) ** 0.5)
    rng = np.random.default_rng(0)
    ones, eye = np.ones((1, side)), sp.eye_array(side)
    demand = rng.integers(10, 100, side).astype(float)
    return gp.Problem(
        g=rng.uniform(1, 10, side * side),
        A=sp.vstack([sp.kron(eye, ones), sp.kron(ones, eye)]),
        c_l=np.concatenate([np.full(side, -np.inf), demand]),
        c_u=np.concatenate([1.2 * rng.permutation(demand), demand]),
        x_l=0,
    )


def staircase(entries: int) -> gp.Problem:
    """Ten products over many periods: stock is carried forward, and one machine makes them all."""
    periods = entries // 40
    size = 10 * periods
    rng = np.random.default_rng(0)
    carry = sp.eye_array(size, k=-10) - sp.eye_array(size)
    machine = sp.kron(sp.eye_array(periods), rng.uniform(1, 2, (1, 10)))
    demand = rng.integers(0, 20, size).astype(float)
    return gp.Problem(
        g=np.concatenate([rng.uniform(5, 10, size), rng.uniform(0.1, 1, size)]),
        A=sp.block_array([[sp.eye_array(size), carry], [machine, None]]),
        c_l=np.concatenate([demand, np.full(periods, -np.inf)]),
        c_u=np.concatenate([demand, np.full(periods, 400.0)]),
        x_l=0,
    )


def chain(entries: int) -> gp.Problem:
    """Free stock links each period to the next, so that all rows are substituted into one."""
    size = entries // 3
    rng = np.random.default_rng(0)
    carry = (sp.eye_array(size, k=-1) - sp.eye_array(size)).tocsr()[:, :-1]
    demand = rng.uniform(0, 1, size)
    return gp.Problem(
        g=np.concatenate([rng.uniform(1, 2, size), np.zeros(size - 1)]),
        A=sp.hstack([sp.eye_array(size), carry]),
        c_l=demand,
        c_u=demand,
        x_l=np.concatenate([np.zeros(size), np.full(size - 1, -np.inf)]),
        x_u=np.concatenate([np.full(size, 2.0), np.full(size - 1, np.inf)]),
    )


def dense_rows(entries: int) -> gp.Problem:
    n = entries // 7
    rng = np.random.default_rng(0)
    return _feasible(sp.vstack([_band(n // 2, n, rng), rng.uniform(1, 2, (5, n))]), rng)


def dense_columns(entries: int) -> gp.Problem:
    m = entries // 9
    rng = np.random.default_rng(0)
    return _feasible(sp.hstack([_band(m, 2 * m, rng), rng.uniform(1, 2, (m, 5))]), rng)


def covering_row(entries: int) -> gp.Problem:
    """One row that nearly all of its variables are needed for, each at a cost of its own."""
    costs = np.random.default_rng(0).permutation(entries) + 1.0
    return gp.Problem(costs, sp.csr_array(np.ones((1, entries))), entries - 0.5, x_l=0, x_u=1)


def near_twins(entries: int) -> gp.Problem:
    """Two dense equalities, whose columns are all parallel to within 1e-6."""
    n, rng = entries // 2, np.random.default_rng(0)
    A = sp.csr_array(np.array([np.ones(n), 1 + 1e-6 * rng.random(n)]))
    c = A @ rng.uniform(0, 1, n)
    return gp.Problem(rng.uniform(1, 2, n), A, c, c, x_l=0)


def two_stage(entries: int) -> gp.Problem:
    """Scenario blocks that share a capacity. Each holds a pair of rows that act as one equality."""
    count, rng = entries // 7, np.random.default_rng(0)
    blocks = sp.kron(sp.eye_array(count), [[1, 1], [-1, -1], [1, 2]])
    shared, demand = np.tile([[0], [0], [-1]], (count, 1)), rng.uniform(1, 2, count)
    costs = np.r_[count / 2, rng.uniform(1, 3, 2 * count)]
    upper = np.c_[demand, -demand, np.zeros(count)].ravel()
    return gp.Problem(costs, sp.hstack([shared, blocks]), c_u=upper, x_l=0)


def hub(entries: int) -> gp.Problem:
    """One variable is coupled in H to all the others."""
    n, rng = entries // 3, np.random.default_rng(0)
    differences = sp.hstack([-np.ones((n - 1, 1)), sp.eye_array(n - 1)])
    H = differences.T @ differences + sp.eye_array(n)
    return gp.Problem(rng.normal(size=n), np.ones((1, n)), 1, 1, x_l=-1, x_u=1, H=H)


def _band(m: int, n: int, rng: np.random.Generator) -> Any:
    """Four entries a row, near the diagonal."""
    rows = np.repeat(np.arange(m), 4)
    columns = (rows * (n // m) + rng.integers(8, size=rows.size)) % n
    return sp.coo_array((rng.integers(1, 5, rows.size), (rows, columns)), shape=(m, n))


def _feasible(A: Any, rng: np.random.Generator) -> gp.Problem:
    m, n = A.shape
    c = A @ rng.uniform(0, 1, n)
    boxed = rng.random(n) < 0.5
    return gp.Problem(
        g=rng.uniform(0, 1, n) - 0.5 * boxed,
        A=A,
        c_l=np.where(rng.random(m) < 0.5, c, -np.inf),
        c_u=c,
        x_l=0,
        x_u=np.where(boxed, 1, np.inf),
    )


SHAPES: dict[str, Callable[[int], gp.Problem]] = {
    "transportation": transportation,
    "staircase": staircase,
    "chain": chain,
    "dense rows": dense_rows,
    "dense columns": dense_columns,
    "covering row": covering_row,
    "near twins": near_twins,
    "two-stage": two_stage,
    "hub": hub,
}
