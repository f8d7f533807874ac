"""A solver for Pyomo. Importing this registers it as "galahad_presolve" in both factories."""

from __future__ import annotations

import ast
import io
import logging
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from datetime import UTC, datetime
from time import perf_counter
from typing import Any

import numpy as np
import scipy.sparse as sp

from . import __version__, conflict
from ._base.arrays import Vector
from ._base.extras import needs_extra
from ._check.conflict import in_words
from ._modelling import Repeater, keywords_from, usable_point
from .conflict import Cause
from .errors import InvalidProblem
from .problem import Problem, trusted_problem
from .result import Result
from .solution import Solution

with needs_extra("pyomo"):
    import pyomo.environ as pyo
    from pyomo.common.collections import ComponentMap
    from pyomo.common.config import ConfigValue
    from pyomo.common.gc_manager import PauseGC
    from pyomo.common.tee import TeeStream, capture_output
    from pyomo.common.timing import HierarchicalTimer
    from pyomo.contrib.solver.common import util
    from pyomo.contrib.solver.common.base import Availability, LegacySolverWrapper, SolverBase
    from pyomo.contrib.solver.common.config import SolverConfig
    from pyomo.contrib.solver.common.factory import SolverFactory
    from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition
    from pyomo.contrib.solver.common.solution_loader import SolutionLoader
    from pyomo.core.base.block import BlockData
    from pyomo.core.expr.visitor import identify_variables
    from pyomo.core.staleflag import StaleFlagManager
    from pyomo.repn.linear import LinearRepnVisitor
    from pyomo.repn.quadratic import QuadraticRepnVisitor
    from pyomo.repn.util import categorize_valid_components

__all__ = ["PresolveSolver", "find_conflict"]

_LOG = logging.getLogger(__name__)
_CONDITIONS = {
    "optimal": TerminationCondition.convergenceCriteriaSatisfied,
    "stationary": TerminationCondition.convergenceCriteriaSatisfied,
    "infeasible": TerminationCondition.provenInfeasible,
    "unbounded": TerminationCondition.unbounded,
    "time_limit": TerminationCondition.maxTimeLimit,
    "iteration_limit": TerminationCondition.iterationLimit,
    "inaccurate": TerminationCondition.error,
    "failed": TerminationCondition.error,
}
# Other kinds of component that can be active, such as a disjunction, would be silently left out.
_UNDERSTOOD = {
    *(pyo.Block, pyo.Constraint, pyo.Objective, pyo.Suffix, pyo.Var, pyo.Param),
    *(pyo.Expression, pyo.ExternalFunction, pyo.Set, pyo.RangeSet),
}


class _Unsupported(InvalidProblem, util.IncompatibleModelError):
    """It can be caught as our error or as Pyomo's."""


