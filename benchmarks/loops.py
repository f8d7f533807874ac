"""Time loops with `Parametric` against the same solver, kept on the original problem.

    OMP_NUM_THREADS=1 python -m benchmarks.loops MODERN

Both sides get the same changes, and take turns. The solver alone is updated through its own
interface and returns x and the duals, unchecked. It runs with each of two settings, and the quicker
counts. The first three solves of each side are left out.
"""

from __future__ import annotations

import statistics
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import click
import numpy as np

import galahad_presolve as gp
from benchmarks.changes import Change, loops
from benchmarks.methods import print_summary
from benchmarks.tables import print_table
from galahad_presolve.solvers import SolverRequest, highs
from galahad_presolve.solvers.adapter import find, keeping

LEFT_OUT = 3
SHORT = 2e-3  # seconds for a step of the solver alone
LARGEST_DENSE = 1000  # rows and columns
Alone = Callable[[gp.Problem], np.ndarray | None]  # gives x, if it is optimal


def kept_piqp(first: gp.Problem, backend: str) -> Alone:
    adapter, request = keeping(find("piqp", first)), SolverRequest(options={"kkt_solver": backend})

    def step(problem: gp.Problem) -> np.ndarray | None:
        answer: Any = adapter(problem, request)
        return answer.x if answer.status == "optimal" else None

    return step


def kept_highs(first: gp.Problem, options: dict[str, int]) -> Alone:
    solver, seen = highs.load(first, {}), [first]

    def step(problem: gp.Problem) -> np.ndarray | None:
        last = seen.pop()
        highs.add_lines(solver, last, problem)
        highs.change_vectors(solver, last, problem)
        seen.append(problem)
        solver.run()
        for name, value in options.items():  # for the steps after the first
            solver.setOptionValue(name, value)
        point = solver.getSolution()
        x, *_ = map(np.array, (point.col_value, point.row_dual, point.col_dual))
        return x if solver.getModelStatus().name == "kOptimal" else None

    return step


def peers(first: gp.Problem) -> list[Alone]:
    if first.H.nnz:
        is_small = first.m + first.n <= LARGEST_DENSE
        return [kept_piqp(first, kind) for kind in ["sparse_ldlt"] + ["dense_cholesky"] * is_small]
    return [kept_highs(first, options) for options in ({}, highs.FROM_A_BASIS)]


class Loop(NamedTuple):
    alone: float
    ours: float
    presolves: int
    disagreements: int


def run(first: gp.Problem, change: Change, steps: int) -> Loop:
    rng, disagreements, problem, x = np.random.default_rng(1), 0, first, np.zeros(0)
    model, alone = gp.Parametric(first), peers(first)
    times = np.zeros((len(alone) + 1, steps))
    for step in range(steps):
        changes = change(first, problem, x, rng, step) if step else {}
        unchanged = {name: getattr(problem, name) for name in "AH" if name not in changes}
        problem = replace(problem, **changes, row_names=None, column_names=None)
        vars(problem).update(unchanged)  # the same objects, or the solver would be given them anew
        points = []
        for side, solve_alone in enumerate(alone):
            started = time.process_time()
            points.append(solve_alone(problem))
            times[side, step] = time.process_time() - started
        started = time.process_time()
        result = model.solve(**changes)
        times[-1, step] = time.process_time() - started
        if points[0] is None or result.status != "optimal":
            disagreements += (points[0] is None) != (result.status != "optimal")
            continue
        objective = problem.objective(points[0])
        disagreements += abs(objective - result.objective) > 1e-5 * (1 + abs(objective))
        # The sides may end at different vertices, and a cut must not be aimed at one side's alone.
        x = (np.mean([point for point in points if point is not None], axis=0) + result.x) / 2
    means = [statistics.fmean(side) for side in times[:, LEFT_OUT:]]
    return Loop(min(means[:-1]), means[-1], model.presolves, disagreements)


@click.command(help=__doc__)
@click.argument("modern", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--steps", default=30 + LEFT_OUT)
@click.option("--only", default="", help="Only the loops whose name or group contains this.")
def main(modern: Path, steps: int, only: str) -> None:
    ratios: dict[str, dict[str, float]] = defaultdict(dict)

    def rows() -> Iterator[list[object]]:
        for group, model, make, change in loops(modern):
            if only not in (name := f"{model}, {change.__name__.replace('_', ' ')}") + group:
                continue
            loop = run(make().as_minimization(), change, steps)
            is_short = group == "New costs or bounds" and loop.alone < SHORT
            ratios[group + ", under 2 ms" * is_short][name] = ratio = loop.alone / loop.ours
            times = f"{loop.alone * 1e3:.2f}", f"{loop.ours * 1e3:.2f}", f"{ratio:.2f}"
            yield [name, *times, loop.presolves, loop.disagreements]

    print_table(
        ["Loop", "Alone, ms", "Parametric, ms", "Speed-up", "Presolves", "Disagreements"], rows()
    )
    print_summary(ratios)


if __name__ == "__main__":
    main()
