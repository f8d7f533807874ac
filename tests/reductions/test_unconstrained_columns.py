import pytest
from numpy import inf
from scipy.linalg import block_diag

import galahad_presolve as gp

from .support import assert_provoked, only, reduced, shape

pytestmark = pytest.mark.native_checks


def test_variables_in_no_row_are_minimised():
    problem = gp.Problem(
        [1, 0, 52, -12], x_l=[-1, 2, -inf, -inf], H=block_diag(0, 0, [[52, -12], [-12, 7]])
    )
    assert shape(reduced(problem, only("unc_variables"), -27)) == (0, 0)


def test_a_cost_that_rounding_has_left_is_not_followed_to_a_far_bound():
    problem = gp.Problem([0.3 + 1e-15, -0.3], [[1, -1]], 0, 0, -1e12, 1e12)
    assert gp.presolve(problem).restore([], []).x.tolist() == [0, 0]


def test_generated():
    assert_provoked("variable removed as it has no effect", "unc_variables_freq")
