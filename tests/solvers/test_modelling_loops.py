"""A tool's model is kept while its coefficients change, and while it grows at its end."""

import cvxpy as cp
import numpy as np
import pyomo.environ as pyo
import pytest
from numpy.testing import assert_allclose

import galahad_presolve as gp
import galahad_presolve.linopy
import galahad_presolve.pyomo
from galahad_presolve.cvxpy import PresolveSolver
from tests.solvers import test_linopy, test_pyomo

NAME = "galahad_presolve"
pytestmark = test_linopy.pytestmark


@pytest.fixture
def calls(monkeypatch):
    """For each solve, "new" if its `Parametric` is, and else the matrices that it was given."""
    noted, original = [], gp.Parametric.solve

    def noting(self, **changes):
        noted.append("".join(sorted(changes.keys() & {"A", "H"})) if self.solves else "new")
        return original(self, **changes)

    monkeypatch.setattr(gp.Parametric, "solve", noting)
    return noted


@pytest.mark.parametrize("solver", [None, "osqp", "clarabel"])
def test_cvxpys_parameters_in_matrices(calls, solver):
    random, ours = np.random.default_rng(0), PresolveSolver(solver)
    x, rows, weight = cp.Variable(6), cp.Parameter((4, 6)), cp.Parameter(nonneg=True)
    limits = rows @ x <= -1
    problem = cp.Problem(cp.Minimize(weight * cp.sum_squares(x) + cp.sum(x)), [limits])
    twin = cp.Problem(problem.objective, [limits])
    for step, weight.value in enumerate([1, 1, 2, 3, 3]):
        if step < 3:
            rows.value = random.normal(size=(4, 6))
        expected = np.r_[twin.solve(cp.CLARABEL), x.value, limits.dual_value]
        assert_allclose(np.r_[problem.solve(ours), x.value, limits.dual_value], expected, atol=1e-4)
    assert calls == ["new", "A", "AH", "H", ""]


def test_pyomos_coefficients_cuts_and_fixed_variables(calls):
    m, solver = test_pyomo.plan(), pyo.SolverFactory(NAME)
    m.site.cuts = pyo.ConstraintList()

    def add_a_variable():
        m.site.bought = pyo.Var(bounds=(0, 1))
        m.link.set_value(m.x[2] + 2 * m.on + m.site.bought == 0.5 * m.x[1] + 1.5)

    for change in (
        lambda: None,
        lambda: m.share.set_value(1.1),
        lambda: m.site.cuts.add(m.x[0] + m.x[1] <= 6.2),
        add_a_variable,
        lambda: m.site.bought.fix(0.5),
        lambda: m.site.cuts[1].deactivate(),
    ):
        change()
        solver.solve(m)
        assert m.cost() == pytest.approx(test_pyomo.by_highs(m)[0], abs=1e-7)
    assert calls == ["new", "A", "A", "AH", "", "new"]


def test_another_model_is_not_taken_for_the_last(calls):
    solver = pyo.SolverFactory(NAME)
    for m in (test_pyomo.plan(), test_pyomo.plan(quadratic=True), test_pyomo.plan(maximize=True)):
        solver.solve(m)
        assert_allclose(test_pyomo.everything(m), test_pyomo.by_highs(m), atol=1e-5)
    assert calls == ["new"] * 3


def test_a_refused_change_is_not_taken_for_made():
    m, solver = test_pyomo.plan(quadratic=True), pyo.SolverFactory(NAME)
    m.cost.set_value(m.cost.expr + (m.price - 2) * m.x[0] ** 2)
    solver.solve(m)
    m.price = -9
    for _ in range(2):
        with pytest.raises(gp.SolverError, match="non-convex"):
            solver.solve(m)


def test_linopys_coefficients_and_cuts(calls):
    gp.linopy.register()
    m = test_linopy.dispatch()
    for change in (
        lambda: None,
        lambda: m.constraints["cap"].update(coeffs=1.2 * m.constraints["cap"].coeffs),
        lambda: m.add_constraints(m.variables["p"].sel(plant="coal").sum() <= 20, name="cut"),
    ):
        change()
        m.solve(NAME)
        assert m.objective.value == pytest.approx(test_linopy.by_highs(m.copy())[0], abs=1e-7)
    assert calls == ["new", "A", "A"]
