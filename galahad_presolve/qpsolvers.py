"""A solver for qpsolvers: after `register()`, `solve_qp(..., solver="galahad_presolve")`."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from typing import Any
from warnings import warn

import numpy as np

from ._base.extras import needs_extra
from ._modelling.keywords import keywords_from
from ._modelling.naming import Names
from ._modelling.repeater import solve_once
from ._modelling.tables import touching_tables
from .interop import from_qpsolvers

with needs_extra("qpsolvers"):
    import qpsolvers

__all__ = ["register"]

_NAME = "galahad_presolve"


def register() -> None:
    """Add "galahad_presolve" to qpsolvers' solvers. It takes dense and sparse matrices."""
    with touching_tables("qpsolvers", "solve(Problem.from_qpsolvers(problem))"):
        lists = (qpsolvers.available_solvers, qpsolvers.dense_solvers, qpsolvers.sparse_solvers)
        # Versions define this table in different modules, so it is taken from the one that uses it.
        import_module("qpsolvers.solve_problem").solve_function[_NAME] = _solve_problem
        for names in lists:
            if _NAME not in names:
                names.append(_NAME)


def _solve_problem(model: Any, initvals: Any = None, **given: Any) -> Any:
    problem, inequalities = from_qpsolvers(model), 0 if model.h is None else np.size(model.h)
    names = Names(_row_name(inequalities), "x[{}]".format)
    result = solve_once(problem, names, keywords_from({"warm_start": initvals} | given, problem))
    solution = qpsolvers.Solution(model)
    solution.found = result.status in ("optimal", "stationary")
    solution.extras, solution.solve_time = {"result": result}, result.times.total
    if not solution.found:
        why = ": ".join(filter(None, (result.status, result.message)))
        warn(f"{_NAME} ended as {why}", stacklevel=3)
    if point := result.solution:
        solution.x, solution.obj = point.x, point.objective
    if point and point.y is not None and point.z is not None:
        # qpsolvers' Lagrangian adds the rows and the bounds, and ours subtracts them.
        solution.z, solution.y = np.split(0.0 - point.y, [inequalities])
        has_bounds = model.lb is not None or model.ub is not None
        solution.z_box = 0.0 - point.z if has_bounds else np.zeros(0)
    return solution


def _row_name(inequalities: int) -> Callable[[int], str]:
    return lambda row: f"G[{row}]" if row < inequalities else f"A[{row - inequalities}]"
