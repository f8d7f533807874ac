"""Presolve, solve, restore and check, in one call."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import closing
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from ._base.files import FilePath
from ._solving.job import Job
from ._solving.settings import settings_for
from ._solving.start import starting_point
from ._solving.verdict import result_of
from .control import Control
from .presolved import Presolved
from .problem import Problem
from .result import Result, Sizes
from .solution import Solution
from .solvers.protocol import Solver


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
    if report is not None:
        import_module(".report.page", __package__)  # a missing extra is said before the work
    start = starting_point(problem, warm_start, settings.control)
    with closing(Job(problem.as_minimization(), settings, start)) as job:
        job.run()
        sizes = Sizes.of(problem), Sizes.of(job.reduced.problem) if job.reduced else None
        result = result_of(job, problem, sizes)
        if report is not None:
            write_report_of(job, problem, result)
    return result


def write_report_of(job: Job, problem: Problem, result: Result) -> None:
    from .report.page import write_page

    assert job.settings.report is not None
    presolved = Presolved(job.reduced.restorer) if job.reduced else None
    write_page(problem, presolved, job.settings.report, result, job.settings.control)
