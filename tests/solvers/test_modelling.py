"""What holds in every modelling tool: names, signs, fixed integers and printed conflicts."""

import pickle

import cvxpy as cp
import highspy
import linopy
import numpy as np
import pandas as pd
import pyomo.environ as pyo
import pytest
import xarray as xr

import galahad_presolve as gp
import galahad_presolve.cvxpy
import galahad_presolve.linopy
import galahad_presolve.pyomo
from galahad_presolve._modelling.keywords import keywords_from
from galahad_presolve._modelling.naming import Names
from galahad_presolve.cvxpy import PresolveSolver
from tests.solvers import test_linopy
from tests.solvers.test_linopy import DEMAND, HOURS, dispatch

NAME = "galahad_presolve"
pytestmark = test_linopy.pytestmark


def test_indices_in_a_message_become_names():
    told = Names("c{}".format, "v{}".format).told
    assert told("rows 3, 14 and 2 more within the bounds of column 7, by 0.5") == (
        "constraints c3, c14 and 2 more within the bounds of variable v7, by 0.5"
    )
    assert told("A[2, 5] is inf") == "the coefficient of variable v5 in constraint c2 is inf"
    assert (
        told("it has 3 rows, 4 columns and a gap of 2") == "it has 3 rows, 4 columns and a gap of 2"
    )


def test_linopy_hears_of_its_own_components(caplog):
    gp.linopy.solve(dispatch(demand=DEMAND + 3.5))
    assert "constraints balance[2], cap[2]" in caplog.text
    assert "p[2, gas]" in caplog.text
    m = dispatch()
    prices = xr.DataArray([1, np.inf, 1, 1], [HOURS])
    m.add_objective((m.variables["p"].sel(plant="gas") * prices).sum(), overwrite=True)
    with pytest.raises(gp.InvalidProblem, match=r"the cost of variable p\[1, gas\] is inf"):
        gp.linopy.solve(m)


def test_a_report_has_the_tools_names(tmp_path):
    gp.linopy.solve(dispatch(demand=DEMAND + 3.5), report=tmp_path / "page.html")
    assert "balance[2]" in (tmp_path / "page.html").read_text(encoding="utf-8")


def test_cvxpy_hears_of_its_own_components():
    X = cp.Variable((2, 3), name="X")
    floor, roof = np.arange(6).reshape(2, 3) <= X, X[0, 2] <= 1
    (problem := cp.Problem(cp.Minimize(0), [floor, roof])).solve(solver=PresolveSolver())
    assert f"#{floor.id}[0, 2], #{roof.id}" in problem.solver_stats.extra_stats.message
    (problem := cp.Problem(cp.Maximize(X[1, 0]), [floor])).solve(solver=PresolveSolver())
    assert "variable X[1, 0]" in problem.solver_stats.extra_stats.message


@pytest.mark.parametrize("sign", [1, -1])
def test_the_signs_of_the_controls_do_not_reach_cvxpy(sign):
    x, least = cp.Variable(2), cp.Parameter()
    floor, solver = x[0] + 2 * x[1] >= least, PresolveSolver(control=gp.Control(y_sign=sign))
    problem = cp.Problem(cp.Minimize(cp.sum_squares(x)), [floor])
    for least.value in (1, 2, 3):
        problem.solve(solver=solver)
        assert floor.dual_value == pytest.approx(0.4 * least.value, abs=1e-5)


# In these, a plant that is on can make 10 at a price of 3, and 4 are needed.


@pytest.mark.parametrize("kind", ["binary", "integer"])
def test_linopy_gives_prices_after_commitment(kind):
    m = linopy.Model()
    on, p = m.add_variables(name="on", **{kind: True}), m.add_variables(0, name="p")
    m.add_constraints(p <= 10 * on)
    need = m.add_constraints(p >= 4)
    m.add_objective(3 * p + 7 * on)
    m.solve("highs", output_flag=False)
    on.fix()
    assert gp.linopy.solve(m) == ("ok", "optimal")
    assert (m.objective.value, need.dual.item()) == pytest.approx((19, 3))
    m.add_objective(3 * p * on + 7 * on * on + p * p, overwrite=True)
    gp.linopy.solve(m)
    assert (m.objective.value, need.dual.item()) == pytest.approx((35, 11))


def test_pyomo_gives_prices_after_commitment():
    m = pyo.ConcreteModel()
    m.on, m.p = pyo.Var(domain=pyo.Binary, bounds=(1, 1)), pyo.Var(bounds=(0, None))
    m.cap, m.need = pyo.Constraint(expr=m.p <= 10 * m.on), pyo.Constraint(expr=m.p >= 4)
    m.cost, m.dual = pyo.Objective(expr=3 * m.p + 7 * m.on), pyo.Suffix(direction=pyo.Suffix.IMPORT)
    pyo.SolverFactory(NAME).solve(m)
    assert (m.cost(), m.dual[m.need]) == pytest.approx((19, 3))
    m.on.bounds = (0.5, 0.5)
    with pytest.raises(gp.InvalidProblem, match="on is not continuous"):
        pyo.SolverFactory(NAME).solve(m)


