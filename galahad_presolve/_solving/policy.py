"""What `solve` tries next. `_in_order` is the whole policy."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..solvers.adapter import other_adapter
from ..solvers.protocol import UNSOLVABLE
from .attempts import Attempt, Outcome
from .chains import NEAR_FORMS, OTHER_FORMS, PROOF_FORMS, RECENTRED, UNFOLDED, USUAL_FORM
from .ranking import best_of, is_settled
from .settings import Settings

# A solver measures its error in its own way, and restoring can magnify it. So one that stops too
# early is asked again for this share of its error, and then for the square of that.
_TIGHTER = 1e-2
_NEAR_MISS = 100  # times the tolerance. After a worse one, another form is the better bet


def first_attempt(settings: Settings) -> Attempt:
    forms = USUAL_FORM if settings.adapter.built_in else ()
    return Attempt(settings.adapter.name, settings.presolve, forms, reason="it is the first")


def next_attempt(
    settings: Settings, outcomes: Sequence[Outcome], tolerance: float
) -> Attempt | None:
    """The first attempt in the policy's order that has not been made. None ends the call."""
    best = best_of(outcomes)
    # A callable may be slow, and has no way to be asked for more.
    is_enough = best.status == "optimal" and not settings.adapter.built_in
    if is_enough or is_settled(outcomes, tolerance):
        attempts = _finishing(settings, best)
    else:
        attempts = _in_order(settings, outcomes, tolerance)
    return next((new for new in attempts if all(new != old.attempt for old in outcomes)), None)


def _in_order(
    settings: Settings, outcomes: Sequence[Outcome], tolerance: float
) -> Iterator[Attempt]:
    routes = _routes(settings)
    if suspicion := _suspicion(settings, outcomes, tolerance):
        yield from _searches(settings, outcomes, suspicion)
    if (best := best_of(outcomes)).is_far_out(tolerance):
        yield from _nearer(settings, best)
    for presolve in routes:
        first = replace(first_attempt(settings), presolve=presolve)
        if presolve != settings.presolve:
            first = replace(first, reason="presolve gave no sure answer")
        yield from _variations(first, outcomes, tolerance) if settings.adapter.built_in else [first]
    if best.status == "optimal":
        yield from _finishing(settings, best)
        return
    yield from _searches(settings, outcomes, "solvers often stall where there is no solution")
    for presolve in routes if settings.other_solver else ():
        other = Attempt(settings.other_solver or "", presolve, USUAL_FORM)
        # On a QP, HiGHS may be far slower than the solver that has just failed.
        other = replace(other, is_patient=other.solver != "highs", reason="the first solver failed")
        yield from _variations(other, outcomes, tolerance)


def _routes(settings: Settings) -> list[bool]:
    return [True] * settings.presolve + [False] * (settings.fallback or not settings.presolve)


def _nearer(settings: Settings, best: Outcome) -> Iterator[Attempt]:
    """Where many points are optimal, a vertex may lie at a bound that only stands for infinity."""
    for presolve in _routes(settings):
        for forms in NEAR_FORMS:
            reason = "the point is so far out that rounding blurs it"
            yield Attempt(best.attempt.solver, presolve, forms, reason=reason)


def _finishing(settings: Settings, best: Outcome) -> Iterator[Attempt]:
    """The answer is sure, but HiGHS can make it more useful."""
    if best.lost_basis and settings.library.engine == "corrected":
        reason = "the point is no vertex"
        yield Attempt("crossover", False, UNFOLDED, goal="vertex", reason=reason, after=best)
        yield Attempt("highs", False, UNFOLDED, goal="vertex", reason="the crossover failed")
    is_dense = settings.adapter.built_in and settings.adapter.name != "highs" and best.answer
    if best.status == "infeasible" and is_dense:
        sparser = Attempt("highs", settings.presolve, USUAL_FORM, goal="sparser proof")
        yield replace(sparser, is_patient=False, reason="only the simplex gives a small conflict")


def _variations(first: Attempt, outcomes: Sequence[Outcome], tolerance: float) -> Iterator[Attempt]:
    """One solver on one route: a near miss is refined first, and a wide one after other forms."""
    yield first
    own = [
        outcome
        for outcome in outcomes
        if (outcome.attempt.solver, outcome.attempt.presolve, outcome.attempt.goal)
        == (first.solver, first.presolve, "optimum")
    ]
    stalls = sum(outcome.status == "iteration_limit" for outcome in own)
    if stalls >= other_adapter(first.solver).traits.most_stalls or own[-1].status == "time_limit":
        return
    converged = [o for o in own if o.solution and o.answer and o.answer.status == "optimal"]
    converged.sort(key=lambda outcome: outcome.error)
    for outcome in converged:
        if _is_near_miss(outcome, tolerance):
            yield from _refinements(outcome, tolerance)
    for forms in OTHER_FORMS:
        yield replace(first, forms=forms, reason="another form may suit the solver")
    for outcome in converged:
        yield from _refinements(outcome, tolerance)


def _is_near_miss(outcome: Outcome, tolerance: float) -> bool:
    """A large `row` alone comes from large numbers, and recentring mends that."""
    assert outcome.solution is not None
    return replace(outcome.solution.residuals, row=None).error <= _NEAR_MISS * tolerance


def _refinements(outcome: Outcome, tolerance: float) -> Iterator[Attempt]:
    attempt = replace(outcome.attempt, after=outcome)
    if outcome.solution is None or RECENTRED[0] in attempt.forms:
        return
    if outcome.is_far_out(tolerance):
        return
    is_infeasible = (outcome.solution.residuals.row or 0.0) > 100 * tolerance
    recentred = replace(attempt, forms=attempt.forms + RECENTRED, reason="a row is still violated")
    if is_infeasible:
        yield recentred
    if attempt.accuracy > 2 * _TIGHTER**2:
        reason = "the solver stopped too early"
        yield replace(attempt, accuracy=attempt.accuracy * _TIGHTER, reason=reason)
    if attempt.accuracy < 1:  # a constant that the objective all but cancels hides the gap
        yield replace(recentred, reason="more accuracy was not enough")


def _suspicion(settings: Settings, outcomes: Sequence[Outcome], tolerance: float) -> str:
    """Why there may be no solution, if there is a reason to think so."""
    for outcome in outcomes:
        if outcome.status in UNSOLVABLE:
            return outcome.message
    points = [outcome.solution.residuals.row or 0.0 for outcome in outcomes if outcome.solution]
    stalls = sum(outcome.status == "iteration_limit" for outcome in outcomes)
    # A solver that minds the scaling first gets a second form, which costs less than a search.
    enough = 2 if settings.adapter.traits.likes_scaling else 1
    if stalls >= enough and not min(points, default=1.0) <= tolerance:
        return "the solver stalled at an infeasible point"
    return ""


def _searches(settings: Settings, outcomes: Sequence[Outcome], reason: str) -> Iterator[Attempt]:
    """For a Farkas vector or a feasible point, and then for a ray."""
    is_feasible = any(outcome.is_feasible for outcome in outcomes)
    has_ray = any(outcome.is_proven for outcome in outcomes)
    wanted = "ray" if is_feasible else "point" if has_ray else "farkas"
    share = 0.5 if settings.other_solver else 1.0  # it must leave that one some time
    for forms in PROOF_FORMS[wanted]:
        yield Attempt("highs", False, forms, 1e-3, "proof", share, reason=reason)
