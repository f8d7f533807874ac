import pytest
from numpy import inf

import galahad_presolve as gp

from .support import only, reduced, shape

pytestmark = pytest.mark.native_checks


def test_a_free_singleton_with_a_cost_makes_its_inequality_active_and_goes():
    problem = gp.Problem([1, 2, 3], [[1, 1, 1], [0, 1, 2]], c_l=[5, 1], x_l=[-inf, 0, 0])
    presolved = reduced(problem, only("singleton_columns"), 6)
    assert shape(presolved) == (1, 2)
    assert presolved.summary()["constraint made an equality as it must be active"] == 1


def test_one_that_no_side_stops_is_a_ray():
    problem = gp.Problem([1, 1], [[1, 1]], c_u=1, x_l=[-inf, 0])
    with pytest.raises(gp.DualInfeasible) as caught:
        gp.presolve(problem, only("singleton_columns"))
    assert caught.value.certificate.tolist() == [-1, 0]
