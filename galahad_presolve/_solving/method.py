"""From a problem's shape to the solver, the algorithm and the form to start with."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

from .._base.records import altered
from ..problem import Problem
from ..solvers.adapter import Adapter, keeping, other_adapter
from .call import Call
from .effort import Effort, is_dense
from .forms.chain import Chain, Maker
from .forms.near_bounds import without_very_far_bounds
from .forms.proofs import Costless
from .forms.scaled import (
    Scaled,
    scaled_if_hopeless,
    scaled_if_it_helps,
    scaled_if_wide_qp,
    with_ordinary_costs,
)
from .memory import Memory
from .steps import Step

_NO_PRESOLVE: dict[str, Any] = {"presolve": "off"}  # HiGHS's own would find little more
# With its default floor on the regularisation, PIQP often stalls just short of its tolerance.
_LITTLE_REGULARISATION = {"reg_lower_limit": 1e-14, "reg_finetune_lower_limit": 1e-15}

_DENSE = {"kkt_solver": "dense_cholesky"}

_VERY_TALL, _LEAST_ROWS_TO_SIFT = 20, 1000  # inequalities for each column, and in all
_MANY_BASES = 4
_LEAST_ROWS_TO_CHOOSE = 1000  # with fewer, the simplex method is seldom much the slower
_PIVOTS_PER_ROW = 0.7  # what the simplex method needs from cold
# The simplex method may spend these multiples of the other method's work. Its first pivots from
# cold are far cheaper than the estimate, and those near the optimum are dearer.
_PATIENCE, _WARM_PATIENCE = 3, 0.5
# PIQP cannot be watched, so only a limit ends a stall. The limit grows with the fourth root of the
# size, as the iterations that it needs do. A longer run follows if the simplex would cost more.
_LEAST_ITERATIONS, _ITERATIONS_BY_SIZE, _LONGER = 60, 6, 3
_NEAR = 1e-4  # an error from which a crossover is worth trying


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
    """The first steps of a solver on a problem, presolved or not."""
    settings, reason = call.settings, "it is the first"
    if solver is not settings.adapter:
        reason = "the first solver failed"
    elif root.is_presolved != call.begins_presolved:
        reason = "presolve gave no sure answer"
    elif call.evidence.needs_widening:
        reason = "the model misses by no more than a hair"
    is_first = solver is settings.adapter and root.is_presolved == call.begins_presolved
    is_tuned = is_first and settings.presolve and solver.built_in and root.problem.n > 0
    is_simplex = is_tuned and solver.name == "highs" and not root.problem.H.data.size
    if is_first and _may_keep_active_set(call, root, memory):
        first = Step(
            other_adapter("active_set"), root, "the last optimum may be near", is_provisional=True
        )
        yield (first := memory.warmed(call, first))
        if memory.is_stale() and call.evidence.has_converged(first):
            return  # the fault lies with the replay
        memory.note_warm_loss()
        reason = "the active-set method gave no sure answer"
    if is_simplex and not settings.options and _is_very_tall(root.problem):
        reason = "few of its many rows can matter"
        yield _usual_step(call, other_adapter("sifting"), root, memory, reason, _NO_PRESOLVE)
        return
    if is_tuned and settings.allows_dual(solver):
        root = memory.formed("dual", root, [partial(memory.dual, call)])
    step = _usual_step(call, solver, root, memory, reason)
    step = altered(step, options=_first_options(step)) if is_tuned else step
    if is_simplex and not settings.options and root.problem.m >= _LEAST_ROWS_TO_CHOOSE:
        yield from _large_lp(call, step, root, memory)
    elif is_first and solver.name == "piqp" and is_dense(step.chain.problem):
        yield altered(step, options=_DENSE, is_provisional=True)
        # The dense solver squares the rows, so it needs twice the digits of the sparse one.
        yield altered(step, reason="its dense solver gave no sure answer", kept=None)
    else:
        yield step


def _may_keep_active_set(call: Call, root: Chain, memory: Memory) -> bool:
    """Only a loop tries that, since it can learn where it does not pay."""
    is_later_qp = memory.last is not None and root.problem.H.data.size > 0
    has_start = call.start is not None and call.start.y is not None and call.start.z is not None
    return is_later_qp and has_start and call.settings.chooses and not memory.has_warm_start_lost()


def _usual_step(
    call: Call,
    solver: Adapter,
    root: Chain,
    memory: Memory,
    reason: str,
    options: Mapping[str, Any] = {},
) -> Step:
    chain = memory.formed(solver.name, root, usual_forms(solver))
    return memory.warmed(call, Step(solver, chain, reason, options=options))


def _is_very_tall(problem: Problem) -> bool:
    inequalities = np.count_nonzero(problem.c_l < problem.c_u)
    return bool(inequalities >= max(_VERY_TALL * problem.n, _LEAST_ROWS_TO_SIFT))


def _first_options(step: Step) -> Mapping[str, Any]:
    """What suits most presolved problems. Later steps run with the solver's own defaults."""
    solver, problem = step.solver, step.chain.problem
    is_lp = not problem.H.data.size
    if solver.name == "piqp" and (is_lp or Scaled in map(type, step.chain.forms)):
        # A QP that needs scaling behaves like an LP. After 100 iterations, either has stalled.
        return _LITTLE_REGULARISATION | {"max_iter": 100}
    if solver.name != "highs" or not is_lp:
        return {}
    # The dual simplex method must first mend each column whose cost points at no bound. If those
    # are many more than a basis holds, the primal method's start is much the nearer to feasible.
    is_wrong = np.isinf(np.where(problem.g > 0, problem.x_l, problem.x_u)) & (problem.g != 0)
    if np.count_nonzero(is_wrong) > _MANY_BASES * problem.m:
        return _NO_PRESOLVE | {"simplex_strategy": 4}
    return _NO_PRESOLVE


