"""Restore's other passengers: a basis, and proofs that there is no solution."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

import galahad_presolve as gp
from galahad_presolve.solvers import run
from tests.models import NOTHING, core_with_fringe, planted, solution_bytes
from tests.planted import infeasible_problem, planted_problem, unbounded_problem
from tests.planted.bases import judge_basis
from tests.planted.judge import random_control
from tests.planted.reference import PROVES
from tests.solvers.problems import FAULTS

pytestmark = pytest.mark.native_checks


@pytest.mark.parametrize("control_of", [lambda seed: None, random_control], ids=["default", "any"])
def test_highs_needs_no_iteration_from_a_restored_basis(control_of):
    verdicts = {}
    for seed in range(600):
        problem, control = planted_problem(seed).problem, control_of(seed)
        if not problem.H.nnz:
            signs = control and replace(control, y_sign=1, z_sign=1)
            verdicts[seed] = judge_basis(problem, signs)
    assert {seed: v.why for seed, v in verdicts.items() if v.kind != "right"} == {}
    assert sum(v.iterations == 0 for v in verdicts.values()) >= 0.95 * len(verdicts) > 200


def test_the_judge_of_bases_objects_to_one_that_is_not_optimal(monkeypatch):
    problem = planted()[0]
    at_a_bound = np.where(np.isfinite(problem.x_l), 0, np.where(np.isfinite(problem.x_u), 2, 3))
    slack = gp.Basis(at_a_bound, np.ones(problem.m, int))
    monkeypatch.setattr("galahad_presolve._restoring.restorer.completed", lambda *_: slack)
    assert judge_basis(problem).iterations > 0


def test_an_archive_restores_the_same_basis():
    presolved = gp.presolve(planted()[0])
    found = gp.solve(presolved.reduced, presolve=False)
    ours, loaded = (
        which.restore(found.x, found.y, found.z, basis=found.basis).basis
        for which in (presolved, pickle.loads(pickle.dumps(presolved)))
    )
    assert ours == loaded != found.basis


def test_a_basis_brings_its_own_duals():
    problem = planted()[0]
    presolved = gp.presolve(problem)
    found = gp.solve(presolved.reduced, presolve=False)
    solution = presolved.restore(found.x, basis=found.basis)
    assert (solution.y.size, solution.fault(problem)) == (problem.m, "")


def test_a_basis_that_does_not_fit_is_refused_by_name():
    presolved = gp.presolve(planted()[0])
    m, n = presolved.reduced.m, presolved.reduced.n
    with pytest.raises(gp.RestoreError, match=rf"basis\.rows has {m + 1} entries"):
        presolved.restore(np.zeros(n), basis=gp.Basis([0] * n, [1] * (m + 1)))
    with pytest.raises(gp.RestoreError, match=f"{m + n} basic columns and rows"):
        presolved.restore(np.zeros(n), basis=gp.Basis([1] * n, [1] * m))


@pytest.mark.parametrize(
    ("status", "make"), [("infeasible", infeasible_problem), ("unbounded", unbounded_problem)]
)
def test_proofs_come_from_presolve_or_through_it(status, make):
    by_presolve, by_solver = 0, 0
    for seed in range(300):
        problem = make(seed)
        try:
            presolved = gp.presolve(problem, gp.Control(max_nbr_passes=seed % 2 * 25))
        except (gp.PrimalInfeasible, gp.DualInfeasible) as error:
            assert PROVES[status](problem, error.certificate), seed
            by_presolve += 1
            continue
        found = run(presolved.reduced, "highs" if status == "infeasible" else "clarabel")
        if found.status == status and found.certificate is not None:
            given = {"y" if status == "infeasible" else "x": found.certificate}
            restored = presolved.restore_certificate(**given)
            restored[abs(restored) < 1e-10 * abs(restored).max()] = 0
            by_solver += PROVES[status](problem, restored, cancelled=1e-6)
    assert min(by_presolve, by_solver) > 50
    assert by_presolve + by_solver > 285


def test_a_conflict_names_the_original_rows_however_they_were_changed():
    A = [[1, -1, 0, 0], [0, 2, -1, 0], [0, 0, 1, 0], [1, 0, 0, 0], [1, 1, 1, 1]]
    names = ["copy", "double", "limit", "need", "bystander"]
    problem = gp.Problem([1] * 4, A, [0, 0, None, 3, 0], [0, 0, 5, None, None], row_names=names)
    with pytest.raises(gp.PrimalInfeasible, match=r"rows 'copy', 'double', 'limit', 'need'$"):
        gp.presolve(problem)


@pytest.mark.parametrize("sense", [1, -1])
def test_rounding_in_a_multiplier_does_not_point_at_a_far_bound(sense):
    g = sense * np.array([0.3, 1])
    problem = gp.Problem(g, [[3, 10]], 1, 1, 0, 1e15, maximize=sense < 0)
    presolved = gp.presolve(problem, NOTHING)
    solution = presolved.restore([0, 0.1], [0.1], [0.3 - 3 * 0.1, 0])
    assert (solution.z[0], solution.fault(problem)) == (0, "")


def test_rounding_beside_large_terms_does_not_leave_x_out_of_its_bounds():
    problem = gp.Problem([0, 0], [[1, 1]], 1e13, 1e13, 0)
    solution = gp.presolve(problem, NOTHING).restore([1e13, -0.002])
    assert (solution.x[1], solution.fault(problem)) == (0, "")


def test_threads_restore_from_one_problem_at_once():
    presolved = gp.presolve(core_with_fringe()[0])
    m, n = presolved.reduced.m, presolved.reduced.n

    def restored(seed):
        rng = np.random.default_rng(seed)
        return solution_bytes(presolved._restore(rng.random(n), rng.random(m), rng.random(n)))

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(restored, range(400))) == list(map(restored, range(400)))


@pytest.mark.parametrize(("name", "part"), [("noisy-farkas.mps", "y"), ("noisy-ray.mps", "x")])
def test_a_restored_certificate_has_no_noise(name, part):
    problem = gp.read(FAULTS / name)
    presolved = gp.presolve(problem)
    found = run(presolved.reduced)
    assert PROVES[found.status](problem, presolved.restore_certificate(**{part: found.certificate}))


def test_a_basis_is_completed_on_scenarios_that_share_a_variable():
    assert judge_basis(gp.read(FAULTS / "two-stage.mps.gz")) == ("right", "", 0)
