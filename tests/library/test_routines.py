"""The five routines, and the components of the manual's problem type."""

from dataclasses import replace

import numpy as np
import pytest

import galahad_presolve as gp
from tests.models import (
    EXAMPLE_X,
    core_with_fringe,
    covering,
    planted,
    problem_bytes,
    reduced_optimum,
)


def test_the_five_routines(example, tmp_path):
    specfile = tmp_path / "PRESOLVE.SPC"
    specfile.write_text("BEGIN PRESOLVE\ncompute-gradient no\nEND\n")
    presolver = gp.Presolver()
    assert presolver.initialize() == gp.Control()
    assert presolver.read_specfile(specfile) == gp.Control(get_g=False)
    presolved = presolver.apply(example)
    restored = presolver.restore([], [], [])
    assert (restored.x.tolist(), restored.q, restored.g) == (EXAMPLE_X, 3.5, None)
    presolver.terminate()
    assert "closed" in repr(presolved)
    presolver.initialize()
    assert presolver.apply(planted()[0]).reduced.n > 0


@pytest.mark.parametrize(
    ("calls", "status"),
    [
        ("apply", -44),
        ("read_specfile", -44),
        ("restore", -44),
        ("terminate", -44),
        ("initialize initialize", -44),
        ("initialize restore", -46),
        ("initialize apply_again", -44),
        ("initialize apply apply", -44),
        ("initialize apply terminate restore", -44),
    ],
)
def test_a_call_out_of_order_is_an_error(example, calls, status):
    presolver = gp.Presolver()
    routines = {
        "initialize": presolver.initialize,
        "read_specfile": lambda: presolver.read_specfile("absent"),
        "apply": lambda: presolver.apply(example),
        "apply_again": lambda: presolver.apply(example, new_problem_structure=False),
        "restore": lambda: presolver.restore([]),
        "terminate": presolver.terminate,
    }
    *earlier, last = calls.split()
    for name in earlier:
        routines[name]()
    with pytest.raises(gp.PresolveError) as raised:
        routines[last]()
    assert raised.value.inform.status == status


def test_a_sequence_of_one_structure_equals_fresh_runs(example, engine):
    with gp.Presolver(engine=engine) as presolver:
        presolver.initialize()
        for seed in range(4):
            problem, optimum = core_with_fringe(seed)
            presolved = presolver.apply(problem, new_problem_structure=seed == 0)
            fresh = gp.presolve(problem, engine=engine)
            assert problem_bytes(presolved.reduced) == problem_bytes(fresh.reduced)
            point = reduced_optimum(fresh, optimum)
            assert np.array_equal(presolver.restore(*point).y, fresh.restore(*point).y)
        with pytest.raises(gp.InvalidProblem, match="has shape"):
            presolver.apply(example, new_problem_structure=False)


def test_a_failed_apply_does_not_restore_the_problem_before(example):
    presolver = gp.Presolver()
    presolver.initialize()
    presolver.apply(example)
    with pytest.raises(gp.PrimalInfeasible):
        presolver.apply(replace(example, x_u=0), new_problem_structure=False)
    with pytest.raises(gp.RestoreError):
        presolver.restore([])


def test_an_inactive_variable_is_a_parameter(example, engine):
    status = [-2, 1, 1, 1, 1, 1]
    presolved = gp.presolve(example, engine=engine, x_status=status, x=[2, 0, 0, 0, 0, 0])
    solution = presolved.restore([], [], [])
    assert (solution.x[0], solution.z[0], solution.objective) == (2, 3, 8)


def test_an_inactive_variable_still_counts_in_its_constraints():
    problem = gp.Problem([1, 1], [[1, 1]], c_l=5, x_l=0)
    presolved = gp.presolve(problem, x_status=[1, -2], x=[0, 2])
    assert presolved.restore([]).x.tolist() == [3, 2]


def test_an_inactive_constraint_is_ignored(example):
    presolved = gp.presolve(example, c_status=[1, 1, -2, 1, -2])
    result = gp.solve(presolved.reduced) if presolved.reduced.n else presolved.start
    solution = presolved.restore(result.x, result.y, result.z)
    assert solution.objective == pytest.approx(1.5)
    assert solution.y[2] == solution.y[4] == 0


