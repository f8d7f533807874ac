"""Run a solver until its answer passes the check, or it has no more to give."""

from __future__ import annotations

import math
from collections import Counter, deque
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._base.arrays import Vector, product, transposed_product
from ..problem import Problem, check_indices
from ..solution import Solution, Tolerances
from .adapter import Outcome, find
from .budget import Budget
from .certificates import crossed_bounds, is_feasible, proven
from .forms import Form, forms_of
from .protocol import UNSOLVABLE, Solver, SolverAnswer, Status

# A solver measures its error in its own way, and restoring can magnify it. So a solver that
# stops too early is asked again, at most twice, for this share of its error.
_TIGHTER = 1e-2
_TIGHTEST = _TIGHTER**2
_CLEAR = 20  # times the tolerance, for the scaled residuals. Above it, a second try is worth it
_CLEAR_GAP = 0.2  # likewise for the doubt, which is found with inexact multipliers
_MOST_PASSES = 3  # of points that pass but leave a doubt
_NEAR_MISS = 100  # times the tolerance. After a worse one, another form is the better bet


class Route:
    """A minimisation for the solver, and the way back to the problem that was asked: here, none."""

    is_reduced = False

    def __init__(self, original: Problem, start: Solution | None = None) -> None:
        self.original = original
        self.problem = self.minimization = original.as_minimization()
        self.start = start and in_sense_of(original, start)

    def solution(self, answer: SolverAnswer) -> Solution:
        x, y, z = _vectors(answer)
        point = Solution._evaluate(self.problem, x, y, z)
        return in_sense_of(self.original, replace(point, basis=answer.basis))

    def certificate(self, status: Status, vector: Vector) -> Vector | None:
        return vector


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
    budget = Budget(find(solver, problem), options or {}, time_limit, tolerance)
    return solve_checked(Route(problem), budget)


@dataclass(frozen=True)
class _Try:
    form: Form
    share: float = 1.0
    start: Solution | None = None


def solve_checked(route: Route, budget: Budget) -> Outcome:
    """A point that is "optimal" has passed the check on the original, as has any certificate."""
    if crossed_bounds(route.problem):
        return Outcome("infeasible", message="crossed bounds")
    adapter, before = budget.adapter, budget.iterations
    forms = iter([Form(route.problem)])
    if adapter.built_in and route.problem.n:
        forms = forms_of(
            route.problem,
            minds_far_bounds=adapter.traits.minds_far_bounds,
            needs_scaling=adapter.traits.needs_scaled_qp and route.problem.H.nnz > 0,
        )
    next_up: _Try | None = None
    postponed: deque[_Try] = deque()
    outcomes: list[Outcome] = []
    while True:
        if next_up is None and (form := next(forms, None)):
            next_up = _Try(form, start=None if form.scaled else route.start)
        if next_up is None and not postponed:
            break
        now, next_up = next_up or postponed.popleft(), None
        request = replace(budget.request(now.share), warm_start=now.start)
        if route.is_reduced and not outcomes and not route.problem.H.nnz:
            request = replace(request, options={**adapter.traits.after_presolve, **request.options})
        answer = adapter(now.form.problem, request)
        budget.charge(answer)
        outcome = _judge(route, now.form.undo(answer), budget)
        if outcome.status == "unbounded" and outcome.certificate is None and now.form.dropped:
            outcome = Outcome("failed", message="a far bound is active")
        outcomes.append(outcome)
        if outcome.certificate is not None or _settled(outcomes, max(budget.tolerances)):
            return replace(outcome, iterations=budget.iterations - before)
        if budget.spent or answer.status == "time_limit" or not adapter.built_in:
            break
        so_far = Counter(other.status for other in outcomes)
        if (
            so_far["optimal"] >= _MOST_PASSES
            or so_far["iteration_limit"] >= adapter.traits.most_stalls
        ):
            break
        stuck = now.share < 1 and now.start and np.array_equal(now.start.x, _vectors(answer)[0])
        if (
            answer.status == "optimal"
            and now.share > _TIGHTEST * 2
            and route.problem.n
            and not stuck
        ):
            start = Solution._evaluate(now.form.problem, *_vectors(answer))
            again = _Try(now.form, now.share * _TIGHTER, replace(start, basis=answer.basis))
            if shortfall(outcome) <= _NEAR_MISS * budget.tolerance:
                next_up = again
            else:
                postponed.append(again)
    return replace(_best(outcomes, budget), iterations=budget.iterations - before)


def _vectors(answer: SolverAnswer) -> Any:
    """The adapter has made these arrays."""
    return answer.x, answer.y, answer.z


def shortfall(outcome: Outcome) -> float:
    """The least tolerance that its point passes, or infinity without one."""
    return math.inf if outcome.solution is None else outcome.solution.residuals.error


