"""SCS: operator splitting on a homogeneous embedding."""

from __future__ import annotations

from typing import Any

import numpy as np
import scs

from ..problem import Problem
from ._conic import ConicForm
from ._kept import KeptSolver
from ._support import by_columns, taking_options, upper_triangle
from .protocol import DUAL, GAP, PRIMAL, SolverAnswer, SolverRequest, Status, Traits

TRAITS = Traits(
    accuracy_options=dict.fromkeys(("eps_abs", "eps_rel"), PRIMAL + DUAL + GAP),
    iteration_options=("max_iters",),
    time_option="time_limit_secs",
    zero_is_no_limit=True,
    most_stalls=2,
)

_STATUSES: dict[int, Status] = {
    scs.SOLVED: "optimal",
    scs.SOLVED_INACCURATE: "inaccurate",
    scs.INFEASIBLE: "infeasible",
    scs.INFEASIBLE_INACCURATE: "infeasible",
    scs.UNBOUNDED: "unbounded",
    scs.UNBOUNDED_INACCURATE: "unbounded",
}


def solve(problem: Problem, request: SolverRequest) -> SolverAnswer:
    return Kept()(problem, request)


class Kept(KeptSolver):
    takes_new_entries = False

    def set_up(self, problem: Problem, request: SolverRequest) -> None:
        accuracy = dict.fromkeys(TRAITS.accuracy_options, request.tolerance / 10)
        settings = {"verbose": request.verbose, **accuracy, **request.options}
        if request.time_limit is not None:
            settings["time_limit_secs"] = request.time_limit
        self._form = form = ConicForm(problem)
        self._rows, self._time_limit = form.A.shape[0], request.time_limit
        self._start: dict[str, Any] = {}
        data = {
            "P": upper_triangle(problem.H),
            "c": problem.g,
            "A": form.A,
            "b": form.right_side(problem),
        }
        cone = {"z": form.equalities, "l": form.inequalities}
        if self._rows == 0:  # SCS needs a row, so give it 0 <= 1
            data |= {"A": by_columns((1, problem.n)), "b": np.ones(1)}
            cone["l"] = 1
        with taking_options("scs", request.options):
            self._solver = scs.SCS(data, cone, **settings)

    def update(self, last: Problem, problem: Problem, request: SolverRequest) -> None:
        # Its time limit is fixed at the set-up, so it is set up again for one that differs much.
        if not 0.9 <= (request.time_limit or 1) / (self._time_limit or 1) <= 1.1:
            start = self._start
            self.set_up(problem, request)
            self._start = start
            return
        self._solver.update(self._form.right_side(problem) if self._rows else None, problem.g)

    def run(self, problem: Problem, request: SolverRequest) -> SolverAnswer:
        form, start = self._form, self._start
        if self._rows and (point := request.warm_start) is not None:
            start = {"x": point.x, "s": form.right_side(problem) - form.A @ point.x}
            if point.y is not None and point.z is not None:
                start["y"] = form.duals(point.y, point.z)
        result = self._solver.solve(warm_start=bool(start), **start)

        code, message = result["info"]["status_val"], result["info"]["status"]
        if code == scs.SIGINT:
            raise KeyboardInterrupt
        status = _STATUSES.get(code, "failed")
        self._start = {name: result[name] for name in "xys"} if code == scs.SOLVED else {}
        # At a limit, the code is only SCS's best guess; the limit is named in the text.
        if "time_limit" in message:
            status = "time_limit"
        elif "max_iters" in message:
            status = "iteration_limit"
        y, z = form.multipliers(result["y"][: self._rows])
        iterations = result["info"]["iter"]
        return SolverAnswer(status, result["x"], y, z, message=message, iterations=iterations)