@pytest.mark.parametrize(
    ("inputs", "error", "message"),
    [
        ({"x_status": [-2] * 6}, gp.InvalidProblem, "x must give their values"),
        ({"c_status": [1, 1, 0, 1, 1]}, gp.InvalidProblem, r"c_status\[2\] is 0"),
        ({"x_status": [1, 1]}, gp.InvalidProblem, "x_status has shape"),
        ({"y": [np.nan] * 5}, gp.InvalidProblem, r"y\[0\] is nan"),
        ({"z_l": [0] * 5}, gp.InvalidProblem, "z_l has shape"),
        ({"y_l": 2, "y_u": 1}, gp.DualInfeasible, r"y_l\[0\] is 2.0"),
        ({"X_status": 1}, TypeError, "X_status"),
    ],
)
def test_bad_components_are_named(example, inputs, error, message):
    with pytest.raises(error, match=message):
        gp.presolve(example, **inputs)


@pytest.mark.parametrize("maximize", [False, True])
def test_bounds_on_the_duals_go_in(maximize, engine):
    problem, _ = core_with_fringe()
    z_l = np.where(np.arange(problem.n) == 4, 1, -np.inf)
    y_l = np.where(np.arange(problem.m) == 0, 0.5, -np.inf)
    inputs = {"z_l": z_l, "y_l": y_l}
    if maximize:
        problem = replace(problem, g=-problem.g, H=-problem.H, maximize=True)
        inputs = {"z_u": -z_l, "y_u": -y_l}
    plain, informed = (gp.presolve(problem, engine=engine, **given) for given in ({}, inputs))
    assert 4 in plain.column_map
    assert 4 not in informed.column_map
    assert not plain.standard_form.constraints["equality"]
    assert informed.row_map[informed.standard_form.constraints["equality"]].tolist() == [0]


def test_bounds_on_the_duals_come_out(engine):
    presolved = gp.presolve(covering(), engine=engine)
    bounds = presolved.dual_bounds
    assert (bounds.y_l.tolist(), bounds.y_u.tolist()) == ([0, 0], [1, 1])
    assert (bounds.z_l >= 0).all()
    assert bounds.z_u.size == presolved.reduced.n


def test_the_starting_point_is_the_given_x_within_the_bounds(engine):
    problem, optimum = core_with_fringe()
    x = optimum.x.copy()
    x[5] = 1000
    given = {"x": x, "c": optimum.c, "y": optimum.y, "z": optimum.z}
    presolved = gp.presolve(problem, engine=engine, **given)
    start, reduced = presolved.start, presolved.reduced
    assert np.array_equal(start.x, np.clip(x[presolved.column_map], reduced.x_l, reduced.x_u))
    assert not np.array_equal(start.x, gp.presolve(problem, engine=engine).start.x)
    np.testing.assert_allclose(start.c, reduced.A @ start.x)
    assert start.q == pytest.approx(reduced.objective(start.x))
    assert (start.y.size, start.z.size) == (reduced.m, reduced.n)


def test_the_maps_lead_to_the_original_rows_and_columns(variant):
    problem, _ = core_with_fringe()
    presolved = gp.presolve(problem, **variant)
    part = problem.A.toarray()[np.ix_(presolved.row_map, presolved.column_map)]
    assert np.array_equal(presolved.reduced.A.toarray(), part)


def test_the_standard_form(engine):
    inf, rng = np.inf, np.random.default_rng(0)
    x_bounds = np.array([(-inf, 0), (-inf, 3), (-1, 3), (-1, inf), (0, inf), (-inf, inf)] * 2)
    c_bounds = np.array([(-inf, 5), (-5, 5), (-5, inf), (1, 1)] * 2)
    H = np.diag([0] * 6 + [1] * 6)
    problem = gp.Problem(np.ones(12), rng.uniform(1, 2, (8, 12)), *c_bounds.T, *x_bounds.T, H)
    presolved = gp.presolve(problem, gp.Control(max_nbr_passes=0), engine=engine)
    form = presolved.standard_form
    assert {name: presolved.column_map[part].tolist() for name, part in form.variables.items()} == {
        "free": [11, 5],
        "non_negativity": [10, 4],
        "lower": [9, 3],
        "range": [8, 2],
        "upper": [7, 1],
        "non_positivity": [6, 0],
    }
    assert list(form.diagonal.values()) == [range(j, j + 1) for j in range(0, 12, 2)]
    assert {name: presolved.row_map[part].tolist() for name, part in form.constraints.items()} == {
        "equality": [3, 7],
        "lower": [2, 6],
        "range": [1, 5],
        "upper": [0, 4],
        "free": [],
    }


