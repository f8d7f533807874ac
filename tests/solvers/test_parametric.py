import copy
import gc
import pickle
import signal
import sys
import tracemalloc
from dataclasses import replace

import numpy as np
import pytest

import galahad_presolve as gp
from galahad_presolve.solvers import NAMES, highs
from tests.planted import planted_problem
from tests.planted.loops import judge_loop
from tests.reductions.support import FAULTS

from .modern import least_absolute_deviations, least_squares, ring

pytestmark = pytest.mark.native_checks


def plan():
    A = [[1, 0, 0], [0, 2, 1], [3, 2, 2], [1, 1, -1]]
    return gp.Problem([3, 5, 4], A, [-np.inf] * 3 + [1], [4, 12, 18, 1], 0, maximize=True)


def assert_as_fresh(model, solver=None, **changes):
    result = model.solve(**changes)
    fresh = gp.solve(model.problem, solver)
    assert result.status == fresh.status
    if result.status == "optimal":
        assert result.objective == pytest.approx(fresh.objective, rel=1e-6, abs=1e-6)
        assert not result.solution.fault(model.problem)
    return result


@pytest.mark.parametrize("solver", [None, *NAMES])
def test_random_changes_give_what_a_fresh_solve_gives(solver):
    limit = 0.1 if solver in ("osqp", "scs") else 20  # these two may give up
    for seed in range(60 if solver is None else 12):
        planted = planted_problem(seed)
        verdict = judge_loop(planted.problem, planted.x, seed, solver, steps=8, time_limit=limit)
        assert verdict.kind == "right", (seed, verdict.why)


@pytest.mark.parametrize(
    ("problem", "solver"),
    [(least_absolute_deviations(0), None), (least_squares(0), None), (ring(12), "piqp")],
    ids=["dual", "least squares", "folded"],
)
def test_random_changes_through_each_form(problem, solver):
    x = gp.solve(problem).x
    for seed in range(4):
        verdict = judge_loop(problem, x, seed, solver, steps=5)
        assert verdict.kind == "right", (seed, verdict.why)


def test_what_is_not_given_stays_and_the_callers_arrays_are_not_kept():
    model, g = gp.Parametric(plan()), np.array([1.0, 1, 9])
    first = assert_as_fresh(model, g=g, f=2)
    g[:] = 0
    assert model.solve().objective == first.objective
    assert_as_fresh(model, x_u=[9, 9, 1])
    assert (model.problem.g.tolist(), model.problem.f) == ([1, 1, 9], 2)


def test_a_loop_settles_down_to_replays():
    problem, rng = gp.read(FAULTS / "warm-start.lp"), np.random.default_rng(0)
    model, counts = gp.Parametric(problem), []
    for _ in range(60):
        wider = rng.uniform(1, 1.5, problem.m)
        c_u = np.where(problem.c_l < problem.c_u, problem.c_u * wider, problem.c_u)
        assert_as_fresh(model, g=problem.g * rng.uniform(0.5, 2, problem.n), c_u=c_u)
        counts.append(model.presolves)
    assert 1 <= counts[30] == counts[-1] <= 5
    assert model.solves == 60


def test_a_range_a_fixed_variable_and_an_infeasible_step_come_and_go():
    first = plan()
    model = gp.Parametric(first)
    assert assert_as_fresh(model).basis is not None
    assert_as_fresh(model, c_u=[4, 12, 18, 5])
    assert_as_fresh(model, x_l=[0, 2, 0], x_u=[np.inf, 2, np.inf])
    assert assert_as_fresh(model, x_l=[5, 0, 0], x_u=np.inf).certificate is not None
    assert assert_as_fresh(model, x_l=1, x_u=0).status == "infeasible"
    assert assert_as_fresh(model, x_l=0, x_u=np.inf, c_u=np.inf).status == "unbounded"
    assert assert_as_fresh(model, c_u=first.c_u).objective == pytest.approx(
        gp.solve(first).objective
    )


@pytest.mark.parametrize(
    ("name", "value"),
    [("g", [1, 2]), ("g", np.inf), ("f", np.nan), ("c_u", [1, 2, np.nan, 4]), ("x_l", "low")],
)
def test_bad_data_is_refused_by_name_and_changes_nothing(name, value):
    model = gp.Parametric(plan())
    before = model.solve().objective
    with pytest.raises(gp.InvalidProblem, match=rf"\b{name}\b"):
        model.solve(**{"x_u": 1, name: value})
    assert model.solve().objective == before


