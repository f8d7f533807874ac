import json
import runpy
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import galahad_presolve as gp
from galahad_presolve._solving import settings
from galahad_presolve.solvers import NAMES, SolverAnswer, run

from .problems import EXAMPLES, every_bound, hidden_infeasible, hidden_unbounded, random_problem

each_solver = pytest.mark.parametrize("solver", NAMES)


def honest(problem, request):
    outcome = run(problem)
    point = outcome.solution
    return SolverAnswer(outcome.status, point.x, point.y, point.z)


def wrong_once(wrong):
    """A solver that answers with `wrong` first, and honestly after that."""
    solvers = iter([wrong])
    return lambda problem, request: next(solvers, honest)(problem, request)


def claims(status):
    return lambda problem, request: SolverAnswer(status, np.ones(problem.n), np.ones(problem.m))


@each_solver
@pytest.mark.parametrize("quadratic", [False, True])
@pytest.mark.parametrize("maximize", [False, True])
def test_the_answer_is_in_the_users_terms(solver, quadratic, maximize, capfd):
    problem, x, y, z = every_bound(quadratic=quadratic, maximize=maximize)
    result = gp.solve(problem, solver)
    assert (result.status, result.fallback, result.solver) == ("optimal", False, solver)
    assert_allclose(np.r_[result.x, result.y, result.z], np.r_[x, y, z], atol=1e-4)
    assert_allclose(result.c, problem.A @ x, atol=1e-4)
    assert result.objective == pytest.approx(problem.objective(x), rel=1e-6)
    assert result.residuals.worst <= 1e-6
    assert result.reduced.rows < result.original.rows == 6
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(("y_sign", "z_sign"), [(-1, 1), (1, -1)])
def test_the_signs_of_the_control_apply_to_the_result_and_the_warm_start(y_sign, z_sign):
    problem, _, y, z = every_bound()
    control = gp.Control(y_sign=y_sign, z_sign=z_sign)
    cold = gp.solve(problem, "osqp", control=control)
    assert (cold.status, cold.fallback) == ("optimal", False)
    assert_allclose(np.r_[cold.y, cold.z], np.r_[y_sign * y, z_sign * z], atol=1e-4)
    assert gp.solve(problem, "osqp", control=control, warm_start=cold).iterations < cold.iterations


def test_the_default_solver_follows_the_hessian():
    assert gp.solve(every_bound(quadratic=False)[0]).solver == "highs"
    assert gp.solve(every_bound(quadratic=True)[0]).solver == "piqp"


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("index_dtype", [np.int32, np.int64])
def test_every_variant(dtype, index_dtype):
    problem, x, _, _ = every_bound()
    result = gp.solve(problem, dtype=dtype, index_dtype=index_dtype)
    assert (result.status, result.fallback) == ("optimal", False)
    assert_allclose(result.x, x, atol=1e-3)


def test_a_problem_that_presolve_solves_never_reaches_the_solver():
    def unused(problem, request):
        raise AssertionError

    result = gp.solve(gp.Problem([1, -1], [[1, 1]], c_u=10, x_l=0, x_u=2, f=1), unused)
    assert (result.status, result.objective, result.reduced.columns) == ("optimal", -1, 0)
    assert_array_equal(np.r_[result.x, result.y, result.z], [0, 2, 0, 1, -1])


@pytest.mark.parametrize("status", ["optimal", "infeasible", "unbounded", "failed"])
@pytest.mark.parametrize("maximize", [False, True])
def test_a_false_claim_leads_to_a_fallback(status, maximize):
    problem, x, y, _ = every_bound(maximize=maximize)
    result = gp.solve(problem, wrong_once(claims(status)))
    assert (result.status, result.fallback) == ("optimal", True)
    assert "with presolve" in result.message
    assert_allclose(np.r_[result.x, result.y], np.r_[x, y], atol=1e-5)


