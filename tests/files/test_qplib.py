import re

import pytest

import galahad_presolve as gp

from .samples import FAULTS, QPLIB, assert_same, edited, plan

OLD_QPLIB = edited(QPLIB, "QCL\nminimize", "QP")


def test_qplib_with_the_older_types(read):
    assert_same(read(OLD_QPLIB, "a.qplib"), plan())
    hessian = QPLIB[QPLIB.index("3   entries in H") : QPLIB.index("1.5 default")]
    assert_same(read(edited(OLD_QPLIB, "\nQP\n", "\nLP\n", hessian, ""), "a.qplib"), plan(H=None))


def test_qplib_maximize(read):
    assert_same(read(edited(QPLIB, "minimize", "Maximize"), "a.qplib"), plan(maximize=True))


@pytest.mark.parametrize("number", ["0123", "10999"])
def test_the_qplib_collection_does_not_mirror_its_triangle(read, number):
    problem = read(edited(QPLIB, "\nplan", f"\nQPLIB_{number}"), "a.qplib")
    assert_same(problem, plan(H=[[2, 0.25, 0], [0.25, 1, 0], [0, 0, 0]]))


def test_an_instance_with_five_digits():
    assert gp.solve(gp.read(FAULTS / "five-digits.qplib")).objective == pytest.approx(-0.4)


@pytest.mark.parametrize(
    ("kind", "last", "names"),
    [
        ("BQP", "0", ("1", "2")),
        ("QCB minimize", "0", ("x1", "x2")),
        ("DCN minimize", "", ("x1", "x2")),
    ],
)
def test_qplib_with_bounds_alone(read, kind, last, names):
    lines = f"box {kind} 2 1 2,2,4 -1 0 7 1e20 0 0 1e20 1 1,3 0 0 0 0 0 {last}"
    problem = read(lines.replace(" ", "\n").replace(",", " "), "a.qplib")
    expected = gp.Problem(
        [-1, -1], x_l=0, x_u=[3, None], H=[[0, 0], [0, 4]], f=7, column_names=names
    )
    assert_same(problem, expected)


def test_qplib_integers(read):
    text = edited(QPLIB, "QCL", "QGL", "# starting", "0\n2\n1 1\n2 2\n# starting")
    with pytest.raises(gp.InvalidProblem, match="column 'wheat' is an integer"):
        read(text, "a.qplib")
    assert_same(read(text, "a.qplib", relax_integers=True), plan(x_u=[3, 1, 5]))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("QCL", "QCQ", "line 3: type QCQ (quadratic constraints) is not supported"),
        ("QCL", "QPQC", "line 3: type QPQC (quadratic constraints)"),
        ("QCL", "NLP", "line 3: 'NLP' is not a QPLIB problem type"),
        ("minimize", "3", "line 4: expected minimize or maximize"),
        ("3   variables", "99999999999", "line 5: the number of variables is 99999999999, past"),
        ("3   variables", "-3", "line 5: expected the number of variables"),
        ("3 3 -1", "3 4 -1", "line 22: index '4' is not a whole number from 1 to 3"),
        ("3 3 -1", "3 3", "line 22: expected an entry of A"),
        ("3 3 -1", "3 3 x", "line 22: 'x' is not a number"),
        ("2 2 1\n1.5", "1 2 1\n1.5", "H must list one triangle"),
        ("3 blend", "3 blend\n0", "line 54: the file goes on"),
    ],
)
def test_qplib_refusals(read, old, new, message):
    with pytest.raises(gp.InvalidProblem, match=re.escape(message)):
        read(edited(QPLIB, old, new), "a.qplib")


def test_qplib_cut_at_any_line_is_refused(read):
    lines = QPLIB.splitlines(keepends=True)
    for end in range(len(lines)):
        with pytest.raises(gp.InvalidProblem, match="truncated"):
            read("".join(lines[:end]), "a.qplib")
