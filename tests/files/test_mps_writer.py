import highspy
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import galahad_presolve as gp
from galahad_presolve.interop import from_highs

from .samples import assert_same, plan

VALUES = st.just(0.0) | st.floats(-1e300, 1e300)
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


@settings(max_examples=300, derandomize=True, deadline=None, database=None)
@given(problem=problems())
def test_writing_and_reading_back_is_exact(tmp_path_factory, problem):
    path = tmp_path_factory.getbasetemp() / "exact.mps"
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
    highs = highspy.Highs()
    highs.silent()
    assert highs.readModel(str(tmp_path / "a.mps")) == highspy.HighsStatus.kOk
    assert_same(from_highs(highs), plan(row_names=["RHS", "a_b_1", "a_b"], **changes))


def test_a_refusal_leaves_the_old_file(tmp_path):
    path = tmp_path / "a.mps"
    path.write_text("old")
    with pytest.raises(gp.InvalidProblem, match="cannot hold row 'labour'"):
        gp.write(plan(c_l=[15, 4, 1]), path)
    with pytest.raises(gp.InvalidProblem, match="only read"):
        gp.write(plan(), tmp_path / "a.qplib")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("a.mps", "old")]