@pytest.mark.parametrize("fallback", [False, True])
@pytest.mark.parametrize(
    ("claim", "status"),
    [("optimal", "inaccurate"), ("infeasible", "failed"), ("unbounded", "failed")],
)
def test_a_false_claim_is_never_passed_on(claim, status, fallback):
    result = gp.solve(every_bound()[0], claims(claim), fallback=fallback)
    assert (result.status, result.fallback) == (status, fallback)


@pytest.mark.parametrize("error", [gp.PrimalInfeasible, gp.DualInfeasible])
def test_a_false_verdict_of_presolve_leads_to_a_fallback(error, monkeypatch):
    def mistaken(*arguments, **keywords):
        raise error("a mistake")

    monkeypatch.setattr(settings, "reduce", mistaken)
    result = gp.solve(every_bound()[0])
    assert (result.status, result.fallback, result.reduced) == ("optimal", True, None)
    assert gp.solve(every_bound()[0], fallback=False).status == "failed"


def test_a_point_without_duals_is_not_called_optimal():
    problem, x, _, _ = every_bound()
    result = gp.solve(problem, lambda *given: replace(honest(*given), y=None, z=None))
    assert result.status == "inaccurate"
    assert "no duals" in result.message
    assert_allclose(result.x, x, atol=1e-5)


def test_nan_from_a_solver_is_a_failure():
    result = gp.solve(every_bound()[0], lambda p, _: SolverAnswer("optimal", np.full(p.n, np.nan)))
    assert (result.status, result.x) == ("failed", None)


@each_solver
@pytest.mark.parametrize(
    ("problem", "status", "named"),
    [
        (hidden_infeasible(), "infeasible", "ab, bc, ca"),
        (hidden_unbounded(), "unbounded", "ray"),
        (gp.Problem([1], x_l=2, x_u=1, column_names=["tons"]), "infeasible", "tons"),
        (gp.Problem([1, 1], [[1, 1]], c_l=5, x_u=1, row_names=["need"]), "infeasible", "need"),
        (gp.Problem([1], x_l=0, maximize=True, column_names=["tons"]), "unbounded", "tons"),
    ],
)
def test_problems_without_a_solution(solver, problem, status, named):
    result = gp.solve(problem, solver)
    assert (result.status, result.fallback) == (status, False)
    assert (result.x, result.objective) == (None, None)
    assert named in result.message


def test_an_infeasible_problem_with_a_ray_is_not_called_unbounded():
    rows = hidden_infeasible().A.toarray()
    problem = gp.Problem([0, 0, 0, -1], np.c_[rows, np.zeros(3)], c_l=1)
    assert gp.solve(problem).status == "infeasible"


def test_a_solver_that_stalls_on_an_infeasible_problem():
    assert gp.solve(hidden_infeasible(), claims("iteration_limit")).status == "infeasible"


@each_solver
@pytest.mark.parametrize(("H", "maximize"), [([[1, 2], [2, 1]], False), (np.eye(2), True)])
def test_a_non_convex_problem_is_refused(solver, H, maximize):
    with pytest.raises(gp.SolverError, match=f"{solver} cannot solve a non-convex problem"):
        gp.solve(gp.Problem([0, 0], x_l=-1, x_u=1, H=H, maximize=maximize), solver)


def test_a_saddle_point_from_a_callable_is_only_stationary():
    problem = gp.Problem([0, 0], x_l=-1, x_u=1, H=[[1, 2], [2, 1]])
    result = gp.solve(problem, lambda p, _: SolverAnswer("optimal", np.zeros(p.n)))
    assert (result.status, result.objective) == ("stationary", 0)


@pytest.mark.parametrize("solver", ["osqp", "scs"])
def test_the_check_follows_the_accuracy_asked(solver):
    problem = random_problem(0, 60, 40)
    loose = {"eps_abs": 1e-3, "eps_rel": 1e-3}
    result = gp.solve(problem, solver, options=loose)
    assert (result.status, result.fallback, result.tolerance) == ("optimal", False, 1e-2)
    strict = gp.solve(problem, solver, options=loose, tolerance=1e-6)
    assert (strict.status, strict.fallback) == ("optimal", False)
    assert strict.residuals.worst <= 1e-6
    assert gp.solve(problem, solver).tolerance == 1e-6
    assert gp.solve(problem, solver, tolerance=1e-9).residuals.worst <= 1e-9


