"""QPs written as CVXPY's users write them, and the problems that our interface is handed."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import cvxpy as cp
import numpy as np
import scipy.sparse as sp

import galahad_presolve as gp
from galahad_presolve.cvxpy import PresolveSolver, problem_of


def predictive_control(states: int = 12, inputs: int = 4, horizon: int = 60) -> cp.Problem:
    rng = np.random.default_rng(1)
    A = np.eye(states) + 0.2 * rng.normal(size=(states,) * 2) * (rng.random((states,) * 2) < 0.3)
    A *= 0.98 / np.abs(np.linalg.eigvals(A)).max()
    B, target = rng.normal(size=(states, inputs)), 0.2 * rng.normal(size=states)
    x, u = cp.Variable((states, horizon + 1)), cp.Variable((inputs, horizon))
    cost, constraints = 0, [x[:, 0] == rng.normal(size=states)]
    for t in range(horizon):
        cost += cp.sum_squares(x[:, t + 1] - target) + 0.1 * cp.sum_squares(u[:, t])
        constraints += [x[:, t + 1] == A @ x[:, t] + B @ u[:, t], u[:, t] <= 0.5, u[:, t] >= -0.5]
    return cp.Problem(cp.Minimize(cost), constraints)


def factor_portfolio(assets: int = 1500, factors: int = 20) -> cp.Problem:
    rng = np.random.default_rng(2)
    loadings = 0.1 * rng.normal(size=(assets, factors)) * (rng.random((assets, factors)) < 0.3)
    own_risk, returns = rng.uniform(0.05, 0.3, assets), rng.normal(0.05, 0.03, assets)
    held, w = rng.dirichlet(np.ones(assets)), cp.Variable(assets)
    risk = cp.sum_squares(loadings.T @ w) + cp.sum_squares(cp.multiply(own_risk, w))
    gain = returns @ w - 5 * risk - 0.5 * cp.sum_squares(w - held)
    return cp.Problem(cp.Maximize(gain), [cp.sum(w) == 1, w >= 0, w <= 0.02])


def denoising(samples: int = 3000) -> cp.Problem:
    rng = np.random.default_rng(3)
    steps = np.cumsum(rng.normal(size=samples) * (rng.random(samples) < 0.01))
    x = cp.Variable(samples)
    return cp.Problem(
        cp.Minimize(cp.sum_squares(x - steps - 0.3 * rng.normal(size=samples)) + 2 * cp.tv(x))
    )


def dispatch(plants: int = 10, hours: int = 168) -> cp.Problem:
    rng = np.random.default_rng(4)
    capacity, price = rng.uniform(50, 300, (plants, 1)), rng.uniform(15, 60, plants)
    daily = 0.55 + 0.25 * np.sin(np.arange(hours) * np.pi / 12) + 0.02 * rng.normal(size=hours)
    power, level = cp.Variable((plants, hours)), cp.Variable(hours + 1)
    charge, discharge = cp.Variable(hours), cp.Variable(hours)
    cost = cp.sum(price @ power) + cp.sum_squares(cp.multiply(2 / np.sqrt(capacity), power))
    cost += 0.01 * cp.sum_squares(level - 200)
    ramp = power[:, 1:] - power[:, :-1]
    constraints = [
        cp.sum(power, axis=0) + discharge - charge == capacity.sum() * daily,
        level[1:] == level[:-1] + 0.92 * charge - discharge / 0.92,
        *(level[0] == 200, level[-1] == 200, level >= 0, level <= 400),
        *(power >= 0, power <= capacity, ramp <= 0.2 * capacity, ramp >= -0.2 * capacity),
        *(charge >= 0, charge <= 100, discharge >= 0, discharge <= 100),
    ]
    return cp.Problem(cp.Minimize(cost), constraints)


def calibration(people: int = 4000, groups: tuple[int, ...] = (2, 6, 9, 12)) -> cp.Problem:
    """Move a survey's weights as little as makes each group's total right."""
    rng = np.random.default_rng(5)
    design, everyone = rng.uniform(50, 150, people), np.arange(people)
    members = sp.vstack(
        [sp.csr_array((np.ones(people), (rng.integers(k, size=people), everyone))) for k in groups]
    )
    totals, w = members @ (design * rng.uniform(0.7, 1.4, people)), cp.Variable(people)
    distance = cp.sum_squares(cp.multiply(design**-0.5, w - design))
    limits = [members @ w == totals, w >= 0.5 * design, w <= 2 * design]
    return cp.Problem(cp.Minimize(distance), limits)


def _data(rows: int, columns: int, density: float = 1.0) -> tuple[np.ndarray, np.ndarray]:
    """Correlated features, a third of which matter."""
    rng = np.random.default_rng(rows + columns)
    X = rng.normal(size=(rows, columns)) + 0.5 * rng.normal(size=(rows, 1))
    X *= rng.random(X.shape) < density
    weights = rng.normal(size=columns) * (rng.random(columns) < 0.3)
    return X, X @ weights + rng.normal(size=rows)


def non_negative_fit(rows: int, columns: int, density: float = 1.0) -> cp.Problem:
    (X, y), w = _data(rows, columns, density), cp.Variable(columns)
    return cp.Problem(cp.Minimize(cp.sum_squares(sp.csr_array(X) @ w - y)), [w >= 0])


def lasso(rows: int, columns: int) -> cp.Problem:
    (X, y), w = _data(rows, columns), cp.Variable(columns)
    return cp.Problem(cp.Minimize(cp.sum_squares(X @ w - y) / (2 * rows) + 0.05 * cp.norm1(w)))


def ridge(rows: int, columns: int) -> cp.Problem:
    (X, y), w, intercept = _data(rows, columns), cp.Variable(columns), cp.Variable()
    return cp.Problem(cp.Minimize(cp.sum_squares(X @ w + intercept - y) + cp.sum_squares(w)))


def index_tracking(days: int, assets: int) -> cp.Problem:
    returns, w = 0.01 * _data(days, assets)[0], cp.Variable(assets)
    index = returns @ np.linspace(0, 2 / assets, assets) + 1e-3 * np.sin(np.arange(days))
    limits = [cp.sum(w) == 1, w >= 0, w <= 1.5 / assets]
    return cp.Problem(cp.Minimize(cp.sum_squares(returns @ w - index)), limits)


def collinear_fit(points: int, powers: int) -> cp.Problem:
    t, w = np.linspace(0, 1, points), cp.Variable(powers)
    y = np.exp(t) + 0.1 * np.random.default_rng(6).normal(size=points)
    return cp.Problem(
        cp.Minimize(cp.sum_squares(t[:, None] ** np.arange(powers) @ w - y)), [w >= 0]
    )


def handed_over(model: Callable[[], cp.Problem]) -> gp.Problem:
    return problem_of(model().get_problem_data(PresolveSolver())[0])


MODELS: dict[str, Callable[[], gp.Problem]] = {
    model.__name__: partial(handed_over, model)
    for model in (predictive_control, factor_portfolio, denoising, dispatch, calibration)
}
LEAST_SQUARES: dict[str, Callable[[], gp.Problem]] = {
    "_".join(map(str, (model.__name__, *sizes))): partial(handed_over, partial(model, *sizes))
    for model, *sizes in (
        (non_negative_fit, 2000, 30),
        (non_negative_fit, 5000, 200),
        (non_negative_fit, 20_000, 200, 0.05),
        (lasso, 2000, 50),
        (lasso, 4000, 150),
        (ridge, 3000, 100),
        (index_tracking, 2500, 100),
        (collinear_fit, 3000, 30),
    )
}
