"""Which of the outcomes so far is the best, and whether it is good enough."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..solvers.protocol import UNSOLVABLE
from .attempts import Outcome

# The doubt is found with inexact multipliers, so one point alone must pass clearly. These are
# multiples of the tolerance: for the residuals of single rows and columns, and for the doubt.
_CLEAR, _CLEAR_DOUBT = 20, 0.2
_ENOUGH_PASSES, _ENOUGH_FAR_PASSES = 4, 8
_NO_DOUBT = 1e-7  # below this, a point with a basis is the better one


def best_of(outcomes: Sequence[Outcome]) -> Outcome:
    """A proof outranks a point, and a point that passes outranks one that does not."""
    if len(outcomes) == 1 and outcomes[0].status == "optimal":
        return outcomes[0]
    return min(_reconciled(outcomes), key=_rank)


def _rank(outcome: Outcome) -> tuple[float, ...]:
    if outcome.is_proven and outcome.status == "infeasible":
        return 0, 0 if outcome.certificate is None else int(np.count_nonzero(outcome.certificate))
    if outcome.is_proven:
        return (1,)
    if outcome.status == "optimal" and outcome.solution:
        worst = max(outcome.doubt, outcome.error)
        return 2, max(outcome.doubt, _NO_DOUBT), outcome.solution.basis is None, worst
    if outcome.status == "skipped" or outcome.attempt.goal != "optimum":
        return (4,)
    return 3, outcome.error


def _reconciled(outcomes: Sequence[Outcome]) -> Sequence[Outcome]:
    """Each outcome, in the light of the others."""
    claims = [outcome for outcome in outcomes if outcome.status in UNSOLVABLE]
    if not claims:
        return outcomes
    has_feasible_point = any(outcome.is_feasible for outcome in outcomes)
    objections = [
        claim
        for claim in claims
        if (claim.is_proven if claim.status == "unbounded" else not has_feasible_point)
    ]

    def reconciled(outcome: Outcome) -> Outcome:
        if outcome.status == "optimal" and objections:
            message = f"{objections[0].message}, and no point is feasible up to rounding"
            return replace(outcome, status="inaccurate", message=message)
        if outcome.status in UNSOLVABLE and not outcome.is_proven:
            message = f"{outcome.message}, but no certificate confirms that"
            return replace(outcome, status="failed", message=message)
        if outcome.status == "unbounded" and not has_feasible_point:
            message = f"{outcome.message}, but no point is known"
            return Outcome(outcome.attempt, "failed", message)
        return outcome

    return [reconciled(outcome) for outcome in outcomes]


def is_settled(outcomes: Sequence[Outcome], tolerance: float) -> bool:
    """Whether there is a proof, or a point that passes beyond doubt."""
    best = best_of(outcomes)
    if best.solution is None or best.status != "optimal":
        return best.is_proven
    passes = sum(outcome.status == "optimal" for outcome in outcomes)
    if passes > 1:
        enough = _ENOUGH_FAR_PASSES if best.is_far_out(tolerance) else _ENOUGH_PASSES
        return best.doubt <= tolerance or passes >= enough
    residuals = best.solution.residuals
    worst = max(residuals.row or 0.0, residuals.scaled_row or 0.0, residuals.scaled or 0.0)
    return worst <= _CLEAR * tolerance and best.doubt <= _CLEAR_DOUBT * tolerance
