"""What makes a sure answer more useful: a vertex, or a smaller proof if that is cheap."""

from __future__ import annotations

from collections.abc import Iterator

from ..solvers.adapter import other_adapter
from ..solvers.protocol import SolverAnswer
from .call import Call
from .forms.form import Both
from .forms.proofs import Costless
from .forms.reduced import Reduced
from .forms.widened import Widened
from .steps import Outcome, Step

_LEAST_FOR_PROOF = 0.02  # seconds. A longer call may take as long again
_SHARE_FOR_SOLVER = 0.6  # of that time. The rest is for setting it up and checking its proof


def finish(call: Call, is_first: bool) -> Iterator[Step]:
    """Only the first solve of a loop seeks a smaller proof, since a controller cannot wait."""
    best, budget = call.evidence.best, call.budget
    if budget.spent or best.step is None:
        return
    solver = best.step.solver
    if best.status == "optimal" and best.answer and best.solution and not best.solution.basis:
        yield from _to_vertex(call, best, best.step, best.answer)
    elif best is call.evidence.proof and is_first and solver.built_in and solver.library != "highs":
        seconds = _SHARE_FOR_SOLVER * max(budget.elapsed, _LEAST_FOR_PROOF)
        chain, reason = best.step.chain.made(Costless), "the simplex gives a smaller conflict"
        yield Step(other_adapter("highs"), chain, reason, "sparser proof", seconds=seconds)


def _to_vertex(call: Call, best: Outcome, step: Step, answer: SolverAnswer) -> Iterator[Step]:
    """An interior point has no basis. A fold, or a bound that was dropped, can lose one."""
    settings = call.settings
    if not (call.wants_vertex and settings.keeps_bases and (answer.basis or settings.chooses)):
        return
    chain = step.chain.up_to(Reduced, Both, Widened)
    is_folded = any(isinstance(form, Reduced) and not form.keeps_basis for form in chain.forms)
    if answer.basis or is_folded:
        chain = step.chain.up_to(Widened)
        if settings.presolve and (unfolded := call.reduce(chain, may_fold=False)):
            call.owned.append(unfolded)
            chain = chain.then(unfolded)
        start = chain.forward(best.as_start)
    else:
        start = chain.take_over(step.chain, answer)
    first = Step(other_adapter("crossover"), chain, "the point is no vertex", "vertex", start=start)
    yield first
    if call.evidence.runs[first].status != "optimal" and not call.budget.spent:
        yield Step(other_adapter("highs"), chain, "the crossover failed", "vertex")
