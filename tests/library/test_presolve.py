import warnings
from dataclasses import replace

import numpy as np
import pytest

import galahad_presolve as gp
from galahad_presolve import presolver
from galahad_presolve._native.library import load_library
from tests.models import (
    EXAMPLE_X,
    core_with_fringe,
    planted,
    problem_bytes,
    reduced_optimum,
    solution_bytes,
    solve_reduced,
)


def test_the_manuals_example(example, variant, engine):
    with gp.presolve(example, engine=engine, **variant) as presolved:
        assert (presolved.reduced.n, presolved.reduced.m, presolved.reduced.f) == (0, 0, 3.5)
        assert presolved.inform.status is gp.Status.OK
        solution = presolved.restore([], [], [])
    assert solution.x.tolist() == EXAMPLE_X
    assert (solution.objective, solution.residuals.worst) == (3.5, 0)


def test_a_solution_is_restored_with_its_duals(variant, engine):
    problem, optimum = core_with_fringe()
    presolved = gp.presolve(problem, engine=engine, **variant)
    assert 0 < presolved.reduced.n < problem.n
    assert 0 < presolved.reduced.m < problem.m
    solution = presolved.restore(*reduced_optimum(presolved, optimum))
    for part in "xcyz":
        np.testing.assert_allclose(getattr(solution, part), getattr(optimum, part), atol=1e-4)


@pytest.mark.parametrize(
    ("arguments", "objective"),
    [
        ({"g": [1, -1], "x_l": 0, "x_u": 2}, -2),
        ({"g": [-3, -3], "H": [[2, 1], [1, 2]]}, -3),
        ({"g": [1, 1], "A": np.zeros((3, 2)), "c_l": -1, "c_u": 1, "x_l": 1}, 2),
        ({"g": [1, 1], "A": [[1, 1], [1, -1]], "x_l": 1}, 2),
        ({"g": [0], "f": 4}, 4),
    ],
    ids=["no rows", "no rows or bounds", "empty rows", "free rows", "nothing"],
)
def test_edge_cases(arguments, objective, variant):
    result = gp.solve(gp.Problem(**arguments), fallback=False, **variant)
    assert result.status == "optimal"
    assert result.objective == pytest.approx(objective, abs=1e-4)


def test_a_problem_needs_a_variable():
    with pytest.raises(gp.InvalidProblem, match="no variables") as raised:
        gp.presolve(gp.Problem([]))
    assert raised.value.inform.status is gp.Status.WRONG_N


def test_a_non_convex_hessian_is_accepted():
    problem, optimum = core_with_fringe()
    problem = replace(problem, H=-problem.H, g=problem.g + 2 * (problem.H @ optimum.x))
    presolved = gp.presolve(problem)
    assert presolved.restore(*reduced_optimum(presolved, optimum)).residuals.worst < 1e-12


def test_a_maximum_is_reduced_to_a_minimum_and_restored_in_the_users_sense():
    problem, optimum = core_with_fringe()
    negated = replace(problem, g=-problem.g, H=-problem.H, f=-problem.f, maximize=True)
    presolved = gp.presolve(negated)
    assert problem_bytes(presolved.reduced) == problem_bytes(gp.presolve(problem).reduced)
    start = presolved.warm_start(optimum.x, -optimum.y, -optimum.z)
    solution = presolved.restore(start.x, start.y, start.z)
    assert solution.objective == pytest.approx(-optimum.objective)
    np.testing.assert_allclose(solution.y, -optimum.y, atol=1e-12)
    assert solution.residuals.worst < 1e-12


def test_restore_can_repeat_and_changes_no_argument():
    problem, optimum = core_with_fringe()
    before = problem_bytes(problem)
    presolved = gp.presolve(problem)
    point = reduced_optimum(presolved, optimum)
    point_before = [part.copy() for part in point]
    first = presolved.restore(*point)
    other = presolved.restore(presolved.start.x)
    assert not np.allclose(other.x, first.x)
    assert solution_bytes(presolved.restore(*point)) == solution_bytes(first)
    assert problem_bytes(problem) == before
    assert all(map(np.array_equal, point, point_before))


