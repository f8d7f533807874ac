import highspy
import numpy as np
import pytest
import scipy.sparse as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import galahad_presolve as gp
from galahad_presolve.interop import from_highs

from .samples import assert_same, edited, plan

pytestmark = pytest.mark.native_checks

VALUES = st.just(0.0) | st.just(1.0) | st.floats(allow_nan=False, allow_infinity=False)
BOUNDS = st.floats(-9.9e19, 9.9e19) | st.floats(-3, 3) | st.just(0.0)
NAMES = st.text(max_size=4) | st.sampled_from(
    [
        "OBJ",
        "RHS",
        "RHS1",
        "BND1",
        "ENDATA",
        "'MARKER'",
        "MARKER",
        "a b",
        "a_b",
        "$",
        "*",
        "é" * 200,
        *(
            "name",
            "End",
            "free",
            "inf",
            "e1",
            "2x",
            "x[1]",
            "x(1)",
            "Rg",
            "RgR0",
            "Constant",
            "obj",
        ),
    ]
)


@st.composite
def problems(draw):
    m, n = draw(st.integers(0, 4)), draw(st.integers(0, 4))

    def array(shape, elements):
        return draw(arrays(float, shape, elements=elements))

    def bounds(size):
        lower, upper = np.sort(array((2, size), BOUNDS), axis=0)
        lower[draw(arrays(bool, size))], upper[draw(arrays(bool, size))] = -np.inf, np.inf
        return lower, upper

    return gp.Problem(
        *(array(n, VALUES), array((m, n), VALUES), *bounds(m), *bounds(n)),
        H=np.tril(array((n, n), VALUES)),
        f=draw(VALUES),
        maximize=draw(st.booleans()),
        name=draw(NAMES),
        row_names=draw(st.none() | st.lists(NAMES, min_size=m, max_size=m)),
        column_names=draw(st.none() | st.lists(NAMES, min_size=n, max_size=n)),
    )


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("suffix", ["mps", "lp"])
@settings(max_examples=300, derandomize=True, deadline=None, database=None)
@given(problem=problems())
def test_writing_and_reading_back_is_exact(tmp_path_factory, suffix, problem):
    path = tmp_path_factory.getbasetemp() / f"exact.{suffix}"
    gp.write(problem, path)
    assert_same(gp.read(path), problem)


@pytest.mark.parametrize("name", ["a.mps", "A.QPS", "a.mps.gz", "a.Qps.BZ2", "a.mps.xz"])
def test_a_range_that_no_double_spans_and_crossed_column_bounds(tmp_path, name):
    problem = plan(c_l=[-1, 0.1, -np.inf], c_u=[1 + 2**-52, 0.3, np.inf], x_u=[-1, 2, -3])
    gp.write(problem, tmp_path / name)
    assert_same(found := gp.read(tmp_path / name), problem)
    assert found.name == "plan"
    assert (tmp_path / name).read_bytes().startswith(b"NAME") == (name.count(".") == 1)


def test_highs_reads_the_same_model(tmp_path):
    changes = {"c_l": [-np.inf, 4, 1], "c_u": [np.inf, 6.5, 1], "maximize": True}
    gp.write(plan(row_names=["RHS", "a b", "a_b"], **changes), tmp_path / "a.mps")
    assert_same(
        read_by_highs(tmp_path / "a.mps"), plan(row_names=["RHS", "a_b_1", "a_b"], **changes)
    )


def read_by_highs(path):
    highs = highspy.Highs()
    highs.silent()
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    return from_highs(highs)


@pytest.mark.parametrize(
    "word", ["name", "objsense", "qsection", "qcmatrix", "csection", "rhs", "sos", "endata"]
)
@pytest.mark.parametrize("case", [str.lower, str.upper, str.title])
def test_highs_loses_no_column_that_is_named_like_a_section(tmp_path, word, case):
    problem = plan(column_names=["wheat", case(word), "oats"])
    gp.write(problem, tmp_path / "a.mps")
    expected = plan(column_names=["wheat", case(word) + "_", "oats"])
    assert_same(read_by_highs(tmp_path / "a.mps"), expected)
    assert_same(gp.read(tmp_path / "a.mps"), problem)


