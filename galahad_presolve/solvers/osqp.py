"""OSQP: ADMM, for l <= Ax <= u. Bounds on x become rows, and its duals are minus ours."""

from __future__ import annotations

import numpy as np
import osqp
import scipy.sparse as sp
from numpy.typing import NDArray

from .._base.arrays import Vector
from ..errors import SolverError
from ..problem import Problem
from ._kept import KeptSolver
from ._support import by_columns, taking_options, upper_triangle
from .protocol import DUAL, GAP, PRIMAL, SolverAnswer, SolverRequest, Status, Traits

TRAITS = Traits(
    accuracy_options=dict.fromkeys(("eps_abs", "eps_rel"), PRIMAL + DUAL + GAP),
    iteration_options=("max_iter",),
    time_option="time_limit",
    zero_is_no_limit=True,
    most_stalls=2,
)

_STATUSES: dict[str, Status] = {
    "OSQP_SOLVED": "optimal",
    "OSQP_SOLVED_INACCURATE": "inaccurate",
    "OSQP_PRIMAL_INFEASIBLE": "infeasible",
    "OSQP_PRIMAL_INFEASIBLE_INACCURATE": "infeasible",
    "OSQP_DUAL_INFEASIBLE": "unbounded",
    "OSQP_DUAL_INFEASIBLE_INACCURATE": "unbounded",
    "OSQP_MAX_ITER_REACHED": "iteration_limit",
    "OSQP_TIME_LIMIT_REACHED": "time_limit",
}


def solve(problem: Problem, request: SolverRequest) -> SolverAnswer:
    return Kept()(problem, request)


class Kept(KeptSolver):
    def has_same_kinds_of_bound(self, last: Problem, problem: Problem) -> bool:
        return np.array_equal(_bounded(last), _bounded(problem))

    def set_up(self, problem: Problem, request: SolverRequest) -> None:
        settings = {
            "verbose": request.verbose,
            "max_iter": 100_000,  # the default of 4,000 goes with a default accuracy of 1e-3
            **dict.fromkeys(TRAITS.accuracy_options, request.tolerance / 10),
            # At their default of 1e-4, OSQP calls some feasible problems infeasible.
            **dict.fromkeys(("eps_prim_inf", "eps_dual_inf"), min(request.tolerance, 1e-4)),
            **request.options,
        }
        if request.time_limit is not None:
            settings["time_limit"] = request.time_limit
        self._bounded, self._solver = _bounded(problem), osqp.OSQP()
        A = self._rows(problem)
        try:
            H = upper_triangle(problem.H)
            with taking_options("osqp", request.options):
                self._solver.setup(H, problem.g, A, *self._bounds(problem), **settings)
        except osqp.OSQPException as error:
            cause = (
                osqp.interface.SolverError(error.args[0]).name if error.args else "no cause given"
            )
            raise SolverError(f"osqp refuses the problem or its options: {cause}") from error

    def _rows(self, problem: Problem) -> sp.csc_matrix[np.float64]:
        identity = sp.eye_array(problem.n, format="csr")
        return by_columns(sp.vstack((problem.A, identity[self._bounded]), format="csr"))

    def _bounds(self, problem: Problem) -> tuple[Vector, Vector]:
        lower = np.concatenate((problem.c_l, problem.x_l[self._bounded]))
        return lower, np.concatenate((problem.c_u, problem.x_u[self._bounded]))

    def update(self, last: Problem, problem: Problem, request: SolverRequest) -> None:
        lower, upper = self._bounds(problem)
        changes = {} if problem.H is last.H else {"Px": upper_triangle(problem.H).data}
        if problem.A is not last.A:
            changes["Ax"] = self._rows(problem).data
        changes = {name: values for name, values in changes.items() if values.size}
        self._solver.update(q=problem.g, l=lower, u=upper, **changes)
        if request.time_limit is not None:
            self._solver.update_settings(time_limit=request.time_limit)

    def run(self, problem: Problem, request: SolverRequest) -> SolverAnswer:
        if (start := request.warm_start) is not None:
            self._solver.warm_start(x=start.x)
            if start.y is not None and start.z is not None:
                self._solver.warm_start(y=-np.concatenate((start.y, start.z[self._bounded])))
        result = self._solver.solve(raise_error=False)

        verdict = osqp.SolverStatus(result.info.status_val).name
        if verdict == "OSQP_SIGINT":
            raise KeyboardInterrupt
        y, z = -result.y[: problem.m], np.zeros(problem.n)
        z[self._bounded] = -result.y[problem.m :]
        status = _STATUSES.get(verdict, "failed")
        proofs = {
            "infeasible": -result.prim_inf_cert[: problem.m],
            "unbounded": result.dual_inf_cert,
        }
        x, proof = None if status in proofs else result.x, proofs.get(status)
        iterations = result.info.iter
        return SolverAnswer(
            status, x, y, z, message=verdict, iterations=iterations, certificate=proof
        )


def _bounded(problem: Problem) -> NDArray[np.bool_]:
    return np.isfinite(problem.x_l) | np.isfinite(problem.x_u)
