import pytest

import galahad_presolve as gp

from .support import assert_provoked, only, reduced, shape

pytestmark = pytest.mark.native_checks


def test_parallel_columns_of_equal_cost_merge():
    problem = gp.Problem([1, 2, 1], [[1, 2, 1], [2, 4, -1]], c_l=[3, 1], x_l=0, x_u=1)
    presolved = reduced(problem, only("dependent_variables"), 3)
    assert shape(presolved) == (2, 2)


def test_the_dearer_is_fixed_if_the_cheaper_has_no_bound():
    problem = gp.Problem([1, 3, 1], [[1, 2, 1], [2, 4, -1]], c_l=[3, 1], x_l=0)
    assert 1 not in reduced(problem, only("dependent_variables"), 3).column_map


def test_generated():
    assert_provoked("variable merged with a parallel one", "dependent_variables_freq")
