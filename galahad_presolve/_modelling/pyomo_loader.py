"""From a solution back to a Pyomo model, or to the results of Pyomo's older interface."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from itertools import compress
from typing import Any

import numpy as np

from .._base.arrays import Vector
from .._base.extras import needs_extra
from ..solution import Solution
from .pyomo_model import Taken, is_kernel

with needs_extra("pyomo"):
    import pyomo.environ as pyo
    from pyomo.common.collections import ComponentMap
    from pyomo.contrib.solver.common import util
    from pyomo.contrib.solver.common.solution_loader import SolutionLoader
    from pyomo.core.base.label import NumericLabeler
    from pyomo.core.expr.symbol_map import SymbolMap

SUFFIXES = ("dual", "rc", "slack")


class Loader(SolutionLoader):
    """Our duals and reduced costs have Pyomo's signs, in both senses."""

    def __init__(self, taken: Taken, point: Solution | None) -> None:
        self._pyomo_model, self._taken, self._point = taken.model, taken, point

    def get_number_of_solutions(self) -> int:
        return int(self._point is not None)

    def get_vars(self, vars_to_load: Sequence[Any] | None = None) -> Any:
        if self._point is None:
            raise util.NoSolutionError
        return self._by_variable(self._point.x, vars_to_load)

    def get_reduced_costs(self, vars_to_load: Sequence[Any] | None = None) -> Any:
        if self._point is None or self._point.z is None:
            raise util.NoReducedCostsError
        return self._by_variable(self._point.z, vars_to_load)

    def get_duals(self, cons_to_load: Sequence[Any] | None = None) -> dict[Any, float]:
        if self._point is None or self._point.y is None:
            raise util.NoDualsError
        duals = self._by_constraint(self._point.y)
        return duals if cons_to_load is None else {row: duals[row] for row in cons_to_load}

    def load_import_suffixes(self) -> None:
        """All are cleared, even without a point, so that none holds an earlier solve's values."""
        for suffix in self._import_suffixes():
            suffix.clear()
        for name, suffix in self._outermost_suffixes().items():
            suffix.update(self._values_of(name))

    def fill_in(self, solution: Any, asked_for: Collection[str]) -> Any:
        """Write the point and the suffixes into a legacy solution, and return its symbol map."""
        symbols = solution.symbol_map = SymbolMap(NumericLabeler("x"))
        for variable, value in self.get_vars().items():
            solution.variable[symbols.getSymbol(variable)] = {"Value": value}
        for name in {*asked_for, *self._outermost_suffixes()}:
            table = solution.variable if name == "rc" else solution.constraint
            for item, value in self._values_of(name).items():
                table.setdefault(symbols.getSymbol(item), {})[name.capitalize()] = value
        return symbols

    def _import_suffixes(self) -> list[Any]:
        model = self._pyomo_model
        walk = model.components if is_kernel(model) else model.component_objects
        return [suffix for suffix in walk(pyo.Suffix, active=True) if suffix.import_enabled()]

    def _outermost_suffixes(self) -> dict[str, Any]:
        """Of two with one name, Pyomo fills in the one that is nearer to the model's root."""
        suffixes = sorted(self._import_suffixes(), key=lambda suffix: suffix.name.count("."))
        return {suffix.local_name: suffix for suffix in reversed(suffixes)}

    def _values_of(self, suffix: str) -> Any:
        point, problem = self._point, self._taken.problem
        if point and suffix == "dual" and point.y is not None:
            return self.get_duals()
        if point and suffix == "rc" and point.z is not None:
            return self.get_reduced_costs()
        if point and suffix == "slack":
            # As in Pyomo's interfaces to Gurobi and CPLEX, it is the farther bound less the body.
            below, above = problem.c_l - point.c, problem.c_u - point.c
            is_upper = np.isinf(below) | (np.isfinite(above) & (above > -below))
            return self._by_constraint(np.where(is_upper, above, below))
        return {}

    def _by_constraint(self, values: Vector) -> dict[Any, float]:
        return dict(zip(self._taken.constraints, values.tolist(), strict=True))

    def _by_variable(self, values: Vector, wanted: Sequence[Any] | None) -> Any:
        """A variable that is fixed, or that appears nowhere, is left out."""
        pairs = zip(self._taken.variables, values.tolist(), strict=False)
        every = ComponentMap(compress(pairs, self._taken.is_free.tolist()))
        if wanted is None:
            return every
        return ComponentMap((variable, every[variable]) for variable in wanted if variable in every)
