"""Prove that a problem is infeasible or unbounded, whoever said so.

HiGHS finds a certificate from an LP that always has a solution. The certificate is then checked
here, on the problem's own data, so neither presolve nor any solver has to be believed.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import scipy.sparse as sp

from .._base.arrays import Matrix, Vector
from ..errors import SolverError
from ..problem import Problem
from ..solution import Solution
from ._support import Deadline
from .adapter import Outcome, find
from .protocol import SolverRequest

# A sum counts as zero if it is at most this share of the sum of its terms' sizes.
_CANCELLED = 1e-9
_FEASIBLE = 1e-8


def prove_unsolvable(problem: Problem, deadline: Deadline) -> Outcome | None:
    """A proven "infeasible" or "unbounded" for a minimisation, or else None."""
    for kind, names, lower, upper in (
        ("column", problem.column_names, problem.x_l, problem.x_u),
        ("row", problem.row_names, problem.c_l, problem.c_u),
    ):
        if (crossed := np.flatnonzero(lower > upper)).size:
            name = names[crossed[0]] if names else crossed[0]
            return Outcome("infeasible", message=f"the bounds of {kind} {name} are crossed")

    scale = _row_scale(problem.A)
    nearest = _solve(_least_violation(problem, scale), deadline)
    if nearest is None or nearest.y is None:
        return None
    for y in _without_noise(nearest.y):
        if proves_infeasible(problem, scale * y):
            return Outcome("infeasible", message=f"no point satisfies {_rows(problem, y)}")
    if Solution.evaluate(problem, nearest.x[: problem.n]).residuals.primal > _FEASIBLE:
        return None

    steepest = _solve(_steepest_ray(problem), deadline)
    for ray in _without_noise(steepest.x) if steepest else ():
        if proves_unbounded(problem, ray):
            column = int(np.argmax(np.abs(ray)))
            name = problem.column_names[column] if problem.column_names else column
            message = f"the objective improves without limit on a ray that moves column {name}"
            return Outcome("unbounded", message=message)
    return None


def proves_infeasible(problem: Problem, y: Vector) -> bool:
    """Farkas: with z = -A'y, y'Ax + z'x is 0 for every x, yet the bounds make it positive."""
    row_bounds = np.where(y > 0, problem.c_l, problem.c_u)
    rows = np.isfinite(row_bounds)
    y = np.where(rows, y, 0.0)
    z = -np.asarray(y @ problem.A)
    column_bounds = np.where(z > 0, problem.x_l, problem.x_u)
    columns = np.abs(z) > _CANCELLED * (np.abs(y) @ abs(problem.A))
    if np.isinf(column_bounds[columns]).any():
        return False
    terms = np.concatenate((y[rows] * row_bounds[rows], z[columns] * column_bounds[columns]))
    return bool(terms.sum() > _CANCELLED * np.abs(terms).sum())


def proves_unbounded(problem: Problem, ray: Vector) -> bool:
    """From any feasible point, the ray meets no bound and no curvature, and goes downhill."""
    ray = np.clip(ray, *_directions(problem.x_l, problem.x_u, np.inf))
    size, change = np.abs(ray), np.asarray(problem.A @ ray)
    curvature = np.asarray(problem.H @ ray)
    excess = change - np.clip(change, *_directions(problem.c_l, problem.c_u, np.inf))
    return bool(
        (np.abs(excess) <= _CANCELLED * (abs(problem.A) @ size)).all()
        and (np.abs(curvature) <= _CANCELLED * (abs(problem.H) @ size)).all()
        and problem.g @ ray < -_CANCELLED * (np.abs(problem.g) @ size)
    )


def _least_violation(problem: Problem, scale: Vector) -> Problem:
    """Minimise the sum of the rows' violations. Its duals are a Farkas certificate."""
    identity = sp.eye_array(problem.m, format="csc")
    up, down = identity[:, np.isfinite(problem.c_l)], -identity[:, np.isfinite(problem.c_u)]
    slacks = up.shape[1] + down.shape[1]
    return Problem(
        np.concatenate((np.zeros(problem.n), np.ones(slacks))),
        sp.hstack((sp.diags_array(scale) @ problem.A, up, down)),
        scale * problem.c_l,
        scale * problem.c_u,
        np.concatenate((problem.x_l, np.zeros(slacks))),
        np.concatenate((problem.x_u, np.full(slacks, np.inf))),
    )


def _steepest_ray(problem: Problem) -> Problem:
    """Minimise g'd over the directions in the unit box that meet no bound, with Hd = 0."""
    rows = sp.vstack((problem.A, problem.H), format="csr")
    lower, upper = _directions(problem.c_l, problem.c_u, np.inf)
    return Problem(
        problem.g / (np.abs(problem.g).max(initial=0.0) or 1.0),
        sp.diags_array(_row_scale(rows)) @ rows,
        np.concatenate((lower, np.zeros(problem.n))),
        np.concatenate((upper, np.zeros(problem.n))),
        *_directions(problem.x_l, problem.x_u, 1.0),
    )


def _directions(lower: Vector, upper: Vector, reach: float) -> tuple[Vector, Vector]:
    return np.where(np.isfinite(lower), 0.0, -reach), np.where(np.isfinite(upper), 0.0, reach)


def _row_scale(matrix: Matrix) -> Vector:
    """Lift small rows to size 1, so that HiGHS's absolute tolerances do not hide them."""
    sizes: Vector = np.asarray(abs(matrix).sum(axis=1))
    sizes[sizes == 0] = 1.0
    return np.asarray(1 / sizes.clip(1e-10, 1.0), dtype=np.float64)


def _solve(lp: Problem, deadline: Deadline) -> Solution | None:
    request = SolverRequest(tolerance=_CANCELLED, time_limit=deadline.left)
    try:
        return find("highs", lp)(lp, request).solution
    except SolverError:
        return None


def _without_noise(vector: Vector) -> Iterator[Vector]:
    """An entry that should be 0 spoils the check, and only trying tells it from a small one."""
    size = np.abs(vector)
    for noise in (1e-9, 1e-12, 1e-15, 0.0):
        yield np.where(size > noise * size.max(initial=0.0), vector, 0.0)


def _rows(problem: Problem, y: Vector, shown: int = 5) -> str:
    rows = np.flatnonzero(y)
    names = [problem.row_names[i] if problem.row_names else str(i) for i in rows[:shown]]
    more = f" and {rows.size - shown} more" if rows.size > shown else ""
    return f"row{'s' * (rows.size > 1)} {', '.join(names)}{more} within the columns' bounds"
