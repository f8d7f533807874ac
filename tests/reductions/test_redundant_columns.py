import pytest

import galahad_presolve as gp

from .support import assert_provoked, only, reduced, shape

pytestmark = pytest.mark.native_checks


def test_a_costless_variable_that_can_satisfy_its_rows_takes_them_along():
    problem = gp.Problem([0, 1, 1], [[1, 1, 2], [2, 2, 1]], c_l=[1, 4], x_l=0)
    assert shape(reduced(problem, only(redundant_xc=True), 0)) == (0, 2)


def test_generated():
    assert_provoked("variable removed as it can satisfy its constraints", "redundant_xc")
