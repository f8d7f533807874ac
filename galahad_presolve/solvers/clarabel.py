"""Clarabel: interior point on a homogeneous embedding."""

from __future__ import annotations

import clarabel

from .._base.signals import stop_is_wanted
from ..problem import Problem
from ._conic import ConicForm
from ._kept import KeptSolver
from ._support import set_attributes, upper_triangle
from .protocol import DUAL, GAP, PRIMAL, SolverAnswer, SolverRequest, Status, Traits

TRAITS = Traits(
    accuracy_options={"tol_feas": PRIMAL + DUAL, "tol_gap_abs": GAP, "tol_gap_rel": GAP},
    iteration_options=("max_iter",),
    time_option="time_limit",
    is_interior=True,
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
    return Kept()(problem, request)


class Kept(KeptSolver):
    def set_up(self, problem: Problem, request: SolverRequest) -> None:
        self._settings = settings = clarabel.DefaultSettings()
        accuracy = dict.fromkeys(TRAITS.accuracy_options, request.tolerance / 100)
        chosen = {"verbose": request.verbose, **accuracy, **request.options}
        set_attributes("clarabel", settings, chosen)
        if request.time_limit is not None:
            settings.time_limit = request.time_limit
        self._form = form = ConicForm(problem)
        cones = [clarabel.ZeroConeT(form.equalities), clarabel.NonnegativeConeT(form.inequalities)]
        H, b = upper_triangle(problem.H), form.right_side(problem)
        self._solver = clarabel.DefaultSolver(H, problem.g, form.A, b, cones, settings)
        self._solver.set_termination_callback(lambda _: stop_is_wanted())

    def update(self, last: Problem, problem: Problem, request: SolverRequest) -> None:
        if not self._solver.is_data_update_allowed():  # its own presolve has dropped rows
            return self.set_up(problem, request)
        changes = {} if problem.H is last.H else {"P": upper_triangle(problem.H).data}
        if problem.A is not last.A:
            self._form = ConicForm(problem)
            changes["A"] = self._form.A.data
        changes = {name: values for name, values in changes.items() if values.size}
        self._solver.update(q=problem.g, b=self._form.right_side(problem), **changes)
        if request.time_limit is not None:
            self._settings.time_limit = request.time_limit
            self._solver.update(settings=self._settings)

    def run(self, problem: Problem, request: SolverRequest) -> SolverAnswer:
        result = self._solver.solve()
        verdict = str(result.status)
        y, z = self._form.multipliers(result.z)
        status = _STATUSES.get(verdict, "failed")
        return SolverAnswer(status, result.x, y, z, message=verdict, iterations=result.iterations)
