"""OSQP: ADMM, for l <= Ax <= u. Bounds on x become rows, and its duals are minus ours."""

from __future__ import annotations

import numpy as np
import osqp
import scipy.sparse as sp

from ..choices import FinalBounds
from ..errors import SolverError
from ..problem import Problem
from ._support import by_columns, upper_triangle
from .protocol import DUAL, GAP, PRIMAL, SolverAnswer, SolverRequest, Status, Traits

TRAITS = Traits(
    accuracy_options=dict.fromkeys(("eps_abs", "eps_rel"), PRIMAL + DUAL + GAP),
    iteration_options=("max_iter",),
    time_option="time_limit",
    zero_is_no_limit=True,
    most_stalls=2,
    final_x_bounds=FinalBounds.TIGHTEST,  # the other solvers do best with the default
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

    bounded = np.isfinite(problem.x_l) | np.isfinite(problem.x_u)
    A = sp.vstack((problem.A, sp.eye_array(problem.n, format="csr")[bounded]), format="csr")
    lower = np.concatenate((problem.c_l, problem.x_l[bounded]))
    upper = np.concatenate((problem.c_u, problem.x_u[bounded]))
    solver = osqp.OSQP()
    try:
        solver.setup(upper_triangle(problem.H), problem.g, by_columns(A), lower, upper, **settings)
    except osqp.OSQPException as error:
        cause = osqp.interface.SolverError(error.args[0]).name if error.args else "no cause given"
        raise SolverError(f"osqp refuses the problem or its options: {cause}") from error
    if (start := request.warm_start) is not None:
        solver.warm_start(x=start.x)
        if start.y is not None and start.z is not None:
            solver.warm_start(y=-np.concatenate((start.y, start.z[bounded])))
    result = solver.solve(raise_error=False)

    verdict = osqp.SolverStatus(result.info.status_val).name
    if verdict == "OSQP_SIGINT":
        raise KeyboardInterrupt
    y, z = -result.y[: problem.m], np.zeros(problem.n)
    z[bounded] = -result.y[problem.m :]
    status = _STATUSES.get(verdict, "failed")
    proofs = {"infeasible": -result.prim_inf_cert[: problem.m], "unbounded": result.dual_inf_cert}
    x = None if status in proofs else result.x
    return SolverAnswer(
        status,
        x,
        y,
        z,
        message=verdict,
        iterations=result.info.iter,
        certificate=proofs.get(status),
    )
