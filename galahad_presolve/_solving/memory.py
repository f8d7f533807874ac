"""What a loop keeps between solves: the history of presolve, the forms and the solvers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from .._base.arrays import Matrix
from .._base.records import altered
from ..problem import Problem
from ..solvers._kept import begins_with
from ..solvers.adapter import keeping
from ..solvers.protocol import Solver
from .call import Call
from .effort import Effort, effort_for
from .forms.chain import Chain, Maker
from .forms.dual import presolved_dual
from .forms.form import Form
from .forms.scaled import with_ordinary_costs
from .replays import Replays, size_of
from .steps import Step
from .unmoved import RECALLED, Optimum

# A dual changes its shape with the primal's kinds of bound. After so many, the primal is kept.
_MOST_DUALS = 3


class Memory:
    """That of a single solve, which keeps nothing."""

    last: Step | None = None  # the last one that ran, in the call before this

    def is_stale(self) -> bool:
        """Whether the data have left the ranges that presolve was told of."""
        return False

    def remember(self, call: Call) -> None:
        """At the end of each call."""

    def recalled(self, call: Call) -> Iterator[Step]:
        """A step that gives the last optimum, if that is sure to be one still."""
        return iter(())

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

    def note_cold_loss(self) -> None:
        """PIQP has given no sure answer, so the next step must not go straight to it."""

    def warmed(self, call: Call, step: Step) -> Step:
        """The step, with the best start that there is for it."""
        start = None if step.solver.traits.is_interior else call.start
        return altered(step, start=step.chain.forward(start))

    def close(self) -> None:
        """Free any native memory."""


class LoopMemory(Memory):
    def __init__(self, first: Problem) -> None:
        self._replays = Replays(first)
        self._effort: tuple[int, Effort | None] | None = None
        self._optimum: Optimum | None = None
        self._losses = self._cold_steps = 0
        self._duals: tuple[Matrix, int] = first.A, 0  # how many were made for this A
        self._chains: dict[str, Chain] = {}
        self._solvers: dict[str, Solver] = {}

    def is_stale(self) -> bool:
        return self._replays.is_stale

    def remember(self, call: Call) -> None:
        last = next(reversed(call.evidence.runs), None)
        self.last = last if last and last.reason != RECALLED else self.last
        self._optimum = Optimum.of(call) or self._optimum

    def recalled(self, call: Call) -> Iterator[Step]:
        return self._optimum.steps(call) if self._optimum else iter(())

    def roots(self, call: Call) -> Iterator[Chain]:
        return self._replays.roots(call, is_first=self.last is None)

    def formed(self, name: str, root: Chain, makers: Sequence[Maker]) -> Chain:
        """The forms of last time with the new numbers, or else new ones."""
        last = self._chains.pop(name, None)
        chain = last and last.again(root.problem)
        if chain and with_ordinary_costs in makers and with_ordinary_costs(chain.problem):
            chain = None  # the new costs are in another unit altogether
        self._chains[name] = chain = chain or Chain(root.problem).made(*makers)
        return Chain(root.source, root.forms + chain.forms)

    def dual(self, call: Call, problem: Problem) -> Form | None:
        """A dual would have to be made again for each new row or column."""
        made = self._duals[1] if self._duals[0] is call.base.problem.A else 0
        if made == _MOST_DUALS or self._replays.is_growing:
            return None
        form = presolved_dual(problem, call.settings.reduce, is_for_replay=True)
        self._duals = call.base.problem.A, made + (form is not None)
        return form

    def effort(self, call: Call, problem: Problem) -> Effort | None:
        """It is estimated again only for a problem of another size."""
        if self._effort is None or not 0.9 < self._effort[0] / size_of(problem) < 1.1:
            self._effort = size_of(problem), super().effort(call, problem)
        return self._effort[1]

    def has_warm_start_lost(self) -> bool:
        self._cold_steps -= 1
        return self._cold_steps >= 0

    def note_warm_loss(self) -> None:
        """Each loss in a row doubles the number of steps until it is tried again."""
        self._losses = self._losses + 1 if self._cold_steps == -1 else 0
        self._cold_steps = 2 ** (self._losses + 1)

    def note_cold_loss(self) -> None:
        self._cold_steps = min(self._cold_steps, 0)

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
        self._chains, self._optimum = {}, None
        self._replays.close()


def _goes_on(last: Step, step: Step) -> bool:
    """Whether the solver's state after the one step is a start for the other."""
    old, new = last.chain.problem.A, step.chain.problem.A
    if step.solver.name == "active_set" and not (last.chain.forms or step.chain.forms):
        return old.shape == new.shape
    return old is new or (step.solver.name == "highs" and begins_with(new, old))