class _Taken:
    """A model's problem, with the constraint of each row and the variable of each column.

    A fixed variable is a constant. This object also records the variables for Pyomo's visitors.
    """

    def __init__(self, model: Any) -> None:
        if not isinstance(model, BlockData):
            raise TypeError(f"model must be a Pyomo model or block, not {type(model).__name__}")
        if not model.parent_component().is_constructed():
            raise _Unsupported(f"model {model.name!r} is abstract; call create_instance() first")
        _, unknown = categorize_valid_components(model, active=True, valid=_UNDERSTOOD)
        for kind, components in unknown.items():
            raise _Unsupported(f"{components[0].name} is a {kind.__name__}, which no LP or QP has")
        self.model, self.objective = model, util.get_objective(model)
        self.constraints = list(model.component_data_objects(pyo.Constraint, active=True))
        self.var_map: dict[int, Any] = {}
        self.var_order: dict[int, int] = {}
        with PauseGC():
            self.problem = self._problem()

    def add(self, variable: Any) -> None:
        self.var_order.setdefault(id(variable), len(self.var_order))
        self.var_map[id(variable)] = variable

    @property
    def variables(self) -> list[Any]:
        return list(self.var_map.values())

    def _problem(self) -> Problem:
        entries, c_l, c_u = self._rows()
        f, costs, products = self._objective()
        n = len(self.var_map)
        g = np.zeros(n)
        g[self._columns_of(costs)] = list(costs.values())
        pairs = tuple(self._columns_of(pair[k] for pair in products) for k in (0, 1))
        half: Any = sp.csr_array((np.array([*products.values()], float), pairs), shape=(n, n))
        bounds = np.array([_bounds_of(variable) for variable in self.variables], float)
        x_l, x_u = bounds.reshape(n, 2).T
        A = sp.csr_array(entries, shape=(len(self.constraints), n))
        maximize = self.objective is not None and self.objective.sense == pyo.maximize
        return Problem(g, A, c_l, c_u, x_l, x_u, half + half.T, f, maximize=maximize)

    def _rows(self) -> tuple[Any, list[float], list[float]]:
        visitor = LinearRepnVisitor({}, var_recorder=self)
        values: list[float] = []
        keys: list[int] = []
        starts, c_l, c_u = [0], [], []
        for constraint in self.constraints:
            lower, body, upper = constraint.to_bounded_expression(evaluate_bounds=True)
            terms = visitor.walk_expression(body)
            if terms.nonlinear is not None:
                raise _Unsupported(f"constraint {constraint.name} is not linear")
            _check_numbers(constraint, terms.constant, terms.linear.values())
            keys += terms.linear
            values += terms.linear.values()
            starts.append(len(keys))
            c_l.append(-math.inf if lower is None else lower - terms.constant)
            c_u.append(math.inf if upper is None else upper - terms.constant)
        return (np.array(values, float), self._columns_of(keys), starts), c_l, c_u

    def _objective(self) -> tuple[float, dict[int, float], dict[tuple[int, int], float]]:
        if self.objective is None:
            return 0.0, {}, {}
        # A variable keeps its column, and gets a value, while a parameter makes its cost 0.
        for variable in identify_variables(self.objective.expr, include_fixed=False):
            self.add(variable)
        terms = QuadraticRepnVisitor({}, var_recorder=self).walk_expression(self.objective.expr)
        if terms.nonlinear is not None:
            raise _Unsupported(f"objective {self.objective.name} is neither linear nor quadratic")
        products = terms.quadratic or {}
        _check_numbers(self.objective, terms.constant, [*terms.linear.values(), *products.values()])
        return terms.constant, terms.linear, products

    def _columns_of(self, keys: Iterable[int]) -> Any:
        return np.fromiter(map(self.var_order.__getitem__, keys), np.intp)

    def message_of(self, result: Result) -> str:
        """A proof is told in the model's names, which are too slow to fetch for every solve."""
        if result.status not in ("infeasible", "unbounded"):
            return result.message
        names = {"row_names": _Names(self.constraints), "column_names": _Names(self.variables)}
        named = trusted_problem(vars(self.problem), **names)
        return in_words(named, result.status, result.certificate)


class _Names:
    def __init__(self, components: Sequence[Any]) -> None:
        self._components = components

    def __getitem__(self, index: int) -> str:
        return str(self._components[index].name)


def _bounds_of(variable: Any) -> tuple[float, float]:
    if not variable.is_continuous():
        raise _Unsupported(
            f"variable {variable.name} is not continuous; fix it, or relax it with "
            "TransformationFactory('core.relax_integer_vars')"
        )
    lower, upper = variable.bounds
    return -math.inf if lower is None else lower, math.inf if upper is None else upper


def _check_numbers(component: Any, constant: Any, coefficients: Iterable[Any]) -> None:
    try:
        if math.isfinite(constant) and all(map(math.isfinite, coefficients)):
            return
    except (TypeError, ValueError, ArithmeticError):  # Pyomo's stand-in for a missing number
        pass
    raise _Unsupported(f"{component.name} holds a value that is missing or is not a finite number")


@contextmanager
def _timed(timer: Any, step: str) -> Iterator[None]:
    timer.start(step)
    try:
        yield
    finally:
        timer.stop(step)


class _Loader(SolutionLoader):
    """Our duals and reduced costs have Pyomo's signs, in both senses."""

    def __init__(self, taken: _Taken, point: Solution | None) -> None:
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
        duals = dict(zip(self._taken.constraints, self._point.y.tolist(), strict=True))
        return duals if cons_to_load is None else {row: duals[row] for row in cons_to_load}

    def _by_variable(self, values: Vector, wanted: Sequence[Any] | None) -> Any:
        """A variable that is fixed, or that appears nowhere, has no column and is left out."""
        every = ComponentMap(zip(self._taken.variables, values.tolist(), strict=True))
        if wanted is None:
            return every
        return ComponentMap((variable, every[variable]) for variable in wanted if variable in every)


