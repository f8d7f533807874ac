"""Time `gp.read` against HiGHS's reader on MPS files of growing size.

python benchmarks/reading.py [--entries 100000 1000000 10000000]
"""

from __future__ import annotations

import argparse
import statistics
import tempfile
from collections.abc import Callable
from pathlib import Path
from time import process_time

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


def read_with_highs(path: Path) -> None:
    highs = highspy.Highs()
    highs.silent()
    if highs.readModel(str(path)) == highspy.HighsStatus.kError:
        raise RuntimeError(f"HiGHS cannot read {path}")


def seconds(reader: Callable[[Path], object], path: Path) -> float:
    started = process_time()
    reader(path)
    return process_time() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--entries", type=int, nargs="+", default=[10**5, 10**6, 10**7])
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    print("CPU seconds, medians")
    print(f"{'shape':16}{'entries':>12}{'MB':>7}{'ours':>8}{'HiGHS':>8}{'ratio':>7}{'growth':>8}")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.mps")
        for shape in (scattered, transportation, banded_qp):
            before = None
            for entries in arguments.entries:
                write(shape(entries), path)
                runs = [
                    (seconds(read, path), seconds(read_with_highs, path))
                    for _ in range(arguments.repeats)
                ]
                ours, theirs = map(statistics.median, zip(*runs, strict=True))
                growth = f"{ours / before:8.1f}" if before else ""
                size = f"{entries:12,}{path.stat().st_size / 1e6:7.0f}"
                times = f"{ours:8.2f}{theirs:8.2f}{ours / theirs:7.2f}"
                print(f"{shape.__name__:16}{size}{times}{growth}", flush=True)
                before = ours


if __name__ == "__main__":
    main()
