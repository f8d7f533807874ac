"""Clarabel: interior point on a homogeneous embedding."""

from __future__ import annotations

import clarabel

from .._base.signals import stop_is_wanted
from ..problem import Problem
from ._conic import ConicForm
from ._support import set_attributes, upper_triangle
from .protocol import DUAL, GAP, PRIMAL, SolverAnswer, SolverRequest, Status, Traits

TRAITS = Traits(
    accuracy_options={"tol_feas": PRIMAL + DUAL, "tol_gap_abs": GAP, "tol_gap_rel": GAP},
    iteration_options=("max_iter",),
    time_option="time_limit",
)

_STATUSES: dict[str, Status] = {
    "Solved": "optimal",
    "AlmostSolved": "inaccurate",
    "InsufficientProgress": "inaccurate",
    "PrimalInfeasible": "infeasible",
    "AlmostPrimalInfeasible": "infeasible",
    "DualInfeasible": "unbounded",
    "AlmostDualInfeasible": "unbounded",
    "MaxIterations": "iteration_limit",
    "MaxTime": "time_limit",
}


def solve(problem: Problem, request: SolverRequest) -> SolverAnswer:
    settings = clarabel.DefaultSettings()
    accuracy = dict.fromkeys(TRAITS.accuracy_options, request.tolerance / 100)
    set_attributes(
        "clarabel", settings, {"verbose": request.verbose, **accuracy, **request.options}
    )
    if request.time_limit is not None:
        settings.time_limit = request.time_limit

    form = ConicForm(problem)
    cones = [clarabel.ZeroConeT(form.equalities), clarabel.NonnegativeConeT(form.inequalities)]
    H = upper_triangle(problem.H)
    solver = clarabel.DefaultSolver(H, problem.g, form.A, form.b, cones, settings)
    solver.set_termination_callback(lambda _: stop_is_wanted())
    result = solver.solve()
    verdict = str(result.status)
    y, z = form.multipliers(result.z)
    status = _STATUSES.get(verdict, "failed")
    return SolverAnswer(status, result.x, y, z, message=verdict, iterations=result.iterations)
