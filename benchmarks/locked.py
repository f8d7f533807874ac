"""Fix part of each model's answer, and solve it again: python -m benchmarks.locked MODERN

A random tenth, half and all of the variables are fixed, at the answers of the default solver and of
Clarabel. The default `solve` must then reach the same objective, to within 1e-6.
"""

from __future__ import annotations

import sys
from collections import Counter
from pathlib import Path

import click
import numpy as np

import galahad_presolve as gp
from benchmarks.solvers import model_files
from tests.planted.hard import locked


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--time-limit", default=60.0, help="Seconds for one solve.")
def main(folder: Path, time_limit: float) -> None:
    totals: Counter[str] = Counter()
    for path in model_files([folder]):
        problem = gp.read(path, relax_integers=True)
        for solver in (None, "clarabel"):
            first = gp.solve(problem, solver, time_limit=time_limit)
            if first.status != "optimal":
                click.echo(f"{path.name}, {solver}: nothing to fix, since it is {first.status}")
                continue
            for seed, share in enumerate((0.1, 0.5, 1)):
                chosen = np.random.default_rng(seed).random(problem.n) < share
                again = gp.solve(locked(problem, first.x, chosen), time_limit=time_limit)
                allowed = 1e-6 * (1 + abs(first.objective))
                is_same = (
                    again.status == "optimal" and abs(again.objective - first.objective) <= allowed
                )
                totals["the same" if is_same else "not the same"] += 1
                if not is_same or again.tolerance > first.tolerance:
                    click.echo(f"{path.name}, {solver}, {share}: {again}, {again.message}")
    click.echo(", ".join(f"{count} {kind}" for kind, count in totals.items()))
    sys.exit(totals["not the same"] > 0)


if __name__ == "__main__":
    main()
