"""The result of a job, in the user's terms."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from time import perf_counter
from typing import Any

from .._restoring.signs import in_sense_of, signs_of, with_signs
from ..problem import Problem
from ..result import Result, Sizes, Times
from .attempts import Outcome
from .job import Job
from .ranking import best_of

_SWAMPED = 0.01  # beyond this share of rounding in its objective, only a vertex is trusted


def result_of(job: Job, problem: Problem, sizes: tuple[Sizes, Sizes | None]) -> Result:
    """`problem` is in the user's sense, and `sizes` are its own and the reduced one's."""
    settings, budget, best = job.settings, job.budget, best_of(job.outcomes)
    if best.attempt.goal in ("vertex", "sparser proof"):  # it only finishes another's answer
        own = best_of([o for o in job.outcomes if o.attempt.goal in ("optimum", "proof")])
        best = replace(best, attempt=own.attempt)
    status: Any = best.status
    is_answer = status == "optimal" or best.is_proven
    by_solver = best.attempt.goal == "optimum" and is_answer
    solver = best.attempt.solver if by_solver else settings.adapter.name
    runs = [o for o in job.outcomes if o.attempt.goal == "optimum" and o.status != "skipped"]
    routes = {run.attempt.presolve for run in ([best] if by_solver else runs)}
    notes = _account(runs, best, settings.adapter.name)

    limits = budget.tolerances
    tolerance = max(limits.primal, limits.dual)
    if status == "optimal" and best.solution and best.solution.residuals.worst > tolerance:
        tolerance = limits.complementarity
        notes.append(
            f"the options allow a gap of {tolerance:g}, and nothing else is loosened by that"
        )
    if status == "optimal" and best.rounding > 100 * tolerance:
        notes.append("its terms are so large that rounding blurs the objective or a row")
        if best.rounding > _SWAMPED and best.solution and best.solution.basis is None:
            status = "inaccurate"
    if status == "optimal" and budget.spent and best.doubt > max(limits):
        is_answer, notes = False, ["the point passes, but its objective is still in doubt"]
    elif status == "optimal" and not settings.is_convex:
        status = "stationary"
        notes = ["H is not convex, so this point may not be a global or even a local optimum"]
    if not is_answer and budget.spent:
        status = "time_limit" if budget.deadline.passed else "iteration_limit"
    elif not is_answer and any(
        r.status == "time_limit" and budget.is_users(r.attempt) for r in runs
    ):
        status = "time_limit"
    point = best.solution and in_sense_of(problem, best.solution)
    return Result(
        status=status,
        message="; ".join(filter(None, notes)),
        solution=point and with_signs(point, signs_of(settings.control)),
        certificate=best.certificate,
        solver=solver,
        tolerance=tolerance,
        iterations=budget.iterations,
        fallback=settings.presolve and False in routes,
        original=sizes[0],
        reduced=sizes[1],
        times=Times(**job.seconds, total=perf_counter() - budget.started),
    )


def _account(runs: Sequence[Outcome], best: Outcome, chosen: str) -> list[str]:
    """The best outcome's own message, with what went wrong on the way to it."""

    def how(these: Sequence[Outcome]) -> str:
        outcome = best_of(these)
        if outcome.status == "optimal":
            return "the objective was in doubt"
        return outcome.message or outcome.status

    others = [run for run in runs if run.attempt.solver not in (chosen, "presolve")]
    own = [run for run in runs if run not in others]
    presolved = [run for run in own if run.attempt.presolve]
    plain = [run for run in own if not run.attempt.presolve]
    if best.is_proven or best.status == "optimal":
        if best.attempt.goal == "optimum" and best.attempt.solver != chosen:
            return [best.message, f"{chosen} failed ({how(own)}), so {best.attempt.solver} ran"]
        fell_back = presolved and not (best.attempt.presolve or best.is_proven)
        return [f"with presolve, {how(presolved)}" if fell_back else best.message]
    notes = [best.message]
    if presolved and plain and not any(run.status == "optimal" for run in runs):
        notes = [f"with presolve, {how(presolved)}", f"without it, {how(plain)}"]
    return [*notes, f"{others[0].attempt.solver} did no better" if others else ""]
