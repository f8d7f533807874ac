"""Time presolve + solve + restore against the solver alone, and print Markdown tables.

    python -m benchmarks.solvers CORPUS --jobs 2

A problem is solved if its residuals on the original problem are within the tolerance, inside the
time limit and without a fallback. One that is not solved counts as taking the whole limit.
"""

from __future__ import annotations

import csv
import math
import multiprocessing
import os
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import astuple, dataclass, fields
from functools import partial
from pathlib import Path

import click

import galahad_presolve as gp
from benchmarks.shapes import entries_of
from benchmarks.tables import print_table
from galahad_presolve.solvers import NAMES, run
from galahad_presolve.solvers.adapter import find

ALONE = "alone"
SHIFT = 0.01  # seconds, so that the smallest problems do not decide the mean
WELL_REDUCED = 0.8  # the share of entries left
REPEATS, REPEAT_BELOW = 3, 0.1  # short solves are repeated, and the median is kept


@dataclass(frozen=True)
class Plan:
    solvers: Sequence[str]
    settings: Sequence[str]
    tolerance: float
    time_limit: float
    max_size: int


@dataclass(frozen=True)
class Timing:
    problem: str
    solver: str
    setting: str
    share_left: float
    status: str
    seconds: float

    @property
    def solved(self) -> bool:
        return self.status == "optimal"


def solve_once(problem: gp.Problem, solver: str, setting: str, plan: Plan) -> tuple[float, str]:
    try:
        if setting == ALONE:
            start = time.perf_counter()
            outcome = run(problem, solver, tolerance=plan.tolerance, time_limit=plan.time_limit)
            return time.perf_counter() - start, outcome.status
        result = gp.solve(
            problem,
            solver,
            control=gp.Control(final_x_bounds=setting),
            tolerance=plan.tolerance,
            time_limit=plan.time_limit,
            fallback=False,
        )
    except gp.SolverError:
        return plan.time_limit, "refused"
    return result.times.presolve + result.times.solve + result.times.restore, result.status


