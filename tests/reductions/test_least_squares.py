from dataclasses import replace

import numpy as np
import pytest

import galahad_presolve as gp
from tests.solvers.modern import least_squares

from .support import only, reduced, shape

pytestmark = pytest.mark.native_checks

PHRASE = "variable substituted out as a residual of least squares"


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
