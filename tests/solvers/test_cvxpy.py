import pickle

import cvxpy as cp
import numpy as np
import pytest
from numpy.testing import assert_allclose

import galahad_presolve as gp
from galahad_presolve.cvxpy import PresolveSolver
from galahad_presolve.solvers import NAMES


def model(quadratic, maximize):
    random = np.random.default_rng(5)
    x, X = cp.Variable(6, bounds=[-2, 3]), cp.Variable((2, 2), nonneg=True)
    cost = random.normal(size=6) @ x + cp.sum(cp.multiply(random.random((2, 2)), X)) + 4
    if quadratic:
        cost += cp.sum_squares(random.normal(size=(3, 6)) @ x - 1) + cp.quad_form(x, np.eye(6) + 1)
    constraints = [
        random.normal(size=(4, 6)) @ x <= 0.2,
        cp.sum(x) == 1,
        x[0] == 0.25,
        x[1] >= 0.5,
        X + x[2] >= np.array([[3, 4], [-5, 6]]),
    ]
    return cp.Problem(cp.Maximize(-cost) if maximize else cp.Minimize(cost), constraints)


def everything(problem):
    values = [v.value for v in problem.variables()] + [c.dual_value for c in problem.constraints]
    return np.concatenate([np.ravel(value) for value in (problem.value, *values)])


@pytest.mark.parametrize("solver", [None, *NAMES])
@pytest.mark.parametrize(("quadratic", "maximize"), [(False, False), (False, True), (True, True)])
def test_values_and_duals_are_those_of_cvxpys_own_solver(solver, quadratic, maximize):
    theirs, ours = model(quadratic, maximize), model(quadratic, maximize)
    theirs.solve(solver=cp.CLARABEL)
    ours.solve(solver=PresolveSolver(solver))
    assert ours.status == theirs.status == cp.OPTIMAL
    assert_allclose(everything(ours), everything(theirs), atol=2e-4)
    assert ours.solution.opt_val == pytest.approx(theirs.value, rel=1e-5)
    result = ours.solver_stats.extra_stats
    assert result.reduced.rows < result.original.rows
    assert not result.fallback


def test_statuses():
    x = cp.Variable()
    for constraints, status in (([x >= 1, x <= 0], cp.INFEASIBLE), ([x <= 0], cp.UNBOUNDED)):
        problem = cp.Problem(cp.Minimize(x), constraints)
        problem.solve(solver=PresolveSolver())
        assert problem.status == status


def test_no_constraints():
    x = cp.Variable(2)
    assert cp.Problem(cp.Minimize(cp.sum_squares(x) + x[0])).solve(
        solver=PresolveSolver()
    ) == pytest.approx(-0.25)


def test_parameters_and_warm_starts():
    x, target, solver = cp.Variable(3), cp.Parameter(3), PresolveSolver("osqp")
    problem = cp.Problem(cp.Minimize(cp.sum_squares(x - target)), [cp.sum(x) == 0])
    for value in ([1, 2, 6], [0, 0, 3]):
        target.value = np.array(value)
        problem.solve(solver=solver)
        assert_allclose(x.value, target.value - np.mean(value), atol=1e-5)

    problem = model(True, False)
    iterations = []
    for warm in (False, True):
        problem.solve(solver=solver, warm_start=warm)
        iterations.append(problem.solver_stats.num_iters)
    assert iterations[1] < iterations[0]


def test_keywords_reach_solve_and_the_solver():
    problem = model(True, False)
    problem.solve(solver=PresolveSolver("piqp", tolerance=1e-4))
    assert problem.solver_stats.extra_stats.tolerance == 1e-4
    with pytest.warns(UserWarning, match="inaccurate"):
        problem.solve(solver=PresolveSolver("piqp"), max_iter=1, fallback=False)
    assert (problem.status, problem.solver_stats.num_iters) == (cp.USER_LIMIT, 1)


def test_other_kinds_of_problem_are_refused():
    x, whole = cp.Variable(2), cp.Variable(integer=True)
    for problem in (
        cp.Problem(cp.Minimize(cp.sum(x)), [cp.norm(x) <= 1]),
        cp.Problem(cp.Minimize(whole), [whole >= 0.5]),
    ):
        with pytest.raises(cp.SolverError):
            problem.solve(solver=PresolveSolver())


@pytest.mark.parametrize("solver", [None, *NAMES])
def test_the_dual_values_of_an_infeasible_model_prove_it(solver):
    x = cp.Variable(2)
    A, b = np.array([[1, 0], [0, 1], [-2, -1]]), np.array([0, 0, -1])
    constraints = [A[:2] @ x <= b[:2], A[2] @ x == b[2]]
    problem = cp.Problem(cp.Maximize(x[0]), constraints)
    problem.solve(solver=PresolveSolver(solver))
    y = np.r_[constraints[0].dual_value, constraints[1].dual_value]
    assert problem.status == cp.INFEASIBLE
    assert_allclose(y, [1, 0.5, 0.5])


def test_a_time_limit_without_a_point_is_a_user_limit():
    problem = model(True, False)
    with pytest.warns(UserWarning, match="inaccurate"):
        problem.solve(solver=PresolveSolver("piqp"), time_limit=1e-9)
    assert (problem.status, problem.solver_stats.extra_stats.x) == (cp.USER_LIMIT, None)


@pytest.mark.parametrize(("presolve", "reduces"), [(False, False), ("off", True)])
def test_presolve_is_ours_as_a_bool_and_that_of_highs_as_a_word(presolve, reduces):
    problem = model(False, False)
    problem.solve(solver=PresolveSolver("highs"), presolve=presolve)
    assert (problem.solver_stats.extra_stats.reduced is not None) == reduces


def test_a_problem_whose_vectors_change_is_not_presolved_again(capsys):
    x, price, use = cp.Variable(3), cp.Parameter(3), cp.Parameter(3, value=[1, 2, 3])
    model = cp.Problem(cp.Minimize(price @ x + cp.sum_squares(x)), [use @ x == 1, x >= -9])
    solver = PresolveSolver(control=gp.Control(print_level=1))

    def is_presolved(**keywords):
        model.solve(solver=solver, **keywords)
        multiplier = (2 + use.value @ price.value) / (use.value @ use.value)
        np.testing.assert_allclose(x.value, (multiplier * use.value - price.value) / 2, atol=1e-5)
        return "transformations" in capsys.readouterr().out

    presolved = []
    for step in range(8):
        price.value = np.array([1, 2, 1]) + step / 50
        presolved.append(is_presolved())
    assert presolved[0] and not any(presolved[3:])
    assert pickle.loads(pickle.dumps(model)).solve(solver=solver) == pytest.approx(model.value)
    assert is_presolved(warm_start=False)
    use.value = np.array([3, 1, 1])
    is_presolved()  # It checks the answer. Whether new entries are worth a presolve is left open.
