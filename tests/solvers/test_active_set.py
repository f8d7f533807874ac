"""Steps of a loop that start from the bounds which were active at the last optimum."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest
import scipy.sparse as sp

import galahad_presolve as gp
from benchmarks import changes
from galahad_presolve._native.check import factor_size

from .test_parametric import assert_as_fresh


def solvers_of(result):
    return [attempt.solver for attempt in result.attempts]


def controller(steps=15, start=(4.0, 0.0)):
    """A mass that is steered to rest, with limits on its force and its speed."""
    dynamics = sp.kron(sp.eye_array(steps + 1, k=-1), [[1, 0.3], [0, 1]]) - sp.eye_array(
        2 * steps + 2
    )
    forces = sp.kron(sp.eye_array(steps + 1, steps, k=-1), [[0.045], [0.3]])
    sides = np.r_[np.negative(start), np.zeros(2 * steps)]
    limits = np.r_[np.tile([np.inf, 1.2], steps + 1), np.ones(steps)]
    H = sp.diags_array(np.r_[np.ones(2 * steps + 2), np.full(steps, 0.1)])
    return gp.Problem(
        np.zeros(limits.size), sp.hstack((dynamics, forces)), sides, sides, -limits, limits, H
    )


@pytest.mark.parametrize(
    ("make", "change"),
    [
        (changes.sqp_step, changes.new_linearisation),
        (changes.sqp_step, changes.costs),
        (changes.portfolio, changes.rolling_covariance),
        (controller, changes.demands),
        (partial(controller, start=(1.0, 0.0)), changes.new_dynamics),
    ],
)
def test_small_changes_need_no_other_solver(make, change):
    first, rng = make(), np.random.default_rng(0)
    model = gp.Parametric(first)
    model.solve()
    for step in range(1, 7):
        result = assert_as_fresh(model, **change(first, None, None, rng, step))
        assert (solvers_of(result), result.solver) == (["active_set"], "piqp")
        assert result.residuals.error < 1e-10 and not result.fallback


@pytest.mark.parametrize("unit", [1e-6, 1e6])
def test_units_change_nothing(unit):
    first, rng = changes.sqp_step(), np.random.default_rng(0)
    rows, columns = 10 ** rng.uniform(-3, 3, first.m), 10 ** rng.uniform(-2, 2, first.n)
    scaled = gp.Problem(
        unit * columns * first.g,
        rows[:, None] * first.A.toarray() * columns,
        *(rows * first.c_l, rows * first.c_u, first.x_l / columns, first.x_u / columns),
        unit * np.outer(columns, columns) * first.H.toarray(),
    )
    plain, other = gp.Parametric(first, presolve=False), gp.Parametric(scaled, presolve=False)
    plain.solve(), other.solve()
    for _ in range(5):
        factors = rng.uniform(0.8, 1.2, first.n)
        one, two = plain.solve(g=first.g * factors), other.solve(g=scaled.g * factors)
        assert solvers_of(two) == ["active_set"]
        assert columns * two.x == pytest.approx(one.x, abs=1e-9)


def test_it_is_tried_less_and_less_where_it_goes_astray():
    rng = np.random.default_rng(0)
    A = rng.uniform(0, 1, (40, 80)) * (rng.random((40, 80)) < 0.2)
    H = sp.diags_array(1e-3 * (np.arange(80) < 3))
    model = gp.Parametric(gp.Problem(-np.ones(80), A, c_u=A.sum(axis=1), x_l=0, x_u=9, H=H))
    results = [assert_as_fresh(model, g=-rng.uniform(0.1, 2, 80)) for _ in range(20)]
    assert {result.status for result in results} == {"optimal"}
    assert 1 <= sum("active_set" in solvers_of(result) for result in results) <= 4


def test_a_step_without_a_solution_gets_its_verdict_from_a_solver():
    first = controller()
    model = gp.Parametric(first, presolve=False)
    model.solve()
    at_rest = np.arange(first.n) == 30
    result = model.solve(x_u=np.where(at_rest, -50, first.x_u))
    assert (result.status, result.solver) == ("infeasible", "piqp")
    assert assert_as_fresh(model, x_u=first.x_u, g=first.g + 0.01).status == "optimal"


TOO_SMALL = pytest.mark.xfail(strict=True, reason='it is "inaccurate", as a fresh solve is')


@pytest.mark.parametrize("size", [1e150, 1e40, 1e-40, pytest.param(1e-150, marks=TOO_SMALL)])
def test_an_objective_in_another_unit_has_the_same_optimum(size):
    first = changes.sqp_step()
    model = gp.Parametric(first)
    before, result = model.solve(), model.solve(g=size * first.g, H=size * first.H)
    assert result.status == "optimal" and result.x == pytest.approx(before.x, abs=1e-5)


def test_a_warm_start_without_z_is_no_guess():
    first = changes.sqp_step()
    start = replace(gp.solve(first).solution, z=None)
    model = gp.Parametric(first, warm_start=start, presolve=False)
    assert model.solve(c_l=99, c_u=99).status == "infeasible"
    assert solvers_of(assert_as_fresh(model, c_l=first.c_l, c_u=first.c_u)) == ["piqp"]


@pytest.mark.parametrize("keywords", [{"solver": "piqp"}, {"options": {"max_iter": 50}}])
def test_a_named_solver_runs_on_every_step(keywords):
    model = gp.Parametric(changes.sqp_step(), **keywords)
    assert [solvers_of(model.solve()) for _ in range(3)] == [["piqp"]] * 3


@pytest.mark.parametrize("density", [0.02, 0.2, 1])
def test_the_order_of_elimination_has_each_place_once(density):
    rng = np.random.default_rng(0)
    A, B = (rng.random(shape) * (rng.random(shape) < density) for shape in ((90, 150), (20, 150)))
    order = np.full(240, -1)
    factor_size(gp.Problem(np.zeros(150), A, H=B.T @ B), np.inf, order)
    assert sorted(order) == list(range(240))


def network():
    """Two of the four routes are too dear to use."""
    return gp.Problem([1, 2, 5, 6], [[1, 1, 1, 1], [1, -1, 0, 2]], [3, -9], [3, 9], 0, 2)


@pytest.mark.parametrize("H", [None, 0.01 * np.eye(4)])
def test_no_solver_runs_while_only_unused_bounds_move(H):
    model = gp.Parametric(replace(network(), H=H))
    first = model.solve(g=[1, 2, 5, 7])
    first = model.solve(g=[1, 2, 5, 6])
    for x_u in ([2, 2, 0, 2], [2, 1.5, 2, 0], [2, 2, 2, 2]):
        result = assert_as_fresh(model, x_u=x_u, f=1)
        assert (solvers_of(result), result.iterations) == (["active_set"], 0)
        assert (result.reduced, result.fallback) == (first.reduced, False)
        assert result.objective == pytest.approx(first.objective + 1)
        assert not np.shares_memory(result.x, first.x)


@pytest.mark.parametrize(
    "change",
    [
        {"x_u": [2 + 1e-7, 2, 2, 2]},
        {"x_u": [2, 1 - 1e-3, 2, 2]},
        {"x_l": [0, 0, -1e-7, 0]},
        {"c_l": [3 + 1e-7, -9], "c_u": [3 + 1e-7, 9]},
    ],
)
def test_the_least_move_of_a_bound_in_use_moves_the_optimum(change):
    model = gp.Parametric(network())
    before, result = model.solve(), model.solve(**change)
    assert result.objective == pytest.approx(gp.solve(model.problem).objective, abs=1e-12)
    assert abs(result.objective - before.objective) > 5e-8
