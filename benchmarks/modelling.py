"""Time our interfaces to Pyomo and linopy against theirs to HiGHS: python -m benchmarks.modelling

Each takes a model over and puts the answer back. The time in the solver is left out.
"""

from __future__ import annotations

import logging
from collections.abc import Callable
from time import process_time
from typing import Any
from unittest.mock import patch

import click
import highspy
import linopy
import numpy as np
import pandas as pd
import pyomo.environ as pyo
import xarray as xr
from pyomo.contrib.solver.common.factory import SolverFactory

import galahad_presolve as gp
import galahad_presolve.linopy as ours
import galahad_presolve.pyomo
from benchmarks.tables import print_table

PLANTS = 10  # each has an entry in the hour's balance


def in_pyomo(demand: np.ndarray) -> Any:
    m, hours, plants = pyo.ConcreteModel(), range(demand.size), range(PLANTS)
    m.p = pyo.Var(hours, plants, bounds=(0, 1))
    m.balance = pyo.Constraint(hours, rule=lambda m, t: sum(m.p[t, k] for k in plants) == demand[t])
    m.cost = pyo.Objective(expr=sum((1 + k) * m.p[t, k] for t, k in m.p))
    m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    return m


def in_linopy(demand: np.ndarray) -> Any:
    m = linopy.Model()
    hours, plants = pd.RangeIndex(demand.size, name="hour"), pd.RangeIndex(PLANTS, name="plant")
    p = m.add_variables(0, 1, coords=[hours, plants], name="p")
    m.add_constraints(p.sum("plant") == xr.DataArray(demand, [hours]), name="balance")
    m.add_objective((p * xr.DataArray(1.0 + plants, [plants])).sum())
    return m


def seconds_outside(owner: Any, name: str, call: Callable[[Any], object], model: Any) -> float:
    """The time of `call(model)`, less that in the function of this name."""
    function, inside = getattr(owner, name), []

    def timed(*arguments: Any, **keywords: Any) -> Any:
        started = process_time()
        result = function(*arguments, **keywords)
        inside.append(process_time() - started)
        return result

    with patch.object(owner, name, timed):
        started = process_time()
        call(model)
        return process_time() - started - sum(inside)


@click.command(help=__doc__)
@click.option("--entries", multiple=True, default=[100_000, 1_000_000])
def main(entries: list[int]) -> None:
    logging.disable(logging.INFO)
    tools = {
        "Pyomo": (
            in_pyomo,
            (gp.Parametric, "solve", galahad_presolve.pyomo.PresolveSolver().solve),
            lambda m: SolverFactory("highs").solve(m),
        ),
        "linopy": (
            in_linopy,
            (ours, "solve_once", ours.solve),
            lambda m: m.solve("highs", io_api="direct", set_names=False, output_flag=False),
        ),
    }

    def row(tool: str, size: int) -> list[object]:
        build, own, theirs = tools[tool]
        demand = np.random.default_rng(0).uniform(1, PLANTS - 1, size // PLANTS)
        seconds = seconds_outside(*own, build(demand))
        other = seconds_outside(highspy.Highs, "run", theirs, build(demand))
        return [tool, f"{size:,}", f"{seconds:.2f}", f"{seconds / other:.2f}"]

    rows = (row(tool, size) for tool in tools for size in entries)
    print_table(["Tool", "Entries", "Our seconds", "Ours / its own"], rows)


if __name__ == "__main__":
    main()
