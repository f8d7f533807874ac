"""A solver for CVXPY: `prob.solve(solver=PresolveSolver())`, or by name after `register`."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.sparse as sp

from . import __version__, conflict
from ._base.arrays import Vector
from ._base.extras import needs_extra
from ._modelling.causes import Causes
from ._modelling.keywords import keywords_from
from ._modelling.naming import Names
from ._modelling.repeater import Repeater
from ._modelling.tables import touching_tables
from .conflict import Cause
from .formats._columns import is_constant
from .problem import Problem, trusted_problem
from .result import Result
from .solvers import Solver

with needs_extra("cvxpy"):
    import cvxpy
    from cvxpy import settings
    from cvxpy.error import SolverError
    from cvxpy.reductions.solution import Solution, failure_solution
    from cvxpy.reductions.solvers.qp_solvers.qp_solver import QpSolver
    from cvxpy.reductions.solvers.utilities import extract_dual_value, get_dual_values

__all__ = ["PresolveSolver", "find_conflict", "register"]

_NAME = "GALAHAD_PRESOLVE"
_WITH_A_POINT = {
    "optimal": settings.OPTIMAL,
    "time_limit": settings.USER_LIMIT,
    "iteration_limit": settings.USER_LIMIT,
}
_WITHOUT_A_POINT = {"infeasible": settings.INFEASIBLE, "unbounded": settings.UNBOUNDED}
_NEARLY = 100  # times the tolerance, for "optimal_inaccurate"


def register() -> None:
    """Let `solver="GALAHAD_PRESOLVE"` work. Call it before skfolio is imported."""
    with touching_tables("cvxpy", "solver=PresolveSolver()"):
        from cvxpy.reductions.solvers import defines

        # It stays out of INSTALLED_SOLVERS, from which CVXPY picks when no solver is named.
        defines.SOLVER_MAP_QP.setdefault(_NAME, PresolveSolver())
        installed: Any = cvxpy.installed_solvers
        installed().index(_NAME)  # This raises if CVXPY no longer reads that table.


def problem_of(data: dict[str, Any]) -> Problem:
    """The equalities of CVXPY's data, and then its inequalities."""
    A, P = sp.vstack((data[settings.A], data[settings.F])), data[settings.P]
    return Problem(A=A, H=(P + P.T) / 2, **_vectors_of(data))


def _vectors_of(data: dict[str, Any]) -> dict[str, Any]:
    b, h = data[settings.B], data[settings.G]
    lower, upper = np.concatenate((b, np.full(h.size, -np.inf))), np.concatenate((b, h))
    return {"g": np.array(data[settings.Q]), "c_l": lower, "c_u": upper}


def _cached_problem_of(data: dict[str, Any], cache: dict[str, Any]) -> Problem:
    """Converting the matrices can take longer than a step, so it is done only if they are new."""
    matrices = (data[key].tocsc() for key in (settings.A, settings.F, settings.P))
    key = [(M.shape, M.indptr.tobytes(), M.indices.tobytes(), M.data.tobytes()) for M in matrices]
    last_key, last = cache.get(f"{_NAME} matrices", (None, None))
    if key == last_key:  # `Parametric` checks the vectors.
        return trusted_problem(vars(last), **_vectors_of(data))
    problem = problem_of(data)
    cache[f"{_NAME} matrices"] = key, problem
    return problem


def _taken(data: dict[str, Any], cache: dict[str, Any]) -> tuple[Problem, Names]:
    """A constraint reaches a solver with nothing of its own but its id."""
    program = data[settings.PARAM_PROB]

    def column(index: int) -> str:
        variables = sorted(program.variables, key=lambda item: program.var_id_to_col[item.id])
        return _name_among(variables, index, lambda item: item.name())

    names = Names(lambda row: _name_among(program.constraints, row, "#{0.id}".format), column)
    with names.in_errors():
        problem = _cached_problem_of(data, cache)
    if data[settings.BOOL_IDX] or data[settings.INT_IDX]:
        _refuse_integers(problem, names, data[settings.BOOL_IDX], data[settings.INT_IDX])
    return problem, names


def _name_among(items: list[Any], index: int, name_of: Callable[[Any], str]) -> str:
    """The name of an entry of these items, which CVXPY stacks column by column."""
    ends = np.cumsum([item.size for item in items])
    number = int(np.searchsorted(ends, index, side="right"))
    item = items[number]
    at = np.unravel_index(index - ends[number] + item.size, item.shape, order="F")
    return f"{name_of(item)}[{', '.join(map(str, at))}]" if item.size > 1 else name_of(item)


