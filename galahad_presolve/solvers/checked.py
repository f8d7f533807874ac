"""Run a solver until its answer passes the check, or it has no more to give."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, TypeAlias

from ..problem import Problem, check_indices
from ..solution import Solution
from ._support import Deadline
from .adapter import Adapter, Outcome, find
from .protocol import Solver, SolverRequest

# A solver measures its error in its own way, and restoring can magnify it. So a solver that
# stops too early is asked again for this share of the tolerance.
_TIGHTER = (1.0, 1e-2, 1e-4)

# Turns a point of the problem that was solved into a point of the problem that was asked.
Finish: TypeAlias = Callable[[Solution], Solution]


def run(
    problem: Problem,
    solver: str | Solver | None = None,
    *,
    tolerance: float = 1e-6,
    time_limit: float | None = None,
    options: Mapping[str, Any] | None = None,
) -> Outcome:
    """Solve a convex problem as it is, without presolve. Only "optimal" is a checked status."""
    check_indices(problem)
    request = SolverRequest(tolerance=tolerance, time_limit=time_limit, options=options or {})
    return solve_checked(
        find(solver, problem),
        problem.as_minimization(),
        request,
        lambda point: in_sense_of(problem, point),
    )


def solve_checked(
    adapter: Adapter,
    problem: Problem,
    request: SolverRequest,
    finish: Finish,
) -> Outcome:
    """Solve a minimisation. "optimal" means that `finish(point)` is within the tolerance."""
    deadline, tolerance = Deadline(request.time_limit), request.tolerance
    given = request.options
    outcomes: list[Outcome] = []
    for share in _TIGHTER if adapter.built_in else _TIGHTER[:1]:
        options = given if share == 1 else adapter.tightened(given, share)
        request = replace(
            request, tolerance=tolerance * share, time_limit=deadline.left, options=options
        )
        claim = adapter(problem, request)
        outcomes.append(_judge(problem, claim, finish, tolerance))
        if outcomes[-1].status == "optimal" or claim.status != "optimal" or deadline.passed:
            break
        request = replace(request, warm_start=claim.solution)
    best = outcomes[-1] if outcomes[-1].status == "optimal" else min(outcomes, key=shortfall)
    out_of_time = best.status != "optimal" and (deadline.passed or claim.status == "time_limit")
    return replace(
        best,
        status="time_limit" if out_of_time else best.status,
        iterations=sum(outcome.iterations for outcome in outcomes),
    )


def shortfall(outcome: Outcome) -> float:
    """The worst residual, or infinity without a point."""
    return math.inf if outcome.solution is None else outcome.solution.residuals.worst


def _judge(problem: Problem, claim: Outcome, finish: Finish, tolerance: float) -> Outcome:
    if claim.solution is None:
        return claim
    solution = finish(claim.solution)
    converged = claim.status in ("optimal", "stationary")
    worst = solution.residuals.worst
    if solution.y is None:
        message = "there are no duals, so optimality cannot be checked"
    elif worst > tolerance:
        message = f"the worst residual is {worst:.1e}, for a tolerance of {tolerance:.1e}"
    elif converged or _gap_closed(problem, claim.solution, tolerance):
        return replace(claim, status="optimal", solution=solution, message="")
    else:
        message = "the duality gap is not closed"
    status = "inaccurate" if converged else claim.status
    return replace(claim, status=status, solution=solution, message=message)


def _gap_closed(problem: Problem, point: Solution, tolerance: float) -> bool:
    """Far from the origin, a small dual residual can hide a large error in the objective."""
    if point.y is None or point.z is None:
        return False
    residual = problem.H @ point.x + problem.g - point.y @ problem.A - point.z
    return bool(abs(residual @ point.x) <= tolerance * (1 + abs(point.objective)))


def in_sense_of(problem: Problem, point: Solution) -> Solution:
    """Turn a point of `problem.as_minimization()` into a point of `problem`."""
    if not problem.maximize:
        return point
    y, z = (None if duals is None else -duals for duals in (point.y, point.z))
    return replace(point, y=y, z=z, objective=-point.objective)
