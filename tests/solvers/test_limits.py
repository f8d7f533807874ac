"""The user's limits bound the whole call, and an option loosens only what it governs."""

import signal
from dataclasses import replace
from time import sleep

import numpy as np
import pytest

import galahad_presolve as gp
from galahad_presolve.solvers import SolverAnswer, clarabel, highs, run

from .problems import every_bound, random_problem

TIME_OPTIONS = {
    "highs": "time_limit",
    "clarabel": "time_limit",
    "osqp": "time_limit",
    "scs": "time_limit_secs",
}


def random_lp(*arguments):
    return replace(random_problem(*arguments), H=None)


@pytest.mark.parametrize(
    ("solver", "option", "limit"),
    [
        (None, "simplex_iteration_limit", 5),
        ("highs", "simplex_iteration_limit", 5),
        ("piqp", "max_iter", 2),
        ("clarabel", "max_iter", 2),
        ("osqp", "max_iter", 25),
        ("scs", "max_iters", 25),
    ],
)
def test_an_iteration_limit_is_spent_once(solver, option, limit):
    stages = []
    result = gp.solve(random_lp(0, 60, 40), solver, options={option: limit}, progress=stages.append)
    assert (result.status, result.iterations, result.fallback) == ("iteration_limit", limit, False)
    assert set(stages) <= {"presolving", "solving", "restoring and checking"}


def test_later_runs_get_the_iterations_that_are_left(monkeypatch):
    allowed = []

    def sloppy(problem, request):
        allowed.append(request.options["max_iter"])
        x = np.full(problem.n, float(len(allowed)))
        return SolverAnswer("optimal", x, np.ones(problem.m), iterations=min(10, allowed[-1]))

    monkeypatch.setattr(clarabel, "solve", sloppy)
    result = gp.solve(every_bound()[0], "clarabel", options={"max_iter": 25})
    assert (allowed, result.status, result.iterations) == ([25, 15, 5], "iteration_limit", 25)


@pytest.mark.parametrize(("solver", "option"), TIME_OPTIONS.items())
@pytest.mark.parametrize(("keyword", "given"), [(600, 1e-7), (1e-7, 600), (None, 1e-7)])
def test_the_smaller_time_limit_holds(solver, option, keyword, given):
    result = gp.solve(
        random_problem(0, 150, 100), solver, time_limit=keyword, options={option: given}
    )
    assert (result.status, result.fallback) == ("time_limit", False)


def test_a_loose_gap_does_not_loosen_feasibility(monkeypatch):
    problem, x, y, z = every_bound()
    loose = {"options": {"tol_gap_abs": 1.0}, "presolve": False}
    result = gp.solve(problem, "clarabel", **loose)
    assert result.status == "optimal"
    assert max(result.residuals.primal, result.residuals.dual) <= 1e-6
    monkeypatch.setattr(clarabel, "solve", lambda *_: SolverAnswer("optimal", x + 1e-3, y, z))
    result = gp.solve(problem, "clarabel", **loose)
    assert (result.status, result.tolerance) == ("inaccurate", 1e-6)


@pytest.mark.parametrize(("claim", "status"), [("optimal",) * 2, ("iteration_limit",) * 2])
def test_an_option_does_not_promote_a_point_at_which_a_limit_stopped(claim, status, monkeypatch):
    problem = gp.Problem([1], x_l=0)
    monkeypatch.setattr(highs, "solve", lambda *_: SolverAnswer(claim, [0.01], [], [1]))
    options = {"ipm_optimality_tolerance": 0.1, "ipm_iteration_limit": 20}
    result = gp.solve(problem, "highs", options=options, presolve=False)
    assert result.status == status
    assert result.tolerance == (1 if status == "optimal" else 1e-6)


@pytest.mark.parametrize(
    ("claim", "x", "status"),
    [
        ("optimal", 1 - 5e-7, "optimal"),
        ("iteration_limit", 1 - 5e-7, "iteration_limit"),
        ("iteration_limit", 1 - 5e-9, "optimal"),
    ],
)
def test_a_point_that_no_solver_vouches_for_must_pass_clearly(claim, x, status):
    problem = gp.Problem([1], [[1]], 1)
    result = gp.solve(problem, lambda *_: SolverAnswer(claim, [x], [1], [0]), presolve=False)
    assert result.status == status