def test_an_unknown_keyword_is_refused():
    with pytest.raises(TypeError, match="time_limt"):
        gp.Parametric(plan(), time_limt=3)


def test_a_callable_gets_a_warm_start_and_may_be_interrupted():
    starts, problem = [], gp.read(FAULTS / "warm-start.lp")

    def solver(reduced, request):
        starts.append(request.warm_start)
        if len(starts) == 3:
            signal.raise_signal(signal.SIGINT)
        return highs.solve(reduced, request)

    model = gp.Parametric(problem, solver)
    assert_as_fresh(model)
    assert_as_fresh(model, f=1)
    assert starts[0] is None and starts[1].basis is not None
    with pytest.raises(KeyboardInterrupt):
        model.solve(f=2)
    assert_as_fresh(model, g=2 * problem.g)


def test_an_unchanged_problem_takes_no_iteration():
    model = gp.Parametric(gp.read(FAULTS / "warm-start.lp"))
    assert model.solve().iterations > 0 == model.solve().iterations


def test_a_warm_start_keeps_its_basis_when_the_limits_move():
    problem = gp.read(FAULTS / "warm-start.lp")
    looser = replace(problem, c_u=np.where(np.isinf(problem.c_l), 1.01 * problem.c_u, problem.c_u))
    assert gp.solve(looser).iterations > 0
    assert gp.solve(looser, warm_start=gp.solve(problem)).iterations == 0


def test_copies_and_closed_models_go_on_with_the_last_data():
    with gp.Parametric(plan(), "piqp", tolerance=1e-7) as model:
        expected = model.solve(g=[1, 1, 9]).objective
    for other in (model, copy.deepcopy(model), pickle.loads(pickle.dumps(model))):
        result = other.solve()
        assert (result.solver, result.tolerance) == ("piqp", 1e-7)
        assert result.objective == pytest.approx(expected)


@pytest.mark.parametrize("with_matrices", [False, True])
def test_nothing_is_kept_for_each_solve(with_matrices):
    model, rng = gp.Parametric(plan()), np.random.default_rng(0)

    def held_after(solves):
        for _ in range(solves):
            A = plan().A * rng.uniform(0.9, 1.1) if with_matrices else None
            model.solve(g=rng.uniform(1, 5, 3), A=A)
        gc.collect()
        # Python's cache of attribute names is bounded, but takes thousands of solves to fill.
        (getattr(sys, "_clear_internal_caches", None) or sys._clear_type_cache)()
        return tracemalloc.get_traced_memory()[0]

    tracemalloc.start()
    try:
        before = held_after(100)
        assert held_after(300) - before < 300 * 30
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("size", [1e300, 1e-40])
def test_costs_in_another_unit_after_ordinary_steps(size):
    problem = gp.read(FAULTS / "warm-start.lp")
    model = gp.Parametric(problem)
    optimum = [model.solve(g=factor * problem.g).objective for factor in (3, 2, 1)][-1]
    result = assert_as_fresh(model, g=size * problem.g)
    assert problem.objective(result.x) == pytest.approx(optimum)


def test_freeing_a_presolve_runs_no_python_code_in_which_ctrl_c_could_be_lost():
    model, frames = gp.Parametric(plan()), []
    model.solve()
    gc.collect()
    sys.setprofile(lambda frame, event, _: event == "call" and frames.append(frame.f_code))
    try:
        del model
    finally:
        sys.setprofile(None)
    assert frames == []


@pytest.mark.parametrize("seed", [90, 776, 915, 1298])
def test_single_precision_does_not_let_a_stale_reduction_pass(seed):
    """The costs move by so little that a check at 1e-3 would not see what that undoes."""
    problem = planted_problem(seed, badly_scaled=False).problem
    model = gp.Parametric(problem, dtype=np.float32)
    model.solve()
    factors = 1 + 8e-4 * np.random.default_rng(seed).uniform(-1, 1, problem.n)
    assert model.solve(g=factors * problem.g).status == gp.solve(model.problem).status
