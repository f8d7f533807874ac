"""The three `register` functions. tests/frameworks has the frameworks that depend on them."""

import gc
import pickle
import subprocess
import sys
import weakref
from pathlib import Path

import cvxpy as cp
import linopy
import numpy as np
import pandas as pd
import pytest
import qpsolvers
import scipy.sparse as sp
from numpy.testing import assert_allclose

import galahad_presolve as gp
import galahad_presolve.cvxpy
import galahad_presolve.linopy
import galahad_presolve.qpsolvers
from tests.solvers import test_cvxpy, test_linopy
from tests.solvers.test_linopy import DEMAND, by_highs, dispatch

NAME = "galahad_presolve"
pytestmark = test_linopy.pytestmark


@pytest.fixture(autouse=True, scope="module")
def registered():
    for module in (gp.cvxpy, gp.linopy, gp.qpsolvers):
        module.register()


def run(script):
    done = subprocess.run(
        [sys.executable, "-c", script],
        cwd=Path(__file__).parents[2],
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr


def test_registering_adds_one_name_and_changes_no_default():
    run("""
import cvxpy as cp, linopy, qpsolvers
from galahad_presolve import cvxpy as c, linopy as l, qpsolvers as q

def state():
    x = cp.Variable(2)
    costs = (cp.sum(x), cp.sum_squares(x), cp.norm(x))
    problems = [cp.Problem(cp.Minimize(cost), [x >= 1]) for cost in costs]
    defaults = [p.get_problem_data(None)[1].solver.name() for p in problems]
    lists = (linopy.available_solvers, linopy.solvers.quadratic_solvers, qpsolvers.sparse_solvers)
    return defaults, [list(names) for names in lists], set(cp.installed_solvers())

defaults, lists, installed = state()
for module in (c, l, q) * 2:
    module.register()
longer = [[*names, "galahad_presolve"] for names in lists]
assert state() == (defaults, longer, installed | {"GALAHAD_PRESOLVE"}), state()
""")


@pytest.mark.parametrize(
    ("library", "table"),
    [
        ("cvxpy", "cvxpy.reductions.solvers.defines.SOLVER_MAP_QP"),
        ("linopy", "linopy.solvers._SOLVER_PROBE_ORDER"),
        ("qpsolvers", "sys.modules['qpsolvers.solve_problem'].solve_function"),
    ],
)
def test_a_table_that_has_moved_is_reported(library, table):
    run(f"""
import sys, pytest, {library}, galahad_presolve.{library}
del {table}
with pytest.raises(galahad_presolve.SolverError, match="{library} .* where it used to .* instead"):
    galahad_presolve.{library}.register()
""")


@pytest.mark.parametrize("io_api", [None, "direct", "mps"])
@pytest.mark.parametrize("quadratic", [False, True])
def test_linopy_gets_what_highs_gives(io_api, quadratic, tmp_path):
    m = dispatch(quadratic, maximize=True)
    m.solver_dir = tmp_path
    assert m.solve(NAME, io_api=io_api, threads=1) == ("ok", "optimal")
    assert_allclose(test_linopy.everything(m), by_highs(dispatch(quadratic, True)), atol=1e-4)
    assert m.solver_name == NAME
    assert not list(tmp_path.iterdir())


def test_linopys_options_reach_solve_and_the_solver():
    m = dispatch()
    m.solve(NAME, solver="clarabel", tolerance=1e-5)
    assert (m.solver_model.solver, m.solver_model.tolerance) == ("clarabel", 1e-5)
    assert m.solve(NAME, solver="ipm", run_crossover="on") == ("ok", "optimal")
    assert m.solver_model.solver == "highs"
    with pytest.raises(gp.SolverError, match="no_such_option"):
        m.solve(NAME, no_such_option=1, presolve=False)


def test_linopys_keywords_on_files_and_logs_are_taken(tmp_path, capfd):
    files = {f"{name}_fn": tmp_path / f"{name}.lp" for name in ("problem", "log", "basis")}
    m = dispatch(quadratic=True)
    m.solve(NAME, **files, keep_files=True, log_to_console=False, explicit_coordinate_names=True)
    assert not capfd.readouterr().out
    assert gp.solve(gp.read(files["problem_fn"])).objective == pytest.approx(m.objective.value)
    assert "optimal" in files["log_fn"].read_text()
    m.solve(NAME, log_to_console=True)
    assert capfd.readouterr().out


@pytest.mark.parametrize("sanitize", [True, False])
def test_linopy_decides_whether_a_row_of_zeros_counts(sanitize):
    m = dispatch()
    m.add_constraints(0 * m.variables["p"].sel(hour=1).sum() >= 1, name="void")
    assert gp.linopy.find_conflict(m)[0].component == "void"
    expected = "optimal" if sanitize else "infeasible"
    assert m.solve(NAME, sanitize_zeros=sanitize)[1] == expected
    if sanitize:
        assert_allclose(test_linopy.everything(m), by_highs(dispatch()), atol=1e-7)


def test_linopy_keeps_a_model_between_calls_and_no_longer(monkeypatch):
    made, original = [], gp.Parametric.__init__

    def noting(self, *arguments, **keywords):
        made.append(weakref.ref(self))
        original(self, *arguments, **keywords)

    monkeypatch.setattr(gp.Parametric, "__init__", noting)
    m = dispatch()
    for step in range(4):
        m.constraints["balance"].update(rhs=DEMAND + 0.1 * step)
        m.solve(NAME)
        expected = by_highs(dispatch(demand=DEMAND + 0.1 * step))
        assert_allclose(test_linopy.everything(m), expected, atol=1e-7)
    assert len(made) == 1
    assert pickle.loads(pickle.dumps(m.solver.solver_name)).value == NAME
    del m
    gc.collect()
    assert made[0]() is None


def test_linopy_is_told_why_in_its_own_names():
    m = linopy.Model()
    x = m.add_variables(upper=1, coords=[pd.RangeIndex(30, name="hour")], name="x")
    m.add_objective(1 * x.sel(hour=22))
    assert m.solve(NAME) == ("warning", "unbounded")
    assert "x[22]" in m.solver.status.legacy_status


@pytest.mark.parametrize("quadratic", [False, True])
def test_cvxpy_gets_what_clarabel_gives(quadratic):
    theirs, ours = test_cvxpy.model(quadratic, False), test_cvxpy.model(quadratic, False)
    theirs.solve(solver=cp.CLARABEL)
    ours.solve(solver="GALAHAD_PRESOLVE")
    assert_allclose(test_cvxpy.everything(ours), test_cvxpy.everything(theirs), atol=2e-4)
    ours.solve(solver="GALAHAD_PRESOLVE", inner_solver="clarabel", tolerance=1e-5)
    result = ours.solver_stats.extra_stats
    assert (result.solver, result.tolerance) == ("clarabel", 1e-5)


@pytest.mark.parametrize("solver", ["GALAHAD_PRESOLVE", gp.cvxpy.PresolveSolver()])
def test_cvxpy_is_told_of_the_cone(solver):
    x = cp.Variable(2)
    with pytest.raises(cp.SolverError, match=r"needs a cone \(SOC\)"):
        cp.Problem(cp.Minimize(cp.sum(x)), [cp.norm(x) <= 1]).solve(solver=solver)


@pytest.mark.parametrize("matrix", [np.array, sp.csc_matrix])
@pytest.mark.parametrize("parts", ["GhAblu", "Gh", "Ab", "l", ""])
def test_qpsolvers_gets_a_point_and_duals_that_it_accepts(matrix, parts):
    data = {
        "G": matrix([[1.0, 2, 1], [-1, 2, -1]]),
        "h": np.array([3.0, -2]),
        "A": matrix([[1.0, 1, 1]]),
        "b": np.array([1.0]),
        "lb": np.array([-0.1, -9, -9]),
        "ub": np.array([9, 9, 1.2]),
    }
    data = {name: value for name, value in data.items() if name[0] in parts}
    P, q = matrix([[4.0, 1, 0], [1, 3, 0], [0, 0, 1]]), np.array([9.0, -8, -7])
    control = gp.Control(y_sign=-1, z_sign=-1)
    found = qpsolvers.solve_problem(qpsolvers.Problem(P, q, **data), NAME, control=control)
    assert found.found and found.is_optimal(1e-5)
    x = qpsolvers.solve_qp(P, q, **data, solver=NAME, initvals=found.x, inner_solver="clarabel")
    assert_allclose(x, found.x, atol=1e-4)


def test_qpsolvers_gets_none_and_the_reason():
    rows = {"G": np.ones((1, 2)), "h": np.zeros(1), "A": np.ones((1, 2)), "b": np.ones(1)}
    with pytest.warns(UserWarning, match=r"infeasible: .* G\[0\], A\[0\]"):
        assert qpsolvers.solve_qp(np.eye(2), np.ones(2), **rows, solver=NAME) is None
