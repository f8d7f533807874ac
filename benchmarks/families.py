"""What presolve buys on each family of today's models, as Markdown tables.

    OMP_NUM_THREADS=1 python -m benchmarks.families FOLDER

FOLDER holds modern/, corpus/ and wider/. The method is that of `benchmarks.solvers`.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

import click

import galahad_presolve as gp
from benchmarks.cvxpy_models import LEAST_SQUARES
from benchmarks.solvers import ALONE, DEFAULT, Plan, median_run, model_files, solve_once
from benchmarks.tables import print_table
from galahad_presolve._solving.forms.dual import dual_if_tall

SHORTEST = 0.02  # seconds for HiGHS alone
LARGEST_FOLDED = 500_000  # entries


class Case(NamedTuple):
    name: str
    problem: gp.Problem
    solver: str
    groups: list[str]


def modern(folder: Path, solver: str) -> Iterator[Case]:
    for path in model_files([folder / "modern"]):
        name, problem = path.name.split(".")[0], gp.read(path, relax_integers=True)
        if solver == "highs" and problem.H.nnz:
            continue
        try:
            is_tall = solver == "highs" and dual_if_tall(gp.presolve(problem).reduced)
        except gp.PrimalInfeasible:
            continue
        yield Case(name, problem, solver, ["all", name.split("_")[0]] + ["tall"] * bool(is_tall))


def least_squares(folder: Path) -> Iterator[Case]:
    return (Case(name, make(), "piqp", ["least squares"]) for name, make in LEAST_SQUARES.items())


def folded(folder: Path) -> Iterator[Case]:
    """The classic problems that folding brings to under half of what the other reductions leave."""
    for path in model_files([folder / "corpus", folder / "wider"]):
        problem = gp.read(path, relax_integers=True)
        if problem.A.nnz <= LARGEST_FOLDED:
            left = [gp.presolve(problem, gp.Control(symmetry_freq=k)).reduced for k in (0, 1)]
            if 2 * (left[1].n + left[1].m) < left[0].n + left[0].m:
                yield Case(path.name.split(".")[0], problem, "piqp", ["folded"])


PARTS = {
    "highs": partial(modern, solver="highs"),
    "piqp": partial(modern, solver="piqp"),
    "least-squares": least_squares,
    "folded": folded,
}


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("parts", nargs=-1, type=click.Choice(list(PARTS)))
@click.option("--time-limit", default=60.0, help="Seconds for one solve.")
def main(folder: Path, parts: tuple[str, ...], time_limit: float) -> None:
    plan = Plan((), (), 1e-6, time_limit, 0, "all")
    ratios: dict[tuple[str, str], list[tuple[float, str]]] = defaultdict(list)

    def rows() -> Iterator[list[str]]:
        for name, problem, solver, groups in (c for p in parts or PARTS for c in PARTS[p](folder)):
            (status, alone), (our_status, ours) = (
                median_run(partial(solve_once, problem, solver, setting, plan), time_limit)
                for setting in (ALONE, DEFAULT)
            )
            both = status == our_status == "optimal"
            for group in groups if both and (solver != "highs" or alone > SHORTEST) else ():
                ratios[solver, group].append((alone / ours, name))
            yield [name, solver, _shown(status, alone), _shown(our_status, ours)]

    print_table(["Model", "Solver", "Alone", "With solve"], rows())
    print_table(
        ["Solver", "Family", "Models", "Speed-up", "Least"],
        (
            [
                *key,
                len(own),
                f"{geometric_mean(r for r, _ in own):.2f}",
                "{:.2f} ({})".format(*min(own)),
            ]
            for key, own in sorted(ratios.items())
        ),
    )


def _shown(status: str, seconds: float) -> str:
    return f"{seconds * 1e3:.1f} ms" if status == "optimal" else status


if __name__ == "__main__":
    main()
