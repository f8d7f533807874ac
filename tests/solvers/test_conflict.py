import pickle
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import scipy.sparse as sp

import galahad_presolve as gp
from galahad_presolve._base.deadline import Deadline
from galahad_presolve.conflict import conflict_from
from galahad_presolve.solvers import NAMES
from tests.planted import infeasible_problem, planted_problem, unbounded_problem
from tests.planted.conflicts import fault_of_conflict, size_of

FAULTS = Path(__file__).parents[1] / "faults"


def crowded(seed, m=60, n=12):
    """Random rows, which conflict in very many ways."""
    random = np.random.default_rng(seed)
    A = random.normal(size=(m, n)) * (random.random((m, n)) < 0.4)
    return gp.Problem(random.normal(size=n), A, c_l=random.random(m), x_l=-5, x_u=5)


def twice_infeasible():
    """With a certificate that adds up both conflicts."""
    A = [[1, 1, 0], [1, 1, 0], [0, 1, -1], [0, 1, -1]]
    return gp.Problem([0, 0, 0], A, [2, None, 5, None], [None, 1, None, 3]), np.r_[1.0, -1, 1, -1]


@pytest.mark.parametrize("seed", range(40))
def test_generated_conflicts_are_irreducible(seed):
    for problem in (infeasible_problem(seed), crowded(seed)):
        assert fault_of_conflict(problem, gp.find_conflict(problem)) == ""


@pytest.mark.parametrize("seed", range(8))
def test_a_dense_certificate_is_thinned(seed):
    problem = crowded(seed)
    parts = [gp.solve(crowded(seed), presolve=False).certificate]
    for row in np.flatnonzero(parts[0]):
        fewer = replace(problem, c_l=np.where(np.arange(problem.m) == row, -np.inf, problem.c_l))
        parts += [y] if (y := gp.solve(fewer).certificate) is not None else []
    conflict = conflict_from(problem, sum(parts), Deadline(None))
    assert conflict.m < np.count_nonzero(sum(parts))
    assert fault_of_conflict(problem, conflict) == ""


@pytest.mark.parametrize("seed", range(3))
def test_a_large_conflict_gives_way_to_a_smaller_one(seed):
    """A chain of 50 rows conflicts, and so do two rows beside it."""
    n, gap = 51, 1 + seed
    steps = sp.eye_array(n - 1, n, k=1) - sp.eye_array(n - 1, n)
    A = sp.block_diag((steps, [[1, 1], [-1, -1]]))
    x_l, x_u = np.r_[0, np.full(n + 1, -np.inf)], np.full(n + 2, np.inf)
    x_u[n - 1] = n - 2
    problem = gp.Problem(np.zeros(n + 2), A, np.r_[np.ones(n - 1), gap, 0], None, x_l, x_u)
    conflict = conflict_from(problem, np.r_[np.ones(n - 1), 0, 0], Deadline(None))
    assert conflict.rows.tolist() == [n - 1, n]


@pytest.mark.parametrize("name", ["dense-conflict.lp", "deadline.lp", "many-big-m.mps.gz"])
def test_conflicts_of_files(name):
    problem = gp.read(FAULTS / name)
    conflict = gp.find_conflict(problem)
    assert fault_of_conflict(problem, conflict, most_trials=20) == ""
    assert conflict.row_names == tuple(problem.row_names[row] for row in conflict.rows)


def test_a_long_chain_needs_no_trials(monkeypatch):
    n = 3000
    steps = sp.eye_array(n - 1, n, k=1) - sp.eye_array(n - 1, n)
    x_l, x_u = np.r_[0, np.full(n - 1, -np.inf)], np.r_[np.full(n - 1, np.inf), n - 2]
    monkeypatch.delattr(gp.Parametric, "solve")
    assert size_of(gp.find_conflict(gp.Problem(np.ones(n), steps, 1, 2, x_l, x_u))) == (n - 1, 2)


def lossy_store(kept, n):
    """It must deliver more in the last period than it could have saved."""
    demand = np.full(n, 1.5)
    demand[-1] += 0.6 / (1 - kept) + 2
    A = sp.hstack([sp.eye_array(n), kept * sp.eye_array(n, k=-1) - sp.eye_array(n)])
    return gp.Problem(np.ones(2 * n), A, demand, demand, 0, np.r_[[2.0] * n, [np.inf] * n])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("kept", "n"), [(0.9, 250), (0.99, 8760), (0.9, 8760), (0.5, 100)])
def test_a_lossy_store_needs_no_trials(kept, n, monkeypatch):
    """Any period without its balance or its cap could fill the store."""
    monkeypatch.setattr("galahad_presolve.conflict._Trials.run", None)
    conflict = gp.find_conflict(lossy_store(kept, n))
    assert size_of(conflict) == (n, n + 1)
    assert np.isfinite(conflict.x_u[:n]).all() and conflict.x_l[-1] == 0


