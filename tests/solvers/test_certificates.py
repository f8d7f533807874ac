import numpy as np
import pytest
import scipy.sparse as sp

import galahad_presolve as gp
from galahad_presolve.solvers._support import Deadline
from galahad_presolve.solvers.certificates import (
    prove_unsolvable,
    proves_infeasible,
    proves_unbounded,
)
from galahad_presolve.solvers.convexity import is_convex

from .problems import every_bound, hidden_infeasible, hidden_unbounded, inf


def verdict(problem):
    outcome = prove_unsolvable(problem, Deadline(None))
    return outcome and outcome.status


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
