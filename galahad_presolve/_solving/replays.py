"""When a loop replays its last presolve, when it presolves afresh, and when it does neither."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ..problem import Problem
from ..solution import usual_tolerance
from ..solvers._kept import begins_with
from .call import Call
from .forms.chain import Chain
from .forms.growing import Growing, head_of
from .forms.reduced import Reduced
from .forms.variation import Variation

# New matrices need a new presolve. If they keep changing, that pays only if the last one removed
# this share of the problem, and this many rows, columns and entries. New rows need none, but
# rewriting them pays only on the same terms.
_LEAST_SHARE, _LEAST_SAVING = 0.25, 2000
_CALM_STEPS = 3  # with the same matrices, after which presolve comes back


class Replays:
    """Each problem is a minimisation. A matrix that is the same object has not changed."""

    def __init__(self, first: Problem) -> None:
        self._base = self._last = first  # the one whose matrices presolve has, and the latest
        self._reduced: Reduced | None = None
        self._variation: Variation | None = None
        self._does_presolve_pay = self._does_rewriting_pay = True
        self._steps_since_change, self._direct_steps = _CALM_STEPS + 1, 0
        self._expects_rows = False  # and so presolve is such that they can be rewritten
        self.is_growing = False  # whether the last change of the matrices only added lines

    @property
    def is_stale(self) -> bool:
        """Whether the data have left the ranges that presolve was told of."""
        return bool(self._reduced and self._variation and self._variation.is_surprising)

    def roots(self, call: Call, is_first: bool) -> Iterator[Chain]:
        """The last presolve replayed, and then a new one if the data have left its ranges."""
        problem = call.base.problem
        if problem.A is not self._last.A or problem.H is not self._last.H:
            self._take_matrices(problem, call)
        self._last = problem
        self._steps_since_change += 1
        self.is_growing &= self._expects_rows or self._direct_steps > 0
        if call.begins_presolved and not self._direct_steps:
            yield from self._presolved(call, is_first)
        if self._direct_steps or not call.begins_presolved:
            self._direct_steps = max(self._direct_steps - 1, 0)
            call.begins_presolved = False
            yield call.base

    def _take_matrices(self, problem: Problem, call: Call) -> None:
        """The simplex method takes new rows or columns without starting again from its basis."""
        last, has_basis = self._last, call.start is not None and call.start.basis is not None
        self.is_growing = has_basis and begins_with(problem.A, last.A)
        has_new_rows = self.is_growing and problem.n == last.n and problem.H is last.H
        may_rewrite = self._does_rewriting_pay and call.settings.report is None
        if not (has_new_rows and may_rewrite and not self._direct_steps):
            self._start_over(problem)
        elif not self._expects_rows:
            self.close()
            self._expects_rows = True

    def _start_over(self, problem: Problem) -> None:
        """The history holds the old entries, so it must never be replayed on new ones."""
        if self._reduced is not None:
            self._does_presolve_pay = _pays(self._last, self._reduced.problem)
        is_restless = self._steps_since_change <= _CALM_STEPS
        if self.is_growing or (is_restless and not self._does_presolve_pay):
            self._direct_steps = _CALM_STEPS
        self._steps_since_change = 0
        self.close()
        self._variation, self._expects_rows = None, False
        self._base = self._last = problem

    def _presolved(self, call: Call, is_first: bool) -> Iterator[Chain]:
        variation = self._variation = self._variation or Variation(self._base)
        variation.observe(head_of(call.base.problem, self._base.A))
        # After a fold, each step would need a crossover, and would lose the last one's basis.
        is_usable = self._reduced and (self._reduced.keeps_basis or not call.wants_vertex)
        # Only the check finds a reduction that no longer holds, and a loose check may miss it.
        is_loose = call.evidence.tolerance > usual_tolerance(float)
        if is_usable and not (is_loose and self.is_stale):
            yield from self._replayed(call)
            if call.evidence.is_settled or not self.is_stale:
                return
            call.forget()  # what came of reductions that may no longer hold
        self._presolve(call, variation, may_fold=is_first or not call.wants_vertex)
        if self._expects_rows and not (self._reduced and _pays(self._base, self._reduced.problem)):
            self._stop_rewriting(call)
        yield from self._replayed(call)

    def _presolve(self, call: Call, variation: Variation, may_fold: bool) -> None:
        self.close()
        parts: dict[str, Any] = {}
        if self._expects_rows:
            variation.expect_any_costs()
            parts, may_fold = {"expects_rows": True}, False
        chain = call.base
        if template := variation.widened():  # a verdict on that would say nothing of ours
            chain, parts = Chain(template.problem), parts | template.parts | {"gives_verdicts": 0}
        reduced = call.reduce(chain, may_fold, is_for_replay=1, **parts)
        self._reduced = Growing(reduced.restorer) if reduced and self._expects_rows else reduced
        if not template and not reduced:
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
        elif self._expects_rows and not self.is_stale:
            self._stop_rewriting(call)

    def _stop_rewriting(self, call: Call) -> None:
        self._does_rewriting_pay, self.is_growing = False, True
        self.close()
        self._start_over(call.base.problem)

    def close(self) -> None:
        reduced, self._reduced = self._reduced, None
        if reduced is not None:
            reduced.close()


def size_of(problem: Problem) -> int:
    return problem.m + problem.n + problem.A.data.size + problem.H.data.size


def _pays(problem: Problem, reduced: Problem) -> bool:
    before = size_of(problem)
    return before - size_of(reduced) >= max(_LEAST_SHARE * before, _LEAST_SAVING)
