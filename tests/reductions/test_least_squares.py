from dataclasses import replace

import numpy as np
import pytest
import scipy.sparse as sp
from scipy.optimize import lsq_linear

import galahad_presolve as gp
from tests.solvers.modern import least_squares

from .support import only, reduced, shape

pytestmark = pytest.mark.native_checks

PHRASE = "variable substituted out as a residual of least squares"
SHIFTED = "variable measured from its value in a fit"


def test_a_fit_leaves_the_normal_equations():
    X, y = np.array([[1, 3], [1, 1], [1, 2], [1, 4]]), np.array([1, 2, 2, 6])
    problem = gp.Problem([0] * 6, np.c_[X, -np.eye(4)], y, y, H=np.diag([0, 0, 1, 1, 1, 1]))
    optimum = np.linalg.lstsq(X, y)[1][0] / 2
    presolved = reduced(problem, only("least_squares"), optimum)
    assert shape(presolved) == (0, 2)
    np.testing.assert_allclose(presolved.reduced.H.toarray(), X.T @ X)
    assert "residual" in str(presolved.column_fate(2))


@pytest.mark.parametrize("seed", range(20))
def test_generated(seed):
    problem = least_squares(seed)
    optimum = gp.solve(problem, presolve=False).objective
    assert reduced(problem, gp.Control(), optimum).summary()[PHRASE] == problem.m
    assert PHRASE not in gp.presolve(problem, gp.Control(least_squares_freq=0)).summary()


def test_a_wide_fit_stays_since_it_would_gain_entries():
    problem = least_squares(0, np.random.default_rng(0).normal(size=(5, 30)))
    assert shape(gp.presolve(problem, only("least_squares"))) == (5, 35)


@pytest.mark.parametrize(("lower", "is_condensed"), [(0, True), (-np.inf, False)])
def test_collinear_variables_are_condensed_only_if_bounds_hold_them(lower, is_condensed):
    problem = least_squares(0, np.linspace(0, 1, 200)[:, None] ** np.arange(12), lower)
    assert (PHRASE in gp.presolve(problem).summary()) == is_condensed
    if is_condensed:
        result = gp.solve(problem, fallback=False)
        assert result.objective == pytest.approx(gp.solve(problem, presolve=False).objective)


def test_a_ray_comes_back():
    X = np.random.default_rng(0).normal(size=(20, 2))
    problem = least_squares(0, np.c_[X, X.sum(axis=1)], -np.inf)
    result = gp.solve(replace(problem, g=np.eye(1, problem.n)[0]), fallback=False)
    assert result.status == "unbounded"
    np.testing.assert_allclose(result.certificate[:3], [-1, -1, 1], atol=1e-9)


def fit(X, y, lower=-np.inf, upper=np.inf):
    """The problem as CVXPY writes it, and its optimum."""
    m, n = X.shape
    bounds = np.broadcast_to(lower, n), np.broadcast_to(upper, n)
    w = np.linalg.lstsq(X, y, rcond=1e-13)[0]
    if np.isfinite(bounds).any():
        w = lsq_linear(X, y, bounds, method="bvls", tol=1e-15).x
    x_l, x_u = np.r_[bounds[0], [-np.inf] * m], np.r_[bounds[1], [np.inf] * m]
    H = sp.diags_array(np.r_[[0.0] * n, [2.0] * m])
    problem = gp.Problem(np.zeros(n + m), np.c_[X, -np.eye(m)], y, y, x_l, x_u, H)
    return problem, ((X @ w - y) ** 2).sum()


def by_outside_solver(presolved):
    found = gp.solve(presolved.reduced, "clarabel", presolve=False, fallback=False)
    return presolved.restore(found.x, found.y, found.z)


@pytest.mark.parametrize("difference", [1e-5, 1e-6, 5e-7, 1e-7, 1e-9, 1e-11])
@pytest.mark.parametrize(
    ("sign", "lower", "upper"),
    [(1, -np.inf, np.inf), (-1, 0, np.inf), (1, [-np.inf, 0], np.inf), (1, -1e6, 1e6)],
    ids=["free", "opposed", "half free", "wide box"],
)
def test_columns_that_can_nearly_cancel_stay(sign, lower, upper, difference):
    a, b, noise = np.random.default_rng(0).normal(size=(3, 20))
    problem, _ = fit(np.c_[a, sign * a + difference * b], a + b + noise, lower, upper)
    assert PHRASE not in gp.presolve(problem).summary()