def median_run(once: Callable[[], tuple[float, str]], limit: float) -> tuple[str, float]:
    runs = [once()]
    if runs[0][0] < REPEAT_BELOW:
        runs += [once() for _ in range(REPEATS - 1)]
    seconds, status = sorted(runs)[len(runs) // 2]
    if seconds > limit:
        status = "time_limit"
    return status, seconds if status == "optimal" else limit


def measure(plan: Plan, path: Path) -> list[Timing]:
    problem = gp.read(path)
    if problem.m + problem.n + entries_of(problem) > plan.max_size:
        return []
    try:
        with gp.presolve(problem) as presolved:
            share_left = entries_of(presolved.reduced) / max(entries_of(problem), 1)
    except gp.PresolveError:
        share_left = 1.0
    timings = []
    for solver in plan.solvers:
        find(solver, problem)  # imports it, off the clock
        for setting in (ALONE, *plan.settings):
            once = partial(solve_once, problem, solver, setting, plan)
            status, seconds = median_run(once, plan.time_limit)
            name = path.name.split(".")[0]
            timings.append(Timing(name, solver, setting, share_left, status, seconds))
    return timings


def shifted_mean(timings: Sequence[Timing]) -> float:
    logs = [math.log(timing.seconds + SHIFT) for timing in timings]
    return math.exp(sum(logs) / len(logs)) - SHIFT


def speed_up(pairs: Sequence[tuple[Timing, Timing]]) -> str:
    if not pairs:
        return "none"
    alone, presolved = zip(*pairs, strict=True)
    return f"{shifted_mean(alone) / shifted_mean(presolved):.2f} ({len(pairs)})"


def listed(names: Iterable[str]) -> str:
    return ", ".join(names) or "none"


def print_results(plan: Plan, timings: Sequence[Timing]) -> None:
    totals: list[Sequence[object]] = []
    cases = []
    for solver in plan.solvers:
        alone = [t for t in timings if (t.solver, t.setting) == (solver, ALONE)]
        for setting in (ALONE, *plan.settings):
            these = [t for t in timings if (t.solver, t.setting) == (solver, setting)]
            row = [
                solver,
                setting,
                sum(t.solved for t in these),
                f"{shifted_mean(these) * 1e3:.1f}",
            ]
            if setting == ALONE:
                totals.append([*row, "", "", ""])
                continue
            pairs = list(zip(alone, these, strict=True))
            reduced = [(a, t) for a, t in pairs if t.share_left <= WELL_REDUCED]
            both = [(a, t) for a, t in reduced if a.solved and t.solved]
            totals.append([*row, speed_up(pairs), speed_up(reduced), speed_up(both)])
            slowest = sorted(
                ((t.seconds + SHIFT) / (a.seconds + SHIFT), t.problem)
                for a, t in pairs
                if a.solved and t.solved
            )[:-6:-1]
            cases.append(
                [
                    *(solver, setting),
                    listed(t.problem for a, t in pairs if t.solved and not a.solved),
                    listed(t.problem for a, t in pairs if a.solved and not t.solved),
                    listed(f"{name} {ratio:.1f}" for ratio, name in slowest if ratio > 1.05),
                ]
            )
    print_table(
        [
            *("Solver", "Final bounds", "Solved", "Mean time, ms", "Speed-up (problems)"),
            *("Where a fifth of the entries go", "Of those, solved both ways"),
        ],
        totals,
    )
    print_table(
        [
            "Solver",
            "Final bounds",
            "Solved only with presolve",
            "Only without",
            "Most slowed, times",
        ],
        cases,
    )


def model_files(inputs: Iterable[Path]) -> list[Path]:
    files: list[Path] = []
    for path in inputs:
        found = [*path.rglob("*.mps*"), *path.rglob("*.qps*")]
        files += [path] if path.is_file() else [f for f in found if f.parent.name != "infeasible"]
    return sorted(files)


@click.command(help=__doc__, context_settings={"show_default": True})
@click.argument("inputs", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
@click.option("--solvers", default="piqp,clarabel,osqp", help=f"Any of {','.join(NAMES)}.")
@click.option(
    "--settings",
    default="tightest,non_degenerate,loosest",
    help="Values of final_x_bounds to compare.",
)
@click.option("--tolerance", default=1e-6)
@click.option("--time-limit", default=1.0, help="Seconds for one solve.")
@click.option("--max-size", default=50_000, help="Skip more rows + columns + entries than this.")
@click.option("--jobs", default=1, type=click.IntRange(1))
@click.option("--csv", "csv_path", type=click.Path(path_type=Path), help="Keep every timing here.")
def main(
    inputs: Sequence[Path],
    solvers: str,
    settings: str,
    tolerance: float,
    time_limit: float,
    max_size: int,
    jobs: int,
    csv_path: Path | None,
) -> None:
    plan = Plan(solvers.split(","), settings.split(","), tolerance, time_limit, max_size)
    try:
        for solver in plan.solvers:
            find(solver, gp.Problem([]))
        for setting in plan.settings:
            gp.Control(final_x_bounds=setting)
    except gp.PresolveError as error:
        raise click.UsageError(str(error)) from error

    for library in ("OMP", "OPENBLAS", "RAYON"):  # the workers inherit one thread each
        os.environ[f"{library}_NUM_THREADS"] = "1"
    files = model_files(inputs)
    with ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn")) as pool:
        work = pool.map(partial(measure, plan), files)
        with click.progressbar(work, len(files), file=sys.stderr) as progress:
            measured = [timings for timings in progress if timings]
    if not measured:
        raise click.UsageError("no model is within --max-size")
    timings = [timing for timings in measured for timing in timings]
    if csv_path:
        with csv_path.open("w", newline="") as stream:
            header = [field.name for field in fields(Timing)]
            csv.writer(stream).writerows([header, *map(astuple, timings)])
    print(
        f"{len(measured)} of {len(files)} problems have at most {max_size:,} rows, columns and "
        f"entries.\nTolerance {tolerance:g}, limit {time_limit:g} s, geometric means shifted by "
        f"{SHIFT * 1e3:g} ms."
    )
    print_results(plan, timings)


if __name__ == "__main__":
    main()
