"""Which method the default `solve` takes, and that each of them gives the same answer."""

from dataclasses import replace

import numpy as np
import pytest
import scipy.sparse as sp
from scipy.sparse.linalg import splu

import galahad_presolve as gp
from galahad_presolve._native.check import factor_size
from galahad_presolve._solving import method
from galahad_presolve.solvers import SolverAnswer, piqp
from tests.planted.reference import PROVES

from .problems import random_problem
from .test_parametric import assert_as_fresh


def expansion(hours=1500, demand=1.0):
    """Build wind, gas and a lossy store for the least cost. Each size limits every hour."""
    rng, eye = np.random.default_rng(0), sp.eye_array(hours)
    wind = (0.4 + np.convolve(rng.normal(size=hours + 19), np.full(20, 0.06), "valid")).clip(
        0.01, 1
    )
    sizes = [
        -np.outer(column, np.eye(3)[k]) for k, column in enumerate((wind, *np.ones((2, hours))))
    ]
    A = sp.block_array(
        [
            [eye, eye, 0.98 * sp.eye_array(hours, k=-1) - eye, None],
            [eye, None, None, sizes[0]],
            [None, eye, None, sizes[1]],
            [None, None, eye, sizes[2]],
        ]
    )
    load = demand * rng.uniform(8, 12, hours)
    g = np.r_[
        np.zeros(hours), np.full(hours, 5.0), np.zeros(hours), hours * np.array([1, 0.5, 0.02])
    ]
    return gp.Problem(
        g, A, np.r_[load, np.full(3 * hours, -np.inf)], np.r_[load, np.zeros(3 * hours)], 0, 200
    )


def minimax(points=1500, degree=8):
    x = np.linspace(-1, 1, points)
    V, one = np.polynomial.chebyshev.chebvander(x, degree), np.ones((points, 1))
    A, limits = np.block([[V, -one], [-V, -one]]), np.r_[abs(x), -abs(x)]
    return gp.Problem(np.r_[np.zeros(degree + 1), 1], A, None, limits)


def story(result):
    return [(attempt.solver, attempt.status) for attempt in result.attempts]


@pytest.fixture(scope="module")
def optimum():
    return gp.solve(expansion(), presolve=False).objective


def test_a_cheap_factor_means_piqp_and_then_a_crossover(optimum):
    result = gp.solve(expansion())
    assert story(result) == [("piqp", "optimal"), ("highs", "optimal")]
    assert (result.solver, result.message, result.fallback) == ("piqp", "", False)
    assert result.objective == pytest.approx(optimum, rel=1e-9)
    assert gp.solve(expansion(), presolve=False, warm_start=result).iterations == 0
    assert np.array_equal(result.x, gp.solve(expansion()).x)


def test_without_a_vertex_there_is_no_crossover(optimum):
    result = gp.solve(expansion(), vertex=False)
    assert (story(result), result.basis) == ([("piqp", "optimal")], None)
    assert result.objective == pytest.approx(optimum, rel=1e-6)


def test_a_name_options_or_a_basis_keep_the_simplex_method():
    problem = expansion()
    for keywords in (
        {"solver": "highs"},
        {"options": {"threads": 1}},
        {"warm_start": gp.solve(problem)},
    ):
        result = gp.solve(problem, **keywords)
        assert (result.status, result.message) == ("optimal", "")
        assert {attempt.solver for attempt in result.attempts} == {result.solver} == {"highs"}


def test_the_simplex_method_takes_over_when_piqp_fails(optimum, monkeypatch):
    monkeypatch.setattr(piqp, "solve", lambda *_: SolverAnswer("failed"))
    result = gp.solve(expansion())
    assert story(result) == [("piqp", "failed"), ("highs", "optimal")]
    assert (result.solver, result.objective) == ("highs", pytest.approx(optimum))


def test_the_simplex_method_hands_over_when_its_work_is_spent(optimum, monkeypatch):
    monkeypatch.setattr(method, "_PIVOTS_PER_ROW", 0)
    monkeypatch.setattr(method, "_PATIENCE", 0.1)
    result = gp.solve(expansion())
    assert story(result)[:2] == [("highs", "iteration_limit"), ("piqp", "optimal")]
    assert "pivots" in result.attempts[1].reason
    assert (result.objective, result.message) == (pytest.approx(optimum), "")