def stored(name, scheme, matrix, first):
    dense = matrix.toarray()
    rows, columns = np.nonzero(np.tril(dense) if name == "H" else dense)
    values = dense[rows, columns]
    parts = {
        "dense": {"val": dense[np.tril_indices(len(dense))] if name == "H" else dense.ravel()},
        "diagonal": {"val": np.diag(dense)},
        # Backwards, and each entry in two halves.
        "coordinate": {
            "val": np.tile(values[::-1] / 2, 2),
            "row": np.tile(rows[::-1], 2) + first,
            "col": np.tile(columns[::-1], 2) + first,
        },
        "sparse_by_rows": {
            "val": values,
            "col": columns + first,
            "ptr": np.searchsorted(rows, np.arange(len(dense) + 1)) + first,
        },
        "zero": {},
    }[scheme]
    return {f"{name}_{part}": array for part, array in (parts | {"type": scheme}).items()}


@pytest.mark.parametrize("first", [0, 1])
@pytest.mark.parametrize("A_type", ["dense", "coordinate", "sparse_by_rows"])
@pytest.mark.parametrize("H_type", ["dense", "coordinate", "sparse_by_rows", "diagonal", "zero"])
def test_every_storage_scheme_gives_the_same_result(A_type, H_type, first):
    problem, _ = core_with_fringe()
    if H_type in ("diagonal", "zero"):
        problem, _ = planted(quadratic=H_type == "diagonal")
    rebuilt = gp.from_storage(
        problem.n,
        problem.m,
        f_indexing=bool(first),
        **stored("A", A_type, problem.A, first),
        **stored("H", H_type, problem.H, first),
        **{name: getattr(problem, name) for name in ("g", "f", "c_l", "c_u", "x_l", "x_u")},
    )
    assert problem_bytes(rebuilt) == problem_bytes(problem)
    assert problem_bytes(gp.presolve(rebuilt).reduced) == problem_bytes(
        gp.presolve(problem).reduced
    )


@pytest.mark.parametrize(("kind", "g"), [(0, [0, 0]), (1, [1, 1]), (2, [3, 4])])
def test_gradient_kind(kind, g):
    assert gp.from_storage(2, 0, gradient_kind=kind, g=[3, 4]).g.tolist() == g


def storage_arguments():
    arguments = {"n": 2, "m": 1, "g": [1, 1], "A_ptr": [0, 1], "H_ptr": [0, 0, 1]}
    return arguments | {
        **{"A_type": "COORDINATE", "A_val": [1], "A_row": [0], "A_col": [0]},
        **{"H_type": "COORDINATE", "H_val": [1], "H_row": [1], "H_col": [0]},
    }


@pytest.mark.parametrize(
    ("name", "value", "status"),
    [
        *[("n", 0, -53), ("m", -1, -54), ("g", [1], -23), ("g", None, -63)],
        *[("H_val", [[1]], -24), ("H_ptr", [0], -25), ("H_col", [], -26), ("H_row", [], -27)],
        *[("A_val", [[1]], -28), ("A_ptr", [0], -29), ("A_col", [], -30), ("A_row", [], -31)],
        *[("A_val", None, -65), ("A_ptr", None, -66), ("A_col", None, -67), ("A_row", None, -68)],
        *[("H_val", None, -69), ("H_ptr", None, -70), ("H_col", None, -71), ("H_row", None, -72)],
        *[("A_type", "DIAGONAL", -73), ("H_type", "BANDED", -74), ("H_type", "ZERO", -74)],
    ],
)
def test_bad_storage_has_the_manuals_status(name, value, status):
    arguments = storage_arguments() | {name: value}
    if name.endswith("ptr"):
        arguments[f"{name[0]}_type"] = "SPARSE_BY_ROWS"
    with pytest.raises(gp.InvalidProblem, match=name) as raised:
        gp.from_storage(**arguments)
    assert raised.value.inform.status == status


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"H_row": [0], "H_col": [1]}, "above the diagonal"),
        ({"A_col": [2]}, r"A_col\[0\] is 2"),
        ({"A_col": [0.5]}, r"A_col\[0\] is 0.5"),
        ({"f_indexing": True}, r"A_row\[0\] is 0"),
        ({"A_type": "SPARSE_BY_ROWS", "A_ptr": [1, 1]}, "A_ptr must start at 0"),
    ],
)
def test_bad_indices_are_named(change, message):
    with pytest.raises(gp.InvalidProblem, match=message):
        gp.from_storage(**storage_arguments() | change)