def _large_lp(call: Call, simplex: Step, root: Chain, memory: Memory) -> Iterator[Step]:
    """The likelier method first, with a limit on its work. The other takes over from there."""
    if (effort := memory.effort(call, root.problem)) is None:
        yield simplex
        return
    runs, is_warm = call.evidence.runs, call.start is not None and call.start.basis is not None
    worth = effort.interior / effort.pivot  # so many pivots cost as much as the other method
    expected = _PIVOTS_PER_ROW * root.problem.m
    is_free = call.settings.chooses
    if is_free and memory.has_warm_start_lost():
        reason = "the simplex method was the slower on the last steps"
    elif is_free and not is_warm and worth < expected:
        reason = "its factor is cheap beside the pivots that the simplex method would need"
    else:
        limit = int(min((_WARM_PATIENCE if is_warm and is_free else _PATIENCE) * worth, 2**31 - 1))
        simplex = altered(simplex, kept=simplex.kept or keeping(simplex.solver).solve)
        options = {**simplex.options, "simplex_iteration_limit": limit}
        yield (first := altered(simplex, options=options))
        if first not in runs or runs[first].status != "iteration_limit":
            return
        memory.note_warm_loss()
        simplex = altered(simplex, start=None)  # it will go on from where it stopped
        reason = f"the simplex method has not ended in {limit} pivots"
    if is_free:
        yield from _interior(call, simplex.chain, root, memory, effort, reason)
        memory.note_cold_loss()
    elif not is_warm and (costless := call.presolved(call.base.made(Costless))):
        # With costs, the simplex method can take very long to find that there is no solution.
        options = {**_NO_PRESOLVE, "simplex_iteration_limit": int(worth)}
        yield Step(simplex.solver, costless, reason, "certificate", options=options)
    yield altered(simplex, reason="there is no sure answer yet")


def _interior(
    call: Call, plain: Chain, root: Chain, memory: Memory, effort: Effort, reason: str
) -> Iterator[Step]:
    """PIQP, and a crossover on the `plain` form if its point is near but not sure."""
    runs, simplex_work = call.evidence.runs, _PIVOTS_PER_ROW * root.problem.m * effort.pivot
    usual = max(_LEAST_ITERATIONS, _ITERATIONS_BY_SIZE * (root.problem.m + root.problem.n) ** 0.25)
    for iterations in (usual, _LONGER * usual):
        options = _LITTLE_REGULARISATION | {"max_iter": int(iterations)}
        interior = _usual_step(call, other_adapter("piqp"), root, memory, reason, options)
        yield (interior := altered(interior, is_provisional=True))
        outcome, reason = runs.get(interior), "it may only need more iterations"
        is_short = outcome and outcome.status == "iteration_limit" and outcome.error > _NEAR
        if not is_short or _LONGER * usual * effort.interior_iteration > simplex_work:
            break
    if outcome and outcome.answer and outcome.error <= _NEAR:
        start = plain.take_over(interior.chain, outcome.answer)
        reason = "the point is near the optimum, but not surely at it"
        crossover = other_adapter("crossover")
        yield Step(crossover, plain, reason, start=start, is_provisional=True)