def test_a_loop_goes_back_to_the_simplex_at_once_if_piqp_stalls(monkeypatch):
    problem, rng = expansion(), np.random.default_rng(1)
    model = gp.Parametric(problem)
    model.solve()
    monkeypatch.setattr(method, "_WARM_PATIENCE", 0.005)
    monkeypatch.setattr(piqp.Kept, "run", lambda *_: SolverAnswer("failed"))
    results = [model.solve(g=problem.g * rng.uniform(0.5, 2, problem.n)) for _ in range(3)]
    routes = [[attempt.solver for attempt in result.attempts] for result in results]
    assert routes == [["highs", "piqp", "highs"]] * 3


def test_a_loop_learns_when_the_warm_simplex_is_the_slower(monkeypatch):
    monkeypatch.setattr(method, "_WARM_PATIENCE", 0.005)
    problem, rng = expansion(), np.random.default_rng(1)
    model = gp.Parametric(problem)
    results = [model.solve(g=problem.g * rng.uniform(0.5, 2, problem.n)) for _ in range(9)]
    assert all(result.basis for result in results)
    assert 2 <= sum(result.attempts[0].solver == "highs" for result in results) <= 4
    monkeypatch.undo()
    calm = [model.solve(g=problem.g * (1 + step / 1000)) for step in range(12)]
    assert [result.attempts[0].solver for result in calm[-2:]] == ["highs"] * 2


@pytest.mark.parametrize("solver", [None, "highs"])
def test_a_large_lp_without_a_solution(solver):
    problem = expansion(demand=40)
    result = gp.solve(problem, solver)
    assert result.status == "infeasible"
    assert PROVES["infeasible"](problem, result.certificate)


def test_a_minimax_fit_gets_its_rows_a_few_at_a_time():
    problem = minimax()
    result = gp.solve(problem)
    assert [attempt.reason for attempt in result.attempts] == ["few of its many rows can matter"]
    assert (result.solver, result.message) == ("highs", "")
    assert result.objective == pytest.approx(gp.solve(problem, presolve=False).objective, abs=1e-7)
    assert gp.solve(problem, presolve=False, warm_start=result).iterations == 0
    assert gp.solve(problem, warm_start=result).iterations == 0


@pytest.mark.parametrize("seed", range(20))
def test_very_tall_lps_with_and_without_a_solution(seed):
    rng = np.random.default_rng(seed)
    A = rng.normal(size=(1200, 6)) + rng.choice([0, 2.6, 9]) * np.eye(6)[0]
    problem = gp.Problem(rng.normal(size=6), A, c_u=rng.uniform(rng.choice([-0.1, 0.1]), 1, 1200))
    model = gp.Parametric(problem)
    for _ in range(3):
        result = assert_as_fresh(model, "clarabel", g=rng.normal(size=6))
        assert not result.fallback


def test_a_dual_whose_start_is_nearly_feasible_gets_the_primal_simplex():
    problem, options = minimax(), {"threads": 1}
    chosen, dual = (gp.solve(problem, options=options | o) for o in ({}, {"simplex_strategy": 1}))
    assert chosen.objective == pytest.approx(dual.objective, abs=1e-7)
    assert chosen.iterations < dual.iterations / 2


@pytest.mark.parametrize(("density", "backend"), [(1, "dense"), (0.02, "sparse")])
def test_piqp_is_dense_on_dense_data(density, backend, capfd):
    problem = random_problem(0, 150, 100, density)
    result = gp.solve(problem, verbose=True)
    assert f"{backend} backend" in capfd.readouterr().out
    assert result.objective == pytest.approx(gp.solve(problem, "clarabel").objective, rel=1e-6)


@pytest.mark.parametrize("shape", ["grid", "random", "hubs"])
def test_the_estimate_of_a_factor_is_near_superlus_count(shape):
    line = sp.eye_array(39, 40) - sp.eye_array(39, 40, k=1)
    A = {
        "grid": sp.vstack((sp.kron(line, sp.eye_array(40)), sp.kron(sp.eye_array(40), line))),
        "random": sp.random_array((500, 700), density=0.006, rng=np.random.default_rng(0)),
        "hubs": expansion(500).A,
    }[shape]
    m, n = A.shape
    whole = sp.block_array([[9 * sp.eye_array(n), A.T], [A, -9 * sp.eye_array(m)]], format="csc")
    factor = splu(whole, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}).L
    problem, counts = gp.Problem(np.zeros(n), A), np.diff(factor.indptr) - 1.0
    entries, operations = factor_size(problem, np.inf)
    assert 0.6 < entries / counts.sum() < 1.6
    assert 0.4 < operations / (counts @ counts) < 2.5
    assert factor_size(replace(problem), 100)[1] < operations / 10
