"""The result of a call, in the user's terms."""

from __future__ import annotations

from .._check.hairs import cautions
from .._restoring.signs import in_sense_of, signs_of, with_signs
from ..presolved import Presolved
from ..problem import Problem
from ..result import Result, Sizes, Status, Times
from .call import Call
from .evidence import least_bad
from .steps import Outcome


def result_of(call: Call, problem: Problem) -> Result:
    """`problem` is in the user's sense. The report is written too, if one is wanted."""
    settings, budget, evidence = call.settings, call.budget, call.evidence
    status, best = evidence.status(budget.limit_reached, settings.is_convex), evidence.best
    runs = [o for o in evidence.outcomes if o.step is None or o.step.goal == "optimum"]
    source = _source(best, runs)
    routes = {_is_presolved(run) for run in ([source] if source else runs)}
    notes = _account(runs, best, source, settings.adapter.name)

    if best.is_hair and status != best.status:
        notes.append("that is only by a hair, so a point may yet pass")
    limits = budget.tolerances
    tolerance = max(limits.primal, limits.dual)
    if best.status == "optimal" and best.solution:
        if best.solution.residuals.worst > tolerance:
            tolerance = limits.complementarity
            cause = "the hair calls for" if evidence.hair else "the options allow"
            notes.append(f"{cause} a gap of {tolerance:g}, and nothing else is loosened by that")
        if best.rounding > 100 * tolerance:
            notes.append("its terms are so large that rounding blurs the objective or a row")
        notes += cautions(evidence.problem, best.solution, tolerance, evidence.hair is not None)
        notes = _QUALIFIED.get(status, notes)
    point = best.solution and in_sense_of(problem, best.solution)
    result = Result(
        status=status,
        message="; ".join(filter(None, notes)),
        solution=point and with_signs(point, signs_of(settings.control)),
        certificate=best.certificate if status == best.status else None,
        solver=_solver_of(source, settings.adapter.name),
        tolerance=tolerance,
        iterations=budget.iterations,
        fallback=call.begins_presolved and False in routes,
        original=Sizes.of(problem),
        reduced=Sizes.of(call.reduced.problem) if call.reduced else None,
        times=Times(**call.seconds, total=budget.elapsed),
        attempts=tuple(call.attempts),
    )
    if settings.report is not None:
        from ..report.page import write_page

        presolved = Presolved(call.reduced.restorer) if call.reduced else None
        write_page(problem, presolved, settings.report, result, settings.control)
    return result


# What is said of a point that passes, where the status is not "optimal" all the same.
_QUALIFIED: dict[Status, list[str]] = {
    "stationary": ["H is not convex, so this point may not be a global or even a local optimum"],
    "time_limit": ["the point passes, but its objective is still in doubt"],
    "iteration_limit": ["the point passes, but its objective is still in doubt"],
}


def _source(best: Outcome, runs: list[Outcome]) -> Outcome | None:
    """The run that gave the answer. A vertex or a sparser proof only finishes another's."""
    if not (best.is_proven or best.status == "optimal"):
        return None
    if best.step and best.step.goal in ("vertex", "sparser proof"):
        return next((run for run in reversed(runs) if run.status == best.status), best)
    return best if best in runs else None


def _solver_of(source: Outcome | None, chosen: str) -> str:
    """Always one that a user could name. Our own method only stands in for the chosen solver."""
    name = source.step.solver.library if source and source.step else chosen
    return chosen if name == "active_set" else name


def _is_presolved(run: Outcome) -> bool:
    return run.step is None or run.step.chain.is_presolved


def _account(runs: list[Outcome], best: Outcome, source: Outcome | None, chosen: str) -> list[str]:
    """The best outcome's own message, with what went wrong on the way to it."""

    def how(these: list[Outcome]) -> str:
        worst = least_bad(these)
        if worst.status == "optimal":
            return "the objective was in doubt"
        return worst.message or worst.status

    others = [run for run in runs if run.step and run.step.is_second_solver]
    own = [run for run in runs if run not in others]
    presolved, plain = ([r for r in own if _is_presolved(r) == want] for want in (True, False))
    if source and source.step and source in others and own:
        return [best.message, f"{chosen} failed ({how(own)}), so {source.step.solver.name} ran"]
    if best.is_proven or best.status == "optimal":
        fell_back = presolved and source in plain and not best.is_proven
        return [f"with presolve, {how(presolved)}" if fell_back else best.message]
    notes = [best.message]
    if presolved and plain:
        notes = [f"with presolve, {how(presolved)}", f"without it, {how(plain)}"]
    return [*notes, "the other solver did no better" if others else ""]
