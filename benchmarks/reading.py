"""Time `gp.read` and `gp.write` against HiGHS on files of growing size.

python -m benchmarks.reading [--entries 100000 1000000 10000000] [--formats mps lp]
"""

from __future__ import annotations

import argparse
import statistics
import tempfile
from collections.abc import Callable
from dataclasses import replace
from itertools import product
from pathlib import Path
from time import process_time
from typing import Any

import highspy
import numpy as np
import scipy.sparse as sp

from galahad_presolve.formats import read, write
from galahad_presolve.problem import Problem


def scattered(entries: int) -> Problem:
    """Ten entries of 17 digits in each column, in rows chosen at random."""
    rng = np.random.default_rng(0)
    m, n = entries // 20, entries // 10
    positions = rng.integers(m, size=10 * n), np.repeat(np.arange(n), 10)
    A = sp.coo_array((rng.normal(size=10 * n), positions), (m, n))
    return Problem(rng.normal(size=n), A, c_u=rng.random(m), x_l=0, x_u=rng.random(n))


def transportation(entries: int) -> Problem:
    """Two entries of 1 in each column: short lines and many names."""
    side = round((entries / 2) ** 0.5)
    ones, identity = np.ones((1, side)), sp.eye_array(side)
    A = sp.vstack([sp.kron(identity, ones), sp.kron(ones, identity)])
    return Problem(np.arange(side**2) % 97 + 1, A, c_l=10, c_u=10, x_l=0)


def banded_qp(entries: int) -> Problem:
    """As many rows as columns, with ranges, bounds and a tridiagonal Hessian."""
    n = entries // 5
    A = sp.diags_array([1.5, -2.0, 0.25], offsets=[0, 1, 2], shape=(n, n))
    H = sp.diags_array([4.0, -1.0], offsets=[0, 1], shape=(n, n))
    return Problem(np.ones(n), A, c_l=-1, c_u=3, x_l=-5, x_u=5, H=H)


def named(problem: Problem) -> Problem:
    """With names, as a model from a file has them."""
    rows, columns = [f"row{i}" for i in range(problem.m)], [f"x{j}" for j in range(problem.n)]
    return replace(problem, row_names=rows, column_names=columns)


def read_with_highs(path: Path) -> highspy.Highs:
    highs = highspy.Highs()
    highs.silent()
    if highs.readModel(str(path)) == highspy.HighsStatus.kError:
        raise RuntimeError(f"HiGHS cannot read {path}")
    return highs


def timed(call: Callable[..., Any], *arguments: object) -> tuple[float, Any]:
    started = process_time()
    result = call(*arguments)
    return process_time() - started, result


def one_round(problem: Problem, path: Path) -> tuple[float, float, float, float]:
    """Our time and HiGHS's for reading one file, and for writing the model."""
    copy = path.with_stem("copy")
    our_writing = timed(write, problem, path)[0]
    our_reading = timed(read, path)[0]
    their_reading, highs = timed(read_with_highs, path)
    their_writing = timed(highs.writeModel, str(copy))[0]
    copy.unlink()
    return our_reading, their_reading, our_writing, their_writing


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--entries", type=int, nargs="+", default=[10**5, 10**6, 10**7])
    parser.add_argument("--formats", nargs="+", choices=["mps", "lp"], default=["mps", "lp"])
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    print("CPU seconds, medians")
    titles = "".join(f"{job:>8}{'HiGHS':>8}{'ratio':>7}" for job in ("read", "write"))
    print(f"{'':4}{'shape':16}{'entries':>12}{'MB':>6}{titles}")
    shapes = scattered, transportation, banded_qp
    with tempfile.TemporaryDirectory() as folder:
        for suffix, shape, entries in product(arguments.formats, shapes, arguments.entries):
            problem, path = named(shape(entries)), Path(folder, f"model.{suffix}")
            rounds = [one_round(problem, path) for _ in range(arguments.repeats)]
            medians = list(map(statistics.median, zip(*rounds, strict=True)))
            times = "".join(
                f"{ours:8.3f}{theirs:8.3f}{ours / theirs:7.2f}"
                for ours, theirs in (medians[:2], medians[2:])
            )
            size = f"{entries:12,}{path.stat().st_size / 1e6:6.0f}"
            print(f"{suffix:4}{shape.__name__:16}{size}{times}", flush=True)


if __name__ == "__main__":
    main()
