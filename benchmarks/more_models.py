"""Write LPs that were kept out of the tuning: python -m benchmarks.more_models FOLDER [NAME...]

They are made with PyPSA, oemof.solph and CVXPY, on generated weather, demand and prices. Each model
needs only its own library, and galahad_presolve is not needed.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np


def weather(hours: int, seed: int) -> dict[str, np.ndarray]:
    rng, t = np.random.default_rng(seed), np.arange(hours)

    def drifting(memory: int) -> np.ndarray:
        noise = rng.normal(size=hours + memory - 1)
        return np.convolve(noise, np.ones(memory), "valid") / memory**0.5

    winter, day = np.cos(2 * np.pi * t / 8760), -np.cos(2 * np.pi * t / 24)
    return {
        "wind": np.clip(0.35 + 0.1 * winter + 0.25 * drifting(30), 0, 1).round(3),
        "sun": np.clip((day - 0.3 * winter) * (0.65 + 0.15 * drifting(20)), 0, 1).round(3),
        "load": (1 + 0.15 * winter + 0.2 * day + 0.04 * drifting(6)).round(3),
    }


def pypsa_grid(path: Path, buses: int, hours: int, expands: bool) -> None:
    """A ring of lines with chords. Each bus has wind, sun, gas, a load and a battery."""
    import pypsa

    network, rng, share = pypsa.Network(), np.random.default_rng(buses), hours / 8760
    network.set_snapshots(range(hours))

    def size(fixed: float, cost: float) -> dict[str, Any]:
        if expands:
            return {"p_nom_extendable": True, "capital_cost": cost * share * rng.uniform(0.9, 1.1)}
        return {"p_nom": fixed * rng.uniform(0.8, 1.2)}

    for bus in map(str, range(buses)):
        series = weather(hours, int(bus))
        network.add("Bus", bus)
        network.add("Load", bus, bus=bus, p_set=1000 * series["load"])
        for kind, cost in (("wind", 110e3), ("sun", 45e3)):
            network.add("Generator", kind + bus, bus=bus, p_max_pu=series[kind], **size(1500, cost))
        price = rng.uniform(90, 160)
        network.add("Generator", "gas" + bus, bus=bus, marginal_cost=price, **size(1800, 50e3))
        network.add(
            "StorageUnit",
            bus,
            bus=bus,
            max_hours=6,
            efficiency_store=0.95,
            efficiency_dispatch=0.95,
            cyclic_state_of_charge=True,
            **size(400, 70e3),
        )
    ends = [(bus, (bus + 1) % buses) for bus in range(buses if buses > 2 else buses - 1)]
    for a, b in ends + [(bus, bus + 5) for bus in range(0, buses - 5, 3)]:
        x = rng.uniform(0.05, 0.3)
        network.add("Line", f"{a}-{b}", bus0=str(a), bus1=str(b), x=x, s_nom=400)
    network.optimize.create_model().to_file(path.with_suffix(".mps"))


def oemof_town(path: Path, hours: int, invests: bool) -> None:
    """Power and heat, from wind, a gas plant that makes both, a heat pump and a heat store."""
    from oemof import solph

    series, Flow, parts = weather(hours, 7), solph.Flow, solph.components
    system = solph.EnergySystem(timeindex=solph.create_time_index(2030, number=hours))
    power, heat, gas = (solph.Bus(label=name) for name in ("power", "heat", "gas"))

    def size(fixed: float, cost: float) -> Any:
        return solph.Investment(ep_costs=cost * hours / 8760) if invests else fixed

    wind = Flow(fix=series["wind"], nominal_capacity=size(150, 120e3))
    system.add(
        *(power, heat, gas, parts.Source("wind", outputs={power: wind})),
        parts.Source("well", outputs={gas: Flow(variable_costs=45)}),
        parts.Source("grid", outputs={power: Flow(variable_costs=150 * series["load"])}),
        parts.Sink("spill", inputs={power: Flow()}),
        parts.Sink("lights", inputs={power: Flow(fix=series["load"], nominal_capacity=80)}),
        parts.Sink("homes", inputs={heat: Flow(fix=series["load"] ** 2, nominal_capacity=50)}),
        parts.Converter(
            "plant",
            inputs={gas: Flow()},
            outputs={power: Flow(nominal_capacity=size(60, 70e3)), heat: Flow()},
            conversion_factors={power: 0.4, heat: 0.45},
        ),
        parts.Converter(
            "pump",
            inputs={power: Flow()},
            outputs={heat: Flow(nominal_capacity=size(70, 60e3))},
            conversion_factors={heat: 3},
        ),
        parts.GenericStorage(
            "tank",
            inputs={heat: Flow()},
            outputs={heat: Flow()},
            loss_rate=0.004,
            nominal_capacity=size(900, 900),
        ),
    )
    solph.Model(system).write(str(path.with_suffix(".lp")))


def cvxpy_cvar(cp: Any, rng: np.random.Generator) -> Any:
    returns = rng.normal(size=(20_000, 5)) @ rng.uniform(0, 0.01, (5, 40))
    returns += rng.normal(5e-4, 0.01, returns.shape)
    weights, level = cp.Variable(40, nonneg=True), cp.Variable()
    tail = cp.sum(cp.pos(-returns @ weights - level)) / (0.05 * len(returns))
    return cp.Problem(cp.Minimize(level + tail), [cp.sum(weights) == 1, weights <= 0.1])


def cvxpy_trend(cp: Any, rng: np.random.Generator) -> Any:
    signal, fit = rng.normal(size=10_000).cumsum(), cp.Variable(10_000)
    return cp.Problem(cp.Minimize(cp.norm1(fit - signal) + 20 * cp.norm1(cp.diff(fit, 2))))


def cvxpy_stocks(cp: Any, rng: np.random.Generator) -> Any:
    """Many products share a few machines, over many weeks."""
    made, held = (cp.Variable((150, 52), nonneg=True) for _ in range(2))
    demand, use = rng.gamma(2, 20, (150, 52)), rng.random((8, 150)) * (rng.random((8, 150)) < 0.3)
    flows = cp.cumsum(made, axis=1) - demand.cumsum(axis=1) == held - 60
    limits = use @ made <= 1.03 * (use @ demand).mean(axis=1, keepdims=True)
    costs = cp.sum(cp.multiply(rng.uniform(4, 6, made.shape), made)) + 0.2 * cp.sum(held)
    return cp.Problem(cp.Minimize(costs), [flows, limits])


def cvxpy_sites(cp: Any, rng: np.random.Generator) -> Any:
    """The relaxation of choosing sites, with a row for each site and customer."""
    distances = np.linalg.norm(rng.random((50, 1, 2)) - rng.random((400, 2)), axis=2)
    served, opened = cp.Variable((50, 400), nonneg=True), cp.Variable(50, bounds=[0, 1])
    costs = cp.sum(cp.multiply(distances, served)) + rng.uniform(3, 6, 50) @ opened
    return cp.Problem(cp.Minimize(costs), [cp.sum(served, axis=0) == 1, served <= opened[:, None]])


def with_cvxpy(make: Callable[..., Any], path: Path) -> None:
    import cvxpy

    model = make(cvxpy, np.random.default_rng(0))
    model.solve("HIGHS", write_model_file=str(path.with_suffix(".mps")), time_limit=1e-3)


MODELS: dict[str, Callable[[Path], None]] = {
    "pypsa_site_8760": partial(pypsa_grid, buses=1, hours=8760, expands=True),
    "pypsa_expand_6x500": partial(pypsa_grid, buses=6, hours=500, expands=True),
    "pypsa_expand_3x4380": partial(pypsa_grid, buses=3, hours=4380, expands=True),
    "pypsa_dispatch_30x168": partial(pypsa_grid, buses=30, hours=168, expands=False),
    "pypsa_dispatch_3x8760": partial(pypsa_grid, buses=3, hours=8760, expands=False),
    "oemof_town_8760": partial(oemof_town, hours=8760, invests=False),
    "oemof_town_invest_8760": partial(oemof_town, hours=8760, invests=True),
    **{
        make.__name__: partial(with_cvxpy, make)
        for make in (cvxpy_cvar, cvxpy_trend, cvxpy_stocks, cvxpy_sites)
    },
}

if __name__ == "__main__":
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= MODELS.keys():
        sys.exit(f"{__doc__}\nThe names are {', '.join(MODELS)}.")
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    for name in sys.argv[2:] or MODELS:
        MODELS[name](folder / name)