def test_cvxpy_gives_prices_after_commitment():
    def solved(on, *more):
        need = (p := cp.Variable()) >= 4
        problem = cp.Problem(cp.Minimize(3 * p + 7 * on), [p <= 10 * on, need, *more])
        return problem.solve(solver=PresolveSolver()), need.dual_value

    on = cp.Variable(boolean=True, name="on")
    assert solved(on, on == 1) == pytest.approx((19, 3))
    assert solved(cp.Variable(integer=True, bounds=[1, 1])) == pytest.approx((19, 3))
    for rows in ([], [on == 2], [on == 0.5]):
        with pytest.raises(cp.SolverError, match="variable on is an integer and is not fixed"):
            solved(on, *rows)


def test_linprog_and_highspy_give_prices_after_commitment():
    model = {"c": [3, 7], "A_ub": [[1, -10], [-1, 0]], "b_ub": [0, -4], "bounds": [(0, 99), (1, 1)]}
    found = gp.linprog(**model, integrality=[0, 1])
    assert (found.fun, found.ineqlin.marginals[1]) == pytest.approx((19, -3))
    for kinds in ([1, 1], [0, 2], 1):
        with pytest.raises(gp.InvalidProblem, match="integrality marks"):
            gp.linprog(**model, integrality=kinds)
    highs = gp.Problem([3, 7], model["A_ub"], None, [0, -4], [0, 1], [99, 1]).to_highs()
    highs.changeColIntegrality(1, highspy.HighsVarType.kInteger)
    assert gp.solve(gp.Problem.from_highs(highs)).objective == pytest.approx(19)


def test_a_large_conflict_is_printed_in_groups():
    m, hours = linopy.Model(), pd.date_range("2030-01-01", periods=48, freq="h", name="hour")
    size, p = m.add_variables(0, 3, name="size"), m.add_variables(coords=[hours], name="p")
    m.add_constraints(p <= size, name="output")
    m.add_constraints(p.sum() >= 3000, name="yearly")
    m.add_objective(1 * size)
    causes = gp.linopy.find_conflict(m)
    assert causes == list(causes) and len(causes) == 50 and repr(causes) == repr(list(causes))
    assert str(pickle.loads(pickle.dumps(causes))).splitlines() == [
        "50 members, the smallest groups first:",
        "      1  constraint yearly, lower bound",
        "      1  variable size, upper bound",
        "     48  constraint output, upper bound: "
        "hour = 2030-01-01 00:00:00 to 2030-01-02 23:00:00 (48 values)",
    ]


def test_pyomos_blocks_count_as_coordinates():
    m = pyo.ConcreteModel()
    m.site = pyo.Block(["north", "south"])
    for site in m.site.values():
        site.p = pyo.Var(range(9), bounds=(0, 1))
    m.need = pyo.Constraint(expr=sum(sum(site.p.values()) for site in m.site.values()) >= 99)
    assert str(gp.pyomo.find_conflict(m)).splitlines()[1:] == [
        "      1  constraint need, lower bound",
        "     18  variable site.p, upper bound: north, south; 0 to 8 (9 values)",
    ]


def test_a_large_conflict_of_a_problem_is_grouped_by_its_names():
    names = [f"p[{plant},{hour}]" for plant in ("coal", "gas") for hour in range(30)]
    problem = gp.Problem([0] * 60, [[1] * 60], 99, x_u=1, row_names=["need"], column_names=names)
    _, need, plants = str(gp.find_conflict(problem)).splitlines()
    assert need.startswith("      1  row need, lower bound: need: p[coal,0] + ")
    assert need.endswith("p[gas,29] >= 99") and len(need) < 200
    assert plants == "     60  column p, upper bound: coal, gas; 0 to 29 (30 values)"


def test_a_name_that_looks_like_one_of_our_arrays_stays_as_it_is():
    m = pyo.ConcreteModel()
    m.g = pyo.Var([7], domain=pyo.Integers)
    m.cost = pyo.Objective(expr=m.g[7])
    with pytest.raises(gp.InvalidProblem, match=r"^variable g\[7\] is not continuous"):
        pyo.SolverFactory(NAME).solve(m)


def test_a_callables_options_stay_text():
    given = {"solver": print, "label": "007", "threads": 2, "time_limit": "9"}
    keywords = keywords_from(given, gp.Problem([1]))
    assert keywords == {"solver": print, "time_limit": 9, "options": {"label": "007", "threads": 2}}
