"""Time loops with `Parametric` against the same solver, kept on the original problem.

    OMP_NUM_THREADS=1 python -m benchmarks.loops MODERN

Both sides get their changes by the same rule, and take turns. The solver alone is updated through
its own interface and returns x and the duals, unchecked. It runs with each of two settings, and
the quicker counts. The first three solves of each side are left out.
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
from benchmarks.changes import Change, Changes, loops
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


class Side:
    """A solver, and the problem as the changes have made it so far.

    Cuts and columns are aimed at the side's own answer, as a user's would be. One that was aimed
    at another vertex of a degenerate LP could be far easier or far harder.
    """

    def __init__(self, first: gp.Problem, change: Change) -> None:
        self.first = self.problem = first
        self.change, self.rng, self.x = change, np.random.default_rng(1), np.zeros(0)
        self.times: list[float] = []

    def step(self, solve: Callable[[gp.Problem, Changes], np.ndarray | None]) -> np.ndarray | None:
        number, last = len(self.times), self.problem
        changes = self.change(self.first, last, self.x, self.rng, number) if number else {}
        self.problem = replace(last, **changes, row_names=None, column_names=None)
        # The same objects, or the solver would be given them anew.
        vars(self.problem).update({name: vars(last)[name] for name in "AH" if name not in changes})
        started = time.process_time()
        x = solve(self.problem, changes)
        self.times.append(time.process_time() - started)
        self.x = np.pad(self.x, (0, self.problem.n - self.x.size)) if x is None else x
        return x

    @property
    def mean(self) -> float:
        return statistics.fmean(self.times[LEFT_OUT:])


def run(first: gp.Problem, change: Change, steps: int) -> Loop:
    model, ours, disagreements = gp.Parametric(first), Side(first, change), 0
    others = [(Side(first, change), alone) for alone in peers(first)]
    answers = []

    def solve(_: gp.Problem, changes: Changes) -> np.ndarray | None:
        result = model.solve(**changes)
        return result.x if result.status == "optimal" else None

    for _ in range(steps):
        for side, alone in others:
            side.step(lambda problem, _, alone=alone: alone(problem))
        x = ours.step(solve)
        answers.append((ours.problem, x))
    referee = peers(first)[0]
    for problem, x in answers:
        if (theirs := referee(problem)) is None or x is None:
            disagreements += (theirs is None) != (x is None)
        else:
            objective = problem.objective(theirs)
            disagreements += abs(objective - problem.objective(x)) > 1e-5 * (1 + abs(objective))
    return Loop(min(side.mean for side, _ in others), ours.mean, model.presolves, disagreements)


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
