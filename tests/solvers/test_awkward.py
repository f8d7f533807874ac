"""`solve` on models whose numbers mislead solvers."""

from dataclasses import replace

import numpy as np
import pytest
import scipy.sparse as sp
from numpy.testing import assert_allclose

import galahad_presolve as gp
from galahad_presolve._check.convexity import is_convex
from galahad_presolve._solving.forms.scaled import is_near_one, scaled, scaled_past
from galahad_presolve.solvers import NAMES, SolverAnswer, highs, piqp
from tests.planted.awkward import KINDS
from tests.planted.hard import HARD_KINDS
from tests.planted.reference import PROVES
from tests.planted.trials import checked_solve, hard_solve

from .problems import FAULTS, every_bound, hidden_unbounded

FITS = ("near-columns", "offset-fit")
any_solver = pytest.mark.parametrize("solver", [None, *NAMES])
both_ways = pytest.mark.parametrize("presolve", [True, False])


@any_solver
@both_ways
@pytest.mark.parametrize(
    ("name", "right"),
    [
        ("units.lp", 1.25),
        ("wide-bound.lp", 35),
        ("units-unbounded.lp", "unbounded"),
        ("large-beside-small.lp", "infeasible"),
        ("deadline.lp", "infeasible"),
        ("shortfall.lp", "infeasible"),
        ("tiny-costs.lp", 3.725290298e-7),
        ("noise-bound.lp", 50),
        ("springs.lp", -1.70352919e12),
    ],
)
def test_faults(name, right, solver, presolve):
    problem = gp.read(FAULTS / name)
    result = gp.solve(problem, solver, presolve=presolve)
    if right in PROVES:
        assert result.status == right
        assert PROVES[right](problem, result.certificate)
    else:
        assert (result.status, result.objective) == ("optimal", pytest.approx(right, rel=1e-6))


@any_solver
@pytest.mark.parametrize(
    ("name", "right"),
    [("many-big-m.mps.gz", "infeasible"), ("big-m-qp.lp", 3), ("break-even.lp", 0)],
)
def test_faults_on_which_solvers_need_presolve(name, right, solver):
    test_faults(name, right, solver, presolve=True)


@any_solver
@pytest.mark.parametrize("kind", HARD_KINDS)
def test_verdicts_that_are_hard_to_get_right(kind, solver):
    seeds = range({None: 100, "osqp": 10, "scs": 10}.get(solver, 30))
    limit = 0.2 if solver in ("osqp", "scs") else 20
    verdicts = [hard_solve(kind, seed, solver, limit) for seed in seeds]
    # The active-set method of HiGHS gives up on ill-conditioned fits.
    is_weak = solver in ("osqp", "scs") or (solver == "highs" and kind in FITS)
    allowed = ("right", "unjudged") if is_weak else ("right",)
    assert {s: v.why for s, v in enumerate(verdicts) if v.kind not in allowed} == {}


# No solver's Farkas vector keeps the tiny weights at the far end of a lossy chain.
@pytest.mark.parametrize("kind", [kind for kind in HARD_KINDS if kind != "lossy-store"])
def test_the_default_is_right_on_those_without_presolve_too(kind):
    verdicts = [hard_solve(kind, seed, time_limit=20, presolve=False) for seed in range(30)]
    assert {s: v.why for s, v in enumerate(verdicts) if v.kind != "right"} == {}


def test_presolve_calls_no_balanced_springs_unbounded():
    for seed in range(1000):
        known = HARD_KINDS["springs"](seed)
        try:
            gp.presolve(known.problem)
        except gp.DualInfeasible as error:
            assert known.answer == "unbounded"
            assert PROVES["unbounded"](known.problem, error.certificate)


def test_a_verdict_whose_certificate_fails_is_left_to_the_solver(monkeypatch):
    problem = gp.Problem([1, 1], [[1, 1]], c_l=5, x_l=0, x_u=1)
    monkeypatch.setattr("galahad_presolve._restoring.restorer.proof_near", lambda *_: None)
    assert gp.presolve(problem).reduced.m == 1
    assert gp.solve(problem).status == "infeasible"


