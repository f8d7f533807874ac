"""A warm start, as a point of the minimisation."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._base.arrays import finite_vector
from .._restoring.bases import at_nearer_bounds
from .._restoring.signs import signed, signs_of
from ..basis import BASIC, check_fit, trusted_basis
from ..control import Control
from ..problem import Problem
from ..result import Result
from ..solution import Solution
from ..solvers.protocol import SolverAnswer


def starting_point(
    problem: Problem, given: Solution | Result | ArrayLike | None, control: Control
) -> SolverAnswer | None:
    """A solution may be of the problem's first rows and columns only."""
    point = given.solution if isinstance(given, Result) else given
    if point is None:
        return None
    if not isinstance(point, Solution):
        return SolverAnswer("optimal", finite_vector("warm_start x", point, problem.n))
    n, m = min(np.size(point.x), problem.n), min(np.size(point.c), problem.m)
    if point.basis is not None:
        check_fit(point.basis, m, n)
    x = finite_vector("warm_start x", point.x, n)
    y = None if point.y is None else finite_vector("warm_start y", point.y, m)
    z = None if point.z is None else finite_vector("warm_start z", point.z, n)
    (y_sign, z_sign), sense = signs_of(control), -1 if problem.maximize else 1
    y, z = signed(y, sense * y_sign), signed(z, sense * z_sign)
    return extended(problem.as_minimization(), SolverAnswer("optimal", x, y, z, basis=point.basis))


def extended(problem: Problem, start: Any) -> SolverAnswer:
    """Each new row is basic, and each new column is at the bound that is nearer to 0."""
    n, basis = start.x.size, start.basis
    rows = basis.rows if basis else start.y
    if n == problem.n and (rows is None or rows.size == problem.m):
        return start  # type: ignore[no-any-return]
    statuses, values = at_nearer_bounds(problem.x_l[n:], problem.x_u[n:])
    x = np.concatenate((start.x, values))
    if basis is not None:
        rows = _padded(basis.rows, problem.m, BASIC)
        basis = trusted_basis(np.concatenate((basis.columns, statuses)), rows)
    y, z = _padded(start.y, problem.m), _padded(start.z, problem.n)
    return SolverAnswer("optimal", x, y, z, basis=basis)


def _padded(vector: Any, size: int, value: int = 0) -> Any:
    if vector is None:
        return None
    return np.concatenate((vector, np.full(size - vector.size, value, vector.dtype)))
