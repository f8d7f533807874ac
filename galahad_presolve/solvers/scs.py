"""SCS: operator splitting on a homogeneous embedding."""

from __future__ import annotations

import numpy as np
import scs

from ..problem import Problem
from ._conic import ConicForm
from ._support import by_columns, upper_triangle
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
    accuracy = dict.fromkeys(TRAITS.accuracy_options, request.tolerance / 10)
    settings = {"verbose": request.verbose, **accuracy, **request.options}
    if request.time_limit is not None:
        settings["time_limit_secs"] = request.time_limit

    form = ConicForm(problem)
    rows = form.b.size
    data = {"P": upper_triangle(problem.H), "c": problem.g, "A": form.A, "b": form.b}
    cone = {"z": form.equalities, "l": form.inequalities}
    start = {}
    if rows == 0:  # SCS needs a row, so give it 0 <= 1
        data |= {"A": by_columns((1, problem.n)), "b": np.ones(1)}
        cone["l"] = 1
    elif (point := request.warm_start) is not None:
        start = {"x": point.x, "s": form.b - form.A @ point.x}
        if point.y is not None and point.z is not None:
            start["y"] = form.duals(point.y, point.z)
    result = scs.SCS(data, cone, **settings).solve(warm_start=bool(start), **start)

    code, message = result["info"]["status_val"], result["info"]["status"]
    if code == scs.SIGINT:
        raise KeyboardInterrupt
    status = _STATUSES.get(code, "failed")
    # At a limit, the code is only SCS's best guess; the limit is named in the text.
    if "time_limit" in message:
        status = "time_limit"
    elif "max_iters" in message:
        status = "iteration_limit"
    y, z = form.multipliers(result["y"][:rows])
    return SolverAnswer(
        status, result["x"], y, z, message=message, iterations=result["info"]["iter"]
    )
