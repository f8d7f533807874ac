"""Presolve, solve, restore and check, in one call."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from dataclasses import replace
from functools import cache
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from ._base.arrays import finite_vector
from ._base.files import FilePath
from ._native.library import load_library
from .basis import check_fit
from .choices import FinalBounds, PrintLevel, Sign
from .control import Control
from .errors import PresolveError, SolverError
from .presolved import Presolved
from .presolver import presolve
from .problem import Problem, check_indices
from .result import Result
from .solution import Solution, usual_tolerance
from .solvers.adapter import find
from .solvers.budget import Budget
from .solvers.job import Clocks, Job
from .solvers.protocol import Solver

_OTHER_INCLUDED = {"highs": "piqp", "piqp": "highs"}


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
    `verbose` prints the logs of presolve and the solver, and `progress` is told of each stage.
    """
    if not isinstance(problem, Problem):
        raise TypeError(f"problem must be a Problem, not {type(problem).__name__}")
    check_indices(problem)
    _require_positive(tolerance=tolerance, time_limit=time_limit)
    adapter = find(solver, problem)
    load_library(dtype, index_dtype, engine)  # off the clock, as the solver's import is
    if report is not None:  # what would stop the report is said before the work, not after
        from .report.page import write_page

        if not Path(report).parent.is_dir():
            raise FileNotFoundError(f"the folder for the report {report} does not exist")
    if control is None:
        control = _default_control(adapter.traits.final_x_bounds)
    elif not isinstance(control, Control):
        raise TypeError(f"control must be a Control, not {type(control).__name__}")
    # Solvers and the check have one sign convention, so the user's applies only at the edges.
    signs = (int(control.y_sign), int(control.z_sign))
    start = _starting_point(problem, warm_start, signs)
    budget = Budget(
        adapter,
        dict(options or {}),
        time_limit,
        tolerance or usual_tolerance(dtype),
        loosen=tolerance is None,
        verbose=verbose,
    )
    other = _OTHER_INCLUDED[adapter.name] if solver is None else None
    job = Job(problem, budget, start, Clocks(progress), other)
    with ExitStack() as stack:
        reduction = presolved = None
        if presolve:
            with job.clocks.timing("presolve"):
                reduction = _reduce(problem, control, verbose, dtype, index_dtype, engine)
            if isinstance(reduction, Presolved):
                presolved = stack.enter_context(reduction)
        result = job.run(reduction, fallback)
        if report is not None:
            write_page(problem, presolved, report, result, control)
    if signs == (1, 1):
        return result
    return replace(result, solution=result.solution and _signed(result.solution, signs))


@cache
def _default_control(final_x_bounds: FinalBounds | None) -> Control:
    return Control(final_x_bounds=final_x_bounds)


def _reduce(
    problem: Problem,
    control: Control,
    verbose: bool,
    dtype: DTypeLike,
    index_dtype: DTypeLike,
    engine: str,
) -> Presolved | PresolveError:
    if (control.y_sign, control.z_sign) != (1, 1):
        control = replace(control, y_sign=Sign.POSITIVE, z_sign=Sign.POSITIVE)
    if verbose and control.print_level == PrintLevel.SILENT:
        control = replace(control, print_level=PrintLevel.TRACE)
    log = sys.stdout if verbose else None
    try:
        return presolve(
            problem, control, dtype=dtype, index_dtype=index_dtype, engine=engine, log=log
        )
    except PresolveError as error:
        return error


def _require_positive(**values: float | None) -> None:
    for name, value in values.items():
        if value is not None and not (isinstance(value, Real) and value > 0):
            raise SolverError(f"{name} must be a positive number, not {value!r}")
    if values["tolerance"] == math.inf:
        raise SolverError("tolerance must be finite")


def _signed(point: Solution, signs: tuple[int, int]) -> Solution:
    y = None if point.y is None else signs[0] * point.y
    z = None if point.z is None else signs[1] * point.z
    return replace(point, y=y, z=z)


def _starting_point(
    problem: Problem, given: Solution | Result | ArrayLike | None, signs: tuple[int, int]
) -> Solution | None:
    point = given.solution if isinstance(given, Result) else given
    if point is None:
        return None
    if isinstance(point, Solution):
        point = _signed(point, signs)
    x, y, z = (point.x, point.y, point.z) if isinstance(point, Solution) else (point, None, None)
    start = Solution.evaluate(
        problem,
        finite_vector("warm_start x", x, problem.n),
        None if y is None else finite_vector("warm_start y", y, problem.m),
        None if z is None else finite_vector("warm_start z", z, problem.n),
    )
    if isinstance(point, Solution) and point.basis is not None:
        check_fit(point.basis, problem.m, problem.n)
        return replace(start, basis=point.basis)
    return start
