"""From a Pyomo model, or a block of `pyomo.kernel`, to a problem."""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import chain
from typing import Any

import numpy as np
import scipy.sparse as sp

from .._base.arrays import Vector
from .._base.extras import needs_extra
from ..errors import InvalidProblem
from ..formats._columns import is_constant
from ..problem import Problem
from .naming import Names

with needs_extra("pyomo"):
    import pyomo.environ as pyo
    from pyomo.common.gc_manager import PauseGC
    from pyomo.contrib.solver.common import util
    from pyomo.core.base.block import BlockData
    from pyomo.core.expr.visitor import identify_variables
    from pyomo.core.kernel.block import IBlock
    from pyomo.repn.linear import LinearRepnVisitor
    from pyomo.repn.quadratic import QuadraticRepnVisitor
    from pyomo.repn.util import categorize_valid_components

# Other kinds of component that can be active, such as a disjunction, would be silently left out.
_UNDERSTOOD = {
    *(pyo.Block, pyo.Constraint, pyo.Objective, pyo.Suffix, pyo.Var, pyo.Param),
    *(pyo.Expression, pyo.ExternalFunction, pyo.Set, pyo.RangeSet),
}


class _Unsupported(InvalidProblem, util.IncompatibleModelError):
    """It can be caught as our error or as Pyomo's."""


class _Recorder:
    """The variables that Pyomo's visitors meet. They take any other fixed one as a constant."""

    def __init__(self, variables: Iterable[Any] = ()) -> None:
        self.var_map = {id(variable): variable for variable in variables}
        self.var_order: dict[int, int] = {}  # The quadratic visitor sorts each product by it.

    def add(self, variable: Any) -> None:
        self.var_map[id(variable)] = variable
        self.var_order.setdefault(id(variable), len(self.var_order))


