from dataclasses import replace

import numpy as np
import pytest
import scipy.sparse as sp
from numpy import inf

import galahad_presolve as gp
from tests.planted.reference import proves_infeasible

from .support import only

pytestmark = pytest.mark.native_checks


def store(kept, periods, last_extra=None, capacity=inf):
    """Each period adds at most 0.5, so the content stays below 0.5 / (1 - kept)."""
    demand = np.full(periods, 1.5)
    demand[-1] += 0.6 / (1 - kept) + 2 if last_extra is None else last_extra
    stock = kept * sp.eye_array(periods, k=-1) - sp.eye_array(periods)
    limits = np.repeat([2.0, capacity], periods)
    A = sp.hstack([sp.eye_array(periods), stock])
    return gp.Problem(np.ones(2 * periods), A, demand, demand, 0, limits)


def shuffled(problem):
    random = np.random.default_rng(0)
    i, j = random.permutation(problem.m), random.permutation(problem.n)
    rows, columns = (problem.c_l[i], problem.c_u[i]), (problem.x_l[j], problem.x_u[j])
    return gp.Problem(problem.g[j], problem.A[i][:, j], *rows, *columns)


def certificate(problem, control=None, **options):
    with pytest.raises(gp.PrimalInfeasible) as caught:
        gp.presolve(problem, control, **options)
    assert proves_infeasible(problem, caught.value.certificate)
    return caught.value.certificate


def test_a_row_that_the_implied_bounds_cannot_meet_is_proved_infeasible():
    A = [[1, 1, 0], [0, 1, 1], [1, 2, 3]]
    problem = gp.Problem([1, 1, 1], A, [-inf, -inf, 7], [1, 1, inf], x_l=0)
    certificate(problem, only("primal_constraints"))
    assert gp.presolve(problem, only()).reduced.m == 3


@pytest.mark.parametrize("order", [lambda problem: problem, shuffled], ids=["in order", "shuffled"])
@pytest.mark.parametrize("capacity", [inf, 5000])
@pytest.mark.parametrize("kept", [0.999, 0.99, 0.9, 0.3])
def test_a_store_that_must_deliver_too_much_is_proved_infeasible(kept, capacity, order):
    certificate(order(store(kept, 8760, capacity=capacity)))


def test_the_proof_starts_where_a_variables_own_bound_will_do():
    assert np.count_nonzero(certificate(store(0.9, 8760, capacity=50))) < 200


@pytest.mark.parametrize("kept", [0.99, 0.9, 0.3])
def test_a_store_that_can_just_deliver_is_left_to_the_solver(kept):
    most = 0.5 * (1 - kept**300) / (1 - kept)
    assert gp.presolve(store(kept, 300, most), only("primal_constraints")).reduced.n > 0
    certificate(store(kept, 300, most + 0.01), only("primal_constraints"))


def test_a_chain_does_not_magnify_a_hair_into_a_verdict():
    """Each row doubles x, and the last would be met if the first variable were 1e-9 larger."""
    n = 20
    A = sp.eye_array(n - 1, n, k=1) - 2 * sp.eye_array(n - 1, n)
    x_l, x_u = np.zeros(n), np.full(n, inf)
    x_u[0], x_l[-1] = 0.1, (0.1 + 1e-9) * 2 ** (n - 1)
    problem = gp.Problem(np.ones(n), A, c_u=0, x_l=x_l, x_u=x_u)
    assert gp.presolve(problem, only("primal_constraints")).reduced.m == n - 1
    certificate(replace(problem, x_l=1.5 * x_l), only("primal_constraints"))


@pytest.mark.parametrize("is_quadratic", [False, True])
def test_a_controller_that_cannot_brake_in_time_is_proved_infeasible(is_quadratic):
    """Position and speed, from (0, 3): braking at 1 needs a distance of 4.5, and there is 4."""
    steps, dt = 40, 0.1
    dynamics = sp.eye_array(2 * steps) - sp.kron(sp.eye_array(steps, k=-1), [[1, dt], [0, 1]])
    A = sp.hstack([dynamics, sp.kron(sp.eye_array(steps), [[-(dt**2) / 2], [-dt]])])
    start, limit = np.zeros(2 * steps), np.r_[np.tile([4, inf], steps), np.ones(steps)]
    start[:2] = 3 * dt, 3
    H = sp.eye_array(3 * steps) if is_quadratic else None
    certificate(gp.Problem(np.zeros(3 * steps), A, start, start, -limit, limit, H))
