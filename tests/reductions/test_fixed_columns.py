import pytest

import galahad_presolve as gp

from .support import only, reduced

pytestmark = pytest.mark.native_checks


def test_a_fixed_variable_leaves_its_share_of_h_in_the_costs():
    problem = gp.Problem([0, 0], H=[[2, 1], [1, 2]], x_l=[2, -9], x_u=[2, 9])
    presolved = reduced(problem, only(), 3)
    assert (presolved.reduced.g.tolist(), presolved.reduced.f) == ([2], 4)
