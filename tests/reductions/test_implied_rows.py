import pytest
from numpy import inf

import galahad_presolve as gp

from .support import assert_provoked, only, reduced, side_by_side

pytestmark = pytest.mark.native_checks


def test_a_row_goes_if_the_bounds_that_others_imply_make_it_redundant():
    A = [[1, 1, 0], [0, 1, 1], [1, 2, 3]]
    problem = gp.Problem([-1, -1, -1], A, c_u=[1, 1, 6], x_l=0)
    assert reduced(problem, only("primal_constraints"), -2).row_map.tolist() == [0, 1]


def test_rows_that_imply_each_other_do_not_both_go():
    problem = gp.Problem([-1, 0, 0], [[1, 1, 0], [1, 0, 1]], c_u=1, x_l=0, x_u=[inf, 1e-16, 1e-16])
    assert reduced(problem, only("primal_constraints"), -1).reduced.m >= 1


def beside_many_rows(part, repeats):
    """Copies of a part, behind enough other inequalities for a sample to be drawn."""
    other = gp.Problem([-1, -1], [[1, 2], [2, 1]], c_u=3, x_l=0)
    return side_by_side([other] * 1200 + [part] * repeats)


def test_a_sample_finds_implied_rows_that_are_a_twentieth_of_a_large_model():
    part = gp.Problem([-1, -1, -1], [[1, 1, 0], [0, 1, 1], [1, 2, 3]], c_u=[1, 1, 6], x_l=0)
    problem = beside_many_rows(part, 150)
    assert gp.presolve(problem, only("primal_constraints")).reduced.m == problem.m - 150


def test_full_presolve_finds_the_one_implied_row_that_a_sample_misses():
    part = gp.Problem([-1, -1, -1], [[1, 1, 0], [0, 1, 1], [1, 2, 3]], c_u=[1, 1, 6], x_l=0)
    problem, full = beside_many_rows(part, 1), gp.Termination.FULL_PRESOLVE
    assert gp.presolve(problem, only("primal_constraints")).reduced.m == problem.m
    assert gp.presolve(problem, only("primal_constraints", termination=full)).reduced.m < problem.m


def test_generated():
    assert_provoked("constraint removed as other constraints imply it", "primal_constraints_freq")
