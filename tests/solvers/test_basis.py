import pickle

import highspy
import numpy as np
import pytest

import galahad_presolve as gp
from galahad_presolve.basis import check_fit


def test_a_basis_takes_numbers_and_the_statuses_of_highspy():
    status = highspy.HighsBasisStatus
    basis = gp.Basis([status.kLower, status.kBasic, status.kZero], [status.kUpper])
    assert basis == gp.Basis(columns=np.array([0.0, 1, 3]), rows=(2,)) != gp.Basis([0, 1, 3], [0])
    assert basis.columns.dtype == basis.rows.dtype == np.int8
    assert pickle.loads(pickle.dumps(basis)) == basis
    assert repr(basis) == "<Basis: 1 of 3 columns and 0 of 1 rows are basic>"
    assert gp.Basis([], []).rows.shape == (0,)


@pytest.mark.parametrize(
    ("rows", "complaint"),
    [
        ([0, 4], r"rows\[1\] is 4"),
        ([257], r"rows\[0\] is 257"),
        ([-1], r"rows\[0\] is -1"),
        ([0.5], r"rows\[0\] is 0.5"),
        ([np.nan], r"rows\[0\] is nan"),
        ([True], "rows must hold"),
        (["basic"], "rows must hold"),
        ([[0, 1]], "rows has shape"),
        ([[0, 1], [0]], "rows is not a list"),
        (None, "rows is not a list"),
    ],
)
def test_bad_statuses_are_refused_by_name(rows, complaint):
    with pytest.raises(gp.InvalidProblem, match=complaint):
        gp.Basis([0], rows)


@pytest.mark.parametrize(
    ("basis", "complaint"),
    [
        (gp.Basis([1], [0]), "columns has 1 entries, but 2"),
        (gp.Basis([1, 0], []), "rows has 0 entries, but 1"),
        (gp.Basis([1, 0], [1]), "2 basic columns and rows, but 1"),
        ([1, 0, 0], "must be a Basis"),
    ],
)
def test_a_basis_that_does_not_fit(basis, complaint):
    with pytest.raises(gp.InvalidProblem, match=complaint):
        check_fit(basis, m=1, n=2)
