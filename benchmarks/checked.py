"""Judge `solve` on generated problems: python -m benchmarks.checked awkward --solver piqp

`awkward` takes the five kinds of awkward numbers in turn, `hard` the twelve kinds whose verdict is
hard to get right, and `certified` infeasible and unbounded problems.
"""

from __future__ import annotations

import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import click

from galahad_presolve.solvers import NAMES
from tests.planted.awkward import KINDS
from tests.planted.hard import HARD_KINDS
from tests.planted.judge import Verdict
from tests.planted.trials import certified, checked_solve, hard_solve


def awkward(seed: int, **keywords: object) -> Verdict:
    return checked_solve(list(KINDS)[seed % len(KINDS)], seed // len(KINDS), **keywords)


def hard(seed: int, **keywords: object) -> Verdict:
    return hard_solve(list(HARD_KINDS)[seed % len(HARD_KINDS)], seed // len(HARD_KINDS), **keywords)


# Each trial, and what a second attempt means in it.
TRIALS = {
    "awkward": (awkward, "after a fallback"),
    "hard": (hard, "after a fallback"),
    "certified": (certified, "by the auxiliary LP"),
}


@click.command(help=__doc__, context_settings={"show_default": True})
@click.argument("trial", type=click.Choice(list(TRIALS)))
@click.option("--solver", type=click.Choice(NAMES))
@click.option("--first", default=0, help="The first seed.")
@click.option("--count", default=2000)
@click.option("--time-limit", default=10.0, help="Seconds for one problem.")
@click.option("--jobs", default=1)
def main(
    trial: str, solver: str | None, first: int, count: int, time_limit: float, jobs: int
) -> None:
    judge, second_attempt = TRIALS[trial]
    seeds = range(first, first + count)
    totals: Counter[str] = Counter()
    with ProcessPoolExecutor(jobs) as pool:
        work = pool.map(partial(judge, solver=solver, time_limit=time_limit), seeds, chunksize=50)
        for seed, verdict in zip(seeds, work, strict=True):
            totals["unsolved" if verdict.kind == "unjudged" else verdict.kind] += 1
            totals[second_attempt] += verdict.attempts > 1
            if verdict.kind == "wrong":
                click.echo(f"{seed}: {verdict.why}")
    click.echo(", ".join(f"{number} {kind}" for kind, number in totals.items()))
    sys.exit(totals["wrong"] > 0)


if __name__ == "__main__":
    main()
