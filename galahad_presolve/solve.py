"""Presolve, solve, restore and check, in one call."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from numbers import Real
from pathlib import Path
from time import perf_counter
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from ._base.arrays import finite_vector
from ._base.files import FilePath
from ._native.library import load_library
from .choices import Sign
from .control import Control
from .errors import DualInfeasible, PresolveError, PrimalInfeasible, RestoreError, SolverError
from .presolved import Presolved
from .presolver import presolve
from .problem import Problem, check_indices
from .result import Result, Sizes, Times
from .solution import Solution, usual_tolerance
from .solvers._support import Deadline
from .solvers.adapter import Adapter, Outcome, find
from .solvers.certificates import prove_unsolvable
from .solvers.checked import Finish, in_sense_of, shortfall, solve_checked
from .solvers.convexity import is_convex
from .solvers.protocol import Solver, SolverRequest, Status

_ROOM_OVER_SOLVER = 10  # solvers scale their errors in other ways than the check does
_UNSOLVABLE = ("infeasible", "unbounded")
_UNSETTLED = ("inaccurate", "iteration_limit", "failed")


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
) -> Result:
    """Presolve `problem`, solve what is left, restore the answer, and check it on `problem`.

    `solver` is "highs", "piqp", "clarabel", "osqp", "scs" or a callable, and gets `options`.
    "optimal" is returned only with residuals within `tolerance`, and "infeasible" or "unbounded"
    only with a certificate. If the check fails, the original problem is solved instead, unless
    `fallback` is off. `warm_start` is a point of `problem`. `report` names an HTML file to write.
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
    options = dict(options or {})
    if control is None:
        control = Control(final_x_bounds=adapter.final_x_bounds)
    elif not isinstance(control, Control):
        raise TypeError(f"control must be a Control, not {type(control).__name__}")
    # Solvers and the check have one sign convention, so the user's applies only at the edges.
    signs = (int(control.y_sign), int(control.z_sign))
    if signs != (1, 1):
        control = replace(control, y_sign=Sign.POSITIVE, z_sign=Sign.POSITIVE)
    request = SolverRequest(
        tolerance=tolerance or _default_tolerance(adapter, options, dtype),
        time_limit=None if time_limit == math.inf else time_limit,
        options=options,
        warm_start=_starting_point(problem, warm_start, signs),
    )

    job = _Job(problem, adapter, request)
    with ExitStack() as stack:
        presolved = None
        try:
            with job.timing("presolve"):
                presolved = stack.enter_context(
                    presolve(problem, control, dtype=dtype, index_dtype=index_dtype, engine=engine)
                )
        except PresolveError as error:
            outcome = _verdict_of_presolve(error)
        else:
            outcome = job.solve_reduced(presolved)
        result = job.conclude(outcome, presolved, fallback)
        if report is not None:
            write_page(problem, presolved, report, result)
    return replace(result, solution=result.solution and _signed(result.solution, signs))


