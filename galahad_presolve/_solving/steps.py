"""A step, which is one run of a solver, and what came of it. Both are plain data."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from .._base.arrays import Vector
from ..result import Status
from ..solution import Residuals, Solution
from ..solvers.adapter import Adapter
from ..solvers.protocol import Solver, SolverAnswer
from .forms.chain import Chain

Goal: TypeAlias = Literal["optimum", "feasible point", "certificate", "vertex", "sparser proof"]
_HARMLESS = 1e-7  # rounding, as a share of the objective


@dataclass(eq=False)  # never changed, but a frozen one takes four times as long to make
class Step:
    solver: Adapter
    chain: Chain
    reason: str
    goal: Goal = "optimum"
    accuracy: float = 1.0  # the share of the tolerance that the solver is asked for
    start: SolverAnswer | None = None  # a point of the chain's problem
    options: Mapping[str, Any] = field(default_factory=dict)  # the user's go on top of these
    seconds: float = math.inf  # the most that it may take, if the user's limits allow more
    is_provisional: bool = False  # another method follows if it gives no sure answer
    is_second_solver: bool = False  # which runs only since the first has failed
    kept: Solver | None = None  # the solver's state from earlier steps, to run in its place

    def repeats(self, other: Step) -> bool:
        """Whether the two would do the same work, however their forms came about."""
        ours, theirs = ((s.solver.name, s.goal, s.accuracy, s.options) for s in (self, other))
        return ours == theirs and self.chain.ends_like(other.chain)


@dataclass(eq=False)
class Outcome:
    """What the check on the original makes of an answer. Presolve's own has no `step`.

    "optimal" is a point that passes. "infeasible" and "unbounded" are mere claims, unless
    `is_proven`.
    """

    step: Step | None
    status: Status
    message: str = ""
    solution: Solution | None = None
    x: Vector | None = None  # any point that came with it, optimal or not
    certificate: Vector | None = None
    is_proven: bool = False
    is_hair: bool = False  # the proof shows so small a miss that a point may pass all the same
    is_dear: bool = False  # it is optimal but for a hair, whose price is out of all proportion
    rounding: float = 0.0  # the relative error that it may have put into the objective or a row
    answer: SolverAnswer | None = None  # as the solver gave it

    @property
    def as_start(self) -> SolverAnswer | None:
        if (point := self.solution) is None:
            return None
        return SolverAnswer("optimal", point.x, point.y, point.z, basis=point.basis)

    @property
    def error(self) -> float:
        """The least tolerance that its point passes, or infinity without one."""
        return math.inf if self.solution is None else self.solution.residuals.error

    @property
    def is_blurred(self) -> bool:
        """Whether its doubt is mostly rounding, which no more accuracy would remove."""
        return self.rounding > max(self.doubt / 2, _HARMLESS)

    @property
    def doubt(self) -> float:
        """The relative error that the objective of its point may have."""
        if self.solution is None:
            return math.inf
        return doubt_of(self.solution.residuals) + self.rounding


def doubt_of(residuals: Residuals) -> float:
    """The relative error that they allow in the objective."""
    return (residuals.drift or 0.0) + (residuals.complementarity or 0.0)