def test_a_claim_without_a_certificate_is_looked_into():
    problem, stages = gp.Problem([1, 1], [[1, 1], [1, -1]], [1, 0], [np.inf, 0], 0), []
    answers = iter([SolverAnswer("infeasible"), SolverAnswer("optimal", [0.5, 0.5 - 1e-8], [1, 0])])
    control = gp.Control(max_nbr_passes=0)
    result = gp.solve(problem, lambda *_: next(answers), control=control, progress=stages.append)
    assert (result.status, "seeking a certificate" in stages) == ("optimal", True)


@pytest.mark.parametrize("shift", [0, -0.01])
def test_convexity_with_a_variable_that_is_coupled_to_all(shift):
    n = 3000
    B = sp.hstack((sp.eye_array(n) + 2 * sp.eye_array(n, k=1), np.ones((n, 1))))
    assert is_convex(
        sp.csr_array(B.T @ B + shift * n * sp.diags_array(np.eye(1, n + 1, n)[0]))
    ) == (shift == 0)


@pytest.mark.parametrize(
    ("name", "right"),
    [("chain-false-optimal.qps", -0.66293863222), ("chain-solved-outright.mps", -3.11207456847)],
)
def test_chains(name, right):
    result = gp.solve(gp.read(FAULTS / name))
    assert (result.status, result.objective) == ("optimal", pytest.approx(right, rel=1e-6))
    assert result.residuals.row <= 1e-4


@any_solver
@pytest.mark.parametrize("kind", KINDS)
def test_generated_problems(kind, solver):
    seeds = range({None: 100, "osqp": 12, "scs": 12}.get(solver, 30))
    verdicts = {
        seed: checked_solve(kind, seed, solver, time_limit=0.3 if solver in ("osqp", "scs") else 20)
        for seed in seeds
    }
    assert {seed: v.why for seed, v in verdicts.items() if v.kind == "wrong"} == {}
    right = sum(v.kind == "right" for v in verdicts.values())
    assert right >= (0.5 if solver else 1) * len(seeds)


def test_the_qp_on_which_highs_corrupts_its_memory_unless_it_is_scaled():
    assert checked_solve("scaled", 71, "highs", presolve=False).kind == "right"


def test_a_badly_scaled_unbounded_qp_ends_without_a_time_limit():
    rows, columns = np.array([1e-5, 1, 1e5]), np.array([1e4, 1e-4, 1])
    base = hidden_unbounded(H=3 * np.eye(3) - 1)
    problem = gp.Problem(
        base.g * columns,
        base.A.toarray() * np.outer(rows, columns),
        *(-rows, rows, 0),
        H=base.H.toarray() * np.outer(columns, columns),
    )
    assert gp.solve(problem, "highs", presolve=False).status == "unbounded"


def test_entries_that_are_negligible_in_their_row_and_column_call_for_no_scaling():
    powers = np.vander(np.linspace(0.01, 1, 100), 20)
    assert scaled_past(1e16, gp.Problem(np.ones(20), powers, 1)) is None
    assert scaled_past(1e16, gp.Problem(np.ones(20), powers, 1), counts_all=True) is not None
    assert scaled_past(1e16, gp.Problem([1, 1], [[1e-20, 1e-20], [1, 2]], 1)) is not None


@pytest.mark.parametrize("name", ["g", "A", "c_l", "x_u"])
def test_one_number_far_from_one_calls_for_scaling(name):
    data = {"g": [1, 0], "A": [[1, -2]], "c_l": [0.5], "x_u": [np.inf, 9]}
    assert is_near_one(gp.Problem(**data))
    assert not is_near_one(gp.Problem(**data | {name: np.multiply(data[name], 1e3)}))


def test_scaling_undoes_any_units():
    planted = KINDS["scaled"](8).planted
    form = scaled(planted.problem)
    sizes = np.abs(form.problem.A.data)
    assert np.ptp(np.log10(np.abs(planted.problem.A.data))) > 10 > 3 > np.ptp(np.log10(sizes))
    inner = gp.solve(form.problem)
    answer = form.back(SolverAnswer("optimal", inner.x, inner.y, inner.z))
    point = gp.Solution.evaluate(planted.problem, answer.x, answer.y, answer.z)
    assert point.objective == pytest.approx(planted.objective)
    assert point.residuals.scaled < 1e-5


