import pytest
from numpy import inf

import galahad_presolve as gp

from .support import only, reduced, shape

pytestmark = pytest.mark.native_checks


def test_fixed_variables_and_free_rows_always_go():
    problem = gp.Problem([1, 1, 1], [[1, 1, 1], [1, 2, 3]], [-inf, 4], inf, [1, 0, 0], [1, 5, 5])
    assert shape(reduced(problem, only(), 2)) == (1, 2)


def test_a_bound_on_a_multiplier_decides_the_side():
    problem = gp.Problem([1, 2], [[1, 1]], 1, 3, 0, 5)
    assert gp.presolve(problem, only(), y_l=0.5).reduced.c_u.tolist() == [1]
