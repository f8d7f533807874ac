import pytest
from numpy import inf

import galahad_presolve as gp

from .support import assert_provoked, only, reduced, shape

pytestmark = pytest.mark.native_checks

A = [[1, 1, 1, 0], [1, 2, 0, 1], [2, 0, 1, 1]]
PROBLEM = gp.Problem([1, 2, 3, 4], A, [1, 2, 1], [1, inf, inf], [-inf, 0, 0, 0])


def test_a_free_column_in_several_rows_is_substituted_for():
    presolved = reduced(PROBLEM, only("free_columns"), 3)
    assert shape(presolved) == (2, 3)
    assert presolved.reduced.A.nnz <= PROBLEM.A.nnz


def test_no_row_grows_beyond_max_fill():
    A = [[1, 1, 1, 0], [1, 0, 0, 1], [2, 0, 1, 1]]
    problem = gp.Problem(PROBLEM.g, A, PROBLEM.c_l, PROBLEM.c_u, PROBLEM.x_l)
    assert shape(gp.presolve(problem, only("free_columns"))) == (2, 3)
    assert shape(gp.presolve(problem, only("free_columns", max_fill=10))) == (3, 4)


def test_generated():
    assert_provoked("variable substituted out of several constraints", "doubleton_columns_freq")
