"""Measure `galahad-presolve batch`.

python benchmarks/batch.py speedup CORPUS     2 workers against 1; needs 2 idle cores
python benchmarks/batch.py overhead           one worker against a plain loop, on 317 small files
python benchmarks/batch.py memory             resident memory over 10,000 small models (Linux)
"""

from __future__ import annotations

import argparse
import csv
import os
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


def write_small_models(count: int, folder: Path) -> None:
    folder.mkdir()
    rng = np.random.default_rng(0)
    for index in range(count):
        gp.write(small_model(rng), folder / f"{index}.mps")


PLAIN_LOOP = """
import pathlib, sys
import galahad_presolve as gp
from galahad_presolve.formats import write_solution

models, folder = map(pathlib.Path, sys.argv[1:3])
folder.mkdir()
for path in sorted(models.iterdir()):
    problem = gp.read(path)
    solution = gp.solve(problem).solution
    if solution and sys.argv[3:]:
        write_solution(problem, solution, folder / f"{path.name}.csv")
"""


def overhead(models: Path | None, count: int, rounds: int, scratch: Path) -> None:
    """Each run is a whole process, start-up included. They take turns, and the medians count."""
    if models is None:
        write_small_models(count, models := scratch / "models")
    loop = [sys.executable, "-c", PLAIN_LOOP, str(models)]
    commands = {
        "batch --jobs 1": lambda folder: batch_command(models, folder, "--jobs=1"),
        "a loop that writes the solutions": lambda folder: [*loop, str(folder), "write"],
        "a loop that writes nothing": lambda folder: [*loop, str(folder)],
    }
    times = {name: [] for name in commands}
    for turn, (name, command) in enumerate([*commands.items()] * rounds):
        started, before = perf_counter(), sum(os.times()[2:4])
        subprocess.run(command(scratch / str(turn)), capture_output=True, check=True)
        times[name].append((perf_counter() - started, sum(os.times()[2:4]) - before))
    medians = {name: np.median(pairs, axis=0) for name, pairs in times.items()}
    print(f"{'':34}{'seconds':>8}{'of CPU':>8}{'batch / this':>14}{'in CPU':>8}")
    for name, pair in medians.items():
        wall, cpu = medians["batch --jobs 1"] / pair
        print(f"{name:34}{pair[0]:8.2f}{pair[1]:8.2f}{wall:14.2f}{cpu:8.2f}")
    print(dict(statuses(scratch / "0")))


def resident_mib(pid: int) -> float:
    found = re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())
    return int(found[1]) / 1024 if found else 0.0


def children(pid: int) -> list[int]:
    lists = Path(f"/proc/{pid}/task").glob("*/children")
    return [int(child) for path in lists for child in path.read_text().split()]


def memory(count: int, scratch: Path) -> None:
    models, folder = scratch / "models", scratch / "out"
    write_small_models(count, models)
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
    small = modes.add_parser("overhead")
    small.add_argument("folder", type=Path, nargs="?", help="of models; by default, generated ones")
    small.add_argument("--models", type=int, default=317)
    small.add_argument("--rounds", type=int, default=5)
    modes.add_parser("memory").add_argument("--models", type=int, default=10_000)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        if arguments.mode == "speedup":
            speedup(arguments.corpus, arguments.solve, Path(scratch))
        elif arguments.mode == "overhead":
            overhead(arguments.folder, arguments.models, arguments.rounds, Path(scratch))
        else:
            memory(arguments.models, Path(scratch))


if __name__ == "__main__":
    main()
