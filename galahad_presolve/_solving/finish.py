"""What makes a sure answer more useful: a vertex, or a smaller proof if that is cheap."""

from __future__ import annotations

from collections.abc import Iterator

from ..solvers.adapter import other_adapter
from .call import Call
from .forms.proofs import Costless
from .steps import Outcome, Step

_LEAST_FOR_PROOF = 0.02  # seconds. A longer call may take as long again
_SHARE_FOR_SOLVER = 0.6  # of that time. The rest is for setting it up and checking its proof


def finish(call: Call, is_first: bool) -> Iterator[Step]:
    """Only the first solve of a loop seeks a smaller proof, since a controller cannot wait."""
    best, budget = call.evidence.best, call.budget
    if budget.spent or best.step is None:
        return
    solver = best.step.solver
    if best.status == "optimal":
        yield from _to_vertex(call, best)
    elif best is call.evidence.proof and is_first and solver.built_in and solver.name != "highs":
        seconds = _SHARE_FOR_SOLVER * max(budget.elapsed, _LEAST_FOR_PROOF)
        chain, reason = best.step.chain.made(Costless), "the simplex gives a smaller conflict"
        yield Step(other_adapter("highs"), chain, reason, "sparser proof", seconds=seconds)


def _to_vertex(call: Call, best: Outcome) -> Iterator[Step]:
    """A fold, or a bound that was dropped, can lose the basis that the solver gave."""
    point, settings = best.solution, call.settings
    had_basis = best.answer is not None and best.answer.basis is not None
    if not (point and point.basis is None and call.wants_vertex and settings.keeps_bases):
        return
    if not (had_basis or settings.chooses):
        return
    chain = call.base
    if settings.presolve and (unfolded := call.reduce(chain, may_fold=False)):
        call.owned.append(unfolded)
        chain = chain.then(unfolded)
    start = chain.forward(best.as_start)
    yield Step(other_adapter("crossover"), chain, "the point is no vertex", "vertex", start=start)
    if call.evidence.best is best and not call.budget.spent:
        yield Step(other_adapter("highs"), chain, "the crossover failed", "vertex")
