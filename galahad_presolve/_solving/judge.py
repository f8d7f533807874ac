"""Take a solver's answer back to the original problem, and check it there."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from .._base.arrays import Vector
from .._base.records import altered
from .._check.certificates import proof_near
from .._check.conflict import in_words
from .._check.hairs import is_dear, is_hair
from .._check.noise import without_noise
from .._check.points import Checked, Tolerances, check
from ..problem import Problem
from ..result import Status
from ..solution import Residuals
from ..solvers.protocol import UNSOLVABLE, SolverAnswer
from .forms.chain import Chain
from .forms.widened import Widened
from .steps import Outcome, Step, doubt_of

_NEAR = 0.01  # an error so small that the iterates have not diverged


@np.errstate(all="ignore")  # a diverging iterate overflows, and fails the check
def judge(
    step: Step,
    answer: SolverAnswer,
    limits: Tolerances,
    tolerance: float,
    is_stale: Callable[[], bool],
) -> Outcome:
    """`limits` are what the user's options allow, and `tolerance` holds without them.

    `is_stale` says whether a replay may be to blame for a fault, which no other reading would mend.
    """
    chain, problem = step.chain, step.chain.source
    if "simplex_iteration_limit" in step.options and answer.status == "iteration_limit":
        return Outcome(
            step, "iteration_limit", "the simplex method has spent its share of the work"
        )
    found: Any = chain.back(answer)
    if found.status in UNSOLVABLE or step.goal not in ("optimum", "vertex") or found.x is None:
        return altered(judge_claim(step, problem, found, limits.primal), answer=answer)

    is_stopped = answer.status in ("time_limit", "iteration_limit")
    if is_stopped:  # what an option allows is for a solver that has met that option
        limits = Tolerances.all(tolerance)
    checked = first = _checked(problem, found, limits)
    if first.fault and not step.is_provisional and not is_stale():
        others = (_checked(problem, other, limits) for other in _readings(chain, answer, found))
        checked = next((other for other in others if not other.fault), first)
    solution, message, rounding, fits_basis = checked
    if not fits_basis:  # as when a replay has made the problem degenerate in a new way
        solution = altered(solution, basis=None)
    has_converged = answer.status in ("optimal", "stationary")
    if solution.y is None:
        message = "there are no duals, so optimality cannot be checked"
    elif not (message or has_converged or _passes_clearly(step, solution.residuals, max(limits))):
        message = "the solver did not converge, and its point passes only narrowly"
    if (
        has_converged
        and Widened in map(type, chain.forms)
        and is_dear(problem, solution, limits.primal)
    ):
        message = "the hair's price is out of all proportion to the costs"
        return Outcome(step, "inaccurate", message, solution, solution.x, is_dear=True)
    if not message:
        return Outcome(step, "optimal", "", solution, solution.x, rounding=rounding, answer=answer)
    # The iterates of a model without a solution diverge along a proof.
    is_near = step.is_provisional and solution.residuals.error < _NEAR
    if not (has_converged or is_near or answer.status == "time_limit"):
        for status, vector in (("infeasible", answer.y), ("unbounded", answer.x)):
            guess = chain.back(SolverAnswer(status, certificate=vector))  # type: ignore[arg-type]
            if (proof := judge_claim(step, problem, guess, limits.primal)).is_proven:
                return altered(proof, x=solution.x, answer=answer)
    status = "inaccurate" if has_converged else answer.status
    return Outcome(step, status, message, solution, solution.x, answer=answer)


def _passes_clearly(step: Step, residuals: Residuals, tolerance: float) -> bool:
    """A slow method's iterates pass narrowly long before they are near the optimum.

    An interior-point method is not slow, so a small doubt about its objective is enough.
    """
    if step.solver.traits.is_interior and doubt_of(residuals) <= tolerance / 2:
        return True
    return residuals.error <= tolerance / 10 and (residuals.drift or 0.0) <= tolerance


def _checked(problem: Problem, point: Any, limits: Tolerances) -> Checked:
    return check(problem, point.x, point.y, point.z, limits, point.basis)


def _readings(chain: Chain, answer: Any, found: Any) -> Iterator[SolverAnswer]:
    """Other points that the same answer stands for."""
    if answer.basis is not None and chain.forms:  # the restored vertex may lie at a far bound
        yield chain.back(altered(answer, basis=None))
    x, y, z = without_noise(chain.problem, answer.x, answer.y)
    yield chain.back(altered(answer, x=x, y=y, z=z))
    if chain.forms:
        x, y, z = without_noise(chain.source, found.x, found.y)
        yield altered(found, x=x, y=y, z=z)


def judge_claim(step: Step | None, problem: Problem, found: Any, tolerance: float) -> Outcome:
    """For an answer to the original that is not offered as an optimum."""
    status, message = found.status, found.message
    if status in UNSOLVABLE:
        message = f"{step.solver.name if step else 'presolve'} finds it {status}"
        proof = (
            None if found.certificate is None else proof_near(problem, status, found.certificate)
        )
        if proof is not None:
            return altered(proven(step, problem, status, proof, tolerance), x=found.x)
    return Outcome(step, "failed" if status == "optimal" else status, message, x=found.x)


def proven(
    step: Step | None, problem: Problem, status: Status, proof: Vector | None, tolerance: float
) -> Outcome:
    """For a certificate that has passed, or for crossed bounds, which need none."""
    is_slight = status == "infeasible" and is_hair(problem, proof, tolerance)
    message = in_words(problem, status, proof)
    return Outcome(step, status, message, certificate=proof, is_proven=True, is_hair=is_slight)