@pytest.mark.parametrize("seed", range(10))
def test_x_alone_restores_to_an_optimal_x(seed):
    problem, optimum = planted(seed)
    presolved = gp.presolve(problem)
    solution = presolved.restore(solve_reduced(presolved)[0])
    assert solution.y is solution.z is solution.residuals.dual is None
    assert solution.residuals.primal < 1e-8
    assert solution.objective == pytest.approx(optimum.objective)


def test_a_missing_z_is_computed():
    problem, optimum = core_with_fringe()
    presolved = gp.presolve(problem)
    x, y, _ = reduced_optimum(presolved, optimum)
    np.testing.assert_allclose(presolved.restore(x, y).z, optimum.z, atol=1e-12)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda x, y, z: (x[1:], y, z), "x has shape"),
        (lambda x, y, z: (x, z, y), "y has shape"),
        (lambda x, y, z: (x * np.nan, y, z), r"x\[0\] is nan"),
        (lambda x, y, z: (1.0, y, z), "x is one number"),
        (lambda x, y, z: (None, y, z), "x"),
        (lambda x, y, z: (x, None, z), "without y"),
    ],
)
def test_what_is_no_solution_is_refused(spoil, message):
    problem, optimum = core_with_fringe()
    presolved = gp.presolve(problem)
    with pytest.raises(gp.RestoreError, match=message):
        presolved.restore(*spoil(*reduced_optimum(presolved, optimum)))


def test_restore_warns_only_if_it_made_the_solution_worse():
    # GALAHAD as released gives the first variable, which ends on its upper bound, no multiplier.
    problem = gp.Problem([-4, 1], H=[[1, 0], [0, 0]], x_l=0, x_u=1)
    with pytest.warns(gp.AccuracyWarning, match="residual of"):
        gp.presolve(problem, engine="upstream").restore([], [], [])

    presolved = gp.presolve(core_with_fringe()[0])
    start = presolved.start
    with warnings.catch_warnings(action="error"):
        assert presolved.restore(start.x, start.y, start.z).residuals.worst > 0.1


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"x_l": [0, 2], "x_u": 1}, gp.PrimalInfeasible, "column 'wine' cross"),
        ({"c_l": 2, "c_u": 1}, gp.PrimalInfeasible, "row 'budget' cross"),
        ({"c_l": 3, "x_l": 0, "x_u": 1}, gp.PrimalInfeasible, "'(budget|bread|wine)'"),
        ({"c_u": 3, "x_u": 1}, gp.DualInfeasible, "'(budget|bread|wine)'"),
    ],
)
def test_infeasibility_names_its_row_or_column(arguments, error, message):
    names = {"row_names": ["budget"], "column_names": ["bread", "wine"]}
    with pytest.raises(error, match=message) as raised:
        gp.presolve(gp.Problem([1, 2], [[1, 1]], **arguments, **names))
    assert raised.value.inform.status == (-21 if error is gp.PrimalInfeasible else -22)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"A": [[1, 1e39]]}, r"A\[0, 1\] is 1e\+39, too large for float32"),
        ({"g": [-1e39, 1]}, r"g\[0\]"),
        ({"f": 1e39}, "f is"),
        ({"x_l": [0, 5e19]}, r"x_l\[1\] .* counts as infinite"),
    ],
)
def test_values_too_large_for_the_variant_are_named(change, message):
    with pytest.raises(gp.InvalidProblem, match=message):
        gp.presolve(gp.Problem(**{"g": [1, 1], "A": [[1, 1]]} | change), dtype=np.float32)


def test_sizes_too_large_for_the_variant_are_refused(example):
    example.A.data = np.broadcast_to(1.0, 2**31)
    with pytest.raises(gp.InvalidProblem, match="too many for int32"):
        gp.presolve(example)


