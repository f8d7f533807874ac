"""Each adapter against its real solver, without presolve."""

import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose

import galahad_presolve as gp
from galahad_presolve.solvers import NAMES, SolverAnswer, SolverRequest, run
from galahad_presolve.solvers.adapter import find

from .problems import every_bound, hidden_infeasible, hidden_unbounded, random_problem

each_solver = pytest.mark.parametrize("solver", NAMES)


@each_solver
@pytest.mark.parametrize("quadratic", [False, True])
@pytest.mark.parametrize("maximize", [False, True])
def test_signs_and_infinite_bounds(solver, quadratic, maximize, capfd):
    problem, x, y, z = every_bound(quadratic=quadratic, maximize=maximize)
    outcome = run(problem, solver)
    assert outcome.status == "optimal"
    point = outcome.solution
    assert_allclose(np.r_[point.x, point.y, point.z], np.r_[x, y, z], atol=1e-4)
    assert point.objective == pytest.approx(problem.objective(x), rel=1e-6)
    assert capfd.readouterr() == ("", "")


@each_solver
def test_no_rows_and_no_bounds(solver):
    outcome = run(gp.Problem([-2, 4], H=2 * np.eye(2)), solver)
    assert outcome.status == "optimal"
    assert_allclose(outcome.solution.x, [1, -2], atol=1e-5)


@each_solver
def test_statuses(solver):
    assert run(hidden_infeasible(), solver).status == "infeasible"
    assert run(hidden_unbounded(), solver).status == "unbounded"


@each_solver
def test_time_limit(solver):
    problem = random_problem(0, 150, 100)
    assert run(problem, solver, time_limit=1e-7).status == "time_limit"
    assert run(problem, solver, time_limit=600).status == "optimal"


def test_a_time_limit_does_not_change_the_answer_of_piqp():
    problem = random_problem(1, 40, 30)
    free, limited = run(problem, "piqp"), run(problem, "piqp", time_limit=600)
    assert_allclose(limited.solution.x, free.solution.x, atol=1e-9)
    assert run(problem, "piqp", time_limit=600, options={"max_iter": 2}).iterations == 2


@pytest.mark.parametrize(
    ("solver", "option"),
    [
        ("highs", "qp_iteration_limit"),
        ("piqp", "max_iter"),
        ("clarabel", "max_iter"),
        ("osqp", "max_iter"),
        ("scs", "max_iters"),
    ],
)
def test_options_reach_the_solver(solver, option):
    problem = random_problem(2, 40, 30)
    assert run(problem, solver, options={option: 2}).status == "iteration_limit"
    with pytest.raises(gp.SolverError, match=solver):
        run(problem, solver, options={option: "many"})
    with pytest.raises(gp.SolverError, match=r"colour|scs: Error parsing"):
        run(problem, solver, options={"colour": 1})


def test_an_enum_option_is_given_by_name():
    outcome = run(every_bound()[0], "piqp", options={"kkt_solver": "sparse_ldlt_cond"})
    assert outcome.status == "optimal"


@pytest.mark.parametrize("solver", ["highs", "osqp", "scs"])
def test_a_warm_start_saves_iterations(solver):
    qp = random_problem(3, 60, 40)
    problem = gp.Problem(qp.g, qp.A, qp.c_l, qp.c_u, 0, 1) if solver == "highs" else qp
    adapter = find(solver, problem)
    cold = adapter(problem, SolverRequest())
    warm = adapter(problem, SolverRequest(warm_start=run(problem, tolerance=1e-9).solution))
    assert warm.status == "optimal"
    assert warm.iterations <= cold.iterations / 2


def test_highs_keeps_small_entries():
    outcome = run(gp.Problem([1], [[1e-10]], c_l=1, x_l=0), "highs")
    assert outcome.solution.x == pytest.approx([1e10])


def test_a_problem_without_variables_needs_no_solver():
    empty = np.zeros((1, 0))
    assert run(gp.Problem([], empty, -1, 1, f=3)).solution.objective == 3
    assert run(gp.Problem([], empty, 1, 2)).status == "infeasible"


@pytest.mark.parametrize("solver", ["clarabel", "osqp", "scs"])
def test_a_missing_solver_names_its_extra(solver, monkeypatch):
    monkeypatch.setitem(sys.modules, solver, None)
    monkeypatch.delitem(sys.modules, f"galahad_presolve.solvers.{solver}", raising=False)
    with pytest.raises(gp.SolverError, match=f"pip install {solver}"):
        gp.solve(every_bound()[0], solver)


def test_an_unknown_solver_lists_the_known_ones():
    with pytest.raises(gp.SolverError, match=r"'cplex'.*highs, piqp, clarabel, osqp, scs"):
        gp.solve(every_bound()[0], "cplex")


@pytest.mark.parametrize(
    ("answer", "complaint"),
    [
        ((1, 2), "must return a SolverAnswer"),
        (SolverAnswer("solved"), "status is one of optimal"),
        (SolverAnswer("optimal", [1.0]), r"x of shape \(1,\), but \(8,\)"),
        (SolverAnswer("optimal", ["a"] * 8), "real numbers"),
    ],
)
def test_a_malformed_answer_is_refused(answer, complaint):
    with pytest.raises(gp.SolverError, match=complaint):
        run(every_bound()[0], lambda problem, request: answer)


def test_importing_the_package_loads_no_solver():
    heavy = {*NAMES, "highspy", "cvxpy", "qpsolvers", "matplotlib", "scipy.optimize"}
    code = f"import sys, galahad_presolve; print(sorted({heavy} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[]\n"
