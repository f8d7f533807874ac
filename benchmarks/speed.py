"""Time presolve beside HiGHS's, and print Markdown tables: python -m benchmarks.speed CORPUS

CORPUS has the folders netlib and maros-meszaros, and wider and modern lie beside it.
The machine needs two idle cores.
"""

from __future__ import annotations

import multiprocessing
import re
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from itertools import pairwise
from operator import truediv
from pathlib import Path
from statistics import geometric_mean

import click

import galahad_presolve as gp
from benchmarks.shapes import SHAPES, copies, entries_of
from benchmarks.tables import print_table
from benchmarks.timing import Contender, highs_presolve, median_seconds, our_presolve
from galahad_presolve.solvers import SolverAnswer, SolverRequest
from galahad_presolve.solvers.adapter import find
from tests.models import manual_example

SIZES = (10**5, 10**6, 10**7)
COPIED_LPS = ("25fv47", "bnl2", "ship12l")
COPIED_QPS = ("UBH1", "BOYD1", "BOYD2", "CONT-300")


def read(corpus: Path, name: str) -> gp.Problem:
    return gp.read(next(corpus.glob(f"*/{name}.*")))


def families(corpus: Path) -> dict[str, Callable[[int], gp.Problem]]:
    """Each makes a problem of about the number of entries given."""

    def copied(name: str, entries: int) -> gp.Problem:
        model = read(corpus, name)
        return copies(model, max(1, round(entries / entries_of(model))))

    return {f"copies of {name}": partial(copied, name) for name in COPIED_LPS + COPIED_QPS} | SHAPES


def our_restore(problem: gp.Problem) -> Contender:
    """The work does not depend on the point, so the starting point serves."""
    presolved = gp.presolve(problem)
    start = presolved.start
    return lambda: lambda: presolved.restore(start.x, start.y, start.z)


def public(corpus: Path) -> None:
    """Taking turns, each call starts with cold caches; repeated, it does not."""
    rows = []
    beside = corpus.parent
    for folder, least in (
        (corpus / "netlib", 5000),
        (beside / "wider", 20_000),
        (beside / "modern", 1),
    ):
        problems = [gp.read(path, relax_integers=True) for path in sorted(folder.glob("*.mps*"))]
        large = [p for p in problems if p.A.nnz >= least and not p.H.nnz]
        pairs = [(our_presolve(p), highs_presolve(p)) for p in large]
        repeated = [truediv(*median_seconds(ours), *median_seconds(other)) for ours, other in pairs]
        in_turn = [truediv(*median_seconds(*pair)) for pair in pairs]
        means = (f"{geometric_mean(ratios):.3f}" for ratios in (repeated, in_turn))
        rows.append((f"{len(large)} of {folder.name}, from {least:,} entries", *means))
    print_table(["Time over HiGHS's", "Calls repeated", "Taking turns"], rows)


def diagonal(corpus: Path) -> None:
    """Every Netlib LP of which 120 copies have 0.6 to 2.5 million entries."""
    rows, ratios = [], []
    for path in sorted(corpus.glob("netlib/*.mps*")):
        model = gp.read(path)
        if not 5000 <= model.A.nnz <= 21_000:
            continue
        problem = copies(model, 120)
        ours, theirs = median_seconds(our_presolve(problem), highs_presolve(problem))
        ratios.append(ours / theirs)
        name = path.name.split(".")[0]
        rows.append((name, f"{problem.A.nnz:,}", f"{ours:.3f}", f"{ours / theirs:.2f}"))
    rows.append(("geometric mean", "", "", f"{geometric_mean(ratios):.2f}"))
    print_table(["120 copies of", "Entries", "Seconds", "Time over HiGHS's"], rows)