def test_a_row_with_weights_far_apart_needs_no_trials(monkeypatch):
    monkeypatch.setattr("galahad_presolve.conflict._Trials.run", None)
    weights = np.logspace(-4, 4, 8760)
    problem = gp.Problem(np.ones(8760), [weights], 1.1 * weights.sum(), None, 0, 1)
    assert size_of(gp.find_conflict(problem)) == (1, 8760)


@pytest.mark.parametrize("noise", [1e-7, 1e-13, 1e-17, 1e-30])
def test_members_that_are_there_by_rounding_are_left_out(noise):
    """Two rows conflict. The next two cancel only each other, and the last needs a bound."""
    A = [[1, 1, 0], [1, 1, 0], [0, 1, -1], [0, 1, -1], [0, 0, 1]]
    problem = gp.Problem(
        [0] * 3, A, [2, None, 1, None, 0], [None, 1, None, 3, None], None, [None, None, 9]
    )
    for extra in ([1, -1, 0], [0, 0, 1], [1, -1, 1]):
        conflict = conflict_from(problem, np.r_[1, -1, noise * np.array(extra)], Deadline(None))
        assert size_of(conflict) == (2, 0)


@pytest.mark.parametrize("seed", range(10))
def test_a_feasible_problem_has_none(seed):
    assert gp.find_conflict(planted_problem(seed, convex=False).problem) is None
    assert gp.find_conflict(unbounded_problem(seed)) is None


@pytest.mark.parametrize(
    ("problem", "text"),
    [
        (gp.Problem([1, 1], x_l=[0, 3], x_u=[1, 2]), "C1 >= 3\nC1 <= 2"),
        (gp.Problem([1], [[1], [2]], [0, 3], [1, 2]), "R1: 2 C0 >= 3\nR1: 2 C0 <= 2"),
        (gp.Problem([1], [[1], [0]], [0, 1]), "R1: 0 >= 1"),
        (
            gp.Problem([1, 1, 1], [[1, 1, 1], [0, -1, 2.5]], [0, 9], [9, 9], 0, 3, maximize=True),
            "R1: - C1 + 2.5 C2 >= 9\nC1 >= 0\nC2 <= 3",
        ),
    ],
)
@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_it_is_printed_and_saved(problem, text, suffix, tmp_path):
    conflict = gp.find_conflict(problem)
    assert isinstance(conflict, gp.Problem)
    assert str(conflict) == str(pickle.loads(pickle.dumps(conflict))) == text
    gp.write(conflict, tmp_path / f"conflict.{suffix}")
    assert gp.solve(gp.read(tmp_path / f"conflict.{suffix}")).status == "infeasible"


def test_two_empty_rows_are_one_too_many():
    problem = gp.Problem([1], [[0], [0]], [1, 2])
    assert conflict_from(problem, np.ones(2), Deadline(None)).m == 1


def test_after_the_time_limit_it_may_be_reducible():
    problem, certificate = twice_infeasible()
    with pytest.warns(UserWarning, match="may be reducible, since the time limit"):
        conflict = conflict_from(problem, certificate, Deadline(0))
    assert (conflict.m, gp.solve(conflict).status) == (4, "infeasible")
    assert conflict_from(problem, certificate, Deadline(60)).m == 2


def test_without_a_verdict_there_is_an_error():
    with pytest.raises(gp.SolverError, match=r"not known whether .*time_limit"):
        gp.find_conflict(crowded(0, 400, 100), time_limit=1e-9)


def test_bad_arguments_are_named():
    with pytest.raises(TypeError, match="must be a Problem, not str"):
        gp.find_conflict("model.lp")
    with pytest.raises(gp.SolverError, match="time_limit must be a positive number, not -1"):
        gp.find_conflict(crowded(0), time_limit=-1)


@pytest.mark.parametrize("solver", sorted(set(NAMES) - {"highs"}))
@pytest.mark.parametrize("is_quadratic", [False, True])
def test_every_solver_gives_a_certificate_as_sparse_as_highs(solver, is_quadratic):
    for problem in (gp.read(FAULTS / "dense-conflict.lp"), *map(crowded, range(4))):
        problem = replace(problem, H=sp.eye_array(problem.n) * is_quadratic, maximize=False)
        result, by_highs = gp.solve(problem, solver), gp.solve(problem, "highs")
        assert (result.status, result.solver) == ("infeasible", solver)
        assert np.count_nonzero(result.certificate) <= 2 * np.count_nonzero(by_highs.certificate)