def test_an_objective_that_is_in_doubt_when_time_runs_out_is_not_called_optimal(monkeypatch):
    problem = gp.Problem([1, 1], [[1, 1]], 1, 1)

    def slow(*_):
        sleep(0.06)
        return SolverAnswer("optimal", [11, -10], [1 + 5e-7], [0, 0])

    monkeypatch.setattr(highs, "solve", slow)
    result = gp.solve(problem, "highs", presolve=False, time_limit=0.05)
    assert result.residuals.error < 1e-6 < result.residuals.drift
    assert (result.status, result.x.tolist()) == ("time_limit", [11, -10])
    assert "in doubt" in result.message


@pytest.mark.parametrize("maxiter", range(1, 12))
def test_linprog_with_a_loose_gap_succeeds_only_at_a_feasible_point(maxiter):
    rng = np.random.default_rng(0)
    A = rng.normal(size=(30, 80))
    b = A @ rng.uniform(0, 100, 80)
    options = {"ipm_optimality_tolerance": 0.1, "maxiter": maxiter}
    found = gp.linprog(rng.random(80), A_eq=A, b_eq=b, method="highs-ipm", options=options)
    assert found.status == 1 or np.abs(A @ found.x - b).max() < 1e-3


def test_highs_takes_one_number_of_threads_after_another():
    for threads in (1, 2, 1):
        assert run(random_lp(0, 20, 10), options={"threads": threads}).status == "optimal"


def test_the_iterations_of_pdlp_are_counted():
    result = gp.solve(random_lp(0, 20, 10), "highs", options={"solver": "pdlp"})
    assert (result.status, result.iterations > 0) == ("optimal", True)


class Stop(Exception):
    pass


def stop(number, frame):
    raise Stop


@pytest.mark.parametrize(
    ("solver", "method"), [("highs", "simplex"), ("highs", "ipm"), ("clarabel", None)]
)
@pytest.mark.parametrize(
    "number", [n for n in signal.Signals if n.name in ("SIGINT", "SIGTERM", "SIGALRM", "SIGUSR1")]
)
def test_a_signal_handler_that_raises_stops_the_solver_itself(solver, method, number, monkeypatch):
    module, answers = {"highs": highs, "clarabel": clarabel}[solver], []
    stop_is_wanted = module.stop_is_wanted

    def signalled_in_the_callback():
        signal.raise_signal(number)
        answers.append(stop_is_wanted())
        return answers[-1]

    monkeypatch.setattr(module, "stop_is_wanted", signalled_in_the_callback)
    before = signal.signal(number, stop)
    try:
        with pytest.raises(Stop):
            gp.solve(random_lp(0, 300, 200), solver, options=method and {"solver": method})
        assert signal.getsignal(number) is stop
    finally:
        signal.signal(number, before)
    assert answers == [True]  # asked once, and never again


def test_an_exception_of_a_handler_is_not_taken_for_the_solvers(monkeypatch):
    runs = []

    def signalled(problem, request):
        runs.append(signal.raise_signal(signal.SIGTERM))
        return SolverAnswer("failed")

    monkeypatch.setattr(highs, "solve", signalled)
    before = signal.signal(signal.SIGTERM, stop)
    try:
        with pytest.raises(Stop):
            gp.solve(random_lp(0, 30, 20))
    finally:
        signal.signal(signal.SIGTERM, before)
    assert len(runs) == 1


@pytest.mark.parametrize("seed", range(5))
def test_an_interior_point_with_a_loose_gap_and_no_crossover(seed):
    options = {"solver": "ipm", "run_crossover": "off", "ipm_optimality_tolerance": 1e-3}
    problem = replace(random_lp(seed, 80, 50), f=0.0)
    result = gp.solve(problem, "highs", options=options)
    assert (result.status, result.fallback) == ("optimal", False)
    assert result.objective == pytest.approx(gp.solve(problem).objective, rel=1e-2)
