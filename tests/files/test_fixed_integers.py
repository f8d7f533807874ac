"""An integer variable whose bounds are equal is a constant, and needs no relaxing."""

import pytest

import galahad_presolve as gp

from .samples import LP, MPS, QPLIB, assert_same, edited, plan

MARKED = edited(
    MPS,
    *("COLUMNS\n", "COLUMNS\n    m 'MARKER' 'INTORG'\n"),
    *("    café      cost", "    m 'MARKER' 'INTEND'\n    café      cost"),
)
UPPER = " UP bnd       wheat                3\n"


def qplib(lower, upper, kind):
    return edited(
        QPLIB,
        *("QCL", "QML", "0\n1\n3 -2e10", f"0\n2\n1 {lower}\n3 -2e10"),
        *("1 3\n3 5\n", f"1 {upper}\n3 5\n0\n1\n1 {kind}\n"),
    )


def lp(lower, upper, section):
    return edited(
        LP, "wheat <= 3", f"{lower} <= wheat <= {upper}", "End", f"{section}\n wheat\nEnd"
    )


# The column wheat, between two bounds.
FILES = {
    "marked.mps": lambda a, b: edited(MARKED, UPPER, f" LO bnd wheat {a}\n UP bnd wheat {b}\n"),
    "li.mps": lambda a, b: edited(MPS, UPPER, f" LI bnd wheat {a}\n UI bnd wheat {b}\n"),
    "bv.mps": lambda a, b: edited(
        MPS, UPPER, f" BV bnd wheat\n LO bnd wheat {a}\n UP bnd wheat {b}\n"
    ),
    "general.lp": lambda a, b: lp(a, b, "Generals"),
    "binary.lp": lambda a, b: lp(a, b, "Binaries"),
    "integer.qplib": lambda a, b: qplib(a, b, 1),
    "binary.qplib": lambda a, b: qplib(a, b, 2),
}


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("value", [0, 1, 1.0000000002, -1e-12])
@pytest.mark.parametrize("relax", [False, True])
def test_a_fixed_integer_is_a_constant(read, name, value, relax):
    found = read(FILES[name](value, value), name, relax_integers=relax)
    assert_same(found, plan(x_l=[value, 0, None], x_u=[value, None, 5]))


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("bounds", [(0, 1), (0.5, 0.5)])
def test_any_other_is_refused(read, name, bounds):
    with pytest.raises(gp.InvalidProblem, match="column 'wheat' is an integer variable"):
        read(FILES[name](*bounds), name)


@pytest.mark.parametrize("name", ["binary.lp", "binary.qplib"])
def test_a_binary_is_no_constant_at_2(read, name):
    with pytest.raises(gp.InvalidProblem, match="column 'wheat' is an integer variable"):
        read(FILES[name](2, 2), name)


def test_the_refusal_names_the_first_that_is_not_fixed(read):
    with pytest.raises(gp.InvalidProblem, match="line 13: column 'oats' is an integer"):
        read(edited(lp(2, 2, "Generals"), "End", " oats\n café\nEnd"), "a.lp")