class PresolveSolver(SolverBase):
    """Solves Pyomo's LPs and QPs with `galahad_presolve.solve`.

    `solver` names the solver behind presolve. Each of the `solver_options` goes to `solve` if it
    has such a keyword, and else to that solver. While only costs, bounds and right-hand sides
    change from one call to the next, a `Parametric` is kept.
    """

    CONFIG = SolverConfig()
    CONFIG.declare("solver", ConfigValue(description="The solver behind presolve."))

    def __init__(self, **keywords: Any) -> None:
        super().__init__(**keywords)
        self._repeater = Repeater()

    def available(self) -> Any:
        return Availability.FullLicense

    def version(self) -> tuple[int, ...]:
        return tuple(map(int, re.findall(r"\d+", __version__)[:3]))

    def solve(self, model: Any, **keywords: Any) -> Any:
        started, results = perf_counter(), Results()
        results.timing_info.start_timestamp = datetime.now(UTC)
        config = self.config(value=keywords, preserve_implicit=True)
        timer = results.timing_info.timer = config.timer or HierarchicalTimer()
        StaleFlagManager.mark_all_as_stale()
        with _timed(timer, "take the model"):
            taken = _Taken(model)
        with _timed(timer, "solve"):
            result, results.solver_log = self._run(taken.problem, config)

        point, is_optimal = usable_point(taken.problem, result), result.status == "optimal"
        results.solver_name, results.solver_version = self.name, self.version()
        results.solver_config, results.solution_loader = config, _Loader(taken, point)
        results.termination_condition = _CONDITIONS[result.status]
        results.extra_info.message = taken.message_of(result)
        results.extra_info.iteration_count = result.iterations
        results.extra_info.presolves = self._repeater.presolves
        if point:
            status = SolutionStatus.optimal if is_optimal else SolutionStatus.feasible
            results.solution_status = status
        if point and taken.objective is not None:
            results.incumbent_objective = point.objective
            results.objective_bound = point.objective if is_optimal else None

        why = ": ".join(filter(None, (f"{result.status}", results.extra_info.message)))
        if config.raise_exception_on_nonoptimal_result and not is_optimal:
            hint = "Pass raise_exception_on_nonoptimal_result=False to get the results"
            raise util.NoOptimalSolutionError(f"The solve ended as {why}. {hint}")
        if config.load_solutions and point:
            with _timed(timer, "load the solution"), PauseGC():
                results.solution_loader.load_solution()
        elif config.load_solutions:
            self._cannot_load(f"There is no solution to load, since the solve ended as {why}")
        results.timing_info.wall_time = perf_counter() - started
        return results

    def _run(self, problem: Problem, config: Any) -> tuple[Result, str]:
        """The result, and the log if one was asked for."""
        given = config.solver_options.value()
        solver = given.pop("solver", config.solver)
        if config.time_limit is not None:
            given["time_limit"] = max(config.time_limit, 1e-9)
        if config.threads and (solver == "highs" or (solver is None and not problem.H.nnz)):
            given["threads"] = config.threads
        keywords, log = {"verbose": bool(config.tee)} | keywords_from(given), io.StringIO()
        with ExitStack() as stack:
            if config.tee:
                stack.enter_context(capture_output(TeeStream(log, *config.tee), capture_fd=True))
            result = self._repeater.solve(problem, solver, **keywords)
        return result, log.getvalue()

    def _cannot_load(self, message: str) -> None:
        raise util.NoFeasibleSolutionError(f"{message}. Pass load_solutions=False")


class _LegacySolver(LegacySolverWrapper, PresolveSolver):
    """What `pyomo.environ.SolverFactory` gives. It takes the calls that older solvers take.

    No file is written, so `solver_io` has no effect. The model's own suffixes are filled in.
    """

    def __init__(self, solver_io: str | None = None, **keywords: Any) -> None:
        super().__init__(**keywords)

    def solve(self, model: Any, *, solver_io: Any = None, suffixes: Any = None, **rest: Any) -> Any:
        return super().solve(model, **rest)

    def set_options(self, options: Any) -> None:
        """The factory passes its own keyword `solver` on as the text "solver=NAME"."""
        if not isinstance(options, str):
            super().set_options(options)
            return
        for name, _, text in (pair.partition("=") for pair in options.split()):
            try:
                self.options[name] = ast.literal_eval(text)
            except (ValueError, SyntaxError):
                self.options[name] = text

    def _cannot_load(self, message: str) -> None:
        """Its callers expect to read the termination condition."""
        _LOG.warning(message)

    def _map_results(self, model: Any, results: Any) -> Any:
        legacy, solution = super()._map_results(model, results)
        legacy.solver.name, legacy.solver.message = self.name, results.extra_info.message
        return legacy, solution

    def _solution_handler(self, load: bool, model: Any, results: Any, *legacy: Any) -> Any:
        has_point = results.solution_loader.get_number_of_solutions() > 0
        return super()._solution_handler(load and has_point, model, results, *legacy)


SolverFactory.register("galahad_presolve", doc="GALAHAD's presolve before an LP or QP solver")(
    PresolveSolver, _LegacySolver
)


def find_conflict(model: Any, *, time_limit: float | None = None) -> list[Cause] | None:
    """An irreducible conflict, as the model's constraints and variables. None if it is feasible."""
    taken = _Taken(model)
    found = conflict.find_conflict(taken.problem, time_limit=time_limit)
    if found is None:
        return None
    causes, variables = [], taken.variables
    for is_row, index, side in conflict.members_of(found):
        item = taken.constraints[index] if is_row else variables[index]
        causes.append(Cause("constraint" if is_row else "variable", item, item.index(), side))
    return causes