def growth(corpus: Path) -> None:
    rows = []
    for name, make in families(corpus).items():
        # A model that is large already starts at the second size.
        problems = [make(size) for size in SIZES]
        problems = [p for p, size in zip(problems, SIZES, strict=True) if entries_of(p) < 2 * size]
        seconds = median_seconds(*map(our_presolve, problems), patience=8)
        each = [time / entries_of(p) for time, p in zip(seconds, problems, strict=True)]
        (back,) = median_seconds(our_restore(problems[-1]))
        steps = [f"{10 * larger / smaller:.1f}" for smaller, larger in pairwise(each)]
        rows.append((name, *["", *steps][-2:], f"{seconds[-1]:.2f}", f"{back / seconds[-1]:.2f}"))
    header = ["Shape", "Growth to 1 million", "To 10 million", "Seconds there", "Restore's share"]
    print_table(header, rows)


def whole_solve(corpus: Path) -> None:
    """All of `solve` but the solver. The solver's time limits the sizes."""

    def own_seconds(problem: gp.Problem) -> float:
        """For each entry. The answer is kept from a first call, and given again at no cost."""
        answers: list[SolverAnswer] = []

        def solver(reduced: gp.Problem, request: SolverRequest) -> SolverAnswer:
            answers[:] = answers or [find(None, problem)(reduced, request)]
            return answers[0]

        assert gp.solve(problem, solver, fallback=False).status == "optimal"
        (seconds,) = median_seconds(lambda: partial(gp.solve, problem, solver, fallback=False))
        return seconds / entries_of(problem)

    rows = []
    for name in ("transportation", "staircase", "chain", "two-stage", "hub"):
        small, large = (own_seconds(SHAPES[name](size)) for size in (10**4, 10**5))
        rows.append((name, f"{10 * large / small:.1f}", f"{large * 1e9:.0f}"))
    print_table(["Shape", "Growth from 10,000 to 100,000", "Nanoseconds an entry there"], rows)


def peak_bytes(corpus: Path, family: str) -> tuple[float, float]:
    """For each entry, above what is resident beforehand. Linux only."""

    def resident(field: str) -> int:
        return 1024 * int(re.search(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[1])

    problem = families(corpus)[family](SIZES[-1])
    gp.presolve(manual_example())
    Path("/proc/self/clear_refs").write_text("5")  # forgets the peak so far
    before = resident("VmRSS")
    presolved = gp.presolve(problem)
    presolving = resident("VmHWM") - before
    start = presolved.start
    warnings.simplefilter("ignore", gp.AccuracyWarning)
    presolved.restore(start.x, start.y, start.z)
    return presolving / entries_of(problem), (resident("VmHWM") - before) / entries_of(problem)


def memory(corpus: Path) -> None:
    names = list(families(corpus))
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1) as one:
        peaks = one.map(partial(peak_bytes, corpus), names)
        rows = [(name, *map(round, peak)) for name, peak in zip(names, peaks, strict=True)]
    print_table(["10 million entries", "Peak bytes an entry, presolve", "With restore"], rows)


def example(_: Path) -> None:
    problem = manual_example()

    def round_trip() -> None:
        with gp.presolve(problem) as presolved:
            presolved.restore([], [], [])

    (seconds,) = median_seconds(lambda: round_trip, rounds=2000)
    print(f"\nThe manual's example, presolved and restored: {seconds * 1e3:.2f} ms")


def threads(corpus: Path) -> None:
    problems = [copies(read(corpus, "25fv47"), 300) for _ in range(2)]
    with ThreadPoolExecutor(2) as pool:
        both, one = median_seconds(
            lambda: lambda: list(pool.map(gp.presolve, problems)),
            lambda: lambda: list(pool.map(gp.presolve, problems[:1])),
            patience=8,
        )
    print(f"\nTwo problems in two threads take {both / one:.2f} times as long as one")


PARTS = {
    part.__name__: part
    for part in (public, diagonal, growth, whole_solve, memory, example, threads)
}


@click.command(help=__doc__)
@click.argument("corpus", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("parts", nargs=-1, type=click.Choice(list(PARTS)))
def main(corpus: Path, parts: tuple[str, ...]) -> None:
    warnings.simplefilter("ignore", gp.AccuracyWarning)
    for name in parts or PARTS:
        PARTS[name](corpus)


if __name__ == "__main__":
    main()
