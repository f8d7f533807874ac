"""PIQP: proximal interior point, for Ax = b, h_l <= Gx <= h_u and x_l <= x <= x_u."""

from __future__ import annotations

import time
from typing import Any

import numpy as np
import piqp

from .._base.deadline import Deadline
from ..errors import SolverError
from ..problem import Problem
from ._kept import KeptSolver
from ._support import as_dense, rows_by_columns, set_attributes, upper_triangle
from .protocol import DUAL, GAP, PRIMAL, SolverAnswer, SolverRequest, Status, Traits

TRAITS = Traits(
    accuracy_options={
        "eps_abs": PRIMAL + DUAL,
        "eps_rel": PRIMAL + DUAL,
        "eps_duality_gap_abs": GAP,
        "eps_duality_gap_rel": GAP,
    },
    iteration_options=("max_iter",),
    # Its regularisation is absolute. It stalls if x or the multipliers are far from 1 in size.
    likes_scaling=True,
    is_interior=True,
)

_STATUSES: dict[str, Status] = {
    "PIQP_SOLVED": "optimal",
    "PIQP_PRIMAL_INFEASIBLE": "infeasible",
    "PIQP_DUAL_INFEASIBLE": "unbounded",
    "PIQP_MAX_ITER_REACHED": "iteration_limit",
}


def solve(problem: Problem, request: SolverRequest) -> SolverAnswer:
    return Kept()(problem, request)


class Kept(KeptSolver):
    def set_up(self, problem: Problem, request: SolverRequest) -> None:
        self._is_dense = "dense" in str(request.options.get("kkt_solver"))
        self._solver = piqp.DenseSolver() if self._is_dense else piqp.SparseSolver()
        self._deadline = Deadline(request.time_limit)
        absolute, relative = request.tolerance / 100, request.tolerance / 1000
        accuracy = dict(zip(TRAITS.accuracy_options, (absolute, relative) * 2, strict=True))
        # At their default of 1e-4, PIQP calls some badly scaled feasible problems infeasible.
        accuracy |= dict.fromkeys(("eps_primal_inf", "eps_dual_inf"), min(request.tolerance, 1e-4))
        settings = {"verbose": request.verbose, **accuracy, **request.options}
        set_attributes("piqp", self._solver.settings, settings)

        self._equal = equal = problem.c_l == problem.c_u
        # Free rows are left out, because PIQP complains of them on stderr.
        self._unequal = ~equal & (np.isfinite(problem.c_l) | np.isfinite(problem.c_u))
        self._solver.setup(
            **self._hessian(problem), **self._rows(problem), **self._vectors(problem)
        )

    def _hessian(self, problem: Problem) -> dict[str, Any]:
        # H is symmetric, so its transpose is the same matrix in the order that PIQP needs.
        return {"P": as_dense(problem.H).T if self._is_dense else upper_triangle(problem.H)}

    def _rows(self, problem: Problem) -> dict[str, Any]:
        if self._is_dense:
            rows = as_dense(problem.A)
            A, G = (np.asfortranarray(rows[kind]) for kind in (self._equal, self._unequal))
            return {"A": A, "G": G}
        return dict(zip("AG", rows_by_columns(problem.A, self._equal, self._unequal), strict=True))

    def _vectors(self, problem: Problem) -> dict[str, Any]:
        return {
            "c": problem.g,
            "b": problem.c_l[self._equal],
            "h_l": problem.c_l[self._unequal],
            "h_u": problem.c_u[self._unequal],
            "x_l": problem.x_l,
            "x_u": problem.x_u,
        }

    def update(self, last: Problem, problem: Problem, request: SolverRequest) -> None:
        self._deadline, changes = Deadline(request.time_limit), self._vectors(problem)
        self._solver.settings.max_iter = request.options.get(
            "max_iter", self._solver.settings.max_iter
        )
        changes |= {} if problem.H is last.H else self._hessian(problem)
        changes |= {} if problem.A is last.A else self._rows(problem)
        self._solver.update(**changes)

    def run(self, problem: Problem, request: SolverRequest) -> SolverAnswer:
        solver, is_timed = self._solver, self._deadline.left is not None
        wanted = solver.settings.max_iter
        verdict = _solve_by(solver, self._deadline) if is_timed else solver.solve().name
        solver.settings.max_iter = wanted
        if verdict is None:
            return SolverAnswer("time_limit")
        if verdict == "PIQP_INVALID_SETTINGS":
            raise SolverError(f"piqp does not accept the options {dict(request.options)}")

        result = solver.result
        y = np.zeros(problem.m)
        y[self._equal] = -result.y
        with np.errstate(invalid="ignore"):  # a run that diverges gives infinities
            y[self._unequal] = result.z_l - result.z_u
            z = result.z_bl - result.z_bu
        status = _STATUSES.get(verdict, "failed")
        return SolverAnswer(status, result.x, y, z, message=verdict, iterations=result.info.iter)


def _solve_by(solver: Any, deadline: Deadline) -> str | None:
    """PIQP has no time limit, so time one iteration and allow as many as fit. None if too few."""
    wanted, allowed = solver.settings.max_iter, 1
    while not deadline.passed:
        solver.settings.max_iter = min(allowed, wanted)
        started = time.perf_counter()
        verdict: str = solver.solve().name
        if verdict != "PIQP_MAX_ITER_REACHED" or allowed >= wanted:
            return verdict
        # Each solve starts afresh, with one more factorisation for its starting point.
        each = (time.perf_counter() - started) / (allowed + 1)
        fitting = int(min((deadline.left or 0.0) / each - 1, wanted))
        if fitting <= allowed:
            break
        allowed = fitting
    return None