@each_solver
def test_there_is_no_fallback_after_the_time_limit(solver):
    result = gp.solve(random_problem(0, 150, 100), solver, time_limit=1e-7)
    assert (result.status, result.fallback) == ("time_limit", False)


def test_a_callable_gets_the_request_for_the_reduced_problem():
    problem, *_ = every_bound(maximize=True)
    seen = []

    def spy(reduced, request):
        seen.append((reduced, request))
        return honest(reduced, request)

    first = gp.solve(problem)
    gp.solve(problem, spy, tolerance=1e-5, time_limit=600, options={"a": 1}, warm_start=first)
    ((reduced, request),) = seen
    assert not reduced.maximize
    assert reduced.n < problem.n
    assert (request.tolerance, request.options) == (1e-5, {"a": 1})
    assert 0 < request.time_limit < 600
    start = request.warm_start
    assert gp.Solution.evaluate(reduced, start.x, start.y, start.z).residuals.worst < 1e-6


def test_a_warm_start_saves_iterations():
    problem = random_problem(3, 60, 40)
    cold = gp.solve(problem, "osqp")
    for start in (cold, cold.solution):
        assert gp.solve(problem, "osqp", warm_start=start).iterations <= cold.iterations / 2
    assert gp.solve(problem, "osqp", warm_start=cold.x).status == "optimal"
    with pytest.raises(gp.InvalidProblem, match=r"warm_start x has shape \(2,\)"):
        gp.solve(problem, "osqp", warm_start=[1, 2])


@pytest.mark.parametrize("name", ["tolerance", "time_limit"])
@pytest.mark.parametrize("value", [0, -1, np.nan, "1"])
def test_bad_limits_are_refused(name, value):
    with pytest.raises(gp.SolverError, match=f"{name} must be a positive number"):
        gp.solve(every_bound()[0], **{name: value})


def test_the_result_as_json():
    result = gp.solve(every_bound()[0])
    data = json.loads(json.dumps(result.as_dict(), allow_nan=False))
    assert (data["status"], data["objective"]) == ("optimal", result.objective)
    assert data["original"] == {"rows": 6, "columns": 8, "entries": 32, "hessian_entries": 36}
    times = data["times"]
    assert min(times.values()) > 0
    assert times["presolve"] + times["solve"] + times["restore"] <= times["total"]
    assert json.dumps(gp.solve(hidden_infeasible()).as_dict(), allow_nan=False)


def test_the_example_is_what_its_script_writes_and_presolve_pays(tmp_path):
    script = runpy.run_path(str(EXAMPLES / "production_plan.py"))
    gp.write(script["production_plan"](), tmp_path / "plan.mps")
    assert (tmp_path / "plan.mps").read_text() == (EXAMPLES / "production_plan.mps").read_text()
    problem = gp.read(EXAMPLES / "production_plan.mps")
    result = gp.solve(problem)
    assert (result.status, result.fallback) == ("optimal", False)
    assert result.objective == pytest.approx(run(problem).solution.objective, rel=1e-9)
    assert result.reduced.entries < result.original.entries / 2


@pytest.mark.parametrize("solver", [None, "piqp"])
def test_a_model_with_no_variables(solver):
    empty = np.zeros((1, 0))
    result = gp.solve(gp.Problem([], empty, -1, 1, f=3), solver)
    assert (result.status, result.objective, result.fallback) == ("optimal", 3, False)
    assert gp.solve(gp.Problem([]), solver).objective == 0
    assert gp.solve(gp.Problem([], empty, 1, 2), solver).status == "infeasible"
