import pytest

import galahad_presolve as gp

from .support import only, reduced

pytestmark = pytest.mark.native_checks


def test_a_column_that_costs_more_than_its_rows_can_be_worth_is_fixed():
    problem = gp.Problem([1, 1, 4], [[1, 0, 1], [0, 1, 2]], c_l=1, x_l=0)
    presolved = reduced(problem, only("dual_constraints"), 2)
    assert str(presolved.column_fate(2)) == "variable fixed at 0"


def test_one_that_costs_less_and_has_no_bound_is_a_ray():
    problem = gp.Problem([1, 1, -4], [[1, 0, -1], [0, 1, -2]], c_l=1, x_l=0)
    with pytest.raises(gp.DualInfeasible) as caught:
        gp.presolve(problem, only("dual_constraints"))
    assert caught.value.certificate.tolist() == [0.5, 1, 0.5]
