"""The loops of `benchmarks.loops`: each is a model, and a change that is made at every step."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse as sp

import galahad_presolve as gp
from benchmarks import cvxpy_models

Changes = dict[str, Any]
# It gets the first problem, the last problem, the last x, random numbers and the step's number.
Change = Callable[[gp.Problem, gp.Problem, np.ndarray, np.random.Generator, int], Changes]


def new_objective(first: gp.Problem, _: Any, x: Any, rng: Any, step: int) -> Changes:
    return {"g": np.eye(1, first.n, rng.integers(first.n))[0] * (-1) ** step}


def knock_out(first: gp.Problem, _: Any, x: Any, rng: Any, step: int) -> Changes:
    is_out = np.arange(first.n) == rng.choice(np.flatnonzero(first.x_l * first.x_u <= 0))
    return {"x_l": np.where(is_out, 0, first.x_l), "x_u": np.where(is_out, 0, first.x_u)}


def costs(first: gp.Problem, _: Any, x: Any, rng: Any, step: int) -> Changes:
    return {"g": first.g * rng.uniform(0.9, 1.1, first.n)}


def sweep(first: gp.Problem, _: Any, x: Any, rng: Any, step: int) -> Changes:
    """Scenarios whose costs differ by up to a factor of three."""
    return {"g": first.g * 3 ** rng.uniform(-1, 1, first.n)}


def demands(first: gp.Problem, _: Any, x: Any, rng: Any, step: int) -> Changes:
    """In predictive control, the right-hand sides of the equalities are the initial state."""
    factors = np.where(first.c_l == first.c_u, rng.uniform(0.97, 1.03, first.m), 1)
    return {"c_l": first.c_l * factors, "c_u": first.c_u * factors}


def lasso_path(first: gp.Problem, _: Any, x: Any, rng: Any, step: int) -> Changes:
    return {"g": first.g * 10 * 0.9**step}


def new_dynamics(first: gp.Problem, _: Any, x: Any, rng: Any, step: int) -> Changes:
    A = first.A.copy()
    A.data *= np.where(abs(A.data) == 1, 1, rng.uniform(0.99, 1.01, A.nnz))
    return {"A": A}


def new_linearisation(first: gp.Problem, _: Any, x: Any, rng: Any, step: int) -> Changes:
    turn = np.eye(first.n) + 0.01 * rng.normal(size=first.H.shape)
    H = turn.T @ first.H @ turn
    return {"A": first.A @ turn, "H": (H + H.T) / 2, "g": first.g @ turn}


RETURNS = np.random.default_rng(0).normal(size=(600, 8)) @ np.random.default_rng(1).random((8, 200))
RETURNS += np.random.default_rng(2).normal(size=RETURNS.shape)


def rolling_covariance(first: Any, _: Any, x: Any, rng: Any, step: int) -> Changes:
    window = np.roll(RETURNS, -step, axis=0)[:400]
    return {"H": np.cov(window.T), "g": -window.mean(axis=0)}


def new_rows(first: gp.Problem, last: gp.Problem, x: np.ndarray, rng: Any, step: int) -> Changes:
    """Five cuts, each of which takes 1% off a sum of twenty variables that are in use."""
    inside = np.flatnonzero((x > first.x_l + 1e-3) & (x > 1e-3))
    cuts = sp.lil_array((5, first.n))
    for row in range(5):
        cuts[row, rng.choice(inside, 20, replace=False)] = 1
    c_l, c_u = np.r_[last.c_l, np.full(5, -np.inf)], np.r_[last.c_u, 0.99 * (cuts @ x)]
    return {"A": sp.vstack((last.A, cuts), format="csr"), "c_l": c_l, "c_u": c_u}


def new_columns(first: gp.Problem, last: gp.Problem, x: Any, rng: Any, step: int) -> Changes:
    """Five cheaper copies of columns that have a cost and are in use."""
    used = rng.choice(np.flatnonzero((first.g > 0) & (x[: first.n] > 1e-3)), 5)
    return {
        "A": sp.hstack((last.A, first.A[:, used]), format="csr"),
        "H": sp.csr_array((last.n + 5, last.n + 5)),
        "g": np.r_[last.g, 0.9 * first.g[used]],
        "x_l": np.r_[last.x_l, np.zeros(5)],
        "x_u": np.r_[last.x_u, x[used] / 20],
    }


def hundred_variables() -> gp.Problem:
    rng = np.random.default_rng(0)
    A = rng.uniform(0, 1, (50, 100)) * (rng.random((50, 100)) < 0.06)
    return gp.Problem(-rng.uniform(1, 2, 100), A, c_u=A.sum(axis=1) / 2, x_l=0, x_u=1)


def sqp_step() -> gp.Problem:
    rng = np.random.default_rng(0)
    A, B = rng.normal(size=(15, 30)), rng.normal(size=(30, 30))
    room = np.where(np.arange(15) < 5, 0, 0.3)
    return gp.Problem(rng.normal(size=30), A, -room, room, -1, 1, B @ B.T / 30 + np.eye(30))


def portfolio() -> gp.Problem:
    data = rolling_covariance(None, None, None, None, 0)
    return gp.Problem(data["g"], np.ones((1, 200)), 1, 1, 0, 0.05, data["H"])


def loops(modern: Path) -> Iterator[tuple[str, str, Callable[[], gp.Problem], Change]]:
    """The group, the model's name, its maker and the change."""

    def public(group: str, changes: dict[str, tuple[Change, ...]]) -> Iterator[Any]:
        for pattern, these in changes.items():
            for path in sorted(modern.glob(pattern + "*")):
                name, make = path.name.split(".")[0], partial(gp.read, path)
                yield from ((group, name, make, change) for change in these)

    vectors, made = "New costs or bounds", cvxpy_models.MODELS
    yield from public(vectors, {"cobra_*_fba": (new_objective, knock_out)})
    for name in ("pypsa_energy_730", "pypsa_scigrid_4h", "pypsa_storage", "oemof_dis", "oemof_sto"):
        yield from public(vectors, {name: (costs, demands)})
    yield vectors, "predictive_control", made["predictive_control"], demands
    yield vectors, "factor_portfolio", made["factor_portfolio"], costs
    yield vectors, "hundred_variables", hundred_variables, costs
    yield "A path or a sweep", "lasso", cvxpy_models.LEAST_SQUARES["lasso_2000_50"], lasso_path
    yield from public("A path or a sweep", {"pypsa_energy_730": (sweep,)})
    yield from public("New matrices", {"mpc_ltv": (new_dynamics,)})
    yield "New matrices", "sqp_step", sqp_step, new_linearisation
    yield "New matrices", "portfolio", portfolio, rolling_covariance
    for name in ("pypsa_energy_730", "pypsa_scigrid_4h", "oemof_invest_v3"):
        yield from public("New rows or columns", {name: (new_rows, new_columns)})
