"""An attempt, and what came of it. Both are plain data."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Literal

from .._base.arrays import Vector
from ..result import Status
from ..solution import Solution
from ..solvers.protocol import SolverAnswer


@dataclass(frozen=True)
class Attempt:
    """One run of a solver. Attempts that would do the same work are equal."""

    solver: str
    presolve: bool
    forms: tuple[str, ...] = ()  # the names in `chains`, applied in this order after any presolve
    accuracy: float = 1.0  # the share of the tolerance that the solver is asked for
    goal: Literal["optimum", "vertex", "proof", "sparser proof"] = "optimum"
    share: float = field(default=1.0, compare=False)  # of the time that is left
    is_patient: bool = field(default=True, compare=False)  # or it gives up after a while
    reason: str = field(default="", compare=False)
    after: Outcome | None = field(default=None, compare=False)  # whose answer it starts from


@dataclass(frozen=True, eq=False)
class Outcome:
    """What the check on the original makes of an attempt's answer.

    "optimal" is a point that passes. "infeasible" and "unbounded" are mere claims, unless
    `is_proven`. "skipped" is an attempt that turned out to repeat another, or could not be made.
    """

    attempt: Attempt
    status: Status | Literal["skipped"]
    message: str = ""
    solution: Solution | None = None
    certificate: Vector | None = None
    is_proven: bool = False
    is_feasible: bool = False  # it came with a point that is feasible up to rounding
    lost_basis: bool = False  # the solver gave one, which could not be taken back
    rounding: float = 0.0  # the relative error that it may have put into the objective or a row
    answer: SolverAnswer | None = None  # as the solver gave it

    @property
    def error(self) -> float:
        """The least tolerance that its point passes, or infinity without one."""
        return math.inf if self.solution is None else self.solution.residuals.error

    @property
    def doubt(self) -> float:
        """The relative error that the objective of its point may have."""
        if self.solution is None:
            return math.inf
        residuals = self.solution.residuals
        return (residuals.drift or 0.0) + (residuals.complementarity or 0.0) + self.rounding

    def is_far_out(self, tolerance: float) -> bool:
        """Whether it passes, but with numbers so large that no accuracy would remove the doubt."""
        return self.status == "optimal" and self.rounding > self.doubt / 2 > tolerance / 10
