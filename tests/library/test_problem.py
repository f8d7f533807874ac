import copy
import pickle
from dataclasses import replace

import numpy as np
import pytest
import scipy.sparse as sp

import galahad_presolve as gp
from tests.models import core_with_fringe, planted, problem_bytes

FORMATS = [sp.csr_array, sp.csc_matrix, sp.coo_array, sp.lil_array, sp.dok_array, sp.dia_array]


@pytest.mark.parametrize("convert", [*FORMATS, sp.bsr_array, np.array, np.ndarray.tolist])
def test_every_matrix_format_gives_the_same_problem(example, convert):
    converted = replace(example, A=convert(example.A.toarray()), H=convert(example.H.toarray()))
    assert problem_bytes(converted) == problem_bytes(example)


def test_duplicates_are_summed_sorted_and_zeros_dropped_without_touching_the_input():
    A = sp.csr_array(([1.0, 0.0, 2.0, 4.0], [2, 1, 0, 2], [0, 4]), shape=(1, 3))
    problem = gp.Problem([1, 1, 1], A)
    assert (problem.A.indices.tolist(), problem.A.data.tolist()) == ([0, 2], [2, 5])
    assert (A.indices.tolist(), A.data.tolist()) == ([2, 1, 0, 2], [1, 0, 2, 4])


@pytest.mark.parametrize("part", [np.tril, np.triu, np.array])
def test_one_triangle_of_h_stands_for_all(part):
    H = np.array([[2.0, -1.0], [-1.0, 3.0]])
    assert np.array_equal(gp.Problem([0, 0], H=part(H)).H.toarray(), H)


@pytest.mark.parametrize("convert", [np.asfortranarray, sp.csr_array, sp.csc_array, sp.coo_array])
@pytest.mark.parametrize("density", [0, 0.2, 0.9, 1])
def test_dense_and_sparse_data_become_what_scipy_makes_of_them(convert, density):
    random = np.random.default_rng(0)
    A = random.normal(size=(7, 9)) * (random.random((7, 9)) < density)
    H = np.tril(random.normal(size=(9, 9)) * (random.random((9, 9)) < density))
    H += np.tril(H, -1).T
    rounded = H * (1 + 1e-14 * random.normal(size=H.shape))
    for given, whole in [(H, H), (np.triu(H), H), (rounded, rounded / 2 + rounded.T / 2)]:
        given = convert(given)
        problem = gp.Problem(np.zeros(9), convert(A), H=given)
        for ours, theirs in ((problem.A, sp.csr_array(A)), (problem.H, sp.csr_array(whole))):
            assert ours.indices.dtype == ours.indptr.dtype == np.int32
            for part in ("data", "indices", "indptr"):
                np.testing.assert_array_equal(getattr(ours, part), getattr(theirs, part))
        assert not np.shares_memory(problem.H.data, given.data if sp.issparse(given) else given)


@pytest.mark.parametrize("mirror", [0, -1e-17, 2e-17])
def test_rounding_noise_in_h_need_not_be_symmetric(mirror):
    H = gp.Problem([0] * 3, H=[[1, 1e-17, 0.5], [mirror, 1, 0.5], [0.5, 0.5, 1]]).H
    assert H.data.all() and (H != H.T).nnz == 0


@pytest.mark.parametrize(
    "H", [[[1, 0, 2], [0, 1, 0], [3, 0, 1]], [[1, 2, 2], [2, 1, 0], [0, 0, 1]]]
)
def test_a_sparse_h_that_is_not_symmetric_is_refused(H):
    with pytest.raises(gp.InvalidProblem, match=r"H\[2, 0\] is"):
        gp.Problem([0] * 3, H=H)


@pytest.mark.parametrize("place", range(1, 8))
def test_an_h_that_lost_an_entry_after_construction_is_refused(place):
    problem = gp.Problem([0] * 3, H=np.eye(3) + 1)
    H = problem.H.toarray()
    H.flat[place + (place == 4)] = 0
    vars(problem)["H"] = sp.csr_array(H)
    with pytest.raises(gp.InvalidProblem, match="not symmetric"):
        gp.presolve(problem)


