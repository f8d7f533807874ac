import pytest
from numpy import inf

import galahad_presolve as gp

from .support import assert_provoked, only, reduced

pytestmark = pytest.mark.native_checks


def test_a_row_or_a_side_that_cannot_be_violated_goes():
    problem = gp.Problem([-1, -2], [[1, 1], [1, 3]], [-1, -1], [2, 3], 0, 1)
    presolved = reduced(problem, only("primal_constraints"), -7 / 3)
    assert (presolved.row_map.tolist(), presolved.reduced.c_l.tolist()) == ([1], [-inf])


def test_generated():
    assert_provoked("constraint removed as redundant", "primal_constraints_freq")
