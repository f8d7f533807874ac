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


def test_generated():
    assert_provoked("variable turned into the slack of its constraint", "singleton_columns_freq")