def test_missing_and_huge_bounds_are_infinite():
    problem = gp.Problem([1, 1], [[1, 1]], c_u=[1e30], x_l=[None, -1e20])
    bounds = np.concatenate([-problem.c_l, problem.c_u, -problem.x_l, problem.x_u])
    assert (bounds == np.inf).all()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"g": [1, np.nan]}, r"g\[1\] is nan"),
        ({"g": [1j, 1]}, "g must hold real numbers"),
        ({"g": [[1, 1]]}, "g has shape"),
        ({"A": [[1, np.inf]]}, r"A\[0, 1\] is inf"),
        ({"A": [[1, 1, 1]]}, "A has 3 columns"),
        ({"A": sp.csr_array(([1.0], [7], [0, 1]), shape=(1, 2))}, r"A.indices\[0\] is 7"),
        ({"H": [[1, 2], [3, 1]]}, r"H\[1, 0\] is 3.0 but H\[0, 1\] is 2.0"),
        ({"H": np.eye(3)}, "H has shape"),
        ({"c_l": [0, 0]}, "c_l has shape"),
        ({"x_l": [0, np.inf]}, r"x_l\[1\] is inf"),
        ({"x_u": [np.nan, 1]}, r"x_u\[0\] is nan"),
        ({"f": np.inf}, "f.* is inf"),
        ({"row_names": ["a", "b"]}, "row_names has 2 entries"),
    ],
)
def test_bad_data_is_named(change, message):
    with pytest.raises(gp.InvalidProblem, match=message):
        gp.Problem(**{"g": [1, 1], "A": [[1, 1]]} | change)


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda p: pickle.loads(pickle.dumps(p)), replace])
def test_a_reduced_problem_is_an_ordinary_problem(clone):
    presolved = gp.presolve(planted()[0])
    reduced = clone(presolved.reduced)
    assert reduced.row_names == tuple(f"row{i}" for i in presolved.row_map)
    assert reduced.column_names == tuple(f"col{j}" for j in presolved.column_map)
    assert problem_bytes(reduced) == problem_bytes(presolved.reduced)


def test_reduced_matrices_are_canonical_and_h_is_full(variant):
    reduced = gp.presolve(core_with_fringe()[0], **variant).reduced
    for matrix in (reduced.A, reduced.H):
        matrix.check_format(full_check=True)
        assert matrix.has_canonical_format
        assert matrix.data.all()
    assert reduced.H.nnz > reduced.n
    assert (reduced.H != reduced.H.T).nnz == 0


def test_residuals_follow_their_definitions():
    problem = gp.Problem([1, 2], [[1, 1]], c_l=[1], x_l=[0, -np.inf])
    solution = gp.Solution.evaluate(problem, [0.5, 0.25], [2], [0.5, 0.25])
    assert solution.objective == 1
    assert solution.residuals == gp.Residuals(0.25 / 1.75, 1.5 / 3, (0.25 + 0.5) / 2)


def test_a_multiplier_that_points_at_an_infinite_bound_is_a_dual_residual():
    problem = gp.Problem([3.0], x_u=[5])
    solution = gp.Solution.evaluate(problem, np.array([5.0]), np.empty(0), np.array([3.0]))
    assert solution.residuals == gp.Residuals(0, 0.75, 0)


@pytest.mark.parametrize("part", range(3))
def test_a_nan_never_passes_for_optimal(part):
    problem, optimum = planted()
    point = [optimum.x, optimum.y, optimum.z]
    point[part][0] = np.nan
    assert gp.Solution.evaluate(problem, *point).residuals.worst == np.inf


def test_a_point_is_not_measured_on_spoilt_indices():
    problem, optimum = core_with_fringe()
    problem.H.indices[3] = 2 * 10**9
    for measure in (problem.objective, lambda x: gp.Solution.evaluate(problem, x)):
        with pytest.raises(gp.InvalidProblem, match=r"H.indices\[3\]"):
            measure(optimum.x)


@pytest.mark.parametrize(
    "use",
    [
        lambda problem, _: gp.solve(problem),
        lambda problem, _: problem.to_highs(),
        lambda problem, _: problem.to_qpsolvers(),
        lambda problem, folder: gp.write(problem, folder / "model.qps"),
    ],
    ids=["solve", "to_highs", "to_qpsolvers", "write"],
)
@pytest.mark.parametrize("matrix", "AH")
def test_spoilt_indices_reach_no_other_library(use, matrix, tmp_path):
    problem, _ = core_with_fringe()
    getattr(problem, matrix).indices[3] = 2 * 10**9
    with pytest.raises(gp.InvalidProblem, match=rf"{matrix}.indices\[3\]"):
        use(problem, tmp_path)


def test_reprs_are_short_and_tables_escape_names():
    problem, optimum = planted()
    problem = replace(problem, name="<b>&")
    presolved = gp.presolve(problem)
    for shown in (problem, presolved, optimum):
        assert len(repr(shown)) < 100
        assert shown._repr_html_().startswith("<table>")
    for shown in (problem, presolved):
        assert "&lt;b&gt;&amp;" in shown._repr_html_()
    assert f"40 -> {presolved.reduced.m} rows" in repr(presolved)
    assert "variable fixed" in presolved._repr_html_()
    presolved.close()
    assert "closed" in repr(presolved)
    assert "columns" in presolved._repr_html_()
