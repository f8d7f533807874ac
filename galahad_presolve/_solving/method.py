"""From a problem's shape to the solver, the algorithm and the form to start with."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from ..solvers.adapter import Adapter
from .call import Call
from .forms.chain import Chain, Maker
from .forms.near_bounds import without_very_far_bounds
from .forms.scaled import (
    scaled_if_hopeless,
    scaled_if_it_helps,
    scaled_if_wide_qp,
    with_ordinary_costs,
)
from .memory import Memory
from .steps import Step


def safe_forms(solver: Adapter) -> list[Maker]:
    """Every step of this solver needs them."""
    return [*[scaled_if_wide_qp] * solver.traits.needs_scaled_qp, with_ordinary_costs]


def usual_forms(solver: Adapter) -> list[Maker]:
    """A callable gets the problem as it is."""
    traits = solver.traits
    makers: list[Maker] = [without_very_far_bounds] * traits.minds_far_bounds
    makers += [scaled_if_it_helps if traits.likes_scaling else scaled_if_hopeless]
    return [*makers, *safe_forms(solver)] if solver.built_in else []


def opening(call: Call, solver: Adapter, root: Chain, memory: Memory) -> Iterator[Step]:
    """The first step of a solver on a problem, presolved or not."""
    settings, reason = call.settings, "it is the first"
    if solver is not settings.adapter:
        reason = "the first solver failed"
    elif root.is_presolved != call.begins_presolved:
        reason = "presolve gave no sure answer"
    elif call.evidence.needs_widening:
        reason = "the model misses by no more than a hair"
    if root.is_presolved and settings.allows_dual(solver):
        root = memory.formed("dual", root, [partial(memory.dual, call)])
    chain = memory.formed(solver.name, root, usual_forms(solver))
    is_lp = root.is_presolved and not chain.problem.H.data.size
    options = solver.traits.after_presolve if is_lp else {}
    yield memory.warmed(call, Step(solver, chain, reason, options=options))
