"""Time loops with `Parametric` against the same solver, kept on the original problem.

    python -m benchmarks.loops MODERN

Both sides get the same changes, and take turns. The solver alone is updated through its own
interface and returns x and the duals, unchecked. The first three solves of each side are left out.
"""

from __future__ import annotations

import statistics
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import click
import numpy as np

import galahad_presolve as gp
from benchmarks import cvxpy_models
from benchmarks.tables import print_table
from galahad_presolve.solvers import SolverRequest, highs
from galahad_presolve.solvers.adapter import find, keeping

LEFT_OUT = 3
Changes = dict[str, np.ndarray]
Change = Callable[[gp.Problem, np.random.Generator, int], Changes]


def new_objective(problem: gp.Problem, rng: np.random.Generator, step: int) -> Changes:
    return {"g": np.eye(1, problem.n, rng.integers(problem.n))[0] * (-1) ** step}


def knock_out(problem: gp.Problem, rng: np.random.Generator, step: int) -> Changes:
    is_out = np.arange(problem.n) == rng.choice(np.flatnonzero(problem.x_l * problem.x_u <= 0))
    return {"x_l": np.where(is_out, 0, problem.x_l), "x_u": np.where(is_out, 0, problem.x_u)}


def costs(problem: gp.Problem, rng: np.random.Generator, step: int) -> Changes:
    return {"g": problem.g * rng.uniform(0.9, 1.1, problem.n)}


def demands(problem: gp.Problem, rng: np.random.Generator, step: int) -> Changes:
    """In predictive control, the right-hand sides of the equalities are the initial state."""
    factors = np.where(problem.c_l == problem.c_u, rng.uniform(0.97, 1.03, problem.m), 1)
    return {"c_l": problem.c_l * factors, "c_u": problem.c_u * factors}


def lasso_path(problem: gp.Problem, rng: np.random.Generator, step: int) -> Changes:
    return {"g": problem.g * 10 * 0.9**step}


def hundred_variables() -> gp.Problem:
    rng = np.random.default_rng(0)
    A = rng.uniform(0, 1, (50, 100)) * (rng.random((50, 100)) < 0.06)
    return gp.Problem(-rng.uniform(1, 2, 100), A, c_u=A.sum(axis=1) / 2, x_l=0, x_u=1)


def loops(modern: Path) -> Iterator[tuple[str, Callable[[], gp.Problem], Change]]:
    for pattern, changes in {
        "cobra_*_fba*": (new_objective, knock_out),
        "pypsa_energy_730*": (costs, demands),
        "pypsa_scigrid_4h*": (costs, demands),
        "pypsa_storage_hvdc*": (costs, demands),
        "oemof_dispatch*": (costs, demands),
        "oemof_storage*": (costs, demands),
    }.items():
        for path in sorted(modern.glob(pattern)):
            for change in changes:
                yield path.name.split(".")[0], partial(gp.read, path), change
    yield "predictive_control", cvxpy_models.MODELS["predictive_control"], demands
    yield "factor_portfolio", cvxpy_models.MODELS["factor_portfolio"], costs
    yield "lasso", cvxpy_models.LEAST_SQUARES["lasso_2000_50"], lasso_path
    yield "hundred_variables", hundred_variables, costs


def kept_alone(first: gp.Problem) -> Callable[[gp.Problem], float | None]:
    """Solves each problem in turn, and gives the objective if it is optimal."""
    if first.H.nnz:
        adapter = keeping(find(None, first))

        def with_adapter(problem: gp.Problem) -> float | None:
            answer = adapter(problem, SolverRequest(tolerance=1e-6))
            x = answer.x if answer.status == "optimal" else None
            return None if x is None else problem.f + x @ (problem.g + problem.H @ x / 2)

        return with_adapter
    solver, last = highs.load(first, {}), [first]

    def with_highs(problem: gp.Problem) -> float | None:
        highs.change_vectors(solver, last.pop(), problem)
        last.append(problem)
        solver.run()
        point = solver.getSolution()
        np.array(point.col_value), np.array(point.row_dual), np.array(point.col_dual)
        return solver.getObjectiveValue() if solver.getModelStatus().name == "kOptimal" else None

    return with_highs


class Loop(NamedTuple):
    alone: list[float]
    ours: list[float]
    presolves: int
    disagreements: int


def run(first: gp.Problem, change: Change, steps: int) -> Loop:
    rng, alone, ours, disagreements = np.random.default_rng(1), [], [], 0
    solve_alone, model = kept_alone(first), gp.Parametric(first)
    for step in range(steps):
        changes = change(first, rng, step) if step else {}
        problem = replace(first, **changes)
        vars(problem).update(A=first.A, H=first.H)  # the same objects, or it is set up anew
        started = time.thread_time()
        objective = solve_alone(problem)
        between = time.thread_time()
        result = model.solve(**changes)
        alone.append(between - started)
        ours.append(time.thread_time() - between)
        if objective is None or result.status != "optimal":
            disagreements += (objective is None) != (result.status != "optimal")
        else:
            disagreements += abs(objective - result.objective) > 1e-5 * (1 + abs(objective))
    return Loop(alone, ours, model.presolves, disagreements)


@click.command(help=__doc__)
@click.argument("modern", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--steps", default=50 + LEFT_OUT)
@click.option("--only", default="", help="Only the loops whose name contains this.")
def main(modern: Path, steps: int, only: str) -> None:
    ratios = []

    def rows() -> Iterator[list[object]]:
        for model, make, change in loops(modern):
            if only not in (name := f"{model}, {change.__name__.replace('_', ' ')}"):
                continue
            loop = run(make().as_minimization(), change, steps)
            alone, ours = (statistics.fmean(side[LEFT_OUT:]) for side in (loop.alone, loop.ours))
            ratios.append(alone / ours)
            yield [
                *(name, f"{alone * 1e3:.2f}", f"{ours * 1e3:.2f}", f"{alone / ours:.2f}"),
                *(f"{loop.alone[0] / loop.ours[0]:.2f}", loop.presolves, loop.disagreements),
            ]

    header = ["Loop", "Alone, ms", "Parametric, ms", "Speed-up", "Of the first solve", "Presolves"]
    print_table([*header, "Disagreements"], rows())
    print(f"\nGeometric mean of the speed-ups: {statistics.geometric_mean(ratios):.2f}")


if __name__ == "__main__":
    main()
