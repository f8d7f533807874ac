"""A warm start of the user's, as a point of the minimisation."""

from __future__ import annotations

from numpy.typing import ArrayLike

from .._base.arrays import finite_vector
from .._restoring.signs import signed, signs_of
from ..basis import check_fit
from ..control import Control
from ..problem import Problem
from ..result import Result
from ..solution import Solution
from ..solvers.protocol import SolverAnswer


def starting_point(
    problem: Problem, given: Solution | Result | ArrayLike | None, control: Control
) -> SolverAnswer | None:
    point = given.solution if isinstance(given, Result) else given
    if point is None:
        return None
    if not isinstance(point, Solution):
        return SolverAnswer("optimal", finite_vector("warm_start x", point, problem.n))
    if point.basis is not None:
        check_fit(point.basis, problem.m, problem.n)
    x = finite_vector("warm_start x", point.x, problem.n)
    y = None if point.y is None else finite_vector("warm_start y", point.y, problem.m)
    z = None if point.z is None else finite_vector("warm_start z", point.z, problem.n)
    (y_sign, z_sign), sense = signs_of(control), -1 if problem.maximize else 1
    y, z = signed(y, sense * y_sign), signed(z, sense * z_sign)
    return SolverAnswer("optimal", x, y, z, basis=point.basis)
