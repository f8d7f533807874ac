import pytest
from numpy import inf

import galahad_presolve as gp

from .support import assert_provoked, only, reduced

pytestmark = pytest.mark.native_checks


def test_an_equality_cancels_entries_of_a_row_that_contains_it():
    problem = gp.Problem([1, 2, 3, 1], [[1, 2, 3, 0], [2, 4, 6, 1]], [1, 3], [1, inf], 0)
    assert reduced(problem, only("sparsify_rows"), 2).reduced.A.nnz == 4


def test_generated():
    assert_provoked("equality added to a constraint to cancel entries", "sparsify_rows_freq")
