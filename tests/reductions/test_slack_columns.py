import pytest
from numpy import inf

import galahad_presolve as gp

from .support import assert_provoked, only, reduced

pytestmark = pytest.mark.native_checks


def test_a_bounded_singleton_becomes_the_slack_of_its_equality():
    problem = gp.Problem([1, 2, 3], [[1, 1, 1], [0, 1, 2]], [5, 1], [5, 9], 0, [2, 9, 9])
    presolved = reduced(problem, only("singleton_columns"), 8)
    assert (3, 5) in zip(presolved.reduced.c_l, presolved.reduced.c_u, strict=True)


def test_a_solvers_error_goes_to_the_row_if_that_is_large():
    problem = gp.Problem(
        [0, -1, -1], [[1, 1, 1], [0, 1, -1]], [3e9, 0], [3e9, 0], 0, [1e9, inf, inf]
    )
    presolved = gp.presolve(problem, only("singleton_columns"))
    assert presolved.restore([1.5e9 + 1, 1.5e9 + 1]).x[0] == 0


@pytest.mark.parametrize(("costs", "left"), [([5, 1, 2], 2), ([1e6, 1, 2], 3), ([50, 1, 2], 3)])
def test_a_penalty_is_not_spread_over_its_row(costs, left):
    """The simplex method would start far from dual feasibility."""
    problem = gp.Problem(costs, [[1, 1, 1], [0, 1, -1]], [5, -1], [5, 1], 0)
    assert gp.presolve(problem, only("singleton_columns")).reduced.n == left


def test_generated():
    assert_provoked("variable turned into the slack of its constraint", "singleton_columns_freq")


@pytest.mark.parametrize(("others", "stays"), [(5, False), (50, True)])
def test_a_slack_stays_if_its_cost_would_make_many_others_negative(others, stays):
    A = [[1] * (others + 1), [0, *range(1, others + 1)]]
    problem = gp.Problem([2] + [1] * others, A, [3, 1], [3, 2], 0)
    assert gp.presolve(problem, only("singleton_columns")).reduced.n == others + stays