@any_solver
def test_a_far_bound_that_is_active_is_kept(solver):
    problem = gp.Problem([-1, -1], [[1, -1]], -1, 1, 0, [4e9, np.inf])
    result = gp.solve(problem, solver, presolve=False)
    assert (result.status, result.objective) == ("optimal", pytest.approx(-8e9, rel=1e-6))


@pytest.mark.parametrize(("broken", "other"), [(highs, "piqp"), (piqp, "highs")])
def test_the_other_included_solver_steps_in_only_if_none_was_named(broken, other, monkeypatch):
    problem, x, _, _ = every_bound(quadratic=broken is piqp)
    monkeypatch.setattr(broken, "solve", lambda *_: SolverAnswer("failed", message="broke down"))
    result = gp.solve(problem)
    assert (result.status, result.solver, result.fallback) == ("optimal", other, False)
    assert "broke down" in result.message
    assert f"so {other} ran" in result.message
    assert_allclose(result.x, x, atol=1e-5)
    assert gp.solve(problem, broken.__name__.rpartition(".")[2]).status == "failed"


def test_without_presolve():
    problem, x, y, _ = every_bound(maximize=True)
    stages = []
    result = gp.solve(problem, presolve=False, progress=stages.append)
    assert (result.status, result.fallback, result.reduced) == ("optimal", False, None)
    assert (result.times.presolve, stages) == (0, ["solving"])
    assert_allclose(np.r_[result.x, result.y], np.r_[x, y], atol=1e-5)
    wrong = gp.solve(problem, lambda p, _: SolverAnswer("optimal", x + 1, y), presolve=False)
    assert (wrong.status, wrong.fallback) == ("inaccurate", False)


@any_solver
def test_the_stages_and_the_logs(solver, capfd):
    problem, stages = every_bound()[0], []
    loud = gp.solve(problem, solver, verbose=True, progress=stages.append)
    assert stages == ["presolving", "solving", "restoring and checking"]
    assert loud.solver in capfd.readouterr().out.lower()
    assert loud.objective == gp.solve(problem, solver).objective


@pytest.mark.parametrize("seed", range(20))
def test_hessians_that_are_convex_up_to_rounding(seed):
    rng = np.random.default_rng(seed)
    returns = np.c_[rng.normal(0.01, 0.05, (60, 8)), np.full(60, 0.0013)]  # the last is riskless
    mean = returns.mean(axis=0)
    covariance = returns.T @ returns / 60 - np.outer(mean, mean)
    Q = np.linalg.qr(np.c_[np.eye(9)[:, :3] @ rng.normal(size=(3, 3)), rng.normal(size=(9, 2))])[0]
    for H in (covariance, np.eye(9) - Q @ Q.T):
        problem = gp.Problem(-mean, np.ones((1, 9)), 1, 1, 0, H=(H + H.T) / 2)
        assert gp.solve(problem).status == "optimal"
        with pytest.raises(gp.SolverError, match="non-convex"):
            gp.solve(replace(problem, H=problem.H - 1e-7 * sp.eye_array(9)))
    assert is_convex(sp.csr_array(np.diag([1e-4, -4e-22])))


def test_a_narrow_gap_is_not_believed_at_once():
    """SCS's first point passes, with an objective that is off by three times its gap."""
    assert checked_solve("banded", 3117, "scs", time_limit=20).kind == "right"


@pytest.mark.parametrize(
    ("kind", "seed"),
    [("wide-bounds", seed) for seed in (2041, 2066, 3287, 3489)]
    + [("unequal-parts", seed) for seed in (684, 2307, 2492, 3787)],
)
def test_a_near_optimum_is_preferred_to_one_that_rounding_blurs(kind, seed):
    assert checked_solve(kind, seed, time_limit=20).kind == "right"


@pytest.mark.parametrize(("kind", "seed"), [("conversions", 1198), ("unequal-parts", 2349)])
def test_narrow_passes_do_not_end_the_search(kind, seed):
    assert checked_solve(kind, seed, time_limit=20).kind == "right"


def test_a_narrow_pass_is_not_believed_when_a_limit_ends_the_search():
    options = {"max_iter": 20_000}  # enough for the first run alone
    assert checked_solve("banded", 303, "osqp", 20, options=options).kind != "wrong"


def test_of_two_points_with_a_sure_objective_the_more_feasible_one_is_kept():
    assert checked_solve("conversions", 2551, "scs", time_limit=20).kind == "right"
