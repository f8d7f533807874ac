"""The last resort for a proof of infeasibility or unboundedness: an LP that always has a solution.

What HiGHS finds is checked on the problem's own data, so it does not have to be believed.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import scipy.sparse as sp

from .._base.arrays import Matrix, Vector
from .._check.certificates import CANCELLED, directions, proof_near
from .._check.certificates import proves_infeasible as proves_infeasible
from .._check.certificates import proves_unbounded as proves_unbounded
from .._check.conflict import in_words
from ..errors import SolverError
from ..problem import Problem
from ..solution import Solution
from ._support import Deadline
from .adapter import Outcome, find
from .forms import Form, scaled_form
from .protocol import SolverAnswer, SolverRequest, Status

FEASIBLE = 1e-8  # the tolerance for the point from which a ray starts


def proven(problem: Problem, status: Status, vector: Vector | None) -> Outcome | None:
    """The claim, if the vector or one near it proves it. A ray still needs a feasible point."""
    certificate = None if vector is None else proof_near(problem, status, vector)
    if certificate is None:
        return None
    return Outcome(status, message=in_words(problem, status, certificate), certificate=certificate)


def crossed_bounds(problem: Problem) -> Outcome | None:
    """They need no other proof, and no y could give one."""
    if np.count_nonzero(problem.x_l > problem.x_u) or np.count_nonzero(problem.c_l > problem.c_u):
        return Outcome("infeasible", message=in_words(problem, "infeasible", None))
    return None


def is_feasible(problem: Problem, x: Vector) -> bool:
    return not Solution.evaluate(problem, x).fault(problem, FEASIBLE)


def prove_unsolvable(
    problem: Problem, deadline: Deadline, ray: Outcome | None = None
) -> Outcome | None:
    """A proven "infeasible" or "unbounded" for a minimisation, or None. `ray` is a proven one."""
    if crossed := crossed_bounds(problem):
        return crossed
    for form in _forms(problem):
        scale = _row_scale(form.problem.A)
        nearest = _solve(_least_violation(form.problem, scale), deadline)
        if nearest.x is None or nearest.y is None:
            continue
        if proof := proven(problem, "infeasible", form.rows * scale * np.asarray(nearest.y)):
            return proof
        if is_feasible(problem, form.columns * np.asarray(nearest.x)[: problem.n]):
            break
    else:
        return None
    if ray:
        return ray
    for form in _forms(problem):
        steepest = _solve(_steepest_ray(form.problem), deadline).x
        if steepest is not None and (
            proof := proven(problem, "unbounded", form.columns * np.asarray(steepest))
        ):
            return proof
    return None


def _forms(problem: Problem) -> Iterator[Form]:
    yield scaled_form(problem)
    yield Form(problem)


def _least_violation(problem: Problem, scale: Vector) -> Problem:
    """Minimise the sum of the rows' violations. Its duals are a Farkas certificate."""
    identity = sp.eye_array(problem.m, format="csc")
    up, down = identity[:, np.isfinite(problem.c_l)], -identity[:, np.isfinite(problem.c_u)]
    slacks = up.shape[1] + down.shape[1]
    return Problem(
        np.concatenate((np.zeros(problem.n), np.ones(slacks))),
        sp.hstack((sp.diags_array(scale) @ problem.A, up, down)),
        (scale * problem.c_l).clip(max=1e19),
        (scale * problem.c_u).clip(min=-1e19),
        np.concatenate((problem.x_l.clip(max=1e19), np.zeros(slacks))),
        np.concatenate((problem.x_u.clip(min=-1e19), np.full(slacks, np.inf))),
    )


def _steepest_ray(problem: Problem) -> Problem:
    """Minimise g'd over the directions in the unit box that meet no bound, with Hd = 0."""
    rows = sp.vstack((problem.A, problem.H), format="csr")
    lower, upper = directions(problem.c_l, problem.c_u)
    down, up = directions(problem.x_l, problem.x_u, 1.0)
    costs = problem.g * (down < up)
    return Problem(
        costs / (np.abs(costs).max(initial=0.0) or 1.0),
        sp.diags_array(_row_scale(rows)) @ rows,
        np.concatenate((lower, np.zeros(problem.n))),
        np.concatenate((upper, np.zeros(problem.n))),
        down,
        up,
    )


def _row_scale(matrix: Matrix) -> Vector:
    """Lift small rows to size 1, so that HiGHS's absolute tolerances do not hide them."""
    sizes: Vector = np.asarray(abs(matrix).sum(axis=1))
    sizes[sizes == 0] = 1.0
    return np.asarray(1 / sizes.clip(1e-10, 1.0), dtype=np.float64)


def _solve(lp: Problem, deadline: Deadline) -> SolverAnswer:
    if deadline.passed:
        return SolverAnswer("time_limit")
    try:
        return find("highs", lp)(lp, SolverRequest(tolerance=CANCELLED, time_limit=deadline.left))
    except SolverError:
        return SolverAnswer("failed")
