import inspect

import linopy
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import galahad_presolve as gp
from galahad_presolve.linopy import Parametric, find_conflict, solve

pytestmark = pytest.mark.filterwarnings("ignore:Variable 'p' has absent slots")

HOURS, PLANTS = pd.RangeIndex(4, name="hour"), pd.Index(["coal", "gas", "oil"], name="plant")
DEMAND = xr.DataArray([5.0, 11.5, 17, 8], [HOURS])


def dispatch(quadratic=False, maximize=False, demand=DEMAND, **of_rows):
    m = linopy.Model()
    m.add_variables(name="gone", coords=[HOURS])
    runs = xr.DataArray(np.arange(12).reshape(4, 3) != 2, [HOURS, PLANTS])
    p = m.add_variables(0, 7, coords=[HOURS, PLANTS], name="p", mask=runs)
    m.remove_variables("gone")
    m.add_constraints(p.sum("plant") == demand, name="balance", **of_rows)
    is_capped = xr.DataArray([False, True, True, False], [HOURS])
    m.add_constraints(p.sel(plant="coal", drop=True) <= 6, name="cap", mask=is_capped)
    m.add_constraints(p.sel(plant="gas", drop=True) >= 0.5, name="least")
    cost = (p * xr.DataArray([1.0, 2, 4], [PLANTS])).sum()
    if quadratic:
        coal, gas = (p.sel(plant=name, drop=True) for name in ("coal", "gas"))
        cost = cost + (0.1 * coal * coal + 0.1 * gas * gas + 0.05 * coal * gas).sum()
    m.add_objective(-1 * cost if maximize else cost, sense="max" if maximize else "min")
    return m


def everything(m):
    duals = [m.constraints[name].dual.values for name in ("balance", "cap", "least")]
    return np.r_[m.objective.value, m.variables["p"].solution.values.ravel(), *duals]


def by_highs(m):
    assert m.solve("highs", io_api="direct", output_flag=False) == ("ok", "optimal")
    return everything(m)


@pytest.mark.parametrize("solver", [None, "clarabel"])
@pytest.mark.parametrize("quadratic", [False, True])
@pytest.mark.parametrize("maximize", [False, True])
def test_it_fills_in_what_highs_does(solver, quadratic, maximize):
    m = dispatch(quadratic, maximize)
    assert solve(m, solver) == ("ok", "optimal") == (m.status, m.termination_condition)
    assert np.isnan(m.solution["p"].sel(hour=0, plant="oil"))
    assert_allclose(everything(m), by_highs(dispatch(quadratic, maximize)), atol=1e-4)


@pytest.mark.parametrize("keyword", [{"freeze": True}, {"scaling": 8.0}])
def test_other_ways_to_hold_rows(keyword):
    if not keyword.keys() <= inspect.signature(linopy.Model.add_constraints).parameters.keys():
        pytest.skip("this linopy does not have it")
    solve(m := dispatch(**keyword), control=gp.Control(y_sign=gp.Sign.NEGATIVE))
    assert_allclose(everything(m), by_highs(dispatch()), atol=1e-7)


def test_a_model_without_rows():
    m = linopy.Model()
    m.add_objective(m.add_variables(2, 3, coords=[HOURS], name="x").sum())
    assert (solve(m), m.objective.value) == (("ok", "optimal"), 8)


def test_a_sweep_settles_down_to_replays():
    m, counts = dispatch(), []
    with Parametric(m) as sweep:
        for step in range(8):
            m.constraints["balance"].update(rhs=DEMAND + 0.02 * step)
            assert sweep.solve() == ("ok", "optimal")
            counts.append(sweep.presolves)
            expected = by_highs(dispatch(demand=DEMAND + 0.02 * step))
            assert_allclose(everything(m), expected, atol=1e-7)
    assert counts[-1] == counts[3] <= 3


def test_an_infeasible_model_loses_its_old_solution_and_has_a_conflict():
    solve(m := dispatch())
    assert find_conflict(m) is None
    m.constraints["balance"].update(rhs=DEMAND + 3.5)
    assert solve(m) == ("warning", "infeasible")
    assert np.isnan(m.objective.value)
    assert "solution" not in m.variables["p"].data
    assert find_conflict(m) == [
        ("constraint", "balance", {"hour": 2}, "lower"),
        ("constraint", "cap", {"hour": 2}, "upper"),
        ("variable", "p", {"hour": 2, "plant": "gas"}, "upper"),
        ("variable", "p", {"hour": 2, "plant": "oil"}, "upper"),
    ]


def test_unbounded():
    m = linopy.Model()
    m.add_objective(1 * m.add_variables(upper=1, name="x"))
    assert solve(m) == ("warning", "unbounded")


def test_a_limit_without_a_feasible_point_is_not_ok():
    m, A = linopy.Model(), xr.DataArray(np.random.default_rng(0).random((40, 40)), dims=["i", "j"])
    x = m.add_variables(0, coords=[pd.RangeIndex(40, name="j")], name="x")
    m.add_constraints((x * A).sum("j") >= 1)
    m.add_objective(x.sum())
    assert solve(m, options={"simplex_iteration_limit": 1}) == ("warning", "iteration_limit")


@pytest.mark.parametrize("kind", ["binary", "integer"])
def test_discrete_variables_are_refused_by_name(kind):
    (m := dispatch()).add_variables(name="on", **{kind: True})
    with pytest.raises(gp.InvalidProblem, match=f"variable 'on' is {kind}"):
        solve(m)


def test_other_bad_input_is_refused():
    m = dispatch()
    m.add_sos_constraints(m.add_variables(0, 1, coords=[HOURS], name="one"), 1, "hour")
    with pytest.raises(gp.InvalidProblem, match="'one' is in a special ordered set"):
        solve(m)
    with pytest.raises(TypeError, match="not str"):
        solve("model.nc")