@np.errstate(all="ignore")  # a diverging iterate overflows, and fails the check
def _judge(route: Route, answer: SolverAnswer, budget: Budget) -> Outcome:
    status, original = answer.status, route.original
    if status in UNSOLVABLE:
        claim = Outcome(status, message=f"{budget.adapter.name} finds it {status}")
        proof = _proof(route, status, answer.certificate)
        if proof and status == "unbounded" and answer.x is not None:
            point = route.solution(replace(answer, y=None, z=None, basis=None))
            return replace(proof, feasible=is_feasible(original, point.x))
        return proof or claim
    if answer.x is None:
        return Outcome(status, message=answer.message)

    converged = status in ("optimal", "stationary")
    # What an option allows is for a solver that has met that option.
    limits = budget.tolerances if converged else Tolerances.all(budget.tolerance)
    solution = route.solution(answer)._resolved(original, limits)
    if limits.first_failure(solution.residuals) and budget.adapter.built_in and route.problem.n:
        polished = route.solution(_polished(route.problem, answer))._resolved(original, limits)
        solution = solution if limits.first_failure(polished.residuals) else polished
    if solution.y is None:
        message = "there are no duals, so optimality cannot be checked"
    elif not (message := solution.fault(original, limits)):
        if converged or (solution.residuals.drift or 0.0) <= budget.tolerance:
            return Outcome("optimal", solution)
        message = "the duality gap is not closed"
    if not converged and status != "time_limit":  # iterates that diverge point along a proof
        proof = _proof(route, "infeasible", answer.y) or _proof(route, "unbounded", answer.x)
        if proof:
            return proof
    return Outcome("inaccurate" if converged else status, solution, message)


def _polished(problem: Problem, answer: SolverAnswer) -> SolverAnswer:
    """Within the bounds on x, and without the multipliers that point at the farther bound."""
    x, y, z = _vectors(answer)
    x = x.clip(problem.x_l, problem.x_u)
    if y is None or z is None:
        return replace(answer, x=x)

    def kept(duals: Vector, values: Vector, lower: Vector, upper: Vector) -> Vector:
        to_lower, to_upper = np.abs(values - lower), np.abs(upper - values)
        near = np.where(duals > 0, to_lower <= to_upper, to_upper <= to_lower) | (lower == upper)
        return np.where(near & np.isfinite(np.where(duals > 0, lower, upper)), duals, 0.0)

    y = kept(y, product(problem.A, x), problem.c_l, problem.c_u)
    z = product(problem.H, x) + problem.g - transposed_product(problem.A, y)
    return replace(answer, x=x, y=y, z=kept(z, x, problem.x_l, problem.x_u))


def _proof(route: Route, status: Status, vector: Any) -> Outcome | None:
    if vector is None:
        return None
    return proven(route.minimization, status, route.certificate(status, vector))


def doubt(outcome: Outcome) -> float:
    """The relative error that the objective of its point may have."""
    if outcome.solution is None:
        return math.inf
    residuals = outcome.solution.residuals
    return (residuals.drift or 0.0) + (residuals.complementarity or 0.0)


def _settled(outcomes: list[Outcome], tolerance: float) -> bool:
    """Whether the last point passes beyond doubt. A narrow pass has to be the second one."""
    *earlier, last = outcomes
    if last.status != "optimal" or last.solution is None or doubt(last) > tolerance:
        return False
    residuals = last.solution.residuals
    clear = max(residuals.scaled or 0.0, residuals.scaled_row or 0.0) <= _CLEAR * tolerance
    clear = clear and doubt(last) <= _CLEAR_GAP * tolerance
    return clear or any(other.status == "optimal" for other in earlier)


def _best(outcomes: list[Outcome], budget: Budget) -> Outcome:
    first, last = outcomes[0], outcomes[-1]
    passed = [outcome for outcome in outcomes if outcome.status == "optimal"]
    if passed:
        best = min(passed, key=doubt)
        return replace(
            best, doubtful=budget.adapter.built_in and doubt(best) > max(budget.tolerances)
        )
    best = first if first.status in UNSOLVABLE else min(outcomes, key=shortfall)
    if best.status in UNSOLVABLE:
        return best
    if budget.deadline.passed or last.status == "time_limit":
        return replace(best, status="time_limit")
    return replace(best, status="iteration_limit") if budget.out_of_iterations else best


def in_sense_of(problem: Problem, point: Solution) -> Solution:
    """Turn a point of `problem.as_minimization()` into a point of `problem`, or back."""
    if not problem.maximize:
        return point
    y, z = (None if duals is None else -duals for duals in (point.y, point.z))
    return replace(point, y=y, z=z, objective=-point.objective)
