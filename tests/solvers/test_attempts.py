"""What `solve` runs, and what `result.attempts` says of it."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
import scipy.sparse as sp

import galahad_presolve as gp
from galahad_presolve._solving import settings
from galahad_presolve.solvers import SolverAnswer, highs
from tests.planted.trials import certified

from .problems import every_bound, hidden_infeasible, random_problem

RING = 2001


@pytest.fixture
def presolves(monkeypatch):
    """The problems that presolve has been run on."""
    seen, reduce = [], settings.reduce

    def counted(problem, *arguments, **keywords):
        seen.append(problem)
        return reduce(problem, *arguments, **keywords)

    monkeypatch.setattr(settings, "reduce", counted)
    return seen


def symmetric_lp():
    """Cover each edge of a ring. Presolve folds it to one variable."""
    A = sum(sp.eye_array(RING, k=k) for k in (0, 1, 1 - RING))
    return gp.Problem(np.ones(RING), A, 1, x_l=0)


def test_one_run_is_one_attempt():
    result = gp.solve(every_bound()[0])
    (attempt,) = result.attempts
    assert (attempt.solver, attempt.status, attempt.reason) == (
        "piqp",
        "optimal",
        "it is the first",
    )
    assert 0 < attempt.seconds <= result.times.total


def test_each_attempt_has_its_reason(monkeypatch):
    monkeypatch.setattr(highs, "solve", lambda *_: SolverAnswer("failed"))
    *failed, last = gp.solve(every_bound(quadratic=False)[0]).attempts
    assert ("highs", "failed", "presolve gave no sure answer") in {
        (attempt.solver, attempt.status, attempt.reason) for attempt in failed
    }
    assert "the first solver failed" in [attempt.reason for attempt in (*failed, last)]


def test_verbose_prints_each_attempt(capfd):
    gp.solve(every_bound(quadratic=False)[0], verbose=True)
    line = "Attempt 1: highs on the problem presolved, because it is the first"
    assert line in capfd.readouterr().out.splitlines()


def test_a_result_that_was_pickled_without_attempts_opens():
    result = gp.solve(every_bound()[0])
    del vars(result)["attempts"]
    assert pickle.loads(pickle.dumps(result)).attempts == ()


def test_a_qp_that_presolve_solves_is_presolved_once(presolves):
    problem = gp.Problem([-2, 4], x_l=0, x_u=5, H=2 * np.eye(2))
    assert gp.solve(problem).attempts == ()
    model = gp.Parametric(problem)
    assert model.solve().objective == -1
    assert (len(presolves), model.presolves) == (2, 1)


def test_every_presolve_of_a_loop_is_counted(presolves):
    model = gp.Parametric(symmetric_lp())
    for cost in (1, 1, 2, 3):
        assert model.solve(g=np.full(RING, cost)).basis is not None
    assert model.presolves == len(presolves)


def test_a_failed_crossover_is_made_up_for(monkeypatch):
    monkeypatch.setattr(highs, "crossover", lambda *_: SolverAnswer("failed"))
    result = gp.solve(symmetric_lp())
    assert result.basis is not None
    assert [(a.status, a.reason) for a in result.attempts[-2:]] == [
        ("failed", "the point is no vertex"),
        ("optimal", "the crossover failed"),
    ]


def test_no_crossover_is_run_if_no_vertex_is_wanted():
    result = gp.solve(symmetric_lp(), vertex=False)
    assert (result.objective, result.basis, result.attempts) == (pytest.approx(RING / 2), None, ())


@pytest.mark.parametrize(
    "problem",
    [hidden_infeasible(), gp.Problem([1, -1], [[1, -1]], c_l=0.3, x_l=-1e15), symmetric_lp()],
)
@pytest.mark.parametrize("solver", [None, "piqp", lambda *_: SolverAnswer("failed")])
def test_presolve_never_runs_if_it_is_off(problem, solver, presolves):
    gp.solve(problem, solver, presolve=False)
    gp.Parametric(problem, solver, presolve=False).solve()
    assert presolves == []


def test_a_loop_folds_as_solve_does():
    problem = symmetric_lp()
    first, fresh = gp.Parametric(problem, "highs").solve(), gp.solve(problem, "highs")
    assert first.reduced == fresh.reduced
    assert first.reduced.columns < problem.n / 4
    assert first.basis is not None


@pytest.mark.parametrize("error", [AttributeError, KeyError, TypeError, AssertionError])
def test_a_mistake_in_our_adapter_passes_through(error, monkeypatch):
    def mistaken(*_):
        raise error("ours")

    monkeypatch.setattr(highs, "_answer", mistaken)
    with pytest.raises(error, match="ours"):
        gp.solve(replace(random_problem(0, 20, 10), H=None))


def test_a_ray_beside_entries_that_are_rounded_zeros():
    assert certified(100501).kind == "right"
