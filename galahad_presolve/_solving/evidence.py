"""The points, certificates and rays so far. They alone decide the status, and whether to go on."""

from __future__ import annotations

import numpy as np

from .._base.arrays import Vector
from .._base.records import altered
from .._check.points import ROUNDING, infeasibility
from ..problem import Problem
from ..result import Status
from ..solution import Solution
from ..solvers.protocol import UNSOLVABLE, SolverAnswer
from .steps import Outcome, Step

# The doubt is found with inexact multipliers, so one point alone must pass clearly. These are
# multiples of the tolerance: for the residuals of single rows and columns, and for the doubt.
_CLEAR, _CLEAR_DOUBT = 20, 0.2
_ENOUGH_PASSES = 4  # after which the best point is taken, with whatever doubt it has
_SWAMPED = 0.01  # beyond this share of rounding in its objective, only a vertex is trusted


class Evidence:
    def __init__(self, problem: Problem, tolerance: float) -> None:
        self.problem, self.tolerance = problem, tolerance
        self.allowed_doubt = tolerance  # in an objective, once more than one point has passed
        self.clear()

    def clear(self) -> None:
        self.outcomes: list[Outcome] = []
        self.runs: dict[Step, Outcome] = {}
        self.proof: Outcome | None = None  # of infeasibility by more than a hair
        self.hair: Outcome | None = None
        self.ray: Outcome | None = None
        self.optimum: Outcome | None = None  # the best point that passes
        self.claim: Outcome | None = None  # the latest that says there is no solution
        self.is_searched = False  # whether every auxiliary LP for a feasible point has been tried
        self._was_cut_short = False
        self.stalls = self._passes = 0
        self._unmeasured: list[Vector] = []
        self._nearest: tuple[float, Vector | None] = (np.inf, None)

    def add(self, outcome: Outcome) -> None:
        self.outcomes.append(outcome)
        self.runs |= {outcome.step: outcome} if outcome.step else {}
        self._unmeasured += [] if outcome.x is None else [outcome.x]
        if outcome.answer and outcome.step and not outcome.step.is_provisional:
            self.stalls += outcome.status == "iteration_limit" and outcome.step.accuracy == 1
            self._was_cut_short |= outcome.answer.status == "time_limit"
        if outcome.status == "optimal":
            self._passes += not outcome.is_blurred  # so that other forms may find a nearer point
            self.optimum = self._better(self.optimum or outcome, outcome)
        elif outcome.is_hair:
            self.hair = outcome
        elif outcome.is_proven and outcome.status == "infeasible":
            self.proof = min(self.proof or outcome, outcome, key=_members)
        elif outcome.is_proven:
            self.ray = outcome
        # Presolve goes on past a hair, and a solver will most often do so too.
        if outcome.status in UNSOLVABLE and (outcome.step or not outcome.is_hair):
            self.claim = outcome

    def _better(self, one: Outcome, other: Outcome) -> Outcome:
        """Of two points whose objectives are beyond doubt, a vertex is the better."""

        def rank(outcome: Outcome) -> tuple[float, ...]:
            has_basis = outcome.solution is not None and outcome.solution.basis is not None
            is_sure_vertex = has_basis and outcome.doubt <= self.tolerance
            doubt = max(outcome.doubt, _CLEAR_DOUBT * self.tolerance)
            worst = max(outcome.doubt, outcome.error)
            return not is_sure_vertex, _is_swamped(outcome), doubt, worst

        return one if one is other else min(one, other, key=rank)

    def has_converged(self, step: Step) -> bool:
        """Whether its solver says so, whatever the check makes of the point."""
        outcome = self.runs.get(step)
        return bool(outcome and outcome.answer and outcome.answer.status == "optimal")

    def worth_refining(self, step: Step) -> SolverAnswer | None:
        """Its answer, if the solver converged and more accuracy could lessen the doubt."""
        if step.is_provisional or not (self.has_converged(step) and step.chain.problem.n):
            return None
        return None if self.runs[step].is_blurred else self.runs[step].answer

    def _measured(self) -> tuple[float, Vector | None]:
        """The point that is nearest to feasible. Most calls never need to know."""
        while self._unmeasured:
            x = self._unmeasured.pop()
            if (error := infeasibility(self.problem, x)) < self._nearest[0]:
                self._nearest = error, x
        return self._nearest

    @property
    def nearest(self) -> Vector | None:
        return self._measured()[1]

    @property
    def has_point(self) -> bool:
        """Whether a point is known that counts as feasible.

        One that merely passes does not end the search for a certificate, since that may yet show
        a miss by a whole unit which the check cannot see.
        """
        is_explained = self.hair is not None or self.is_searched
        return self._measured()[0] <= (self.tolerance if is_explained else ROUNDING)

    @property
    def suspicion(self) -> str:
        """Why there may be no solution, if there is a reason to think so."""
        if self.claim is not None and not self._is_answered:
            return self.claim.message
        return "the solver has stalled twice" if self.stalls > 1 and not self.optimum else ""

    @property
    def needs_widening(self) -> bool:
        """A point that is feasible up to rounding shows a claim without a proof to be false."""
        return self._is_answered and (self.hair is not None or self._measured()[0] > ROUNDING)

    @property
    def _is_answered(self) -> bool:
        """Whether a claim of infeasibility has been met with a point."""
        return self.claim is not None and self.claim.status == "infeasible" and self.has_point

    @property
    def lacks_ray(self) -> bool:
        return not (self.ray or self.optimum) and self.has_point

    @property
    def _verdict(self) -> Outcome | None:
        """That there is no solution. A hair counts once a whole search has found no point."""
        if self.proof is not None or (self.ray is not None and self.has_point):
            return self.proof or self.ray
        is_missed = self.hair and self.is_searched and not self._was_cut_short
        return self.hair if is_missed and not self.has_point else None

    @property
    def is_settled(self) -> bool:
        """Whether there is a verdict, or a point that passes beyond doubt."""
        best = self.optimum
        if best is None or best.solution is None or best.step is None or self._verdict:
            return self._verdict is not None
        if self._passes >= _ENOUGH_PASSES or not best.step.solver.built_in:
            return True
        doubt = self.allowed_doubt if self._passes > 1 else _CLEAR_DOUBT * self.tolerance
        return self._is_clear(best.solution) and best.doubt <= doubt

    def _is_clear(self, point: Solution) -> bool:
        """Whether each single row and column is well within its limit."""
        residuals = point.residuals
        worst = max(residuals.row or 0.0, residuals.scaled_row or 0.0, residuals.scaled or 0.0)
        return worst <= _CLEAR * self.tolerance

    @property
    def best(self) -> Outcome:
        # No point passes, since the model turns its hair into an error far beyond the tolerance.
        is_dear = not self.optimum and any(outcome.is_dear for outcome in self.outcomes)
        verdict = self._verdict or (self.hair if is_dear else None)
        return verdict or self.optimum or least_bad(self.outcomes)

    def status(self, limit: Status | None, is_convex: bool) -> Status:
        """`limit` is the user's limit that ended the call, if one did."""
        best = self.best
        if best.status != "optimal" or best.solution is None:
            return best.status if best is self._verdict else limit or best.status
        if limit and (best.doubt > self.allowed_doubt or not self._is_clear(best.solution)):
            return limit
        if _is_swamped(best):
            return "inaccurate"
        return "optimal" if is_convex else "stationary"


def least_bad(outcomes: list[Outcome]) -> Outcome:
    """Of outcomes that give no verdict, the one with the best point, or else the first."""
    own = [o for o in outcomes if o.step is None or o.step.goal == "optimum"]
    best = min(own, key=lambda o: (o.error, o.is_hair, bool(o.step and o.step.is_provisional)))
    if best.status not in UNSOLVABLE:
        return best
    lack = "no point is known" if best.is_proven else "no certificate confirms that"
    lack = "only by a hair" if best.is_hair else lack
    message = f"{best.message}, but {lack}"
    return altered(best, status="failed", message=message, certificate=None, is_proven=False)


def _is_swamped(point: Outcome) -> bool:
    return point.rounding > _SWAMPED and not (point.solution and point.solution.basis)


def _members(proof: Outcome) -> int:
    return 0 if proof.certificate is None else int(np.count_nonzero(proof.certificate))
