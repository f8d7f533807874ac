"""The components of the manual's problem type that are not part of a `Problem`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._base.arrays import Matrix, Vector, bound_vector, finite_vector
from .basis import Basis
from .errors import DualInfeasible, InvalidProblem
from .inform import Inform, Status
from .problem import Problem, trusted_problem

ACTIVE, INACTIVE = 1, -2


class Inputs(TypedDict, total=False):
    """What may go into presolve beside the problem, in the user's sense and signs."""

    x: ArrayLike | None
    c: ArrayLike | None
    y: ArrayLike | None
    z: ArrayLike | None
    y_l: ArrayLike | None
    y_u: ArrayLike | None
    z_l: ArrayLike | None
    z_u: ArrayLike | None
    x_status: ArrayLike | None
    c_status: ArrayLike | None


@dataclass(frozen=True, eq=False)
class Point:
    """Variables, constraint values, multipliers, the objective value q, and perhaps a basis."""

    x: Vector
    c: Vector
    y: Vector | None
    z: Vector | None
    q: float
    basis: Basis | None = None


@dataclass(frozen=True, eq=False)
class DualBounds:
    """Bounds on the multipliers y and z."""

    y_l: Vector
    y_u: Vector
    z_l: Vector
    z_u: Vector


@dataclass(frozen=True, eq=False, kw_only=True)
class Restored:
    """The original problem and its solution. A part is None if its `get_*` control is off."""

    q: float | None = None
    f: float | None = None
    g: Vector | None = None
    H: Matrix | None = None
    A: Matrix | None = None
    x: Vector | None = None
    x_l: Vector | None = None
    x_u: Vector | None = None
    z: Vector | None = None
    z_l: Vector | None = None
    z_u: Vector | None = None
    c: Vector | None = None
    c_l: Vector | None = None
    c_u: Vector | None = None
    y: Vector | None = None
    y_l: Vector | None = None
    y_u: Vector | None = None


def checked_inputs(problem: Problem, inputs: Inputs) -> tuple[Problem, dict[str, Vector]]:
    """The problem without its inactive parts, and the other inputs as checked vectors."""
    if unknown := inputs.keys() - Inputs.__optional_keys__:
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    given: dict[str, ArrayLike] = {k: v for k, v in inputs.items() if v is not None}  # type: ignore[misc]
    sizes = {"x": problem.n, "z": problem.n, "c": problem.m, "y": problem.m}
    vectors = {
        name: finite_vector(name, given[name], size)
        for name, size in sizes.items()
        if name in given
    }
    for name in "yz":
        low, high = f"{name}_l", f"{name}_u"
        if low in given or high in given:
            lower = vectors[low] = bound_vector(low, given.get(low), sizes[name], -np.inf)
            upper = vectors[high] = bound_vector(high, given.get(high), sizes[name], np.inf)
            if (lower > upper).any():
                at = np.argmax(lower > upper)
                message = f"{low}[{at}] is {lower[at]}, above {high}[{at}], which is {upper[at]}"
                raise DualInfeasible(message, Inform(Status.DUAL_INFEASIBLE, message))

    # GALAHAD would leave an inactive variable out of Ax and Hx. The manual says that it is fixed.
    bounds = {}
    if (fixed := _inactive("x_status", given.get("x_status", ACTIVE), problem.n)).any():
        if "x" not in vectors:
            raise InvalidProblem("x_status has inactive variables, so x must give their values")
        bounds["x_l"] = np.where(fixed, vectors["x"], problem.x_l)
        bounds["x_u"] = np.where(fixed, vectors["x"], problem.x_u)
    if (ignored := _inactive("c_status", given.get("c_status", ACTIVE), problem.m)).any():
        bounds["c_l"] = np.where(ignored, -np.inf, problem.c_l)
        bounds["c_u"] = np.where(ignored, np.inf, problem.c_u)
    return trusted_problem(vars(problem), **bounds), vectors


def _inactive(name: str, values: ArrayLike, size: int) -> NDArray[np.bool_]:
    status = finite_vector(name, values, size)
    inactive: NDArray[np.bool_] = status == INACTIVE
    if not (known := inactive | (status == ACTIVE)).all():
        at = np.argmin(known)
        raise InvalidProblem(
            f"{name}[{at}] is {status[at]:g}, but must be "
            f"{ACTIVE} (active) or {INACTIVE} (inactive)"
        )
    return inactive
