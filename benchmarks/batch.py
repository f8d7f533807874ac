"""Measure `galahad-presolve batch`.

python benchmarks/batch.py speedup CORPUS     2 workers against 1; needs 2 idle cores
python benchmarks/batch.py memory             resident memory over 10,000 small models (Linux)
"""

from __future__ import annotations

import argparse
import csv
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from time import perf_counter

import numpy as np

import galahad_presolve as gp


def batch_command(models: Path, folder: Path, *options: str) -> list[str]:
    program = [sys.executable, "-m", "galahad_presolve"]
    return [*program, "batch", str(models), "-o", str(folder), *options]


def statuses(folder: Path) -> Counter[str]:
    with open(folder / "summary.csv", newline="", encoding="utf-8") as summary:
        return Counter(row["status"] for row in csv.DictReader(summary))


def speedup(corpus: Path, solve: bool, scratch: Path) -> None:
    """Each run is the whole command, start-up included, into a fresh folder."""
    seconds = {}
    for jobs in (2, 1):  # a cold disk cache counts against the speed-up
        folder = scratch / str(jobs)
        command = batch_command(corpus, folder, f"--jobs={jobs}", *([] if solve else ["--reduce"]))
        started = perf_counter()
        subprocess.run(command, capture_output=True, check=False)
        seconds[jobs] = perf_counter() - started
        print(f"--jobs {jobs}: {seconds[jobs]:.1f} s, {dict(statuses(folder))}", flush=True)
    print(f"2 workers are {seconds[1] / seconds[2]:.2f} times as fast as 1")


def small_model(rng: np.random.Generator) -> gp.Problem:
    """Feasible and bounded. Half of them are QPs."""
    m, n = 8, 12
    A = rng.integers(-3, 4, (m, n)) * (rng.random((m, n)) < 0.3)
    activity = A @ rng.integers(0, 5, n)
    H = np.diag(rng.integers(0, 3, n)) if rng.random() < 0.5 else None
    return gp.Problem(rng.integers(-5, 6, n), A, activity - 1, activity + 2, 0, 5, H)


def resident_mib(pid: int) -> float:
    found = re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())
    return int(found[1]) / 1024 if found else 0.0


def children(pid: int) -> list[int]:
    lists = Path(f"/proc/{pid}/task").glob("*/children")
    return [int(child) for path in lists for child in path.read_text().split()]


def memory(count: int, scratch: Path) -> None:
    models, folder = scratch / "models", scratch / "out"
    models.mkdir()
    rng = np.random.default_rng(0)
    for index in range(count):
        gp.write(small_model(rng), models / f"{index}.mps")
    marks = {count // 10, count // 4, count // 2, count * 3 // 4, count * 99 // 100}
    print(f"{'models done':>12}{'coordinator MiB':>17}{'worker MiB':>12}  worker's pid")
    command = batch_command(models, folder, "--jobs=1")
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as batch:
        for done, _ in enumerate(batch.stderr or (), 1):
            if done in marks:
                for worker in children(batch.pid):
                    sizes = f"{resident_mib(batch.pid):17.1f}{resident_mib(worker):12.1f}"
                    print(f"{done:12,}{sizes}  {worker}", flush=True)
    print(dict(statuses(folder)))


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    modes = parser.add_subparsers(dest="mode", required=True)
    timing = modes.add_parser("speedup")
    timing.add_argument("corpus", type=Path)
    timing.add_argument("--solve", action="store_true", help="solve too, which takes far longer")
    modes.add_parser("memory").add_argument("--models", type=int, default=10_000)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        if arguments.mode == "speedup":
            speedup(arguments.corpus, arguments.solve, Path(scratch))
        else:
            memory(arguments.models, Path(scratch))


if __name__ == "__main__":
    main()
