"""Write production_plan.mps: a year's plan for a bicycle maker with two plants, at least cost.

The figures are made up. The model is written as planners write them, one rule to a row, with
subtotals for the reports and a row for every limit, whether it can bind or not. That is easy to
maintain, and leaves presolve much to remove.

    python examples/production_plan.py [FILE]
"""

from __future__ import annotations

import math
import sys
from dataclasses import dataclass
from pathlib import Path

import scipy.sparse as sp

import galahad_presolve as gp


@dataclass(frozen=True)
class Product:
    demand: int  # bicycles in an average month
    hours: float  # to assemble one
    aluminium: float  # kg in one
    parts: float  # the cost of its bought-in parts
    price: float  # lost when an order is not met
    pallets: float  # the warehouse space of one
    launch: int = 0  # the first month in which it can be built


@dataclass(frozen=True)
class Plant:
    hours: int  # regular hours in a month
    wage: float
    freight: float  # for one bicycle, to the warehouse
    products: tuple[str, ...]  # those that it has the tooling for
    shutdown: str


PRODUCTS = {
    "city": Product(1400, 2.0, 4.5, 140, 420, 0.125),
    "road": Product(600, 3.5, 3.0, 380, 1100, 0.125),
    "trail": Product(800, 3.0, 5.0, 310, 850, 0.125),
    "kids": Product(900, 1.25, 2.5, 60, 190, 0.0625),
    "cargo": Product(150, 6.0, 12.0, 700, 2100, 0.5, launch=4),
}
PLANTS = {
    "north": Plant(6000, 31, 6, ("city", "road", "trail", "cargo"), shutdown="jul"),
    "south": Plant(4200, 24, 14, ("city", "trail", "kids"), shutdown="aug"),
}
SEASON = {
    **{"jan": 0.6, "feb": 0.7, "mar": 1.0, "apr": 1.3, "may": 1.5, "jun": 1.4},
    **{"jul": 1.2, "aug": 1.1, "sep": 0.9, "oct": 0.7, "nov": 0.7, "dec": 0.9},
}
FROZEN_MONTHS = 2  # their work orders are already released
WAREHOUSE_PALLETS = 600
ALUMINIUM_PRICE, ALUMINIUM_KG = 3.2, 24_000  # for a kg; the supplier's most in a month


class Model:
    """Collects named columns and rows."""

    def __init__(self) -> None:
        self.costs: dict[str, float] = {}
        self.rows: dict[str, tuple[dict[str, float], float, float]] = {}

    def column(self, name: str, cost: float = 0.0) -> str:
        self.costs[name] = cost
        return name

    def row(
        self, name: str, terms: dict[str, float], least: float = -math.inf, most: float = math.inf
    ) -> None:
        self.rows[name] = (terms, least, most)

    def subtotal(self, name: str, terms: dict[str, float], cost: float = 0.0) -> str:
        self.row(f"sum_{name}", {**terms, self.column(name, cost): -1}, 0, 0)
        return name

    def problem(self) -> gp.Problem:
        index = {name: position for position, name in enumerate(self.costs)}
        A = sp.lil_array((len(self.rows), len(index)))
        for position, (terms, _, _) in enumerate(self.rows.values()):
            for name, value in terms.items():
                A[position, index[name]] = value
        return gp.Problem(
            g=list(self.costs.values()),
            A=A,
            c_l=[least for _, least, _ in self.rows.values()],
            c_u=[most for _, _, most in self.rows.values()],
            x_l=0,
            name="production_plan",
            row_names=list(self.rows),
            column_names=list(index),
        )


def add_plant(model: Model, site: str, number: int, month: str) -> None:
    """What one plant builds in one month, and the labour for it."""
    plant, hours, freight = PLANTS[site], {}, {}
    for name, product in PRODUCTS.items():
        key = f"{name}_{site}_{month}"
        make = model.column(f"make_{key}", product.parts)
        hours[make], freight[make] = product.hours, plant.freight
        tooled = name in plant.products and number >= product.launch
        model.row(f"tooling_{key}", {make: 1}, most=1.5 * product.demand if tooled else 0)
        if tooled and number < FROZEN_MONTHS:
            builders = sum(name in other.products for other in PLANTS.values())
            released = 0.9 * product.demand / builders
            model.row(f"released_{key}", {make: 1}, released, released)

    key = f"{site}_{month}"
    regular = 0 if month == plant.shutdown else plant.hours
    overtime = model.column(f"overtime_{key}", 0.5 * plant.wage)
    model.row(f"labour_{key}", {**hours, overtime: -1}, most=regular)
    model.row(f"overtime_cap_{key}", {overtime: 1}, most=0.15 * regular)
    model.row(f"paint_shop_{key}", dict.fromkeys(hours, 0.25), most=1400)
    model.subtotal(f"hours_{key}", hours, plant.wage)
    model.subtotal(f"freight_{key}", freight, 1)


def add_warehouse(model: Model, number: int, month: str, previous: str | None) -> None:
    """One month's sales, stock and purchases."""
    space: dict[str, float] = {}
    aluminium: dict[str, float] = {}
    for name, product in PRODUCTS.items():
        key = f"{name}_{month}"
        made = {f"make_{name}_{site}_{month}": 1.0 for site in PLANTS}
        demand = round(product.demand * SEASON[month]) if number >= product.launch else 0
        sell, stock = model.column(f"sell_{key}"), model.column(f"stock_{key}", product.parts / 50)
        lost = model.column(f"lost_{key}", product.price)
        carried = {f"stock_{name}_{previous}": 1.0} if previous else {}
        opening = 0 if previous or product.launch else product.demand // 4
        model.row(f"balance_{key}", {**carried, **made, sell: -1, stock: -1}, -opening, -opening)
        model.row(f"demand_{key}", {sell: 1, lost: 1}, demand, demand)
        model.row(f"contracts_{key}", {sell: 1}, least=demand // 2)
        model.row(f"safety_{key}", {stock: 1}, least=demand // 10)
        space[stock] = product.pallets
        aluminium |= dict.fromkeys(made, product.aluminium)
    model.row(f"warehouse_{month}", space, most=WAREHOUSE_PALLETS)
    bought = model.subtotal(f"aluminium_{month}", aluminium, ALUMINIUM_PRICE)
    model.row(f"supplier_{month}", {bought: 1}, most=ALUMINIUM_KG)


def production_plan() -> gp.Problem:
    model, previous = Model(), None
    for number, month in enumerate(SEASON):
        for site in PLANTS:
            add_plant(model, site, number, month)
        add_warehouse(model, number, month, previous)
        previous = month
    return model.problem()


if __name__ == "__main__":
    path = sys.argv[1] if len(sys.argv) > 1 else Path(__file__).with_suffix(".mps")
    gp.write(production_plan(), path)
