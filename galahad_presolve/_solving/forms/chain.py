"""Forms that are applied one after the other."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

from ..._base.arrays import are_equal
from ..._base.records import altered
from ...problem import Problem
from ...solvers.protocol import SolverAnswer
from .form import Form
from .reduced import Reduced

Maker: TypeAlias = Callable[[Problem], Form | None]


class Chain(NamedTuple):
    """Forms, each of the one before. The first is of `source`."""

    source: Problem
    forms: tuple[Form, ...] = ()

    @property
    def problem(self) -> Problem:
        return self.forms[-1].problem if self.forms else self.source

    @property
    def label(self) -> str:
        return ", ".join(form.label for form in self.forms) or "as it is"

    @property
    def is_presolved(self) -> bool:
        return bool(self.forms) and any(isinstance(form, Reduced) for form in self.forms)

    def then(self, form: Form | None) -> Chain:
        return self if form is None else Chain(self.source, (*self.forms, form))

    def made(self, *makers: Maker) -> Chain:
        """With the forms that these make. A problem without variables needs none."""
        chain = self
        for make in makers:
            chain = chain.then(make(chain.problem)) if chain.problem.n else chain
        return chain

    def up_to(self, *kinds: type[Form]) -> Chain:
        """Without what follows its last form of these kinds."""
        ends = [end for end, form in enumerate(self.forms, 1) if isinstance(form, kinds)]
        return Chain(self.source, self.forms[: max(ends, default=0)])

    def again(self, source: Problem) -> Chain | None:
        """The same forms of a problem with other vectors, or None if they no longer fit."""
        if source.A is not self.source.A or source.H is not self.source.H:
            return None
        chain = Chain(source)
        for form in self.forms:
            if (renewed := form.again(chain.problem)) is None:
                return None
            chain = chain.then(renewed)
        return chain

    def ends_like(self, other: Chain) -> bool:
        """Whether the two lead to the same numbers."""
        return all(map(are_equal, _arrays(self.problem), _arrays(other.problem)))

    def back(self, answer: SolverAnswer) -> SolverAnswer:
        for form in reversed(self.forms):
            answer = form.back(answer)
        return answer

    def forward(self, start: SolverAnswer | None) -> SolverAnswer | None:
        for form in self.forms:
            start = start and form.forward(start)
        return start and altered(start, certificate=None)

    def take_over(self, other: Chain, answer: SolverAnswer) -> SolverAnswer | None:
        """An answer for the other chain as a start for this one, by the shortest way."""
        shared = 0
        while shared < len(self.forms) and self.forms[shared] in other.forms:
            shared += 1
        answer = Chain(other.source, other.forms[shared:]).back(answer)
        return None if answer.x is None else Chain(self.source, self.forms[shared:]).forward(answer)


def _arrays(problem: Problem) -> list[Any]:
    vectors = problem.g, problem.c_l, problem.c_u, problem.x_l, problem.x_u
    parts = [(matrix.data, matrix.indices, matrix.indptr) for matrix in (problem.A, problem.H)]
    return [*vectors, *parts[0], *parts[1]]