def test_columns_that_differ_by_5e_7_are_fitted():
    a, b = np.array([3.0, 4, 2]), np.array([1.0, 0, 1])
    problem, _ = fit(np.c_[a, a + 5e-7 * b], a + b)
    assert gp.solve(problem).objective == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize("offset", [0, 1e6])
@pytest.mark.parametrize("blur", [0, 1e-7])
def test_dummy_variables_are_condensed_only_if_they_add_up_exactly(blur, offset):
    random = np.random.default_rng(1)
    dummies = [np.eye(k)[random.integers(k, size=300)] for k in (3, 5, 4)]
    X = np.c_[np.ones(300), *dummies, 0.1 * dummies[0] @ [1, 3, 7]]
    X[0, -1] += blur
    problem, optimum = fit(X, offset + random.normal(size=300))
    presolved = gp.presolve(problem, only("least_squares"))
    assert (PHRASE in presolved.summary()) == (blur == 0)
    if blur == 0:
        assert by_outside_solver(presolved).objective == pytest.approx(optimum, rel=1e-6)


def offset_fit(offset, lower=-np.inf, upper=np.inf):
    random = np.random.default_rng(0)
    X = np.c_[np.ones(50), random.normal(size=(50, 3))]
    return fit(X, offset + X @ [0, 1, -2, 3] + 0.1 * random.normal(size=50), lower, upper)


@pytest.mark.parametrize("offset", [100, 1e5, 1e6, 1e7])
@pytest.mark.parametrize(
    "bounds", [(), (0,), ([-np.inf, -1, -1, -1], [np.inf, 0.5, 0.5, 0.5])], ids=str
)
def test_an_offset_costs_an_outside_solver_no_digits(offset, bounds):
    problem, optimum = offset_fit(offset, *bounds)
    presolved = gp.presolve(problem)
    assert presolved.reduced.m == 0 and SHIFTED in presolved.summary()
    solution = by_outside_solver(presolved)
    assert solution.objective == pytest.approx(optimum, rel=1e-6)
    assert not solution.fault(problem)


def test_a_loose_fit_keeps_its_variables():
    assert SHIFTED not in gp.presolve(offset_fit(0, 0)[0]).summary()


def test_a_starting_point_is_measured_from_the_new_origin():
    problem, _ = offset_fit(1e5)
    x = gp.solve(problem).x
    presolved = gp.presolve(problem, only("least_squares"), x=x)
    np.testing.assert_allclose(presolved.start.x, 0, atol=1e-6)


def test_a_fate_gives_the_value_in_the_original():
    problem, _ = fit(np.ones((4, 2)) + np.eye(4, 2), 4000 * np.array([3, 3, 2, 2.0]))
    presolved = gp.presolve(replace(problem, x_u=np.r_[3900, problem.x_u[1:]]))
    assert SHIFTED in presolved.summary()
    assert str(presolved.column_fate(0)).endswith(" 3900")


def test_a_loop_takes_new_data_through_the_moved_origin():
    problem, _ = offset_fit(1e5, 0)
    problem = replace(problem, H=problem.H + sp.diags_array(np.eye(1, problem.n, 1)[0]))
    model, random = gp.Parametric(problem, "piqp"), np.random.default_rng(2)
    for _ in range(8):
        y = problem.c_l + 0.1 * random.normal(size=problem.m)
        fresh = gp.solve(replace(problem, c_l=y, c_u=y), presolve=False)
        assert model.solve(c_l=y, c_u=y).objective == pytest.approx(fresh.objective, rel=1e-6)
    assert model.presolves <= 3


def test_only_a_moved_origin_needs_version_4_of_archives(tmp_path):
    for offset, version in ((0, 3), (1e6, 4)):
        problem, optimum = offset_fit(offset, 0)
        gp.presolve(problem).save(tmp_path / "fit.gpz")
        assert (tmp_path / "fit.gpz").read_bytes()[8] == version
        restored = by_outside_solver(gp.load(tmp_path / "fit.gpz"))
        assert restored.objective == pytest.approx(optimum, rel=1e-6)
