"""Our own active-set method, for a step of a loop on a QP. Its signs are ours.

It starts from the bounds that were active at the last optimum. Where few of them change, it needs
one to three factorisations, or none, for the ten or more of an interior-point method. Where many
do, or the QP is nearly an LP, it goes astray. So its work is limited, and it claims no verdict.
"""

from __future__ import annotations

import numpy as np

from .._base.deadline import Deadline
from .._native.active_set import ActiveSet
from .._native.check import factor_size
from ..problem import Problem
from ._kept import KeptSolver
from ._work import MOST_OPERATIONS, dense_operations, factor_work, interior_work, solve_work
from .protocol import SolverAnswer, SolverRequest, Traits

TRAITS = Traits(is_ours=True)

_PATIENCE = 5  # it may spend the work of so many interior-point iterations, which is half a solve


def solve(problem: Problem, request: SolverRequest) -> SolverAnswer:
    return Kept()(problem, request)


class Kept(KeptSolver):
    """Without a warm start, it starts from its own last optimum."""

    takes_any_bounds = True
    _method: ActiveSet | None = None
    _last_optimum: SolverAnswer | None = None

    def set_up(self, problem: Problem, request: SolverRequest) -> None:
        order = np.empty(problem.n + problem.m, np.int64)
        entries, operations = factor_size(problem, MOST_OPERATIONS, order)
        self._method = ActiveSet(problem, order) if operations <= MOST_OPERATIONS else None
        operations = min(operations, dense_operations(problem))
        self._most_work = _PATIENCE * interior_work(problem, entries, operations)
        self._has_new_entries = self._lacks_point = True

    def update(self, last: Problem, problem: Problem, request: SolverRequest) -> None:
        self._has_new_entries |= last.A is not problem.A or last.H is not problem.H

    def run(self, problem: Problem, request: SolverRequest) -> SolverAnswer:
        method, start = self._method, request.warm_start or self._last_optimum
        self._last_optimum = None
        if method is None or start is None:
            return SolverAnswer("failed", message="the active-set method cannot start")
        if is_new_point := self._lacks_point or request.warm_start is not None:
            np.concatenate((start.x, start.z, start.y), out=method.point)  # type: ignore[arg-type]
        method.begin(problem, self._has_new_entries, is_new_point)
        self._has_new_entries = self._lacks_point = False
        is_optimal, rounds = self._search(method, problem, Deadline(request.time_limit))
        if not is_optimal:
            message = "the active set has changed too much"
            return SolverAnswer("failed", message=message, iterations=rounds)
        n, point = problem.n, method.point.copy()
        x, z, y = point[:n], point[n : 2 * n], point[2 * n :]
        self._last_optimum = SolverAnswer("optimal", x, y, z, iterations=rounds)
        return self._last_optimum

    def _search(self, method: ActiveSet, problem: Problem, deadline: Deadline) -> tuple[bool, int]:
        """Whether it has found the optimum, and after how many rounds."""
        work, rounds = 0.0, 0
        while not deadline.passed:
            entries, operations, is_new = method.analyse()
            work += factor_work(entries, operations) * is_new
            if work > self._most_work:
                break
            changes, is_solved, solves = method.round()
            rounds += 1
            if not changes:
                return is_solved, rounds
            work += solve_work(problem, entries) * (solves + 1)
        return False, rounds
