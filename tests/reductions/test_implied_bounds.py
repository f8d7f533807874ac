import pytest
from numpy import inf

import galahad_presolve as gp

from .support import assert_provoked, only, reduced

pytestmark = pytest.mark.native_checks


def test_a_bound_that_a_row_implies_does_not_keep_its_variable():
    problem = gp.Problem([1, 2, 3], [[1, 1, 1], [0, 1, 2]], [5, 1], [5, inf], 0, [5, 1, 1])
    assert 0 not in reduced(problem, only("singleton_columns"), 6).column_map


def test_generated():
    assert_provoked("variable substituted out", "singleton_columns_freq")
