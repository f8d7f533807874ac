"""Quadratic sections that break the letter of the format, and that HiGHS reads."""

import numpy as np
import pytest

import galahad_presolve as gp

from .samples import FAULTS, assert_same, edited
from .test_mps_writer import read_by_highs

pytestmark = pytest.mark.filterwarnings("error")

LONE = (FAULTS / "only-in-quadobj.qps").read_text()


def assert_as_in_highs(problem, folder):
    assert_same(problem, read_by_highs(folder / "model.mps"))


def test_entries_of_both_triangles_are_added(read, tmp_path):
    with pytest.warns(UserWarning, match=r"both \('v', 'u'\) and \('u', 'v'\).*QMATRIX"):
        problem = read((FAULTS / "both-triangles.qps").read_text())
    assert problem.H.toarray().tolist() == [[4, 1], [1, 4]]
    assert gp.solve(problem).objective == pytest.approx(-5)
    assert_as_in_highs(problem, tmp_path)


@pytest.mark.parametrize(
    "changes",
    [
        (),
        ("QUADOBJ\n", "QMATRIX\n    drift level -1\n"),
        ("QUADOBJ\n", "BOUNDS\n UP bnd drift 9\nQUADOBJ\n"),
    ],
    ids=["QUADOBJ", "QMATRIX", "with a bound"],
)
def test_a_column_that_is_only_in_the_hessian(read, tmp_path, changes):
    problem = read(edited(LONE, *changes))
    assert gp.solve(problem).objective == pytest.approx(3)
    assert_as_in_highs(problem, tmp_path)


def test_new_columns_are_numbered_as_they_appear(read, tmp_path):
    problem = read(
        edited(LONE, "    drift drift", "    slope slope 2\n slope level 1\n drift drift")
    )
    assert problem.column_names == ("level", "drift", "slope")
    np.testing.assert_array_equal(problem.x_l, 0)


@pytest.mark.parametrize(
    "changes",
    [
        ("drift", "levle"),
        ("drift", "Level"),
        ("    drift drift 2\n", ""),
        ("    level drift -1\n", ""),
    ],
    ids=["letters swapped", "a capital", "no square", "no product"],
)
def test_one_that_is_likely_to_be_a_slip(read, changes):
    with pytest.warns(UserWarning, match=r"occurs only in QUADOBJ.*did you mean 'level'"):
        assert read(edited(LONE, *changes)).n == 2