class Taken:
    """A model's problem, with the constraint of each row and the variable of each column.

    A fixed variable in a linear row is a fixed column. Were it added to the row's bound, `solve`
    could not tell the rounding of that sum from a true shortfall. For the same reason, a row that
    is only a constant gets a fixed column of its own, after those of the variables.
    """

    def __init__(self, model: Any) -> None:
        if isinstance(model, BlockData):
            if not model.parent_component().is_constructed():
                raise _Unsupported(
                    f"model {model.name!r} is abstract; call create_instance() first"
                )
        elif not is_kernel(model):
            raise TypeError(f"model must be a Pyomo model or block, not {type(model).__name__}")
        _, unknown = categorize_valid_components(model, active=True, valid=_UNDERSTOOD)
        for kind, components in unknown.items():
            raise _Unsupported(f"{components[0].name} is a {kind.__name__}, which no LP or QP has")
        self.model, self.objective = model, util.get_objective(model)
        self.constraints = list(model.component_data_objects(pyo.Constraint, active=True))
        self.variables: list[Any] = []
        self._constant_rows: list[tuple[Any, float]] = []
        self._free = _Recorder()
        self.names = Names(lambda row: str(self.constraints[row].name), self._column_name)
        with PauseGC():
            self.problem = self._problem()

    def _column_name(self, column: int) -> str:
        if column < len(self.variables):
            return str(self.variables[column].name)
        return f"(the constant of {self._constant_rows[column - len(self.variables)][0].name})"

    def _problem(self) -> Problem:
        declared = list(self.model.component_data_objects(pyo.Var))
        linear = _Recorder(v for v in declared if v.fixed and _is_finite(v.value))
        values, keys, starts, c_l, c_u = self._rows(linear)
        f, costs, products = self._objective()
        # Columns keep the model's order, so that fixing a variable changes only its bounds.
        met, in_rows = linear.var_map | self._free.var_map, set(keys)
        used = {key: v for key, v in met.items() if key in in_rows or not v.fixed}
        order = dict.fromkeys(chain(filter(used.__contains__, map(id, declared)), used))
        self.variables = [used[key] for key in order]
        self.is_free = np.array([not variable.fixed for variable in self.variables], bool)
        order |= dict.fromkeys(id(row) for row, _ in self._constant_rows)
        column_of, n = {key: column for column, key in enumerate(order)}, len(order)

        def columns(keys: Iterable[int]) -> Any:
            return np.fromiter(map(column_of.__getitem__, keys), np.intp)

        g = np.zeros(n)
        g[columns(costs)] = list(costs.values())
        pairs = tuple(columns(pair[k] for pair in products) for k in (0, 1))
        half: Any = sp.csr_array((np.array([*products.values()], float), pairs), shape=(n, n))
        bounds = [*map(_bounds_of, self.variables), *((c, c) for _, c in self._constant_rows)]
        x_l, x_u = np.array(bounds, float).reshape(n, 2).T
        entries: Any = (np.array(values, float), columns(keys), starts)
        A = sp.csr_array(entries, shape=(len(self.constraints), n))
        maximize = self.objective is not None and self.objective.sense == pyo.maximize
        with self.names.in_errors():
            return Problem(g, A, c_l, c_u, x_l, x_u, half + half.T, f, maximize=maximize)

    def _rows(self, linear: _Recorder) -> tuple[list[Any], ...]:
        with_fixed, without = (LinearRepnVisitor({}, var_recorder=r) for r in (linear, self._free))
        values: list[float] = []
        keys: list[int] = []
        starts, c_l, c_u = [0], [], []
        for constraint in self.constraints:
            lower, body, upper = constraint.to_bounded_expression(evaluate_bounds=True)
            terms = with_fixed.walk_expression(body)
            if terms.nonlinear is not None or not _is_finite(*terms.linear.values()):
                # A fixed variable may be a factor of another, or of an infinite number.
                terms = without.walk_expression(body)
                if terms.nonlinear is not None:
                    raise _Unsupported(f"constraint {constraint.name} is not linear")
                _check_numbers(constraint, *terms.linear.values())
            constant, coefficients = terms.constant, terms.linear
            # An infinite constant is a bound that is switched off, if its sign is the right one.
            is_off = (
                constant in (math.inf, -math.inf) and (upper if constant > 0 else lower) is None
            )
            _check_numbers(constraint, 0.0 if is_off else constant)
            if constant and not coefficients and not is_off:
                self._constant_rows.append((constraint, constant))
                constant, coefficients = 0.0, {id(constraint): 1.0}
            keys += coefficients
            values += coefficients.values()
            starts.append(len(keys))
            c_l.append(-math.inf if lower is None else lower - constant)
            c_u.append(math.inf if upper is None else upper - constant)
        return values, keys, starts, c_l, c_u

    def _objective(self) -> tuple[float, dict[int, float], dict[tuple[int, int], float]]:
        if self.objective is None:
            return 0.0, {}, {}
        # A variable keeps its column, and gets a value, while a parameter makes its cost 0.
        for variable in identify_variables(self.objective.expr, include_fixed=False):
            self._free.add(variable)
        visitor = QuadraticRepnVisitor({}, var_recorder=self._free)
        terms = visitor.walk_expression(self.objective.expr)
        if terms.nonlinear is not None:
            raise _Unsupported(f"objective {self.objective.name} is neither linear nor quadratic")
        products = terms.quadratic or {}
        _check_numbers(self.objective, terms.constant, *terms.linear.values(), *products.values())
        return terms.constant, terms.linear, products

    def constants(self) -> Any:
        """The columns that Pyomo takes for constants."""
        return np.setdiff1d(np.arange(self.problem.n), np.flatnonzero(self.is_free))

    def present_values(self) -> Vector:
        """The variables' values as a point within the bounds. One without a value counts as 0."""
        x = np.zeros(self.problem.n)
        x[: len(self.variables)] = [v.value if _is_finite(v.value) else 0 for v in self.variables]
        return x.clip(self.problem.x_l, self.problem.x_u)


def is_kernel(model: Any) -> bool:
    return isinstance(model, IBlock)


def _bounds_of(variable: Any) -> tuple[float, float]:
    if variable.fixed:
        return variable.value, variable.value
    lower, upper = variable.bounds
    lower, upper = -math.inf if lower is None else lower, math.inf if upper is None else upper
    if not (variable.is_continuous() or is_constant(np.array(lower), np.array(upper))):
        raise _Unsupported(
            f"variable {variable.name} is not continuous; fix it, or relax it with "
            "TransformationFactory('core.relax_integer_vars')"
        )
    return lower, upper


def _is_finite(*numbers: Any) -> bool:
    try:
        return all(map(math.isfinite, numbers))
    except (TypeError, ValueError, ArithmeticError):  # Pyomo's stand-in for a missing number
        return False


def _check_numbers(component: Any, *numbers: Any) -> None:
    if not _is_finite(*numbers):
        raise _Unsupported(
            f"{component.name} holds a value that is missing or is not a finite number"
        )
