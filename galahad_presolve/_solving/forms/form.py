"""What every form has."""

from __future__ import annotations

from ...problem import Problem
from ...solvers.protocol import SolverAnswer


class Form:
    """A minimisation written differently, as `problem`, with the way there and the way back.

    The vectors of the answers are arrays or None. `label` says in a few words what was done.
    """

    problem: Problem
    label: str

    def back(self, answer: SolverAnswer) -> SolverAnswer:
        """An answer for `problem`, as one for the problem that this is a form of."""
        return answer

    def forward(self, start: SolverAnswer) -> SolverAnswer | None:
        """A warm start the other way, or None if it would be of no use."""
        return start

    def again(self, problem: Problem) -> Form | None:
        """The same form of a problem with other vectors, on the very same matrices. None if that
        cannot be done. This form is then used up."""
        return None

    def close(self) -> None:
        """Free any native memory."""


class Both(Form):
    """A form, and a form of that."""

    def __init__(self, first: Form, second: Form) -> None:
        self.first, self.second = first, second
        self.problem, self.label = second.problem, f"{first.label}, {second.label}"

    def back(self, answer: SolverAnswer) -> SolverAnswer:
        return self.first.back(self.second.back(answer))

    def forward(self, start: SolverAnswer) -> SolverAnswer | None:
        halfway = self.first.forward(start)
        return halfway and self.second.forward(halfway)

    def again(self, problem: Problem) -> Form | None:
        first = self.first.again(problem)
        second = first and self.second.again(first.problem)
        return first and second and Both(first, second)

    def close(self) -> None:
        self.first.close()
        self.second.close()
