"""Measure conflicts: python -m benchmarks.conflicts irreducible|certificates|stores [FILE...]"""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from time import perf_counter, process_time

import click
import highspy
import numpy as np
import scipy.sparse as sp

import galahad_presolve as gp
from benchmarks.tables import print_table
from tests.planted import infeasible_problem
from tests.planted.conflicts import fault_of_conflict, size_of
from tests.solvers.test_conflict import lossy_store

files = click.argument("files", nargs=-1, type=click.Path(exists=True, path_type=Path))


@click.group(help=__doc__)
def main() -> None:
    pass


def by_highs(problem: gp.Problem, seconds: float) -> tuple[str, float]:
    highs = problem.to_highs()
    strategy = highspy.IisStrategy
    wanted = int(strategy.kIisStrategyFromLp) | int(strategy.kIisStrategyIrreducible)
    highs.setOptionValue("iis_strategy", wanted)
    highs.setOptionValue("iis_time_limit", seconds)
    highs.setOptionValue("time_limit", seconds)
    started = perf_counter()
    status, iis = highs.getIis()
    taken = perf_counter() - started
    sides = highspy.IisBoundStatus
    counts = {sides.kIisBoundStatusLower: 1, sides.kIisBoundStatusUpper: 1}
    counts[sides.kIisBoundStatusBoxed] = 2
    bounds = sum(counts.get(sides(bound), 0) for bound in iis.col_bound_)
    note = "" if status == highspy.HighsStatus.kOk else " (unfinished)"
    return f"{len(iis.row_index_)} + {bounds}{note}", taken


@main.command()
@files
@click.option("--generated", default=0)
@click.option("--time-limit", default=10.0)
@click.option("--trials", type=int, help="Check only so many members of each conflict.")
def irreducible(files: list[Path], generated: int, time_limit: float, trials: int | None) -> None:
    """Check find_conflict, and compare its rows + bounds and its time with HiGHS's getIis."""

    def rows() -> Iterator[list[object]]:
        for path in files:
            problem, started = gp.read(path), perf_counter()
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                try:
                    conflict = gp.find_conflict(problem, time_limit=time_limit)
                except gp.SolverError as error:
                    yield [path.name, error, "", "", "", ""]
                    continue
            ours = perf_counter() - started
            if conflict is None:
                yield [path.name, "feasible", "", "", "", ""]
                continue
            check = fault_of_conflict(problem, conflict, trials) or "passes"
            check += "".join(f"; {warning.message}" for warning in caught)
            size, theirs = by_highs(problem, time_limit)
            sizes = "{} + {}".format(*size_of(conflict)), size
            yield [path.name, check, *sizes, f"{ours:.3f}", f"{theirs / ours:.1f}"]

    print_table(["Model", "Check", "Ours", "HiGHS's", "Our seconds", "Its time / ours"], rows())
    problems = map(infeasible_problem, range(generated))
    faults = [fault_of_conflict(problem, gp.find_conflict(problem)) for problem in problems]
    click.echo(f"\n{faults.count('')} of {generated} generated conflicts pass")


@main.command()
@files
@click.option("--time-limit", default=10.0)
def certificates(files: list[Path], time_limit: float) -> None:
    """Count the rows in the certificate of solve under each solver, and with H = I."""

    def count(problem: gp.Problem, solver: str | None) -> object:
        result = gp.solve(problem, solver, time_limit=time_limit)
        return result.status if result.certificate is None else np.count_nonzero(result.certificate)

    def row(path: Path) -> list[object]:
        problem = gp.read(path)
        quadratic = replace(problem, H=sp.eye_array(problem.n), maximize=False)
        counts = [count(problem, solver) for solver in solvers]
        return [path.name, *counts, count(quadratic, None), count(quadratic, "clarabel")]

    solvers = ("highs", "piqp", "clarabel", "osqp", "scs")
    print_table(["Model", *solvers, "QP, piqp", "QP, clarabel"], map(row, files))


@main.command()
def stores() -> None:
    """Time find_conflict on a store that keeps a share of its content each hour."""

    def row(kept: float, hours: int) -> list[object]:
        problem, started = lossy_store(kept, hours), process_time()
        size = size_of(gp.find_conflict(problem))
        return [kept, hours, "{} + {}".format(*size), f"{process_time() - started:.2f}"]

    row(0.9, 100)  # The first call loads the solver.
    rows = (row(kept, hours) for kept in (0.99, 0.9) for hours in (876, 8760, 87600))
    print_table(["Kept", "Hours", "Rows + bounds", "Seconds"], rows)


if __name__ == "__main__":
    main()
