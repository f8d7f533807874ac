"""What a solver is given, and what it gives back."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from numpy.typing import ArrayLike

from ..problem import Problem
from ..result import Status as Status
from ..solution import Solution


@dataclass(frozen=True, kw_only=True)
class SolverRequest:
    """How to solve. The answer's residuals should be well below `tolerance`."""

    tolerance: float = 1e-6
    time_limit: float | None = None
    options: Mapping[str, Any] = field(default_factory=dict)
    warm_start: Solution | None = None


@dataclass(frozen=True, eq=False)
class SolverAnswer:
    """A solver's claim, which is checked before it is believed. Hx + g = A'y + z."""

    status: Status
    x: ArrayLike | None = None
    y: ArrayLike | None = None
    z: ArrayLike | None = None
    message: str = field(default="", kw_only=True)
    iterations: int = field(default=0, kw_only=True)


# The problem is a minimisation with at least one variable, and no crossed bounds.
Solver: TypeAlias = Callable[[Problem, SolverRequest], SolverAnswer]
