"""oemof.solph by name, against HiGHS. `make frameworks` installs it."""

import numpy as np
import pandas as pd
import pyomo.environ as pyo
import pytest

import galahad_presolve.pyomo  # noqa: F401

solph = pytest.importorskip("oemof.solph", reason="make frameworks runs these")


def model(hours=24):
    random, times = np.random.default_rng(0), pd.date_range("2030", periods=hours + 1, freq="h")
    system, grid = solph.EnergySystem(timeindex=times, infer_last_interval=False), solph.Bus("grid")
    demand = solph.Flow(nominal_capacity=10, fix=random.random(hours))
    supply = solph.Flow(nominal_capacity=12, variable_costs=random.uniform(20, 80, hours))
    flows = {"inputs": {grid: solph.Flow()}, "outputs": {grid: solph.Flow()}}
    system.add(
        grid,
        solph.components.Sink("town", inputs={grid: demand}),
        solph.components.Source("market", outputs={grid: supply}),
        solph.components.GenericStorage("store", nominal_capacity=20, loss_rate=0.01, **flows),
    )
    return solph.Model(system)


def test_dispatch():
    ours, theirs = model(), model()
    ours.solve(solver="galahad_presolve", cmdline_options={"time_limit": "60"})
    pyo.SolverFactory("highs").solve(theirs)
    assert ours.objective() == pytest.approx(theirs.objective(), rel=1e-7)
