"""Presolve, solve, restore and check, in one call."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import closing
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from ._base.arrays import finite_vector
from ._base.files import FilePath
from ._restoring.signs import signed, signs_of
from ._solving.job import Job
from ._solving.settings import Settings, settings_for
from ._solving.verdict import result_of
from .basis import check_fit
from .control import Control
from .presolved import Presolved
from .problem import Problem
from .result import Result, Sizes
from .solution import Solution
from .solvers.protocol import Solver, SolverAnswer


def solve(
    problem: Problem,
    solver: str | Solver | None = None,
    *,
    control: Control | None = None,
    dtype: DTypeLike = np.float64,
    index_dtype: DTypeLike = np.int32,
    engine: str = "corrected",
    tolerance: float | None = None,
    time_limit: float | None = None,
    options: Mapping[str, Any] | None = None,
    warm_start: Solution | Result | ArrayLike | None = None,
    fallback: bool = True,
    report: FilePath | None = None,
    presolve: bool = True,
    verbose: bool = False,
    progress: Callable[[str], object] | None = None,
) -> Result:
    """Presolve `problem`, solve what is left, restore the answer, and check it on `problem`.

    `solver` is "highs", "piqp", "clarabel", "osqp", "scs" or a callable, and gets `options`.
    "optimal" is returned only with residuals within `tolerance`, and "infeasible" or "unbounded"
    only with a certificate. If the check fails, the original problem is solved instead, unless
    `fallback` is off. `warm_start` is a point of `problem`. `report` names an HTML file to write.
    `verbose` prints each attempt and the logs, and `progress` is told of each stage.
    """
    settings = settings_for(
        problem,
        solver,
        control=control,
        dtype=dtype,
        index_dtype=index_dtype,
        engine=engine,
        tolerance=tolerance,
        time_limit=time_limit,
        options=options,
        fallback=fallback,
        report=report,
        presolve=presolve,
        verbose=verbose,
        progress=progress,
    )
    if report is not None:  # a missing extra is said before the work, not after
        from .report.page import write_page
    start = starting_point(problem, warm_start, settings)
    with closing(Job(problem.as_minimization(), settings, start)) as job:
        job.run()
        sizes = Sizes.of(problem), Sizes.of(job.reduced.problem) if job.reduced else None
        result = result_of(job, problem, sizes)
        if report is not None:
            presolved = Presolved(job.reduced.restorer) if job.reduced else None
            write_page(problem, presolved, report, result, settings.control)
    return result


def starting_point(
    problem: Problem, given: Solution | Result | ArrayLike | None, settings: Settings
) -> SolverAnswer | None:
    """The user's warm start, checked, as a point of the minimisation."""
    point = given.solution if isinstance(given, Result) else given
    if point is None:
        return None
    if not isinstance(point, Solution):
        return SolverAnswer("optimal", finite_vector("warm_start x", point, problem.n))
    if point.basis is not None:
        check_fit(point.basis, problem.m, problem.n)
    (y_sign, z_sign), sense = signs_of(settings.control), -1 if problem.maximize else 1
    x = finite_vector("warm_start x", point.x, problem.n)
    y = None if point.y is None else finite_vector("warm_start y", point.y, problem.m)
    z = None if point.z is None else finite_vector("warm_start z", point.z, problem.n)
    y, z = signed(y, sense * y_sign), signed(z, sense * z_sign)
    return SolverAnswer("optimal", x, y, z, basis=point.basis)
