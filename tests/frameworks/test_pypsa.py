"""PyPSA by name, against HiGHS. `make frameworks` installs it."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import galahad_presolve.linopy

pypsa = pytest.importorskip("pypsa", reason="make frameworks runs these")

NAME = "galahad_presolve"
QUIETLY = {"log_to_console": False}
galahad_presolve.linopy.register()


def network(hours=48, extendable=True):
    n, random = pypsa.Network(), np.random.default_rng(0)
    n.set_snapshots(pd.date_range("2030-01-01", periods=hours, freq="h"))
    n.add("Carrier", ["AC", "wind", "gas", "battery"])
    n.add("Bus", ["north", "south"], carrier="AC")
    n.add("Line", "line", bus0="north", bus1="south", x=0.1, r=0.01, s_nom=400, carrier="AC")
    n.add("Load", "town", bus="south", p_set=random.uniform(300, 600, hours))
    sized = {"p_nom": 700, "p_nom_extendable": extendable}
    wind = {"p_max_pu": random.random(hours), "capital_cost": 12.0 * hours, "marginal_cost": 0.1}
    n.add("Generator", "wind", bus="north", carrier="wind", **wind, **sized)
    gas = {"marginal_cost": random.uniform(50, 70, hours), "capital_cost": 5.0 * hours}
    n.add("Generator", "gas", bus="south", carrier="gas", **gas, **sized)
    store = {"p_nom": 100, "max_hours": 4, "standing_loss": 0.01, "efficiency_store": 0.9}
    n.add("StorageUnit", "battery", bus="south", carrier="battery", **store)
    return n


def both(run, make=network):
    ours, theirs = make(), make()
    run(ours, solver_name=NAME, **QUIETLY)
    run(theirs, solver_name="highs", **QUIETLY)
    return ours, theirs


def test_optimize():
    ours, theirs = both(lambda n, **keywords: n.optimize(**keywords))
    assert ours.model.solver_name == NAME
    assert ours.objective == pytest.approx(theirs.objective, rel=1e-7)
    assert_allclose(ours.generators.p_nom_opt, theirs.generators.p_nom_opt, rtol=1e-6)
    assert_allclose(ours.buses_t.marginal_price, theirs.buses_t.marginal_price, atol=1e-4)


@pytest.mark.parametrize(
    ("options", "solver"),
    [({"solver": "ipm", "threads": 1}, "highs"), ({"solver": "piqp"}, "piqp")],
)
def test_solver_options(options, solver):
    assert (n := network()).optimize(solver_name=NAME, solver_options=options) == ("ok", "optimal")
    assert n.model.solver_model.solver == solver


def test_the_rolling_horizon():
    ours, theirs = both(
        lambda n, **keywords: n.optimize.optimize_with_rolling_horizon(horizon=16, **keywords),
        lambda: network(extendable=False),
    )
    assert ours.model.solver_name == NAME
    assert_allclose(ours.generators_t.p["gas"], theirs.generators_t.p["gas"], atol=1e-4)


def test_near_optimal_alternatives():
    def least_wind(n, **keywords):
        n.optimize(**keywords)
        n.optimize.optimize_mga(weights={"Generator": {"p_nom": {"wind": 1}}}, **keywords)

    ours, theirs = both(least_wind)
    assert ours.model.solver_name == NAME
    assert_allclose(ours.generators.p_nom_opt["wind"], theirs.generators.p_nom_opt["wind"], 1e-6)


def test_a_link_with_an_efficiency_of_zero():
    def with_a_dead_link():
        n = network()
        n.add("Bus", "island", carrier="AC")
        n.add("Load", "hut", bus="island", p_set=1)
        n.add("Link", "cable", bus0="south", bus1="island", p_nom=9, efficiency=0, carrier="AC")
        return n

    ours, theirs = both(lambda n, **keywords: n.optimize(**keywords), with_a_dead_link)
    assert ours.objective == pytest.approx(theirs.objective, rel=1e-7)


def test_prices_after_commitment():
    n = network(12, extendable=False)
    n.generators.loc["gas", ["committable", "p_min_pu", "start_up_cost"]] = True, 0.2, 900
    n.optimize(solver_name="highs", **QUIETLY)
    committed = n.objective
    for name in [*n.model.binaries, *n.model.integers]:
        n.model.variables[name].fix()
    assert n.optimize.solve_model(solver_name=NAME) == ("ok", "optimal")
    assert n.objective == pytest.approx(committed, rel=1e-7)
    is_marginal = n.generators_t.p["gas"].between(141, 699)
    prices = n.buses_t.marginal_price["south"][is_marginal]
    assert is_marginal.any()
    assert_allclose(prices, n.generators_t.marginal_cost["gas"][is_marginal], rtol=1e-6)


def test_potentials_in_the_wrong_unit_lead_the_conflict():
    n = network()
    n.generators["p_nom_max"] = 0.9
    assert n.optimize(solver_name=NAME) == ("warning", "infeasible")
    assert "[2030-01-01 " in n.model.solver_model.message
    assert "Generator-ext-p_nom-upper" in str(galahad_presolve.linopy.find_conflict(n.model))
