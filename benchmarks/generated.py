"""Judge presolve on generated problems: python -m benchmarks.generated default --count 200000"""

from __future__ import annotations

import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import click

from tests.planted.trials import AWKWARD_TRIALS, TRIALS

EVERY_TRIAL = TRIALS | AWKWARD_TRIALS


@click.command()
@click.argument("trial", type=click.Choice(list(EVERY_TRIAL)))
@click.option("--first", default=0, help="The first seed.")
@click.option("--count", default=2000)
@click.option("--engine", default="corrected")
@click.option("--jobs", default=1)
def main(trial: str, first: int, count: int, engine: str, jobs: int) -> None:
    """Print each seed that is wrong, and the totals. Exit with 1 if any is wrong."""
    seeds = range(first, first + count)
    totals: Counter[str] = Counter()
    with ProcessPoolExecutor(jobs) as pool:
        verdicts = pool.map(partial(EVERY_TRIAL[trial], engine=engine), seeds, chunksize=50)
        for seed, verdict in zip(seeds, verdicts, strict=True):
            totals[verdict.kind] += 1
            totals["right only with a tighter or another solver"] += verdict.attempts > 1
            if verdict.kind == "wrong":
                click.echo(f"{seed}: {verdict.kind}: {verdict.why}")
    click.echo(", ".join(f"{number} {kind}" for kind, number in totals.items()))
    sys.exit(totals["wrong"] > 0)


if __name__ == "__main__":
    main()
