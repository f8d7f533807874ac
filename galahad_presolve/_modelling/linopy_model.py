"""From a linopy model to a problem, and from a result back to linopy's."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import scipy.sparse as sp

from .._base.arrays import Vector
from .._base.extras import needs_extra
from ..errors import InvalidProblem
from ..formats._columns import is_constant
from ..problem import Problem
from ..result import Result
from .naming import Names
from .repeater import usable_point

with needs_extra("linopy"):
    from linopy import Model, constants

_CONDITIONS = {"stationary": "suboptimal", "inaccurate": "imprecise", "failed": "error"}
_KINDS = {"B": "binary", "I": "integer", "S": "semi-continuous"}


class Taken:
    """A model's problem, with linopy's label for each of its rows and columns."""

    def __init__(self, model: Model) -> None:
        if not isinstance(model, Model):
            raise TypeError(f"model must be a linopy.Model, not {type(model).__name__}")
        # linopy caches its list of rows, and does not renew it when `sanitize_zeros` drops some.
        model.constraints.label_index.invalidate()
        matrices = model.matrices
        model.constraints.label_index.invalidate()
        self._model, self._rows, self._columns = model, matrices.clabels, matrices.vlabels
        self.names = Names(partial(self._name, True), partial(self._name, False))
        self._refuse_discrete(matrices)
        with self.names.in_errors():
            self.problem = Problem(
                matrices.c,
                matrices.A,
                np.where(matrices.sense == "<", -np.inf, matrices.b),
                np.where(matrices.sense == ">", np.inf, matrices.b),
                matrices.lb,
                matrices.ub,
                matrices.Q,
                maximize=model.objective.sense == "max",
            )
        if self.problem.H.nnz and (is_integer := matrices.vtypes != "C").any():
            self.problem = _without_products_of(self.problem, is_integer)

    def position(self, is_row: bool, index: int) -> Any:
        """The name of a row's constraint or a column's variable, and its coordinates there."""
        if is_row:
            return self._model.constraints.get_label_position(int(self._rows[index]))
        return self._model.variables.get_label_position(int(self._columns[index]))

    def _name(self, is_row: bool, index: int) -> str:
        name, at = self.position(is_row, index)
        return f"{name}[{', '.join(map(str, at.values()))}]" if at else str(name)

    def _refuse_discrete(self, matrices: Any) -> None:
        model, kinds = self._model, matrices.vtypes
        faults = [f"variable {name!r} is in a special ordered set" for name in model.variables.sos]
        is_fixed = (kinds != "S") & is_constant(matrices.lb, matrices.ub)
        for column in np.flatnonzero((kinds != "C") & ~is_fixed)[:1]:
            name, kind = self.position(False, column)[0], _KINDS[kinds[column]]
            detail = (
                "" if kinds[column] == "S" else f" and {self._name(False, column)} is not fixed"
            )
            faults.append(f"variable {name!r} is {kind}{detail}")
        for name, constraint in model.constraints.items():
            if constraint.is_indicator:
                faults.append(f"constraint {name!r} is an indicator constraint")
        if faults:
            raise InvalidProblem(f"{faults[0]}, but only continuous LPs and QPs can be solved")

    def fill_in(self, result: Result) -> tuple[str, str]:
        answer = constants.Result(*self.answer(result), solver_name=result.solver)
        self._model.solver = None  # Otherwise it would answer for an earlier solve.
        self._model.reset_solution()
        return self._model.assign_result(answer)

    def answer(self, result: Result) -> tuple[constants.Status, constants.Solution]:
        model, point = self._model, usable_point(self.problem, result)
        condition = _CONDITIONS.get(result.status, result.status)
        # Callers such as PyPSA read the solution whenever the status is "ok".
        status = "error" if condition == "error" else "ok" if point else "warning"
        verdict = constants.Status.process(status, condition)
        verdict.legacy_status = result.message
        solution = constants.Solution()
        if point and status == "ok":
            solution.objective = point.objective
            solution.primal = _by_label(model.variables, self._columns, point.x)
            if point.y is not None:
                solution.dual = _by_label(model.constraints, self._rows, point.y)
        return verdict, solution


def _without_products_of(problem: Problem, is_fixed: Any) -> Problem:
    """A fixed variable times another is a linear cost, though in H it would not look convex."""
    values, others = np.where(is_fixed, problem.x_l, 0.0), sp.diags_array(1.0 - is_fixed)
    costs = problem.H @ values
    g, f = problem.g + others @ costs, problem.f + float(values @ costs) / 2
    return replace(problem, g=g, f=f, H=others @ problem.H @ others)


def _by_label(group: Any, labels: Any, values: Vector) -> Vector:
    """What is masked has a label too, and gets NaN."""
    spread = np.full(max((item.range[1] for _, item in group.items()), default=0), np.nan)
    spread[labels] = values
    return spread