class _Job:
    """One call of `solve`: its two routes to an answer, and its clocks."""

    def __init__(self, problem: Problem, adapter: Adapter, request: SolverRequest) -> None:
        self._started = perf_counter()
        self._deadline = Deadline(request.time_limit)
        self._problem, self._minimization = problem, problem.as_minimization()
        self._adapter, self._request = adapter, request
        self._seconds = dict.fromkeys(("presolve", "solve", "restore"), 0.0)
        self._iterations = 0
        self._convex = is_convex(self._minimization.H)
        if adapter.built_in and not self._convex:
            needed = "negative" if problem.maximize else "positive"
            raise SolverError(
                f"{adapter.name} cannot solve a non-convex problem: H is not {needed} "
                "semidefinite. Presolve accepts it, so pass a non-convex solver as a callable"
            )

    @contextmanager
    def timing(self, step: str) -> Iterator[None]:
        """Add to the time of a step, less that of any step inside it."""
        start = perf_counter() - sum(self._seconds.values())
        try:
            yield
        finally:
            self._seconds[step] += perf_counter() - sum(self._seconds.values()) - start

    def solve_reduced(self, presolved: Presolved) -> Outcome:
        def restore(point: Solution) -> Solution:
            with self.timing("restore"):
                return presolved._restore(point.x, point.y, point.z)

        start = self._request.warm_start
        if start is not None:
            mapped = presolved.warm_start(start.x, start.y, start.z)
            start = Solution.evaluate(presolved.reduced, mapped.x, mapped.y, mapped.z)
        try:
            return self._run(presolved.reduced, start, restore)
        except RestoreError as error:
            return Outcome("failed", message=str(error))

    def solve_original(self) -> Outcome:
        start = self._request.warm_start
        return self._run(
            self._minimization,
            start and in_sense_of(self._problem, start),
            lambda point: in_sense_of(self._problem, point),
        )

    def _run(self, problem: Problem, start: Solution | None, finish: Finish) -> Outcome:
        request = replace(self._request, time_limit=self._deadline.left, warm_start=start)
        with self.timing("solve"):
            outcome = solve_checked(self._adapter, problem, request, finish)
        self._iterations += outcome.iterations
        if outcome.status in _UNSOLVABLE:
            return replace(outcome, message=f"{self._adapter.name} finds it {outcome.status}")
        return outcome

    def conclude(self, outcome: Outcome, presolved: Presolved | None, fallback: bool) -> Result:
        """Prove or drop a claim that there is no solution, and fall back if need be."""
        proof_sought = outcome.status in _UNSOLVABLE
        if proof_sought:
            outcome = self._prove() or self._unproven(outcome)
        fallback = fallback and outcome.status in _UNSETTLED
        if fallback:
            outcome = _after_fallback(outcome, self.solve_original())
        # Solvers often stall on a problem that has no solution, rather than say so.
        if not proof_sought and (outcome.status in _UNSETTLED + _UNSOLVABLE):
            outcome = self._prove() or self._unproven(outcome)
        elif fallback:
            outcome = self._unproven(outcome)
        if outcome.status == "optimal" and not self._convex:
            message = "H is not convex, so this point may not be a global or even a local optimum"
            outcome = replace(outcome, status="stationary", message=message)
        return Result(
            status=outcome.status,
            message=outcome.message,
            solution=outcome.solution,
            solver=self._adapter.name,
            tolerance=self._request.tolerance,
            iterations=self._iterations,
            fallback=fallback,
            original=Sizes.of(self._problem),
            reduced=None if presolved is None else Sizes.of(presolved.reduced),
            times=Times(**self._seconds, total=perf_counter() - self._started),
        )

    def _prove(self) -> Outcome | None:
        return prove_unsolvable(self._minimization, self._deadline)

    def _unproven(self, outcome: Outcome) -> Outcome:
        if outcome.status not in _UNSOLVABLE:
            return outcome
        status: Status = "time_limit" if self._deadline.passed else "failed"
        return Outcome(status, message=f"{outcome.message}, but no certificate confirms that")


def _after_fallback(first: Outcome, second: Outcome) -> Outcome:
    """The second outcome, with the first one's point if that is the better of two bad ones."""
    message = f"with presolve, {first.message or first.status}"
    if second.status != "optimal":
        message += f"; without it, {second.message or second.status}"
        if shortfall(first) < shortfall(second):
            status = "time_limit" if second.status == "time_limit" else first.status
            return Outcome(status, first.solution, message)
    return replace(second, message=message)


def _verdict_of_presolve(error: PresolveError) -> Outcome:
    if isinstance(error, PrimalInfeasible):
        return Outcome("infeasible", message=str(error))
    if isinstance(error, DualInfeasible):
        return Outcome("unbounded", message=str(error))
    if isinstance(error, ValueError) or error.inform is None:  # the caller's to mend
        raise error
    return Outcome("failed", message=str(error))


def _require_positive(**values: float | None) -> None:
    for name, value in values.items():
        if value is not None and not (isinstance(value, Real) and value > 0):
            raise SolverError(f"{name} must be a positive number, not {value!r}")
    if values["tolerance"] == math.inf:
        raise SolverError("tolerance must be finite")


def _default_tolerance(adapter: Adapter, options: Mapping[str, Any], dtype: DTypeLike) -> float:
    asked = adapter.accuracy_asked(options) or 0.0
    return max(usual_tolerance(dtype), _ROOM_OVER_SOLVER * asked)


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
    return Solution.evaluate(
        problem,
        finite_vector("warm_start x", x, problem.n),
        None if y is None else finite_vector("warm_start y", y, problem.m),
        None if z is None else finite_vector("warm_start z", z, problem.n),
    )
