"""What is tried, and in which order. The driver stops as soon as the evidence is enough."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator

import numpy as np

from .._base.records import altered
from .._check.hairs import allowances_at
from ..solvers.adapter import Adapter, other_adapter
from .call import Call
from .forms.chain import Chain, Maker
from .forms.near_bounds import without_far_bounds
from .forms.proofs import Costless, LeastViolation, SteepestRay
from .forms.recentred import Recentred, magnified
from .forms.scaled import scaled, scaled_by_large_bounds, scaled_if_hopeless
from .forms.widened import widened_to
from .memory import Memory
from .method import opening, safe_forms
from .steps import Goal, Step

# These are tried after the usual form, which method.py chooses.
FORMS: tuple[tuple[Maker, ...], ...] = (
    (),
    (scaled, without_far_bounds),
    (scaled_by_large_bounds,),
    (without_far_bounds,),
)

# A solver measures its error in its own way, and restoring can magnify it. So one that converged
# is asked again: for this share of its error, and whether from an origin at its last point.
REFINEMENTS = (
    (1e-2, False, "the solver stopped too early"),
    (1e-2, True, "large numbers may hide what is still wrong"),
    (1e-4, False, "the solver stopped too early again"),
)

# Auxiliary LPs that end at a feasible point or at a Farkas vector.
POINT_PROOFS: tuple[tuple[Maker, ...], ...] = (
    (scaled, LeastViolation),
    (LeastViolation,),
    (Costless, scaled, without_far_bounds),
)
# These end at a ray. One at a vertex may leave a row with only rounded zeros for terms, and an
# interior-point method avoids that.
RAY_PROOFS: tuple[tuple[str, tuple[Maker, ...]], ...] = (
    ("highs", (scaled, SteepestRay)),
    ("highs", (SteepestRay,)),
    ("piqp", (SteepestRay,)),
)
_PROOF_ACCURACY = 1e-3

# On a QP, HiGHS may be far slower than the solver that has just failed. So as the second solver
# it gets this multiple of the time so far, or this many seconds if that is more.
_PATIENCE, _LEAST_PATIENCE = 10.0, 30.0


def plan(call: Call, memory: Memory) -> Iterator[Step]:
    evidence, proofs = call.evidence, _proofs(call)
    yield from memory.recalled(call)
    for root in memory.roots(call):
        yield from _refined(call, opening(call, call.settings.adapter, root, memory), memory)
    for step in _solves(call, call.base, proofs):
        yield step
        x = evidence.nearest if evidence.needs_widening else None
        if x is not None and (wider := widened_to(call.base.problem, x)):
            if evidence.hair:
                call.budget.allow_for_hair()
                evidence.allowed_doubt = call.budget.tolerances.complementarity
            yield from _solves(call, call.base.then(wider), proofs)
            return


def _solves(call: Call, base: Chain, proofs: Iterator[Step | None]) -> Iterator[Step]:
    """Each solver in turn, with presolve and without, on each form."""
    settings, evidence, budget = call.settings, call.evidence, call.budget
    for solver in settings.solvers:
        for presolve in settings.routes:
            root = call.presolved(base) if presolve and not evidence.is_settled else base
            yield from _search(call, proofs, evidence.suspicion)
            for step in _forms(call, solver, root) if root and not evidence.is_settled else ():
                yield step if solver is settings.adapter else _as_second(step, budget.elapsed)
                yield from _search(call, proofs, evidence.suspicion)
        if evidence.optimum is None:
            yield from _search(call, proofs, "solvers often stall where there is no solution")
        elif evidence.optimum.is_blurred:  # another solver would meet the same rounding
            return


def _as_second(step: Step, elapsed: float) -> Step:
    seconds = max(_PATIENCE * elapsed, _LEAST_PATIENCE) if step.solver.name == "highs" else math.inf
    return altered(step, is_second_solver=True, seconds=seconds)


def _forms(call: Call, solver: Adapter, root: Chain) -> Iterator[Step]:
    """Until the solver has stalled too often."""
    stalls = call.evidence.stalls
    for step in _refined(call, _unrefined(call, solver, root), Memory()):
        if call.evidence.stalls - stalls >= solver.traits.most_stalls:
            return
        yield step


def _unrefined(call: Call, solver: Adapter, root: Chain) -> Iterator[Step]:
    """A callable is asked only once, since it may be slow and cannot be asked for more."""
    yield from opening(call, solver, root, Memory())
    for makers in FORMS if solver.built_in else ():
        other = root.made(*makers, *safe_forms(solver))
        yield Step(solver, other, "another form may suit it", start=other.forward(call.start))


def _refined(call: Call, steps: Iterable[Step], memory: Memory) -> Iterator[Step]:
    """Each step, and its refinements if the solver converged."""
    for first in steps:
        yield first
        answer = call.evidence.worth_refining(first)
        if answer is None or memory.is_stale() or not first.solver.built_in:
            continue
        has_stalled = False  # after which more accuracy alone would stall again
        for accuracy, is_recentred, reason in REFINEMENTS:
            chain = first.chain
            if is_recentred:
                centre = Recentred(chain.problem, np.asarray(answer.x))
                chain = chain.then(centre).made(magnified, without_far_bounds)
            elif has_stalled:
                continue
            start = chain.take_over(first.chain, answer)
            yield (step := Step(first.solver, chain, reason, accuracy=accuracy, start=start))
            if not is_recentred:
                better = call.evidence.worth_refining(step)
                answer, has_stalled = better or answer, better is None


def _search(call: Call, proofs: Iterator[Step | None], reason: str) -> Iterator[Step]:
    """Go on with the auxiliary LPs for as long as they can add to the evidence."""
    while reason and not call.evidence.is_settled and (step := next(proofs, None)):
        # The search gets half of the time left, so that a solver still has some after it.
        yield altered(step, reason=reason, seconds=(call.budget.deadline.left or math.inf) / 2)


def _proofs(call: Call) -> Iterator[Step | None]:
    """Each auxiliary LP at most once in a call. None says that no more is wanted for now."""
    evidence, base = call.evidence, call.base

    def step(chain: Chain, solver: str = "highs") -> Step:
        goal: Goal = "feasible point" if evidence.ray else "certificate"
        return Step(other_adapter(solver), chain, "", goal, _PROOF_ACCURACY)

    if not evidence.has_point:
        # Without costs, presolve removes much more, and the simplex method stops sooner.
        costless: Chain | None = base.made(Costless)
        costless = call.presolved(costless) if costless and call.settings.presolve else costless
        if costless and not evidence.is_settled:
            yield step(costless.made(scaled_if_hopeless))
    for makers in POINT_PROOFS:
        if not evidence.has_point and not evidence.is_settled:
            yield step(base.made(*makers))
    if evidence.hair and not evidence.has_point and (nearest := evidence.nearest) is not None:
        room = allowances_at(base.problem, nearest, evidence.tolerance) / 2
        yield step(base.then(LeastViolation(base.problem, room)))
    evidence.is_searched = True
    for solver, makers in RAY_PROOFS:
        while not evidence.lacks_ray:
            yield None
        yield step(base.made(*makers), solver)