def test_an_lp_file_as_people_see_it(tmp_path):
    problem = plan(c_u=[14, 6.5, 1], column_names=["wheat[1]", "café", "end"], maximize=True)
    gp.write(problem, tmp_path / "a.lp")
    assert (tmp_path / "a.lp").read_text(encoding="utf-8").splitlines() == [
        r"\ Problem name: plan",
        r"\ The objective's constant is the cost of a column that is fixed at 1: Constant",
        r"\ A row with two sides is equal to a column that holds them: Rg<row>",
        "Maximize",
        " obj: 1.5 wheat(1) + 2 cafe - end_ + 10 Constant",
        "   + [ 2 wheat(1) ^2 + wheat(1) * cafe + cafe ^2 ] / 2",
        "Subject To",
        " labour: wheat(1) + 2 cafe <= 14",
        " demand: wheat(1) + cafe - Rgdemand = 0",
        " blend: cafe - end_ = 1",
        "Bounds",
        " wheat(1) <= 3",
        " -inf <= end_ <= 5",
        " Constant = 1",
        " 4 <= Rgdemand <= 6.5",
        r'\ original column wheat(1) "wheat[1]"',
        r'\ original column cafe "caf\u00e9"',
        r'\ original column end_ "end"',
        "End",
    ]
    assert gp.read(tmp_path / "a.lp").name == "plan"


def test_highs_solves_our_lp_file(tmp_path):
    problem = plan(c_u=[14, 4.5, 1], H=None, maximize=True, column_names=["a b", "2x", "free"])
    gp.write(problem, tmp_path / "a.lp")
    found = gp.solve(read_by_highs(tmp_path / "a.lp"))
    assert found.objective == pytest.approx(gp.solve(problem).objective)


@pytest.mark.parametrize(
    ("old", "new", "last"),
    [
        ("+ 10 Constant", "+ 10 Constant + Rgdemand", "Rgdemand"),
        ("Constant = 1", "Constant <= 1", "Constant"),
    ],
)
def test_a_helping_column_stays_one_if_it_is_edited(tmp_path, read, old, new, last):
    gp.write(plan(c_u=[14, 6.5, 1]), tmp_path / "a.lp")
    text = edited((tmp_path / "a.lp").read_text(encoding="utf-8"), old, new)
    assert read(text, "a.lp").column_names[-1] == last


@pytest.mark.parametrize("name", ["a.mps", "a.lp"])
def test_a_model_of_many_blocks(tmp_path, name):
    rng = np.random.default_rng(0)
    m, n, entries = 70_000, 30_000, 150_000
    A = sp.coo_array(
        (rng.normal(size=entries), rng.integers([[m], [n]], size=(2, entries))), (m, n)
    )
    lower = np.where(rng.random(m) < 0.9, -np.inf, -rng.random(m))
    H = sp.diags_array([rng.random(n), rng.random(n - 1)], offsets=[0, 1])
    problem = gp.Problem(rng.normal(size=n), A, lower, rng.random(m), 0, rng.random(n), H, 2)
    gp.write(problem, tmp_path / name)
    assert_same(gp.read(tmp_path / name), problem)


def test_a_refusal_leaves_the_old_file(tmp_path):
    path = tmp_path / "a.mps"
    path.write_text("old")
    with pytest.raises(gp.InvalidProblem, match="cannot hold row 'labour'"):
        gp.write(plan(c_l=[15, 4, 1]), path)
    with pytest.raises(gp.InvalidProblem, match="only read"):
        gp.write(plan(), tmp_path / "a.qplib")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("a.mps", "old")]
