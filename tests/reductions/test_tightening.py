import pytest
from numpy import inf

import galahad_presolve as gp

from .support import only, reduced

pytestmark = pytest.mark.native_checks


def test_tight_bounds_are_given_on_request():
    problem = gp.Problem([-1, -1], [[1, 2], [2, 1]], c_u=[2, 2], x_l=0)
    control = only("primal_constraints", final_x_bounds="TIGHTEST")
    assert reduced(problem, control, -4 / 3).reduced.x_u.tolist() == [1, 1]
    assert gp.presolve(problem).reduced.x_u.tolist() == [inf, inf]


def test_a_multiplier_on_a_tightened_bound_moves_to_its_row():
    problem = gp.Problem([-3, -1], [[1, 2]], c_u=2, x_l=0)
    presolved = reduced(problem, only("primal_constraints", final_x_bounds="TIGHTEST"), -6)
    solution = presolved.restore([2, 0], [-1], [-2, 1])
    assert (solution.y.tolist(), solution.z.tolist()) == ([-3], [0, 5])
