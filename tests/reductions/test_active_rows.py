import pytest
from numpy import inf

import galahad_presolve as gp

from .support import only, reduced

pytestmark = pytest.mark.native_checks


def test_a_row_that_alone_stops_a_variable_with_a_cost_is_an_equality():
    problem = gp.Problem([-1, 1], [[1, 1], [1, 2]], [-inf, 1], [4, inf], 0)
    presolved = reduced(problem, only("dual_constraints"), -4)
    assert presolved.summary()["constraint made an equality as it must be active"] == 1
