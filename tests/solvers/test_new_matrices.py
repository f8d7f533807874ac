"""Loops whose matrices change or grow, and warm starts from a smaller problem."""

import contextlib
import io
import time
from dataclasses import replace

import numpy as np
import pytest
import scipy.sparse as sp

import galahad_presolve as gp
from galahad_presolve.solvers import NAMES, SolverRequest, clarabel, highs, osqp, piqp, scs
from tests.planted import planted_problem
from tests.planted.loops import judge_loop

from .problems import FAULTS, random_problem
from .test_parametric import assert_as_fresh, plan


@pytest.fixture
def set_ups(monkeypatch):
    """The requests with which a solver has been set up."""
    seen = []
    for module in (clarabel, highs, osqp, piqp, scs):

        def counted(self, problem, request, set_up=module.Kept.set_up):
            seen.append(request)
            set_up(self, problem, request)

        monkeypatch.setattr(module.Kept, "set_up", counted)
    return seen


def with_cut(problem, x, share=0.99):
    """A row that x violates, since it limits the sum of x."""
    A = sp.vstack((problem.A, np.ones((1, problem.n))))
    return {"A": A, "c_l": np.r_[problem.c_l, -np.inf], "c_u": np.r_[problem.c_u, share * x.sum()]}


@pytest.mark.parametrize("solver", [None, *NAMES])
def test_every_kind_of_change_gives_what_a_fresh_solve_gives(solver):
    limit = 0.1 if solver in ("osqp", "scs") else 20  # these two may give up
    for seed in range(60 if solver is None else 8):
        planted = planted_problem(seed)
        verdict = judge_loop(
            planted.problem, planted.x, seed, solver, 8, with_matrices=True, time_limit=limit
        )
        assert verdict.kind == "right", (seed, verdict.why)


@pytest.mark.parametrize("solver", ["piqp", "clarabel", "osqp"])
@pytest.mark.parametrize("density", [0.1, 1])
def test_new_values_go_to_the_solvers_own_update(solver, density, set_ups):
    problem = replace(random_problem(0, 30, 10, density), c_l=-1, c_u=1)
    model, results = gp.Parametric(problem, solver), []
    for step in range(6):
        results.append(model.solve(A=(1 + step / 9) * problem.A, H=(1 + step) * problem.H))
    # The first steps are presolved, which shows that the later ones do better without.
    assert (len(set_ups) <= 2, model.presolves) == (True, 2)
    assert [model.solve().reduced is None for _ in range(4)] == [True, True, False, False]
    assert not any(result.fallback for result in results)
    assert results[-1].objective == pytest.approx(gp.solve(model.problem).objective, rel=1e-5)


def test_the_same_matrices_again_change_nothing():
    model = gp.Parametric(plan())
    model.solve()
    assert (model.solve(A=plan().A.toarray(), H=np.zeros((3, 3))).iterations, model.presolves) == (
        0,
        1,
    )


def test_a_new_hessian_is_tested_and_chooses_the_solver():
    model = gp.Parametric(plan())
    assert assert_as_fresh(model, H=-np.eye(3)).solver == "piqp"
    with pytest.raises(gp.SolverError, match="non-convex"):
        model.solve(H=np.eye(3), g=[0, 0, 0])
    assert assert_as_fresh(model, H=np.zeros((3, 3))).objective == gp.solve(plan()).objective


@pytest.mark.parametrize(
    ("changes", "complaint"),
    [
        ({"A": np.ones((3, 3))}, "at least the 4 rows"),
        ({"A": np.ones(3)}, "must be a matrix"),
        ({"A": np.full((4, 3), np.nan)}, r"A\[0, 0\] is nan"),
        ({"H": np.diag([0, np.inf, 0])}, r"H\[1, 1\] is inf"),
        ({"H": -np.eye(4)}, "there are 3 variables"),
        ({"A": np.ones((5, 3)), "c_u": 9}, "5 rows now, so c_l must be given"),
        ({"A": np.ones((4, 4)), "g": np.ones(4), "x_l": 0}, "4 columns now, so x_u must be given"),
        ({"A": np.ones((5, 3)), "c_l": np.zeros(4), "c_u": 9}, "c_l"),
    ],
)
def test_bad_matrices_are_refused_and_change_nothing(changes, complaint):
    model = gp.Parametric(plan())
    before = model.solve().objective
    with pytest.raises(gp.InvalidProblem, match=complaint):
        model.solve(f=5, **changes)
    assert (model.solve().objective, model.solves) == (before, 2)


def test_a_cut_starts_from_the_last_basis():
    problem = gp.read(FAULTS / "warm-start.lp")
    model = gp.Parametric(problem)
    first = model.solve()
    warm = assert_as_fresh(model, **with_cut(problem, first.x))
    cold, again = gp.solve(model.problem), gp.solve(model.problem, warm_start=first)
    assert max(warm.iterations, again.iterations) < cold.iterations / 2
    assert again.objective == pytest.approx(cold.objective)
    assert model.problem.row_names[-1] == f"row_{problem.m}"


@pytest.mark.parametrize("solver", [None, "osqp"])
def test_a_warm_start_may_lack_the_last_columns_but_not_have_more(solver):
    small = plan()
    A = sp.hstack((small.A, np.array([[1.0], [1], [1], [0]])))
    large = gp.Problem([*small.g, 9], A, small.c_l, small.c_u, 0, maximize=True)
    result = gp.solve(large, solver, warm_start=gp.solve(small, solver))
    assert result.objective == pytest.approx(gp.solve(large).objective, rel=1e-5)
    with pytest.raises(gp.InvalidProblem):
        gp.solve(small, solver, warm_start=result)


def test_a_kept_scs_gets_the_time_that_each_solve_has_left(set_ups):
    delays = iter([1.0])

    def slow_once(stage):
        time.sleep(next(delays, 0))

    model = gp.Parametric(random_problem(0, 20, 10), "scs", time_limit=5, progress=slow_once)
    model.solve(), model.solve()
    assert set_ups[0].time_limit < 4 < set_ups[-1].time_limit


def test_a_kept_pdlp_gets_no_more_than_the_time_limit(monkeypatch):
    limits, answer = [], highs._answer

    def noting_the_limit(solver, problem):
        limits.append(solver.getOptions().time_limit)
        return answer(solver, problem)

    monkeypatch.setattr(highs, "_answer", noting_the_limit)
    kept, request = highs.Kept(), SolverRequest(time_limit=60, options={"solver": "pdlp"})
    problem = plan().as_minimization()
    assert [kept(problem, request).status for _ in range(3)] == ["optimal"] * 3
    assert limits == [60, 60, 60]


def test_verbose_follows_stdout():
    model, logs = gp.Parametric(gp.read(FAULTS / "warm-start.lp"), verbose=True), []
    for _ in range(2):
        with io.StringIO() as stream, contextlib.redirect_stdout(stream):
            model.solve()
            logs.append(stream.getvalue())
    assert all("Attempt 1" in log for log in logs)
