"""Restore bases, and count HiGHS's iterations from them: python -m benchmarks.bases FOLDER...

It takes the LPs in these folders, and generated ones, most of which are degenerate.
"""

from __future__ import annotations

from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor
from itertools import count, islice
from pathlib import Path

import click

import galahad_presolve as gp
from tests.planted import planted_problem
from tests.planted.bases import BasisVerdict, judge_basis


def of_file(path: Path) -> BasisVerdict:
    return judge_basis(gp.read(path, relax_integers=True))


def of_seed(seed: int) -> BasisVerdict:
    return judge_basis(planted_problem(seed).problem)


def summarise(title: str, names: Iterable[object], verdicts: list[BasisVerdict]) -> None:
    judged = [verdict for verdict in verdicts if verdict.kind != "unjudged"]
    accepted = [verdict for verdict in judged if verdict.kind == "right"]
    optimal = sum(verdict.iterations == 0 for verdict in accepted)
    click.echo(f"{title}: {len(judged)} solved, {len(accepted)} accepted, {optimal} optimal")
    for name, verdict in zip(names, verdicts, strict=True):
        if verdict.kind == "wrong" or verdict.iterations:
            click.echo(f"    {name}: {verdict.why or f'{verdict.iterations} iterations'}")


@click.command(help=__doc__)
@click.argument("folders", nargs=-1, type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--generated", default=2000)
@click.option("--jobs", default=1)
def main(folders: list[Path], generated: int, jobs: int) -> None:
    linear = (seed for seed in count() if not planted_problem(seed).H.any())
    seeds = list(islice(linear, generated))
    with ProcessPoolExecutor(jobs) as pool:
        for folder in folders:
            paths = sorted(folder.glob("*.mps*"))
            summarise(folder.name, (path.name for path in paths), list(pool.map(of_file, paths)))
        summarise("generated", seeds, list(pool.map(of_seed, seeds, chunksize=50)))


if __name__ == "__main__":
    main()