def _refuse_integers(
    problem: Problem, names: Names, booleans: list[int], others: list[int]
) -> None:
    """Unless they are all fixed. Their bounds arrive as rows with a single entry."""
    rows = np.flatnonzero(np.diff(problem.A.indptr) == 1)
    entries = problem.A.indptr[rows]
    ends = np.sort(np.array([problem.c_l[rows], problem.c_u[rows]]) / problem.A.data[entries], 0)
    stated = np.array([np.full(problem.n, -np.inf), np.full(problem.n, np.inf)])
    np.maximum.at(stated[0], problem.A.indices[entries], ends[0])
    np.minimum.at(stated[1], problem.A.indices[entries], ends[1])
    integers = np.array([*booleans, *others])
    is_binary = np.arange(integers.size) < len(booleans)
    for column in integers[~is_constant(stated[0, integers], stated[1, integers], is_binary)][:1]:
        raise SolverError(
            f"variable {names.column(column)} is an integer and is not fixed at a valid value, "
            f"but {_NAME} solves only continuous LPs and QPs"
        )


class PresolveSolver(QpSolver):
    """Solves CVXPY's LPs and QPs with `solve(problem, solver, **keywords)`.

    Further keywords of `prob.solve` go to `solve` if it has them, and else to the solver.
    A problem that is solved again keeps its `Parametric`, unless `warm_start` is off.
    """

    MIP_CAPABLE = True  # Only here can it be seen whether every integer variable is fixed.
    # CVXPY 1.9 derives wrong bounds for its auxiliary variables. Presolve makes bounds of rows.
    BOUNDED_VARIABLES = False

    def __init__(self, solver: str | Solver | None = None, **keywords: Any) -> None:
        super().__init__()
        self._solver, self._keywords = solver, keywords

    def name(self) -> str:
        return _NAME

    def import_solver(self) -> None:
        """The solver behind presolve is imported when it is used."""

    def can_solve(self, problem_form: Any) -> bool:
        """CVXPY asks this only of a solver that was named, and its own refusal gives no reason."""
        if super().can_solve(problem_form):
            return True
        cones = problem_form.cones(quad_obj=problem_form.has_quadratic_objective())
        kinds = sorted(cone.__name__ for cone in set(cones) - set(self.SUPPORTED_CONSTRAINTS))
        raise SolverError(
            f"{_NAME} cannot solve this problem, since it needs a cone ({', '.join(kinds)}). "
            "Only LPs, and QPs with linear constraints, can be solved"
        )

    def cite(self, data: Any) -> str:
        return f"@misc{{galahad-presolve, title = {{galahad-presolve {__version__}}}}}"

    def solve_via_data(
        self,
        data: dict[str, Any],
        warm_start: bool,
        verbose: bool,
        solver_opts: dict[str, Any],
        solver_cache: dict[str, Any] | None = None,
    ) -> tuple[Result, Vector]:
        given = {"verbose": verbose, **self._keywords, **solver_opts}
        given.pop("use_quad_obj", None)  # CVXPY's own
        cache = {} if solver_cache is None else solver_cache
        problem, names = _taken(data, cache)
        repeater = cache.setdefault(_NAME, Repeater())
        if not warm_start:
            repeater.close()
        result = repeater.solve(problem, names, keywords_from(given, problem, self._solver))
        if verbose:
            print(f"{result.original} reduced to {result.reduced}")
        return result, np.zeros(problem.n)

    def invert(self, solution: tuple[Result, Vector], inverse_data: Any) -> Solution:
        result, start = solution
        point = result.solution
        stats = {
            settings.SOLVE_TIME: result.times.total,
            settings.NUM_ITERS: result.iterations,
            settings.EXTRA_STATS: result,
        }
        if result.status in _WITHOUT_A_POINT:
            failure = failure_solution(_WITHOUT_A_POINT[result.status], stats)
            if result.status == "infeasible":
                failure.dual_vars = _dual_values(result.certificate, inverse_data)
            return failure
        status = _WITH_A_POINT.get(result.status)
        if status is None and point and point.residuals.error <= _NEARLY * result.tolerance:
            status = settings.OPTIMAL_INACCURATE
        if status is None:
            raise SolverError(f"{result.solver} ended as {result.status}: {result.message}")
        variable = inverse_data[self.VAR_ID]
        if point is None:  # CVXPY needs a point with a limit; its own solvers give their start
            duals = _dual_values(np.zeros(result.original.rows), inverse_data)
            return Solution(status, np.nan, {variable: start}, duals, stats)
        objective = point.objective + inverse_data[settings.OFFSET]
        duals = _dual_values(point.y, inverse_data)
        return Solution(status, objective, {variable: point.x}, duals, stats)


