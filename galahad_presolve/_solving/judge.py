"""Take a solver's answer back to the original problem, and check it there."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from .._base.arrays import Vector
from .._check.certificates import proof_near
from .._check.conflict import in_words
from .._check.noise import without_noise
from .._check.points import Checked, Tolerances, check, is_feasible
from ..problem import Problem
from ..result import Status
from ..solution import Residuals
from ..solvers.protocol import UNSOLVABLE, SolverAnswer
from .attempts import Attempt, Outcome
from .chains import Chain


@np.errstate(all="ignore")  # a diverging iterate overflows, and fails the check
def judge(
    attempt: Attempt, chain: Chain, answer: SolverAnswer, limits: Tolerances, tolerance: float
) -> Outcome:
    """`limits` are what the user's options allow, and `tolerance` holds without them."""
    problem = chain.source
    found: Any = chain.back(answer)
    if found.status in UNSOLVABLE or attempt.goal not in ("optimum", "vertex") or found.x is None:
        return replace(_without_optimum(attempt, problem, found), answer=answer)

    is_stopped = answer.status in ("time_limit", "iteration_limit")
    if is_stopped:  # what an option allows is for a solver that has met that option
        limits = Tolerances.all(tolerance)
    checked = first = _checked(problem, found, limits)
    if first.fault:
        others = (
            _checked(problem, other, limits) for other in _other_readings(chain, answer, found)
        )
        checked = next((other for other in others if not other.fault), first)
    solution, message, rounding, fits_basis = checked
    if not fits_basis:  # as when a replay has made the problem degenerate in a new way
        solution = replace(solution, basis=None)
    has_converged = answer.status in ("optimal", "stationary")
    if solution.y is None:
        message = "there are no duals, so optimality cannot be checked"
    elif not (message or has_converged or _passes_clearly(solution.residuals, max(limits))):
        message = "the solver did not converge, and its point passes only narrowly"
    if not message:
        is_lost = answer.basis is not None and (found.basis is None or not fits_basis)
        return Outcome(
            attempt, "optimal", "", solution, lost_basis=is_lost, rounding=rounding, answer=answer
        )
    if not has_converged and answer.status != "time_limit":  # iterates diverge along a proof
        for status, vector in (("infeasible", answer.y), ("unbounded", answer.x)):
            guess = chain.back(SolverAnswer(status, certificate=vector))  # type: ignore[arg-type]
            if (proof := _without_optimum(attempt, problem, guess)).is_proven:
                return replace(proof, answer=answer)
    status = "inaccurate" if has_converged else answer.status
    return Outcome(attempt, status, message, solution, answer=answer)


def _passes_clearly(residuals: Residuals, tolerance: float) -> bool:
    """A slow method's iterates pass narrowly long before they are near the optimum."""
    return residuals.error <= tolerance / 10 and (residuals.drift or 0.0) <= tolerance


def _checked(problem: Problem, point: Any, limits: Tolerances) -> Checked:
    return check(problem, point.x, point.y, point.z, limits, point.basis)


def _other_readings(chain: Chain, answer: Any, found: Any) -> Iterator[SolverAnswer]:
    """Other points that the same answer stands for."""
    if answer.basis is not None and chain.forms:  # the restored vertex may lie at a far bound
        yield chain.back(replace(answer, basis=None))
    x, y, z = without_noise(chain.problem, answer.x, answer.y)
    yield chain.back(replace(answer, x=x, y=y, z=z))
    if chain.forms:
        x, y, z = without_noise(chain.source, found.x, found.y)
        yield replace(found, x=x, y=y, z=z)


def _without_optimum(attempt: Attempt, problem: Problem, found: Any) -> Outcome:
    status, message = found.status, found.message
    outcome = Outcome(attempt, "failed" if status == "optimal" else status, message)
    if status in UNSOLVABLE:
        outcome = Outcome(attempt, status, f"{attempt.solver} finds it {status}")
        if found.certificate is not None:
            proof = proof_near(problem, status, found.certificate)
            outcome = outcome if proof is None else proven(attempt, problem, status, proof)
    if outcome.is_proven and status == "infeasible":
        return outcome
    return replace(outcome, is_feasible=found.x is not None and is_feasible(problem, found.x))


def proven(attempt: Attempt, problem: Problem, status: Status, proof: Vector | None) -> Outcome:
    """For a certificate that has passed, or for crossed bounds, which need none."""
    return Outcome(attempt, status, in_words(problem, status, proof), None, proof, is_proven=True)
