"""What a solver is given, and what it gives back."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from numpy.typing import ArrayLike

from ..basis import Basis
from ..problem import Problem
from ..result import Status as Status
from ..solution import Solution

UNSOLVABLE = ("infeasible", "unbounded")
PRIMAL, DUAL, GAP = ("primal",), ("dual",), ("complementarity",)


@dataclass(frozen=True, kw_only=True)
class SolverRequest:
    """How to solve. The answer's residuals should be well below `tolerance`."""

    tolerance: float = 1e-6
    time_limit: float | None = None
    options: Mapping[str, Any] = field(default_factory=dict)
    warm_start: Solution | None = None
    verbose: bool = False


@dataclass(frozen=True, eq=False)
class SolverAnswer:
    """A solver's claim, which is checked before it is believed. Hx + g = A'y + z.

    `certificate` is a Farkas vector for "infeasible", and a ray for "unbounded". Without it, `y` or
    `x` is tried as that.
    """

    status: Status
    x: ArrayLike | None = None
    y: ArrayLike | None = None
    z: ArrayLike | None = None
    message: str = field(default="", kw_only=True)
    iterations: int = field(default=0, kw_only=True)
    basis: Basis | None = field(default=None, kw_only=True)
    certificate: ArrayLike | None = field(default=None, kw_only=True)


@dataclass(frozen=True, kw_only=True)
class Traits:
    """What a solver's module states about it."""

    # Each option that sets an accuracy, with the fields of `Tolerances` that it governs.
    accuracy_options: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    iteration_options: tuple[str, ...] = ()
    time_option: str | None = None
    primal_options: tuple[str, ...] = ()  # which would mean something else on the dual
    zero_is_no_limit: bool = False
    minds_far_bounds: bool = True
    likes_scaling: bool = False
    needs_scaled_qp: bool = False
    gives_basis: bool = False
    is_interior: bool = False  # an interior-point method, which has no use for a warm start
    is_ours: bool = False  # so that its answers and its errors need no second look
    most_stalls: int = 6  # on one problem, before no more of its forms are tried


# The problem is a minimisation with at least one variable, and no crossed bounds.
Solver: TypeAlias = Callable[[Problem, SolverRequest], SolverAnswer]
