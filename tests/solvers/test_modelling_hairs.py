"""A model that misses by a hair has the verdict of `solve`, whichever way it gets there."""

import cvxpy as cp
import linopy
import numpy as np
import pandas as pd
import pyomo.environ as pyo
import pytest
import qpsolvers
import scipy.sparse as sp
import xarray as xr

import galahad_presolve as gp
import galahad_presolve.cvxpy
import galahad_presolve.linopy
import galahad_presolve.pyomo
import galahad_presolve.qpsolvers
from galahad_presolve._base.deadline import Deadline
from galahad_presolve.conflict import conflict_from

INF = np.inf


def locked_noise(miss=3e-15):
    A, bounds = [[1, 1, 0], [0, 0, 1]], ([0, 0, -miss], [INF, INF, -miss])
    return gp.Problem([-0.03, -0.01, 0.002], A, [1, 0], [1, INF], *bounds)


def crossed(miss=2**-54):
    return gp.Problem([1, 2], [[1, 1]], 1, None, [0.3 + miss, 0], [0.3, INF])


def fixed_sum(miss=0):
    accounts = [1234567.1, 2345678.2, 3580245.3 + miss]
    A = [[1, 1, -1, 0], [0, 0, 0, 1]]
    return gp.Problem([0, 0, 0, 2], A, [0, 5], [0, INF], [*accounts, 0], [*accounts, INF])


def float32_totals(miss=0, n=7):
    cost = abs(np.subtract.outer(np.arange(n), np.arange(n))).ravel()
    A = np.vstack([np.kron(np.eye(n), np.ones(n)), np.kron(np.ones(n), np.eye(n))])
    b = np.r_[np.full(n, 1 / n, np.float32), np.full(n, (1 + miss) / n)]
    return gp.Problem(cost, A, b, b, x_l=0)


OPTIMA = {locked_noise: -0.03, crossed: 1.7, fixed_sum: 10, float32_totals: 0}


def rows_of(p):
    """The equalities, and the inequalities as upper bounds. No sample has a row with a range."""
    A, equal = p.A.toarray(), p.c_l == p.c_u
    return A[equal], p.c_l[equal], -A[~equal], -p.c_l[~equal]


# Each of these gives the objective, or None, and whether a conflict is found.


def by_linprog(p):
    A, b, G, h = rows_of(p)
    found = gp.linprog(p.g, G, h, A, b, np.c_[p.x_l, p.x_u])
    assert found.status in (0, 2)
    return found.fun, gp.find_conflict(p) is not None


def by_qpsolvers(p):
    A, b, G, h = rows_of(p)
    gp.qpsolvers.register()
    x = qpsolvers.solve_qp(p.H.toarray(), p.g, G, h, A, b, p.x_l, p.x_u, "galahad_presolve")
    return None if x is None else p.g @ x, x is None


def by_cvxpy(p):
    (A, b, G, h), x, capped = rows_of(p), cp.Variable(p.n), np.isfinite(p.x_u)
    rows = [A @ x == b] * bool(b.size) + [G @ x <= h] * bool(h.size)
    bounds = [x >= p.x_l, *([x[capped] <= p.x_u[capped]] if capped.any() else [])]
    problem = cp.Problem(cp.Minimize(p.g @ x), rows + bounds)
    problem.solve(solver=gp.cvxpy.PresolveSolver())
    objective = {"optimal": problem.value, "infeasible": None}[problem.status]
    return objective, gp.cvxpy.find_conflict(problem) is not None


def by_linopy(p):
    m, columns = linopy.Model(), pd.RangeIndex(p.n, name="column")
    x = m.add_variables(pd.Series(p.x_l, columns), pd.Series(p.x_u, columns))
    for row, lower, upper in zip(p.A.toarray(), p.c_l, p.c_u, strict=True):
        m.add_constraints(
            (x * xr.DataArray(row, [columns])).sum(), "=" if lower == upper else ">=", lower
        )
    m.add_objective((x * xr.DataArray(p.g, [columns])).sum())
    _, condition = gp.linopy.solve(m)
    objective = {"optimal": m.objective.value, "infeasible": None}[condition]
    return objective, gp.linopy.find_conflict(m) is not None


def by_pyomo(p):
    m = pyo.ConcreteModel()
    m.x, m.rows = (
        pyo.Var(range(p.n), bounds=lambda m, j: (p.x_l[j], p.x_u[j])),
        pyo.ConstraintList(),
    )
    for j in np.flatnonzero(p.x_l == p.x_u):
        m.x[j].fix(p.x_l[j])
    for row, lower, upper in zip(p.A.toarray().tolist(), p.c_l, p.c_u, strict=True):
        m.rows.add((lower, pyo.quicksum(a * m.x[j] for j, a in enumerate(row) if a), upper))
    m.cost = pyo.Objective(expr=sum(cost * m.x[j] for j, cost in enumerate(p.g.tolist())))
    condition = pyo.SolverFactory("galahad_presolve").solve(m).solver.termination_condition
    assert condition in ("optimal", "infeasible")
    return m.cost() if condition == "optimal" else None, gp.pyomo.find_conflict(m) is not None


@pytest.mark.filterwarnings("ignore:galahad_presolve ended as infeasible")
@pytest.mark.parametrize("route", [by_linprog, by_qpsolvers, by_cvxpy, by_linopy, by_pyomo])
@pytest.mark.parametrize("sample", OPTIMA)
def test_a_hair_is_solved_and_a_whole_unit_is_not(route, sample):
    assert route(sample()) == (pytest.approx(OPTIMA[sample], abs=1e-5), False)
    assert route(sample(miss=1)) == (None, True)


@pytest.mark.parametrize(
    ("total", "condition"), [(3580245.3, "optimal"), (3580246.3, "infeasible")]
)
def test_a_pyomo_row_of_parameters_alone(total, condition):
    m = pyo.ConcreteModel()
    m.p = pyo.Param(range(3), initialize={0: 1234567.1, 1: 2345678.2, 2: total}, mutable=True)
    m.x, m.books = pyo.Var(bounds=(5, 9)), pyo.Constraint(expr=m.p[0] + m.p[1] == m.p[2])
    m.cost = pyo.Objective(expr=m.x)
    assert pyo.SolverFactory("galahad_presolve").solve(m).solver.termination_condition == condition
    causes = gp.pyomo.find_conflict(m) or []
    assert [cause.component.name for cause in causes] == ["books"] * (condition == "infeasible")


@pytest.mark.parametrize("sample", OPTIMA)
@pytest.mark.parametrize("other", OPTIMA)
def test_a_hair_is_never_given_as_the_conflict(sample, other):
    parts = sample(), other(miss=1)
    g, *bounds = (np.r_[*(getattr(p, n) for p in parts)] for n in ("g", "c_l", "c_u", "x_l", "x_u"))
    conflict = gp.find_conflict(gp.Problem(g, sp.block_diag([p.A for p in parts]), *bounds))
    assert conflict.columns.min() >= parts[0].n


@pytest.mark.parametrize("weight", [1e-3, 1, 1e3])
def test_a_certificate_is_never_thinned_down_to_its_hair(weight):
    """The first two rows miss by 1e-9, and the other two by 1."""
    A = [[1, 1, 0], [1, 1, 0], [0, 1, -1], [0, 1, -1]]
    problem = gp.Problem([0, 0, 0], A, [1 + 1e-9, None, 4, None], [None, 1, None, 3])
    conflict = conflict_from(problem, np.r_[weight, -weight, 1, -1], Deadline(None))
    assert conflict.rows.tolist() == [2, 3]
