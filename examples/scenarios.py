"""What does the production plan cost as demand grows, and when can it no longer be met?

python examples/scenarios.py
"""

from __future__ import annotations

from pathlib import Path

import numpy as np

import galahad_presolve as gp


def main() -> None:
    plan = gp.read(Path(__file__).with_name("production_plan.mps"))
    follows_demand = np.char.startswith(np.array(plan.row_names), "demand_")
    follows_demand |= np.char.startswith(np.array(plan.row_names), "contracts_")
    with gp.Parametric(plan) as model:
        for growth in np.linspace(0.8, 1.6, 9):
            factors = np.where(follows_demand, growth, 1)
            result = model.solve(c_l=plan.c_l * factors, c_u=plan.c_u * factors)
            outcome = f"{result.objective:,.0f}" if result.status == "optimal" else result.message
            print(f"demand x {growth:.1f}  {result.status:10}  {outcome}")
        print(f"Presolve ran {model.presolves} times for {model.solves} solves.")


if __name__ == "__main__":
    main()
