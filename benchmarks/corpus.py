"""Judge both engines on a corpus: python -m benchmarks.corpus FOLDER

The folder holds expected.csv, whose columns `file` and `objective` give each model and its optimum.
The models of its subfolder `infeasible` have none. There is no fallback.
"""

from __future__ import annotations

import csv
import statistics
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import click
import numpy as np

import galahad_presolve as gp
from benchmarks.timing import highs_presolve, median_seconds, our_presolve
from tests.planted.judge import Verdict, judge, shuffled, solvers_for
from tests.planted.trials import SINGLE_TOLERANCE


@dataclass(frozen=True)
class Row:
    name: str
    verdict: Verdict
    share_left: float | None = None
    time_ratio: float | None = None


@dataclass(frozen=True)
class Settings:
    folder: Path
    engine: str
    shuffle: int | None
    single: bool
    time_limit: float


def measure(settings: Settings, expected: dict[str, str]) -> Row:
    name = expected["file"]
    problem = gp.read(settings.folder / name, relax_integers=True)
    if settings.shuffle is not None:
        problem = shuffled(problem, settings.shuffle)
    variant = {"engine": settings.engine, "dtype": np.float32 if settings.single else np.float64}
    if name.startswith("infeasible/"):
        return Row(name, _judge_infeasible(problem, variant))
    verdict = judge(
        problem,
        float(expected["objective"]) if expected["objective"] else None,
        solvers_for(problem),
        tolerance=SINGLE_TOLERANCE if settings.single else 1e-6,
        time_limit=settings.time_limit,
        **variant,
    )
    try:
        left = gp.presolve(problem, **variant).reduced.A.nnz / max(problem.A.nnz, 1)
    except gp.PresolveError:
        return Row(name, verdict)
    if problem.H.nnz:  # HiGHS does not presolve a QP
        return Row(name, verdict, left)
    ours, theirs = median_seconds(
        our_presolve(problem, **variant), highs_presolve(problem), rounds=3
    )
    return Row(name, verdict, left, ours / theirs)


def _judge_infeasible(problem: gp.Problem, variant: dict[str, object]) -> Verdict:
    try:
        gp.presolve(problem, **variant)
    except gp.PrimalInfeasible:
        return Verdict("right", "found by presolve")
    except gp.DualInfeasible:
        pass  # a problem can be both
    status = gp.solve(problem, **variant).status
    return Verdict("wrong" if status == "optimal" else "right", f"solve says {status}")


def summarise(title: str, rows: list[Row]) -> None:
    parts = [f"{sum(row.verdict.kind == 'right' for row in rows)} of {len(rows)} right"]
    if found := sum(row.verdict.why == "found by presolve" for row in rows):
        parts.append(f"{found} found by presolve")
    if shares := [row.share_left for row in rows if row.share_left is not None]:
        parts.append(f"mean share of entries left {statistics.fmean(shares):.3f}")
    if ratios := [row.time_ratio for row in rows if row.time_ratio is not None]:
        parts.append(f"time over HiGHS's presolve {statistics.geometric_mean(ratios):.2f}")
    click.echo(f"{title}: {', '.join(parts)}")
    for row in rows:
        if row.verdict.kind != "right":
            click.echo(f"    {row.name}: {row.verdict.kind}: {row.verdict.why}")
        elif row.verdict.attempts > 1:
            click.echo(f"    {row.name}: right at solve number {row.verdict.attempts}")


@click.command()
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--engine", "engines", multiple=True, default=["upstream", "corrected"])
@click.option("--only", default="", help="Only the files whose name contains this.")
@click.option("--shuffle", type=int, help="Shuffle rows and columns, and turn signs, by this seed.")
@click.option("--single", is_flag=True, help="Presolve in single precision.")
@click.option("--time-limit", default=120.0, help="Seconds for each solve.")
@click.option("--largest", default=10**9, help="Only the models with at most this many entries.")
@click.option("--jobs", default=1)
def main(folder: Path, engines: list[str], only: str, largest: int, jobs: int, **rest) -> None:
    """Print how many problems are right, why the others are not, the reduction and the time."""
    with (folder / "expected.csv").open(newline="") as stream:
        models = [
            model
            for model in csv.DictReader(stream)
            if only in model["file"]
            and int(model.get("nnz_A", 0)) + int(model.get("nnz_H_lower", 0)) <= largest
        ]
    for engine in engines:
        sets: dict[str, list[Row]] = defaultdict(list)
        with ProcessPoolExecutor(jobs) as pool:
            for row in pool.map(partial(measure, Settings(folder, engine, **rest)), models):
                sets[Path(row.name).parent.name or folder.name].append(row)
        for name, rows in sets.items():
            summarise(f"{engine}, {name}", rows)


if __name__ == "__main__":
    main()
