from dataclasses import replace

import numpy as np
import pytest
import scipy.sparse as sp

import galahad_presolve as gp
from galahad_presolve._check.certificates import (
    farkas_near,
    proves_infeasible,
    proves_unbounded,
    ray_near,
)
from galahad_presolve._check.conflict import conflict
from galahad_presolve._check.convexity import is_convex
from galahad_presolve.solvers import NAMES, SolverAnswer
from tests.planted.awkward import in_random_units
from tests.planted.reference import PROVES
from tests.planted.trials import certified

from .problems import every_bound, hidden_infeasible, hidden_unbounded, inf


def verdict(problem):
    """What the search for a certificate finds when the solver is of no help."""
    result = gp.solve(problem, lambda *_: SolverAnswer("failed"), presolve=False)
    return None if result.status == "failed" else result.status


@pytest.mark.parametrize(
    ("problem", "expected"),
    [
        (hidden_infeasible(), "infeasible"),
        (hidden_unbounded(), "unbounded"),
        (hidden_unbounded(H=3 * np.eye(3) - 1), "unbounded"),  # flat along the ray
        (hidden_unbounded(H=np.diag([0, 0, 1e-8])), None),
        (every_bound()[0], None),
        (gp.Problem([-1]), "unbounded"),
        (gp.Problem([0]), None),
        (gp.Problem([1], x_l=2, x_u=1), "infeasible"),
        (gp.Problem([1], [[0]], c_l=1), "infeasible"),
        (gp.Problem([-1, 0], [[0, 1], [0, 1]], [1, -inf], [inf, 0]), "infeasible"),  # and a ray
        (gp.Problem([1], [[1e-13]], c_l=1), None),  # solved far away
        (gp.Problem([-1], [[1e-13]], c_u=1), None),
        (gp.Problem([0, 1], [[1, 1e-13]], c_l=1, x_u=[0, inf]), None),
        (gp.Problem([0, 0], [[1, 1]], 0.1 + 0.2, x_u=[0.3, 0]), None),  # only rounding
    ],
)
def test_verdicts(problem, expected):
    assert verdict(problem) == expected


def test_only_a_true_certificate_passes():
    assert proves_infeasible(hidden_infeasible(), np.ones(3))
    for y in ([1, 1, 0], [1, 1, 1.001], [-1, -1, -1], [0, 0, 0]):
        assert not proves_infeasible(hidden_infeasible(), np.array(y, dtype=float))
    assert proves_unbounded(hidden_unbounded(), np.ones(3))
    for ray in ([1, 0, 0], [1, 1, 1.001], [-1, -1, -1], [0, 0, 0]):
        assert not proves_unbounded(hidden_unbounded(), np.array(ray, dtype=float))


@pytest.mark.parametrize("n", [20, 600])  # dense and sparse factors
@pytest.mark.parametrize("spread", [0, 4])
def test_convexity_agrees_with_the_eigenvalues(n, spread):
    random = np.random.default_rng(n)
    B = sp.diags_array([1.0, 2.0, 1.5], offsets=[0, 1, 2], shape=(n - 2, n))
    scale = sp.diags_array(10 ** random.uniform(-spread, spread, n))
    singular = B.T @ B
    assert is_convex(sp.csr_array(scale @ singular @ scale))
    assert not is_convex(sp.csr_array(scale @ (singular - 0.01 * sp.eye_array(n)) @ scale))


def test_convexity_of_simple_hessians():
    assert is_convex(sp.csr_array(np.diag([0.0, 1e-12, 5])))
    assert not is_convex(sp.csr_array(np.diag([1e6, -1e-6])))
    assert not is_convex(sp.csr_array([[0.0, 1], [1, 9]]))


def test_a_singular_hessian_rounded_to_six_digits_is_convex():
    B = np.random.default_rng(0).normal(size=(5, 40))
    rounded = np.vectorize(lambda value: float(f"{value:.5e}"))(B.T @ B)
    assert np.linalg.eigvalsh(rounded)[0] < -1e-6
    assert is_convex(sp.csr_array(rounded))


@pytest.mark.parametrize("seed", range(20))
def test_verdicts_do_not_depend_on_units(seed):
    assert verdict(in_random_units(hidden_infeasible(), seed)) == "infeasible"
    assert verdict(in_random_units(hidden_unbounded(), seed)) == "unbounded"
    assert verdict(in_random_units(every_bound()[0], seed)) is None


def test_a_vector_that_is_nearly_a_proof_is_mended_and_no_other():
    nearly = np.array([1.0, 1.001, 0.999])
    assert farkas_near(hidden_infeasible(), nearly) == pytest.approx([1, 1, 1], abs=1e-12)
    assert ray_near(hidden_unbounded(), nearly) == pytest.approx([1, 1, 1], abs=1e-12)
    feasible = replace(hidden_infeasible(), c_l=[1, 1, -2])
    bounded = replace(hidden_unbounded(), g=[-2, 1, 1])
    assert farkas_near(feasible, nearly) is ray_near(bounded, nearly) is None


def test_the_conflict_has_the_largest_weight_first():
    names = {"row_names": ["need", "idle"], "column_names": ["a", "b"]}
    problem = gp.Problem([1, 1], [[3, 0.5], [1, 1]], c_l=[5, 0], x_u=1, **names)
    members = conflict(problem, "infeasible", gp.solve(problem).certificate)
    assert [(m["name"], m["side"], m["bound"], m["weight"]) for m in members] == [
        ("a", "upper", 1, 3),
        ("need", "lower", 5, 1),
        ("b", "upper", 1, 0.5),
    ]


ROUTES = pytest.mark.parametrize("presolve", [False, True])


@ROUTES
@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("keyword", [False, True])
@pytest.mark.parametrize("status", ["infeasible", "unbounded"])
def test_the_certificate_of_a_callable_is_used(status, keyword, maximize, presolve):
    def with_a_proof(problem, request):
        proof = gp.solve(problem, presolve=False).certificate
        name = "certificate" if keyword else "y" if status == "infeasible" else "x"
        return SolverAnswer(status, **{name: proof})

    problem, stages = hidden_infeasible() if status == "infeasible" else hidden_unbounded(), []
    if maximize:
        problem = replace(problem, g=-problem.g, maximize=True)
    result = gp.solve(problem, with_a_proof, presolve=presolve, progress=stages.append)
    assert (result.status, list(result.certificate)) == (status, pytest.approx([1, 1, 1]))
    assert "seeking a certificate" not in stages


def test_a_false_certificate_is_replaced_or_the_claim_dropped():
    def false(problem, request):
        return SolverAnswer("infeasible", certificate=np.eye(problem.m)[0])

    result = gp.solve(hidden_infeasible(), false, presolve=False)
    assert PROVES[result.status](hidden_infeasible(), result.certificate)
    result = gp.solve(every_bound()[0], false)
    assert (result.status, result.certificate) == ("failed", None)


@ROUTES
@pytest.mark.parametrize("solver", [None, *NAMES])
def test_generated_problems_get_a_certificate_and_seldom_need_the_auxiliary_lp(solver, presolve):
    verdicts = {
        s: certified(s, solver, None, presolve=presolve)
        for s in range({None: 200, "scs": 8}.get(solver, 20))
    }
    assert {seed: v.why for seed, v in verdicts.items() if v.kind != "right"} == {}
    if solver is None:
        assert sum(v.attempts > 1 for v in verdicts.values()) < len(verdicts) / 10
