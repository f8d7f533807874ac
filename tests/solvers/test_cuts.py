"""Rows that a loop adds, which are written in the variables that presolve has left."""

from pathlib import Path

import numpy as np
import pytest
import scipy.sparse as sp

import galahad_presolve as gp
from galahad_presolve._native.corrected import CorrectedReduction
from galahad_presolve._solving import replays
from tests.planted import planted_problem
from tests.planted.loops import judge_loop
from tests.planted.reference import PROVES

from .test_parametric import assert_as_fresh

MODEL = Path(__file__).parents[2] / "examples/production_plan.mps"


@pytest.fixture
def always_rewriting(monkeypatch):
    """Small problems too, on which that does not pay."""
    monkeypatch.setattr(replays, "_pays", lambda *_: True)


def cuts(problem, x, rng, count=2, share=0.98):
    """Each lessens the sum of a few variables that are in use."""
    rows = np.zeros((count, problem.n))
    for row in rows:
        row[rng.choice(np.flatnonzero(x > problem.x_l + 1e-3), 8, replace=False)] = 1
    return {
        "A": sp.vstack((problem.A, rows)),
        "c_l": np.r_[problem.c_l, np.full(count, -np.inf)],
        "c_u": np.r_[problem.c_u, share * rows @ x],
    }


@pytest.mark.parametrize("count", [2, 40])
@pytest.mark.usefixtures("always_rewriting")
def test_cuts_need_one_more_presolve_and_no_second_attempt(count, variant):
    model, rng = gp.Parametric(gp.read(MODEL), **variant), np.random.default_rng(0)
    result = model.solve()
    for _ in range(5):
        last, result = result, model.solve(**cuts(model.problem, result.x, rng, count))
        fresh = gp.solve(model.problem)
        assert result.objective == pytest.approx(fresh.objective, rel=result.tolerance)
        assert result.y[-count:].any() and result.basis and len(result.attempts) == 1
    assert result.reduced.rows == last.reduced.rows + count < model.problem.m
    assert model.presolves == 2


@pytest.mark.usefixtures("always_rewriting")
def test_old_and_new_rows_may_change_their_limits_afterwards():
    model, rng = gp.Parametric(gp.read(MODEL)), np.random.default_rng(1)
    model.solve(**cuts(model.problem, model.solve().x, rng, 6))
    first = model.problem
    for _ in range(12):
        factors = rng.uniform(0.99, 1.01, first.m)
        result = assert_as_fresh(model, c_l=first.c_l * factors, c_u=first.c_u * factors)
    assert result.reduced is not None and len(result.attempts) == 1
    assert model.presolves <= 4


@pytest.mark.usefixtures("always_rewriting")
def test_a_cut_that_leaves_no_solution_is_proven_at_once():
    model, rng = gp.Parametric(gp.read(MODEL)), np.random.default_rng(2)
    x = model.solve(**cuts(model.problem, model.solve().x, rng)).x
    changes = cuts(model.problem, x, rng, share=-1)
    result = model.solve(**changes)
    assert (result.status, len(result.attempts), model.presolves) == ("infeasible", 1, 2)
    assert PROVES["infeasible"](model.problem, result.certificate)
    assert assert_as_fresh(model, c_u=np.r_[changes["c_u"][:-2], np.inf, np.inf]).basis


def test_rows_go_to_the_original_where_presolve_removes_little():
    rng = np.random.default_rng(3)
    problem = gp.Problem(-rng.random(40), rng.random((30, 40)), c_u=10, x_l=0)
    model = gp.Parametric(problem)
    result = model.solve()
    for _ in range(4):
        result = assert_as_fresh(model, **cuts(model.problem, result.x, rng, 1))
        assert result.reduced is None
    assert model.presolves <= 2


@pytest.mark.usefixtures("always_rewriting")
def test_cuts_among_other_changes_give_what_a_fresh_solve_gives():
    for seed in range(80):
        planted = planted_problem(seed)
        verdict = judge_loop(planted.problem, planted.x, seed, steps=8, with_cuts=True)
        assert verdict.kind == "right", (seed, verdict.why)


@pytest.mark.parametrize("name", ["replay", "origin", "rewrite", "restore", "close"])
@pytest.mark.usefixtures("always_rewriting")
def test_a_step_that_is_interrupted_can_be_done_again(name, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    model = gp.Parametric(gp.read(MODEL))
    changes = cuts(model.problem, model.solve().x, np.random.default_rng(4))
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(CorrectedReduction, name, interrupt)
        model.solve(**changes)
    assert len(assert_as_fresh(model, **changes).attempts) == 1
