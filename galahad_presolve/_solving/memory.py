"""What a loop keeps between solves: the history of presolve, the forms and the solvers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property

from .._base.records import altered
from ..problem import Problem
from ..solution import usual_tolerance
from ..solvers._kept import begins_with
from ..solvers.adapter import keeping
from ..solvers.protocol import Solver
from .call import Call
from .effort import Effort, effort_for
from .forms.chain import Chain, Maker
from .forms.dual import presolved_dual
from .forms.form import Form
from .forms.reduced import Reduced
from .forms.scaled import with_ordinary_costs
from .forms.variation import Variation
from .steps import Step

# A dual changes its shape with the primal's kinds of bound. After so many, the primal is kept.
_MOST_DUALS = 3
# New matrices need a new presolve. If they keep changing, that pays only if the last one removed
# this share of the problem, and this many rows, columns and entries. It never pays where the
# simplex method can take new rows or columns without starting its factors again.
_LEAST_SHARE, _LEAST_SAVING = 0.3, 2000
_CALM_STEPS = 3  # with the same matrices, after which presolve comes back


class Memory:
    """That of a single solve, which keeps nothing."""

    last: Step | None = None  # the last one that ran, in the call before this

    @property
    def is_stale(self) -> bool:
        """Whether the data have left the ranges that presolve was told of."""
        return False

    def remember(self, call: Call) -> None:
        """At the end of each call."""

    def roots(self, call: Call) -> Iterator[Chain]:
        """What to try before presolving afresh."""
        return iter(())

    def formed(self, name: str, root: Chain, makers: Sequence[Maker]) -> Chain:
        return root.made(*makers)

    def dual(self, call: Call, problem: Problem) -> Form | None:
        form = presolved_dual(problem, call.settings.reduce)
        call.owned += [form] if form else []
        return form

    def effort(self, call: Call, problem: Problem) -> Effort | None:
        """None if there is no choice of method: a basis from the user asks for the simplex."""
        has_basis = call.start is not None and call.start.basis is not None
        return None if has_basis and self.last is None else effort_for(problem, call.wants_vertex)

    def has_warm_start_lost(self) -> bool:
        """Whether earlier steps say to go straight to PIQP. Ask once for each run that it saves."""
        return False

    def note_warm_loss(self) -> None:
        """The simplex or the active-set method has spent its work, and handed over."""

    def warmed(self, call: Call, step: Step) -> Step:
        """The step, with the best start that there is for it."""
        start = None if step.solver.traits.is_interior else call.start
        return altered(step, start=step.chain.forward(start))

    def close(self) -> None:
        """Free any native memory."""


class LoopMemory(Memory):
    """Each problem is a minimisation. A matrix that is the same object has not changed."""

    def __init__(self, first: Problem) -> None:
        self._first, self._duals = first, 0
        self._reduced: Reduced | None = None
        self._does_presolve_pay, self._steps_since_change = True, _CALM_STEPS + 1
        self._effort: tuple[int, Effort | None] | None = None
        self._losses = self._cold_steps = self._direct_steps = 0
        self._chains: dict[str, Chain] = {}
        self._solvers: dict[str, Solver] = {}

    @cached_property
    def _variation(self) -> Variation:
        return Variation(self._first)

    @property
    def is_stale(self) -> bool:
        return self._reduced is not None and self._variation.is_surprising

    def remember(self, call: Call) -> None:
        self.last = next(reversed(call.evidence.runs), self.last)

    def roots(self, call: Call) -> Iterator[Chain]:
        """The last presolve replayed, and then a new one if the data have left its ranges."""
        problem = call.base.problem
        if problem.A is not self._first.A or problem.H is not self._first.H:
            self._start_over(problem, call)
        self._direct_steps -= 1
        self._steps_since_change += 1
        if not call.begins_presolved or self._direct_steps >= 0:
            call.begins_presolved = False
            yield call.base
            return
        self._variation.observe(problem)
        # After a fold, each step would need a crossover, and would lose the last one's basis.
        is_usable = self._reduced and (self._reduced.keeps_basis or not call.wants_vertex)
        # Only the check finds a reduction that no longer holds, and a loose check may miss it.
        is_loose = call.evidence.tolerance > usual_tolerance(float)
        if is_usable and not (is_loose and self.is_stale):
            yield from self._replayed(call)
            if call.evidence.is_settled or not self.is_stale:
                return
            call.forget()  # what came of reductions that may no longer hold
        self._presolve(call, may_fold=self.last is None or not call.wants_vertex)
        yield from self._replayed(call)

    def _start_over(self, problem: Problem, call: Call) -> None:
        """The history holds the old entries, so it must never be replayed on new ones."""
        if self._reduced is not None:
            before, after = _size(self._first), _size(self._reduced.problem)
            self._does_presolve_pay = before - after >= max(_LEAST_SHARE * before, _LEAST_SAVING)
        has_grown = call.start and call.start.basis and begins_with(problem.A, self._first.A)
        is_restless = self._steps_since_change <= _CALM_STEPS
        if has_grown or (is_restless and not self._does_presolve_pay):
            self._direct_steps = _CALM_STEPS
        self._steps_since_change = 0
        self.close()
        self._first, self._duals = problem, 0
        vars(self).pop("_variation", None)

    def _presolve(self, call: Call, may_fold: bool) -> None:
        self.close()
        chain, parts = call.base, {}
        if template := self._variation.widened():  # a verdict on that would say nothing of ours
            chain, parts = Chain(template.problem), template.parts | {"gives_verdicts": 0}
        self._reduced = call.reduce(chain, may_fold, is_for_replay=1, **parts)
        if not template and not self._reduced:
            call.roots[call.base.forms] = None

    def _replayed(self, call: Call) -> Iterator[Chain]:
        if self._reduced is None:
            return
        with call.timing("presolve"):
            call.reduced = self._reduced.again(call.base.problem)
        if call.reduced is not None:
            root = call.roots[call.base.forms] = call.base.then(call.reduced)
            yield root
        elif self._reduced.contradiction is not None:
            call.hear(call.base, "infeasible", self._reduced.contradiction)

    def formed(self, name: str, root: Chain, makers: Sequence[Maker]) -> Chain:
        """The forms of last time with the new numbers, or else new ones."""
        last = self._chains.pop(name, None)
        chain = last and last.again(root.problem)
        if chain and with_ordinary_costs in makers and with_ordinary_costs(chain.problem):
            chain = None  # the new costs are in another unit altogether
        self._chains[name] = chain = chain or Chain(root.problem).made(*makers)
        return Chain(root.source, root.forms + chain.forms)

    def dual(self, call: Call, problem: Problem) -> Form | None:
        if self._duals == _MOST_DUALS:
            return None
        form = presolved_dual(problem, call.settings.reduce, is_for_replay=True)
        self._duals += form is not None
        return form

    def effort(self, call: Call, problem: Problem) -> Effort | None:
        """It is estimated again only for a problem of another size."""
        if self._effort is None or not 0.9 < self._effort[0] / _size(problem) < 1.1:
            self._effort = _size(problem), super().effort(call, problem)
        return self._effort[1]

    def has_warm_start_lost(self) -> bool:
        self._cold_steps -= 1
        return self._cold_steps >= 0

    def note_warm_loss(self) -> None:
        """Each loss in a row doubles the number of steps until it is tried again."""
        self._losses = self._losses + 1 if self._cold_steps == -1 else 0
        self._cold_steps = 2 ** (self._losses + 1)

    def warmed(self, call: Call, step: Step) -> Step:
        """A solver that ran last, and on the same matrices, is best left where it is."""
        if not step.solver.built_in:
            return super().warmed(call, step)
        if step.solver.name not in self._solvers:
            self._solvers[step.solver.name] = keeping(step.solver).solve
        step, last = altered(step, kept=self._solvers[step.solver.name]), self.last
        if last is not None and last.kept is step.kept and _goes_on(last, step):
            return step
        return super().warmed(call, step)

    def close(self) -> None:
        reduced, self._reduced, self._chains = self._reduced, None, {}
        if reduced is not None:
            reduced.close()


def _goes_on(last: Step, step: Step) -> bool:
    """Whether the solver's state after the one step is a start for the other."""
    old, new = last.chain.problem.A, step.chain.problem.A
    if step.solver.name == "active_set" and not (last.chain.forms or step.chain.forms):
        return old.shape == new.shape
    return old is new or (step.solver.name == "highs" and begins_with(new, old))


def _size(problem: Problem) -> int:
    return problem.m + problem.n + problem.A.data.size + problem.H.data.size
