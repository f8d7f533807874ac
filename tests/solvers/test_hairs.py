"""A miss by a hair is solved and named, and a result says when a hair would move the optimum."""

from dataclasses import replace

import numpy as np
import pytest

import galahad_presolve as gp
from galahad_presolve.solvers import NAMES, SolverAnswer, highs
from tests.planted.hard import HARD_KINDS
from tests.planted.reference import PROVES

from .problems import FAULTS

any_solver = pytest.mark.parametrize("solver", [None, *NAMES])
both_ways = pytest.mark.parametrize("presolve", [True, False])


def shipping(supply, demand):
    n = len(supply)
    A = np.vstack([np.kron(np.eye(n), np.ones(n)), np.kron(np.ones(n), np.eye(n))])
    costs = abs(np.subtract.outer(np.arange(n), np.arange(n))).ravel()
    return gp.Problem(costs, A, np.r_[supply, demand], np.r_[supply, demand], x_l=0)


@any_solver
@pytest.mark.parametrize(
    ("name", "optimum", "miss"),
    [
        ("locked-noise.lp", -0.03, "row no_refund is violated by 3.0e-15"),
        ("crossed-by-rounding.lp", 1.7, "column malt is violated by 5.6e-17"),
    ],
)
def test_a_hair_is_solved_and_named(name, optimum, miss, solver):
    problem = gp.read(FAULTS / name)
    for result in (gp.solve(problem, solver), gp.Parametric(problem, solver).solve()):
        assert (result.status, result.objective) == ("optimal", pytest.approx(optimum))
        assert miss in result.message
    assert gp.solve(problem, solver, presolve=False).status == "optimal"


@any_solver
@both_ways
def test_totals_that_went_through_float32(solver, presolve):
    problem = shipping(np.full(7, 1 / 7, np.float32), np.full(7, 1 / 7))
    result = gp.solve(problem, solver, presolve=presolve)
    assert (result.status, result.objective) == ("optimal", pytest.approx(0, abs=1e-6))


@pytest.mark.parametrize("solver", ["highs", "piqp", "clarabel"])
def test_a_miss_that_no_single_row_could_take_is_spread(solver):
    problem = shipping(np.full(12, 0.1 + 5e-7), np.full(12, 0.1))
    result = gp.solve(problem, solver)
    assert result.status == "optimal"
    assert "hair" in result.message
    assert result.solution.fault(problem, result.tolerance) == ""
    assert result.residuals.primal <= 1e-6


@any_solver
@pytest.mark.parametrize("unit", [1, 1e-6, 1e-9])
def test_small_units_make_no_hair_of_a_real_miss(unit, solver):
    problem = shipping(unit * np.array([1, 2, 3.5]), unit * np.array([2, 2, 2]))
    result = gp.solve(problem, solver)
    assert result.status == "infeasible"
    assert PROVES["infeasible"](problem, result.certificate)
    assert gp.solve(gp.Problem([1], x_l=2 * unit, x_u=unit), solver).status == "infeasible"


def test_a_finer_tolerance_makes_a_hair_a_miss():
    problem = shipping(np.full(7, 1 / 7, np.float32), np.full(7, 1 / 7))
    assert gp.solve(problem, tolerance=1e-9).status == "infeasible"


def test_a_loop_goes_from_a_hair_to_a_miss_and_back():
    first = shipping(np.ones(4), np.ones(4))
    model = gp.Parametric(first)
    for extra, status in [
        (0, "optimal"),
        (5e-7, "optimal"),
        (0.5, "infeasible"),
        (1e-9, "optimal"),
    ]:
        limits = first.c_l + extra * np.eye(8)[0]
        assert model.solve(c_l=limits, c_u=limits).status == status


@pytest.mark.parametrize("kind", ["rounded-totals", "locked-answer"])
def test_bare_presolve_raises_no_hair(kind):
    for seed in range(200):
        problem = HARD_KINDS[kind](seed).problem
        assert gp.presolve(problem).reduced.n <= problem.n


@pytest.mark.parametrize("solver", [None, "highs", "clarabel", "osqp", "scs"])
@both_ways
def test_nearly_parallel_rows_are_admitted(solver, presolve):
    result = gp.solve(gp.read(FAULTS / "nearly-parallel.lp"), solver, presolve=presolve)
    assert result.status == "optimal"
    assert "ill-conditioned" in result.message


@any_solver
def test_rows_that_cross_at_an_angle_cause_no_such_remark(solver):
    problem = gp.read(FAULTS / "nearly-parallel.lp")
    result = gp.solve(replace(problem, A=[[1, 3], [0.5, 1]]), solver)
    assert (result.status, result.message) == ("optimal", "")


@pytest.mark.parametrize("far", [9e14, 1e13, 3e17])
@pytest.mark.parametrize("unit", [1, 1e-3, 1e3])
def test_a_point_that_need_not_be_far_out_is_not_excused(far, unit):
    problem = gp.Problem([unit, -unit], [[unit, -unit]], c_l=0.3, x_l=-1e18 / unit)
    point = gp.Solution.evaluate(problem, np.array([0.5 - far, -far]) / unit, [1], [0, 0])
    assert abs(point.objective - 0.3) > 0.1
    assert point.fault(problem)


@pytest.mark.parametrize("solver", [None, "piqp", "clarabel"])
def test_a_hair_that_the_model_magnifies_beyond_any_passing_point_is_a_miss(solver, corpus):
    problem = gp.read(corpus / "infeasible" / "cplex2.mps.gz")
    result = gp.solve(problem, solver)
    assert result.status == "infeasible"
    assert PROVES["infeasible"](problem, result.certificate)


def test_a_search_that_runs_out_of_time_makes_no_miss_of_a_hair(monkeypatch):
    problem, solve, runs = shipping(np.full(12, 0.1 + 5e-7), np.full(12, 0.1)), highs.solve, []

    def only_once(*arguments):
        runs.append(arguments)
        return solve(*arguments) if len(runs) == 1 else SolverAnswer("time_limit")

    monkeypatch.setattr(highs, "solve", only_once)
    assert gp.solve(problem, "highs", time_limit=60).status == "time_limit"
