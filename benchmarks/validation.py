"""Compare the upstream engine with the reference program: python -m benchmarks.validation CORPUS"""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from pathlib import Path

import click
import numpy as np

import galahad_presolve as gp
from benchmarks.tables import print_table
from galahad_presolve.validation.checks import validate_in
from galahad_presolve.validation.sandbox import Sandbox
from tests.planted import planted_problem

LARGE = 20_000  # entries, from which PRESOLVE's starting point is restored and nothing is solved


def counts(problems: list[gp.Problem], dtype: str, index_dtype: str) -> list[int]:
    """How many are identical, how many are restored, and how many depend on unset memory."""
    found = np.zeros(3, int)
    with Sandbox() as sandbox:
        for problem in problems:
            seconds = int(problem.A.nnz + problem.H.nnz < LARGE)
            one = validate_in(
                sandbox, problem, dtype=dtype, index_dtype=index_dtype, time_limit=seconds
            )
            found += one.identical, one.upstream.restore_status == 0, bool(one.uninitialized)
    return found.tolist()


@click.command(help=__doc__)
@click.argument("corpus", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--generated", default=250, help="How many generated problems.")
def main(corpus: Path, generated: int) -> None:
    warnings.simplefilter("ignore")
    sets = {
        "public": [gp.read(path) for path in sorted(corpus.glob("*/*"))],
        "generated": [planted_problem(seed).problem for seed in range(generated)],
    }

    def rows() -> Iterator[list[object]]:
        for name, problems in sets.items():
            for dtype in ("float64", "float32"):
                for index in ("int32", "int64"):
                    yield [f"{len(problems)} {name}", dtype, index, *counts(problems, dtype, index)]

    print_table(["Problems", "Reals", "Integers", "Identical", "Restored", "Unset memory"], rows())


if __name__ == "__main__":
    main()
