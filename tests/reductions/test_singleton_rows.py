import pytest
import scipy.sparse as sp
from numpy import inf

import galahad_presolve as gp

from .support import assert_provoked, only, reduced, shape

pytestmark = pytest.mark.native_checks


def test_a_row_with_one_entry_becomes_a_bound():
    problem = gp.Problem([-1, -1], [[2, 0], [1, 3]], c_u=[1, 5], x_l=0)
    presolved = reduced(problem, only("primal_constraints"), -2)
    assert shape(presolved) == (1, 2)
    assert sorted(presolved.reduced.x_u) == [0.5, inf]


def test_a_chain_of_zeros_leaves_the_multipliers_on_the_bounds():
    """Moved to the rows, they would double at each step."""
    A = sp.eye_array(200) - 2 * sp.eye_array(200, k=-1)
    presolved = gp.presolve(gp.Problem([1] * 200, A, 0, 0, x_l=0))
    assert not presolved.restore([], []).y.any()


def test_generated():
    assert_provoked("constraint turned into a bound on its one variable", "primal_constraints_freq")
