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

    def close(self) -> None:
        """Free any native memory."""