def _dual_values(y: Vector | None, inverse_data: Any) -> Any:
    if y is None:
        return {}
    constraints = inverse_data[QpSolver.EQ_CONSTR] + inverse_data[QpSolver.NEQ_CONSTR]
    # CVXPY's Lagrangian adds the rows, and ours subtracts them.
    return get_dual_values(0.0 - y, extract_dual_value, constraints)


def find_conflict(problem: Any, *, time_limit: float | None = None) -> list[Cause] | None:
    """A conflict, as entries of the problem's constraints and variables. None if it is feasible.

    It is irreducible among the rows that CVXPY makes. Those that only define an atom are left out.
    """
    if not isinstance(problem, cvxpy.Problem):
        raise TypeError(f"problem must be a cvxpy.Problem, not {type(problem).__name__}")
    # The rows that CVXPY makes of attributes such as nonneg cannot be traced, so they get twins.
    bounds = [(variable, bound) for variable in problem.variables() for bound in variable.domain]
    twins = [bound for _, bound in bounds]
    constraints = list({constraint.id: constraint for constraint in problem.constraints}.values())
    # CVXPY evaluates a problem without variables itself, so there is always one.
    costless = cvxpy.Problem(cvxpy.Minimize(0 * cvxpy.Variable()), [*constraints, *twins])
    data, chain, inverse_data = costless.get_problem_data(PresolveSolver())
    whole, names = _taken(data, {})
    with names.in_errors():
        found = conflict.find_conflict(whole, time_limit=time_limit)
    if found is None:
        return None

    # Row numbers go back as if they were dual values, and so arrive at their constraints.
    point = {inverse_data[-1][QpSolver.VAR_ID]: np.zeros(whole.n)}
    duals = _dual_values(np.arange(1.0, whole.m + 1), inverse_data[-1])
    numbers = Solution(settings.OPTIMAL, 0.0, point, duals, {})
    for reduction, inverse in reversed([*zip(chain.reductions, inverse_data, strict=True)][:-1]):
        numbers = reduction.invert(numbers, inverse)
    owners = [*((constraint, constraint) for constraint in constraints), *bounds]
    owner_of, entry_of = np.full((2, whole.m), -1)
    for number, (_, constraint) in enumerate(owners):
        rows = np.abs(np.ravel(numbers.dual_vars.get(constraint.id, []))).astype(int) - 1
        owner_of[rows], entry_of[rows] = number, np.arange(rows.size)

    twin_of = {_content(whole, row): row for row in np.flatnonzero(owner_of >= len(constraints))}
    causes = []
    for _, row, side in conflict.members_of(found):
        row = row if owner_of[row] >= 0 else int(twin_of.get(_content(whole, row), row))
        if owner_of[row] < 0:
            continue
        item, constraint = owners[owner_of[row]]
        entry = entry_of[row]
        if item is constraint:
            causes.append(Cause("constraint", item, _index(entry, item), side))
            continue
        # The twin is smaller <= larger, where one side picks some of the variable's entries.
        is_lower = bool(constraint.args[1].variables())
        entries = cvxpy.Constant(np.arange(item.size).reshape(item.shape))
        picked = constraint.args[is_lower].tree_copy({id(item): entries}).value
        at = _index(np.ravel(picked)[entry], item)
        causes.append(Cause("variable", item, at, "lower" if is_lower else "upper"))
    return Causes(causes, _locate)


def _locate(cause: Cause) -> tuple[str, dict[int, int]]:
    item = cause.component
    name = (
        item.name() if cause.kind == "variable" else f"#{item.id} {item.label or f'{item!s:.80}'}"
    )
    return " ".join(name.split()), dict(enumerate(cause.at))


def _index(entry: Any, item: Any) -> tuple[int, ...]:
    return tuple(map(int, np.unravel_index(int(entry), item.shape)))


def _content(problem: Problem, row: Any) -> tuple[bytes, bytes, float]:
    span = slice(*problem.A.indptr[row : row + 2])
    return problem.A.indices[span].tobytes(), problem.A.data[span].tobytes(), problem.c_u[row]
