"""Solve a linopy model: `galahad_presolve.linopy.solve(model)` in place of `model.solve()`."""

from __future__ import annotations

from typing import Any, Self

import numpy as np

from . import conflict
from ._base.arrays import Vector
from ._base.extras import needs_extra
from ._modelling import Repeater, usable_point, with_usual_signs
from .conflict import Cause
from .errors import InvalidProblem
from .problem import Problem
from .result import Result
from .solve import solve as solve_problem
from .solvers import Solver

with needs_extra("linopy"):
    from linopy import Model, constants

__all__ = ["Parametric", "find_conflict", "solve"]

_CONDITIONS = {"stationary": "suboptimal", "inaccurate": "imprecise", "failed": "error"}
_KINDS = {"B": "binary", "I": "integer", "S": "semi-continuous"}


def solve(model: Model, solver: str | Solver | None = None, **keywords: Any) -> tuple[str, str]:
    """Fill in the model's solution, duals, objective and status, as `model.solve()` does.

    The solver and the keywords are those of `galahad_presolve.solve`. It returns linopy's status
    and termination condition.
    """
    taken = _Taken(model)
    result = solve_problem(taken.problem, solver, **keywords)
    return taken.fill_in(with_usual_signs(result, keywords.get("control")))


class Parametric:
    """A model that is changed and solved many times. The arguments are those of `solve`.

    While only costs, bounds and right-hand sides change, a `galahad_presolve.Parametric` is kept.
    """

    def __init__(self, model: Model, solver: str | Solver | None = None, **keywords: Any) -> None:
        self._model, self._solver, self._keywords = model, solver, keywords
        self._repeater = Repeater()

    @property
    def presolves(self) -> int:
        """How often presolve has run."""
        return self._repeater.presolves

    def solve(self) -> tuple[str, str]:
        """Solve the model as it is now, and fill it in."""
        taken = _Taken(self._model)
        return taken.fill_in(self._repeater.solve(taken.problem, self._solver, **self._keywords))

    def close(self) -> None:
        """Free the native memory now."""
        self._repeater.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def find_conflict(model: Model, *, time_limit: float | None = None) -> list[Cause] | None:
    """An irreducible conflict, by names and coordinates. None if the model is feasible."""
    taken = _Taken(model)
    found = conflict.find_conflict(taken.problem, time_limit=time_limit)
    if found is None:
        return None
    causes = []
    for is_row, index, side in conflict.members_of(found):
        group, labels = (
            (model.constraints, taken.rows) if is_row else (model.variables, taken.columns)
        )
        position: Any = group.get_label_position(int(labels[index]))
        causes.append(Cause("constraint" if is_row else "variable", position[0], position[1], side))
    return causes


class _Taken:
    """A model's problem, with linopy's label for each of its rows and columns."""

    def __init__(self, model: Model) -> None:
        if not isinstance(model, Model):
            raise TypeError(f"model must be a linopy.Model, not {type(model).__name__}")
        matrices = model.matrices
        _refuse_discrete(model, matrices)
        self._model, self.rows, self.columns = model, matrices.clabels, matrices.vlabels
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

    def fill_in(self, result: Result) -> tuple[str, str]:
        model, point = self._model, usable_point(self.problem, result)
        condition = _CONDITIONS.get(result.status, result.status)
        # Callers such as PyPSA read the solution whenever the status is "ok".
        status = "error" if condition == "error" else "ok" if point else "warning"
        verdict = constants.Status.process(status, condition)
        # The message for a model without a solution speaks of indices that linopy does not have.
        verdict.legacy_status = result.status if result.certificate is not None else result.message
        solution = constants.Solution()
        if point and status == "ok":
            solution.objective = point.objective
            solution.primal = _by_label(model.variables, self.columns, point.x)
            if point.y is not None:
                solution.dual = _by_label(model.constraints, self.rows, point.y)
        model.solver = None  # or it would answer for an earlier solve
        model.reset_solution()
        return model.assign_result(constants.Result(verdict, solution, solver_name=result.solver))


def _by_label(group: Any, labels: Any, values: Vector) -> Vector:
    """What is masked has a label too, and gets NaN."""
    spread = np.full(max((item.range[1] for _, item in group.items()), default=0), np.nan)
    spread[labels] = values
    return spread


def _refuse_discrete(model: Model, matrices: Any) -> None:
    faults = [f"variable {name!r} is in a special ordered set" for name in model.variables.sos]
    for column in np.flatnonzero(matrices.vtypes != "C")[:1]:
        name = model.variables.get_name_by_label(int(matrices.vlabels[column]))
        faults.append(f"variable {name!r} is {_KINDS[matrices.vtypes[column]]}")
    for name, constraint in model.constraints.items():
        if constraint.is_indicator:
            faults.append(f"constraint {name!r} is an indicator constraint")
    if faults:
        raise InvalidProblem(f"{faults[0]}, but only continuous LPs and QPs can be solved")
