"""A model that misses by a hair is reduced to one that has a solution. A real miss is a verdict."""

import numpy as np
import pytest
from numpy import inf

import galahad_presolve as gp
from galahad_presolve._native.library import load_library
from galahad_presolve._restoring.restorer import reduce

from .support import FAULTS, only

pytestmark = pytest.mark.native_checks


def empty_row(miss):
    return gp.Problem([1, 1], [[1, 1]], 1 + miss, x_l=0.5, x_u=0.5), only("primal_constraints"), 1


def singleton_row(miss):
    return gp.Problem([1], [[2]], 2 + miss, x_l=0, x_u=1), only("primal_constraints"), 1


def forcing_row(miss):
    return gp.Problem([1, 2], [[1, 1]], 2 + miss, x_l=0, x_u=1), only("primal_constraints"), 3


def parallel_rows(miss):
    problem = gp.Problem([1, 2], [[1, 1], [1, 1]], [1 + miss, -inf], [inf, 1], x_l=0)
    return problem, only("parallel_rows"), 1


def dependent_rows(miss):
    """Two supplies and two demands, whose totals differ."""
    A = np.vstack([np.kron(np.eye(2), np.ones(2)), np.kron(np.ones(2), np.eye(2))])
    b = np.array([1 + miss, 1, 1, 1])
    return gp.Problem([1, 2, 2, 1], A, b, b, x_l=0), only("dependent_rows"), 2


KINDS = [empty_row, singleton_row, forcing_row, parallel_rows, dependent_rows]


def restored(presolved):
    found = gp.solve(presolved.reduced, presolve=False)
    assert found.status == "optimal"
    return presolved.restore(found.x, found.y, found.z)


@pytest.mark.parametrize("miss", [3e-15, 1e-10, 5e-7])
@pytest.mark.parametrize("kind", KINDS)
def test_a_row_that_misses_by_a_hair_goes(kind, miss):
    problem, control, optimum = kind(miss)
    presolved = gp.presolve(problem, control)
    assert presolved.reduced.m == problem.m - 1
    solution = restored(presolved)
    assert not solution.fault(problem)
    assert solution.objective == pytest.approx(optimum, abs=2e-6)


@pytest.mark.parametrize("kind", KINDS)
def test_a_real_miss_is_a_verdict(kind):
    with pytest.raises(gp.PrimalInfeasible):
        gp.presolve(*kind(0.01)[:2])


@pytest.mark.parametrize(("miss", "removed"), [(5e-5, 1), (0.01, 0)])
@pytest.mark.parametrize("kind", KINDS)
def test_without_verdicts_a_wider_hair_goes_and_a_real_miss_stays(kind, miss, removed):
    problem, control, _ = kind(miss)
    reduced = reduce(problem, control, load_library(np.float64, np.int32), gives_verdicts=0).reduced
    assert reduced.m == problem.m - removed


@pytest.mark.parametrize("A", [[[1e-9, 0]], [[1e-9, 1e-9]], [[1, 1e-9]]])
def test_a_miss_that_is_small_only_by_its_units_is_not_taken_up(A):
    problem = gp.Problem([1, 1], A, np.sum(A) + 1e-9, x_l=0, x_u=1)
    assert gp.presolve(problem, only("primal_constraints")).reduced.m == 1


@pytest.mark.filterwarnings("ignore::galahad_presolve.AccuracyWarning")
@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize(("lower", "upper"), [(0.1 + 0.2, 0.3), (0, -3e-9), (5e4 + 1e-5, 5e4)])
def test_bounds_that_cross_by_a_hair_meet(lower, upper, dtype):
    on_x = gp.Problem([1, 2], [[1, 1]], 0, x_l=[lower, 0], x_u=[upper, inf])
    on_row = gp.Problem([1, 2], [[1, 1]], lower, upper, x_l=0)
    for problem in (on_x, on_row):
        solution = restored(gp.presolve(problem, dtype=dtype))
        assert solution.objective == pytest.approx(upper, rel=1e-6, abs=1e-8)
    assert on_x.x_l[0] == lower and on_row.c_u[0] == upper


@pytest.mark.parametrize(("lower", "upper"), [(1.0001, 1), (2e9 + 1, 2e9)])
def test_bounds_that_cross_by_more_are_named_beside_a_hair(lower, upper):
    problem = gp.Problem([1, 1], x_l=[0.1 + 0.2, lower], x_u=[0.3, upper])
    with pytest.raises(gp.PrimalInfeasible, match="column 1 cross"):
        gp.presolve(problem)


def test_the_upstream_engine_takes_no_crossed_bounds():
    with pytest.raises(gp.PrimalInfeasible, match="column 0 cross"):
        gp.presolve(gp.Problem([1], x_l=0.1 + 0.2, x_u=0.3), engine="upstream")


def test_totals_that_differ_by_the_rounding_of_single_precision_are_reconciled():
    n = 7
    cost = abs(np.subtract.outer(np.arange(n), np.arange(n))).ravel()
    A = np.vstack([np.kron(np.eye(n), np.ones(n)), np.kron(np.ones(n), np.eye(n))])
    b = np.r_[np.full(n, 1 / n, np.float32), np.full(n, 1 / n)]
    presolved = gp.presolve(gp.Problem(cost, A, b, b, x_l=0))
    assert presolved.reduced.m == 2 * n - 1
    assert restored(presolved).objective == pytest.approx(0, abs=1e-6)


def test_a_whole_unit_beside_a_big_m_is_no_hair():
    with pytest.raises(gp.PrimalInfeasible):
        gp.presolve(gp.read(FAULTS / "deadline.lp"))