@pytest.mark.parametrize(
    "choice", [{"dtype": np.float16}, {"index_dtype": "?!"}, {"engine": "fast"}, {"control": {}}]
)
def test_an_unknown_variant_is_refused_by_name(example, choice):
    with pytest.raises(gp.InvalidControl, match=next(iter(choice))):
        gp.presolve(example, **choice)


def assign(name, index, value):
    def spoil(problem):
        target = problem
        for attribute in name.split("."):
            target = getattr(target, attribute)
        target[index] = value

    return spoil


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (assign("A.indices", 3, 10**6), r"A.indices\[3\]"),
        (assign("A.indices", 0, -1), r"A.indices\[0\]"),
        (assign("A.indptr", 2, 10**6), "A.indptr"),
        (assign("A.indptr", 2, -(2**31)), "A.indptr"),
        (assign("A.indptr", 0, 1), "A.indptr"),
        (assign("A.indices", 3, 2**31 - 1), r"A.indices\[3\]"),
        (assign("A.data", 1, np.inf), r"A\[0, 1\] is inf"),
        (assign("H.indptr", -1, 10**6), "H.indptr"),
        (assign("A.data", 1, np.nan), r"A\[0, 1\] is nan"),
        (assign("H.data", 1, 7), "not symmetric"),
        (assign("g", 2, np.inf), r"g\[2\]"),
        (assign("c_u", 2, np.nan), r"c_u\[2\]"),
        (lambda p: setattr(p.A, "data", p.A.data[:5]), "A.indptr"),
        (lambda p: setattr(p.A, "indices", p.A.indices.astype(np.int64) + 2**32), "A.indices"),
        (lambda p: p.A.resize((3, 3)), "A has 3 columns"),
        (lambda p: setattr(p.g, "shape", (2, 7)), "g has shape"),
    ],
)
def test_a_problem_spoilt_after_construction_is_refused(spoil, message, variant):
    problem, _ = core_with_fringe()
    spoil(problem)
    with pytest.raises(gp.InvalidProblem, match=message):
        gp.presolve(problem, **variant)


@pytest.mark.parametrize(
    "change",
    [
        assign("g", 0, 9),
        assign("A.data", 3, 0),
        assign("A.indices", slice(0, 2), [1, 0]),
        assign("A.indices", 1, 0),
        lambda p: setattr(p.A, "data", p.A.data.astype(np.float32)),
    ],
    ids=["value", "zero", "unsorted", "duplicate", "type"],
)
def test_a_problem_changed_after_construction_is_taken_as_it_now_is(change):
    problem, _ = core_with_fringe()
    change(problem)
    expected = gp.presolve(replace(problem)).reduced
    assert problem_bytes(gp.presolve(problem).reduced) == problem_bytes(expected)


def test_a_large_problem_that_is_spoilt_during_the_call_is_refused(monkeypatch):
    problem, _ = core_with_fringe()
    library = load_library()

    def apply(*arguments, native=library.apply):
        native(*arguments)
        problem.A.indices[0] = 10**6

    monkeypatch.setattr(presolver, "_LARGE", 0)
    monkeypatch.setattr(library, "apply", apply)
    with pytest.raises(gp.InvalidProblem, match=r"A.indices\[0\]"):
        gp.presolve(problem)


@pytest.mark.parametrize("large", [0, 10**9], ids=["copied last", "copied first"])
def test_changes_after_presolve_do_not_reach_restore(large, monkeypatch):
    monkeypatch.setattr(presolver, "_LARGE", large)
    problem, optimum = core_with_fringe()
    presolved = gp.presolve(problem)
    point = reduced_optimum(presolved, optimum)
    expected = presolved.restore(*point)
    for changed in (problem, presolved.original, presolved.reduced):
        changed.g[:] = changed.x_l[:] = changed.A.data[:] = 7
        changed.A.indices[:] = 10**6
    solution = presolved.restore(*point[:2])
    assert solution_bytes(solution) == solution_bytes(expected)
    assert solution.residuals == expected.residuals
