"""Bases on their way into the history and out of it: the columns' statuses, then the rows'."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from .._base.arrays import Vector
from .._check.names import bounds_of
from .._native.completion import complete
from .._native.library import Library
from ..basis import AT_LOWER, AT_UPPER, AT_ZERO, BASIC, Basis, trusted_basis
from ..errors import InvalidProblem, RestoreError
from ..problem import Problem

Statuses = NDArray[np.int8]
_SINGULAR = "the basis of the reduced problem is singular"
_AT_BOUND = 1e-9  # a relative distance


def joined(basis: Basis, problem: Problem) -> Statuses:
    """The statuses, once each is known to name a bound that is there."""
    statuses = np.concatenate((basis.columns, basis.rows)).astype(np.int8)
    lower, upper = (np.isfinite(bounds) for bounds in bounds_of(problem))
    # Basis files say "at lower" of a free variable that is nonbasic.
    statuses[(statuses != BASIC) & ~lower & ~upper] = AT_ZERO
    is_possible = np.where(statuses == AT_LOWER, lower, (statuses != AT_UPPER) | upper)
    is_possible &= (statuses != AT_ZERO) | ~(lower | upper)
    if not is_possible.all():
        place = int(np.argmin(is_possible))
        part, index = ("columns", place) if place < problem.n else ("rows", place - problem.n)
        fault = {AT_LOWER: "has no lower bound", AT_UPPER: "has no upper bound"}
        raise InvalidProblem(
            f"basis.{part}[{index}] is {statuses[place]}, but that {part[:-1]} "
            f"{fault.get(int(statuses[place]), 'is not free')}"
        )
    return statuses


def completed(
    library: Library, problem: Problem, statuses: Statuses, y: Vector | None, z: Vector | None
) -> Basis:
    """The basis that restore began. This may change y and z, in place, to others as optimal."""
    n = problem.n
    multipliers = np.zeros(statuses.size) if y is None or z is None else np.concatenate((z, y))
    if np.count_nonzero(statuses == BASIC) < problem.m:
        if not complete(library, problem.A, statuses, multipliers):
            raise RestoreError(_SINGULAR)
        if y is not None and z is not None:
            z[:], y[:] = multipliers[:n], multipliers[n:]
    lower, upper = bounds_of(problem)
    is_fixed = (statuses != BASIC) & (lower == upper)
    statuses[is_fixed] = np.where(multipliers[is_fixed] < 0, AT_UPPER, AT_LOWER)
    return trusted_basis(statuses[:n], statuses[n:])


def multipliers_of(problem: Problem, statuses: Statuses) -> Vector:
    """The y that a whole basis determines: B'y is the cost of the basic columns."""
    from scipy.sparse.linalg import splu

    y = np.zeros(problem.m)
    columns, rows = statuses[: problem.n] == BASIC, statuses[problem.n :] != BASIC
    if rows.any():
        try:
            y[rows] = splu(problem.A[rows][:, columns].T.tocsc()).solve(problem.g[columns])
        except RuntimeError:
            raise RestoreError(_SINGULAR) from None
    return y


def reduced_basis(
    library: Library, problem: Problem, kept: Statuses, values: Vector, duals: Vector
) -> Basis:
    """From the statuses that the history has passed on, with the old values and multipliers.

    The statuses decide, since the bounds may have changed. The rest only mends their count.
    """
    lower, upper = bounds_of(problem)
    below, above = values - lower, upper - values
    statuses = np.where(below <= above, AT_LOWER, AT_UPPER).astype(np.int8)
    statuses[(kept == AT_LOWER) & np.isfinite(lower)] = AT_LOWER
    statuses[(kept == AT_UPPER) & np.isfinite(upper)] = AT_UPPER
    statuses[np.isinf(lower) & np.isinf(upper)] = AT_ZERO
    was_basic, n = kept == BASIC, problem.n
    if np.count_nonzero(was_basic) == problem.m:
        statuses[was_basic] = BASIC
        return trusted_basis(statuses[:n], statuses[n:])
    # Those that are at no bound must stay. A wrong choice among the others makes the basis
    # singular, and costs as many pivots as a cold start, so the completion chooses them.
    distances = np.abs(np.minimum(below, above)) / (1 + np.abs(values))
    inside = np.flatnonzero(was_basic & (distances > _AT_BOUND))
    statuses[inside[np.argsort(-distances[inside], kind="stable")[: problem.m]]] = BASIC
    multipliers = np.where(was_basic, 0.0, duals)
    if library.engine == "upstream" or not complete(library, problem.A, statuses, multipliers):
        missing = problem.m - np.count_nonzero(statuses == BASIC)
        statuses[n + np.flatnonzero(statuses[n:] != BASIC)[:missing]] = BASIC  # a solver mends it
    return trusted_basis(statuses[:n], statuses[n:])


def at_nearer_bounds(lower: Vector, upper: Vector) -> tuple[Statuses, Vector]:
    """The statuses and the values of variables that are nonbasic as near to 0 as they can be."""
    statuses = np.where(np.abs(lower) <= np.abs(upper), AT_LOWER, AT_UPPER).astype(np.int8)
    statuses[np.isinf(lower) & np.isinf(upper)] = AT_ZERO
    return statuses, np.where(statuses == AT_LOWER, lower, np.where(statuses == AT_UPPER, upper, 0))
