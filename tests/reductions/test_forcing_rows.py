import math

import pytest

import galahad_presolve as gp

from .support import assert_provoked, only, reduced, shape

pytestmark = pytest.mark.native_checks


def test_a_row_at_the_end_of_its_range_fixes_its_variables():
    problem = gp.Problem([1, 2], [[0.1, 0.2]], c_l=0.3, x_l=0, x_u=1)
    assert shape(reduced(problem, only("primal_constraints"), 3)) == (0, 0)


@pytest.mark.parametrize("control", [only("primal_constraints"), gp.Control()])
def test_a_long_sum_is_not_called_infeasible_for_its_rounding(control):
    n = 20_000
    greatest = math.nextafter(math.fsum([333.3] * n), 0)
    problem = gp.Problem(range(1, n + 1), [[1] * n], c_l=greatest, x_l=0, x_u=333.3)
    assert gp.solve(problem, control=control).objective == pytest.approx(333.3 * n * (n + 1) / 2)
    assert gp.presolve(problem, control).inform.status == 0


def test_generated():
    phrase = "constraint removed after forcing its variables to their bounds"
    assert_provoked(phrase, "primal_constraints_freq")
