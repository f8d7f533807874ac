"""Time the default `solve` against well-set peers, side by side.

    OMP_NUM_THREADS=1 python -m benchmarks.methods lps MODERN
    OMP_NUM_THREADS=1 python -m benchmarks.methods dense
    OMP_NUM_THREADS=1 python -m benchmarks.methods verdicts FAULTS

Times are of the CPU, and a short run is repeated. A peer gets the original problem, and its answer
is checked off the clock. One that fails, or reaches the time limit, counts as that limit.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import geometric_mean, median
from typing import Any

import click
import numpy as np
import piqp
import scipy.sparse as sp
from scipy.spatial.distance import cdist

import galahad_presolve as gp
from benchmarks.solvers import median_run
from benchmarks.tables import print_table
from galahad_presolve.solvers import SolverRequest
from galahad_presolve.solvers.adapter import find

SHORT, LONG = 0.02, 1.0  # seconds for HiGHS alone


def timed(work: Callable[[], Any], is_right: Callable[[Any], bool], limit: float) -> float:
    def once() -> tuple[float, str]:
        started = time.process_time()
        answer = work()
        return time.process_time() - started, "optimal" if is_right(answer) else "failed"

    return median_run(once, limit)[1]


def ours(problem: gp.Problem, limit: float, status: str = "optimal", **keywords: Any) -> float:
    work = partial(gp.solve, problem, time_limit=limit, **keywords)
    return timed(work, lambda result: result.status == status, limit)


def highs(problem: gp.Problem, limit: float, status: str = "kOptimal", **options: Any) -> float:
    def work() -> Any:
        solver = problem.to_highs()
        for name, value in {"time_limit": limit, **options}.items():
            solver.setOptionValue(name, value)
        solver.run()
        return solver

    return timed(work, lambda solver: solver.getModelStatus().name == status, limit)


def sparse_piqp(problem: gp.Problem, limit: float) -> float:
    """With the accuracy that `solve` asks for. A stall counts if its point passes."""
    request = SolverRequest(options={"kkt_solver": "sparse_ldlt"})

    def passes(answer: Any) -> bool:
        has_point = answer.x is not None and answer.y is not None
        point = has_point and gp.Solution.evaluate(problem, answer.x, answer.y, answer.z)
        return bool(point and not point.fault(problem))

    return timed(partial(find("piqp", problem), problem, request), passes, limit)


def dense_piqp(problem: gp.Problem, limit: float) -> float:
    """It is handed dense arrays, which are made off the clock."""
    A, equal = problem.A.toarray(), problem.c_l == problem.c_u
    data = (
        *(problem.H.toarray(order="F"), problem.g, np.asfortranarray(A[equal]), problem.c_l[equal]),
        *(np.asfortranarray(A[~equal]), problem.c_l[~equal], problem.c_u[~equal]),
        *(problem.x_l, problem.x_u),
    )

    def work() -> Any:
        solver = piqp.DenseSolver()
        solver.setup(*data)
        return solver.solve()

    return timed(work, lambda status: status.name == "PIQP_SOLVED", limit)


def summary(label: str, ratios: dict[str, float]) -> list[object]:
    worst = min(ratios, key=ratios.__getitem__)
    figures = geometric_mean(ratios.values()), median(ratios.values()), ratios[worst]
    return [label, len(ratios), *(f"{figure:.2f}" for figure in figures), worst]


def print_summary(sets: dict[str, dict[str, float]]) -> None:
    header = ["Speed-up", "Models", "Mean", "Median", "Least", "On"]
    print_table(header, [summary(label, ratios) for label, ratios in sets.items() if ratios])


def milliseconds(*times: float) -> list[str]:
    return [f"{1e3 * seconds:.1f}" for seconds in times]


@click.group(help=__doc__)
def main() -> None:
    gp.solve(gp.Problem([1, 1], [[1, 2], [2, 1]], 1, x_l=0, H=np.eye(2)), presolve=False)


@main.command(help="LPs, with a vertex against HiGHS's default, and without against the quickest.")
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--time-limit", "limit", default=30.0)
def lps(folder: Path, limit: float) -> None:
    usual: dict[str, float] = {}
    long: dict[str, float] = {}
    without_vertex: dict[str, float] = {}

    def rows() -> Iterator[list[object]]:
        for path in sorted([*folder.glob("*.mps*"), *folder.glob("*.lp")]):
            name, problem = path.name.split(".")[0], gp.read(path, relax_integers=True)
            problem = problem.as_minimization()
            if problem.H.nnz or gp.solve(problem, time_limit=limit).status == "infeasible":
                continue
            if (default := highs(problem, limit)) < SHORT:
                continue
            interior = highs(problem, default, solver="ipm", run_crossover="off")
            others = interior, sparse_piqp(problem, limit)
            whole, quick = ours(problem, limit), ours(problem, limit, vertex=False)
            usual[name], without_vertex[name] = default / whole, min(default, *others) / quick
            long.update({name: usual[name]} if default > LONG else {})
            yield [name, *milliseconds(default, *others, whole, quick)]

    header = ["Model", "HiGHS, ms", "Its interior point, at most", "PIQP", "solve", "vertex=False"]
    print_table(header, rows())
    print_summary({"Over 20 ms": usual, "Over 1 s": long, "vertex=False": without_vertex})


def minimax(V: np.ndarray, y: np.ndarray) -> gp.Problem:
    one = np.ones((y.size, 1))
    return gp.Problem(
        np.r_[np.zeros(V.shape[1]), 1], np.block([[V, -one], [-V, -one]]), None, np.r_[y, -y]
    )


def dense_models() -> Iterator[tuple[str, gp.Problem]]:
    rng, x = np.random.default_rng(1), np.linspace(-1, 1, 10_000)
    yield "polynomial", minimax(np.polynomial.chebyshev.chebvander(x, 20), np.sqrt(abs(x)))
    w = np.pi * np.r_[np.linspace(0, 0.4, 1600), np.linspace(0.46, 1, 2400)]
    yield "filter", minimax(np.cos(np.outer(w, np.arange(48))), 1.0 * (w < 1.3))
    X = rng.normal(size=(8000, 15))
    yield "regression", minimax(X, X @ rng.normal(size=15) + rng.uniform(-1, 1, 8000))

    X = rng.normal(size=(700, 10))
    y = np.sign(X[:, 0] + 0.5 * rng.normal(size=700))
    H = np.exp(-cdist(X, X, "sqeuclidean") / 10) * np.outer(y, y)
    yield "kernel machine", gp.Problem(-np.ones(700), [y], 0, 0, 0, 1, H)
    returns = rng.normal(size=(1000, 8)) @ rng.normal(size=(8, 400)) + rng.normal(size=(1000, 400))
    costs = -rng.uniform(0, 0.1, 400)
    yield "covariance", gp.Problem(costs, np.ones((1, 400)), 1, 1, 0, 0.05, np.cov(returns.T))
    lags = np.subtract.outer(np.arange(200), np.arange(200))
    G = np.tril(0.98 ** abs(lags) * np.cos(lags / 6))  # each state's response to each input
    drift = 4 * np.sin(np.arange(200) / 15)
    H = G.T @ G + 0.1 * np.eye(200)
    yield "condensed control", gp.Problem(G.T @ drift, G, -3 - drift, 3 - drift, -1, 1, H)


@main.command(help="Minimax fits and dense QPs, against the quickest method of HiGHS and PIQP.")
def dense() -> None:
    ratios: dict[str, float] = {}

    def rows() -> Iterator[list[object]]:
        for name, problem in dense_models():
            peers = [sparse_piqp(problem, 10), dense_piqp(problem, 10)]
            for method in ("simplex", "ipm") if not problem.H.nnz else ("choose",):
                peers.append(highs(problem, 10 * min(peers), solver=method))
            seconds = ours(problem, 10)
            ratios[name] = min(peers) / seconds
            yield [name, *milliseconds(min(peers[2:]), *peers[:2], seconds)]

    print_table(["Model", "HiGHS, ms, at most", "PIQP", "PIQP, dense", "solve"], rows())
    print_summary({"Against the quickest": ratios})


def lossy_store(periods: int, extra: float) -> gp.Problem:
    """It is infeasible if the last period's extra demand is over 50."""
    demand = np.r_[np.full(periods - 1, 1.5), 1.5 + extra]
    A = sp.hstack(
        [sp.eye_array(periods), 0.99 * sp.eye_array(periods, k=-1) - sp.eye_array(periods)]
    )
    limits = np.r_[np.full(periods, 2.0), np.full(periods, np.inf)]
    return gp.Problem(np.ones(2 * periods), A, demand, demand, 0, limits)


@main.command(help="Infeasible models, against the quickest method of HiGHS or a feasible twin.")
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
def verdicts(folder: Path) -> None:
    solvers = None, "highs", "piqp", "clarabel"

    def rows() -> Iterator[list[object]]:
        for path in sorted(folder.glob("*infeasible*")):
            problem = gp.read(path)
            lp = replace(problem, H=None)
            peer = min(highs(lp, 5, "kInfeasible", solver=method) for method in ("simplex", "ipm"))
            for label, model in [("", problem), *[(", as an LP", lp)] * (problem.H.nnz > 0)]:
                times = [ours(model, 30, "infeasible", solver=solver) for solver in solvers]
                yield [path.name.split(".")[0] + label, *milliseconds(peer, *times)]
        times = [ours(lossy_store(8760, 62), 30, "infeasible", solver=name) for name in solvers]
        yield ["lossy store", *milliseconds(ours(lossy_store(8760, 40), 30), *times)]

    print_table(["Model", "Peer, ms", "solve", "With HiGHS", "PIQP", "Clarabel"], rows())


if __name__ == "__main__":
    main()
