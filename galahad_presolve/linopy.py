"""Solve a linopy model, by the name "galahad_presolve" after `register()`, or with `solve`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Self

from . import conflict
from ._modelling.causes import Causes
from ._modelling.linopy_model import Taken
from ._modelling.repeater import Repeater, solve_once
from ._modelling.tables import touching_tables
from .conflict import Cause
from .solvers import Solver

if TYPE_CHECKING:
    from linopy import Model

__all__ = ["Parametric", "find_conflict", "register", "solve"]


def register() -> None:
    """Let `model.solve(solver_name="galahad_presolve")` work, and so PyPSA's `optimize`."""
    with touching_tables("linopy", "galahad_presolve.linopy.solve(model)"):
        from ._modelling.linopy_solver import add_to_tables

        add_to_tables()


def solve(model: Model, solver: str | Solver | None = None, **keywords: Any) -> tuple[str, str]:
    """Fill in the model's solution, duals, objective and status, as `model.solve()` does.

    The solver and the keywords are those of `galahad_presolve.solve`. It returns linopy's status
    and termination condition.
    """
    taken = Taken(model)
    return taken.fill_in(solve_once(taken.problem, taken.names, keywords | {"solver": solver}))


class Parametric:
    """A model that is changed and solved many times. The arguments are those of `solve`.

    A `galahad_presolve.Parametric` is kept from one call to the next.
    """

    def __init__(self, model: Model, solver: str | Solver | None = None, **keywords: Any) -> None:
        self._model, self._keywords = model, keywords | {"solver": solver}
        self._repeater = Repeater()

    @property
    def presolves(self) -> int:
        """How often presolve has run."""
        return self._repeater.presolves

    def solve(self) -> tuple[str, str]:
        """Solve the model as it is now, and fill it in."""
        taken = Taken(self._model)
        return taken.fill_in(self._repeater.solve(taken.problem, taken.names, self._keywords))

    def close(self) -> None:
        """Free the native memory now."""
        self._repeater.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def find_conflict(model: Model, *, time_limit: float | None = None) -> list[Cause] | None:
    """An irreducible conflict, by names and coordinates. None if the model is feasible."""
    taken = Taken(model)
    with taken.names.in_errors():
        found = conflict.find_conflict(taken.problem, time_limit=time_limit)
    if found is None:
        return None
    causes = []
    for is_row, index, side in conflict.members_of(found):
        name, at = taken.position(is_row, index)
        causes.append(Cause("constraint" if is_row else "variable", name, at, side))
    return Causes(causes, _locate)


def _locate(cause: Cause) -> tuple[str, dict[Any, Any]]:
    return cause.component, cause.at
