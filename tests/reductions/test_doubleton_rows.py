import pytest
from numpy import inf

import galahad_presolve as gp

from .support import FAULTS, assert_provoked, only, reduced, shape

pytestmark = pytest.mark.native_checks


def test_copies_of_variables_in_h_go():
    presolved = reduced(gp.read(FAULTS / "copies.lp"), gp.Control(), -3.8)
    assert shape(presolved) == (1, 2)


def test_the_larger_coefficient_goes_and_passes_its_bounds_on():
    problem = gp.Problem([-1, 0, 1], [[4, -1, 0], [1, 1, 1]], [0, 1], [0, inf], 0, [1, inf, inf])
    presolved = reduced(problem, only("doubleton_rows"), -1)
    assert dict(zip(presolved.column_map, presolved.reduced.x_u, strict=True)) == {1: 4, 2: inf}


def test_generated():
    assert_provoked("variable replaced by the other one in its equality", "doubleton_rows_freq")
