"""Time the whole call of `solve` against the solver alone, and print Markdown tables.

    python -m benchmarks.solvers CORPUS WIDER --solvers highs --kind lp

The solver alone is one run on the original, with the accuracy that `solve` asks for and no check on
the clock. A problem is solved if the answer passes the check inside the time limit. Times are of
the CPU. Speed-ups are geometric means over the problems that both solve.
"""

from __future__ import annotations

import csv
import math
import multiprocessing
import os
import statistics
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
from galahad_presolve.solvers import NAMES, SolverRequest
from galahad_presolve.solvers.adapter import find

ALONE, DEFAULT = "alone", "default"
MIDDLE = (0.01, 2.0)  # seconds for the solver alone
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
    kind: str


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
    limits = {"tolerance": plan.tolerance, "time_limit": plan.time_limit}
    control = None if setting in (ALONE, DEFAULT) else gp.Control(final_x_bounds=setting)
    adapter, minimization = find(solver, problem), problem.as_minimization()
    start = time.process_time()
    try:
        if setting != ALONE:
            status = gp.solve(problem, solver, control=control, **limits).status
            return time.process_time() - start, status
        answer = adapter(minimization, SolverRequest(**limits))
    except gp.SolverError:
        return plan.time_limit, "refused"
    seconds = time.process_time() - start
    if answer.status != "optimal":
        return seconds, answer.status
    point = gp.Solution.evaluate(minimization, answer.x, answer.y, answer.z)
    return seconds, "inaccurate" if point.fault(minimization, plan.tolerance) else "optimal"


def median_run(once: Callable[[], tuple[float, str]], limit: float) -> tuple[str, float]:
    runs = [once()]
    if runs[0][0] < REPEAT_BELOW:
        runs += [once() for _ in range(REPEATS - 1)]
    seconds, status = sorted(runs)[len(runs) // 2]
    if seconds > limit:
        status = "time_limit"
    return status, seconds if status == "optimal" else limit


def measure(plan: Plan, model: Path | str) -> list[Timing]:
    """`model` is a file, or the name of one of the CVXPY models."""
    if isinstance(model, Path):
        name, problem = model.name.split(".")[0], gp.read(model, relax_integers=True)
    else:
        from benchmarks.cvxpy_models import MODELS

        name, problem = model, MODELS[model]()
    kind = "qp" if problem.H.nnz else "lp"
    if problem.m + problem.n + entries_of(problem) > plan.max_size or plan.kind not in (
        kind,
        "all",
    ):
        return []
    try:
        with gp.presolve(problem) as presolved:
            share_left = entries_of(presolved.reduced) / max(entries_of(problem), 1)
    except gp.PresolveError:
        share_left = 1.0
    timings = []
    for solver in plan.solvers:
        for setting in (ALONE, *plan.settings):
            once = partial(solve_once, problem, solver, setting, plan)
            status, seconds = median_run(once, plan.time_limit)
            timings.append(Timing(name, solver, setting, share_left, status, seconds))
    return timings


def shifted_mean(timings: Sequence[Timing]) -> float:
    logs = [math.log(timing.seconds + SHIFT) for timing in timings]
    return math.exp(sum(logs) / len(logs)) - SHIFT


def speed_up(pairs: Sequence[tuple[Timing, Timing]]) -> str:
    if not pairs:
        return "none"
    ratio = statistics.geometric_mean(a.seconds / t.seconds for a, t in pairs)
    return f"{ratio:.2f} ({len(pairs)})"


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
            both = [(a, t) for a, t in pairs if a.solved and t.solved]
            middle = [(a, t) for a, t in both if MIDDLE[0] <= a.seconds <= MIDDLE[1]]
            reduced = [(a, t) for a, t in middle if t.share_left <= WELL_REDUCED]
            totals.append([*row, speed_up(both), speed_up(middle), speed_up(reduced)])
            slowest = sorted((t.seconds / a.seconds, t.problem) for a, t in middle)[:-6:-1]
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
            *("On those of 10 ms to 2 s", "Of those, where a fifth of the entries go"),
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
        found = [*path.rglob("*.mps*"), *path.rglob("*.[qQ][pP][sS]*")]
        files += [path] if path.is_file() else [f for f in found if f.parent.name != "infeasible"]
    return sorted(files)


@click.command(help=__doc__, context_settings={"show_default": True})
@click.argument("inputs", nargs=-1, type=click.Path(exists=True, path_type=Path))
@click.option("--solvers", default="highs,piqp,clarabel,osqp", help=f"Any of {','.join(NAMES)}.")
@click.option(
    "--settings",
    default=DEFAULT,
    help="Values of final_x_bounds to compare, or default for the one that solve chooses.",
)
@click.option("--tolerance", default=1e-6)
@click.option("--time-limit", default=1.0, help="Seconds for one solve.")
@click.option("--max-size", default=50_000, help="Skip more rows + columns + entries than this.")
@click.option("--kind", default="all", type=click.Choice(["all", "lp", "qp"]))
@click.option("--cvxpy", is_flag=True, help="Add the models of benchmarks/cvxpy_models.py.")
@click.option("--jobs", default=1, type=click.IntRange(1))
@click.option("--csv", "csv_path", type=click.Path(path_type=Path), help="Keep every timing here.")
def main(
    inputs: Sequence[Path],
    solvers: str,
    settings: str,
    tolerance: float,
    time_limit: float,
    max_size: int,
    kind: str,
    cvxpy: bool,
    jobs: int,
    csv_path: Path | None,
) -> None:
    plan = Plan(solvers.split(","), settings.split(","), tolerance, time_limit, max_size, kind)
    try:
        for solver in plan.solvers:
            find(solver, gp.Problem([]))
        for setting in set(plan.settings) - {DEFAULT}:
            gp.Control(final_x_bounds=setting)
    except gp.PresolveError as error:
        raise click.UsageError(str(error)) from error

    for library in ("OMP", "OPENBLAS", "RAYON"):  # the workers inherit one thread each
        os.environ[f"{library}_NUM_THREADS"] = "1"
    files: list[Path | str] = [*model_files(inputs)]
    if cvxpy:
        from benchmarks.cvxpy_models import MODELS

        files += MODELS
    with ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn")) as pool:
        work = pool.map(partial(measure, plan), files)
        with click.progressbar(work, len(files), file=sys.stderr) as progress:
            measured = [timings for timings in progress if timings]
    if not measured:
        raise click.UsageError("no model is of that --kind and within --max-size")
    timings = [timing for timings in measured for timing in timings]
    if csv_path:
        with csv_path.open("w", newline="") as stream:
            header = [field.name for field in fields(Timing)]
            csv.writer(stream).writerows([header, *map(astuple, timings)])
    print(
        f"{len(measured)} of {len(files)} problems have at most {max_size:,} rows, columns and "
        f"entries.\nTolerance {tolerance:g}, limit {time_limit:g} s. The mean time is geometric, "
        f"shifted by {SHIFT * 1e3:g} ms, and counts a failure as the whole limit."
    )
    print_results(plan, timings)


if __name__ == "__main__":
    main()
