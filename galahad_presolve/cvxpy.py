"""A solver object for CVXPY: `prob.solve(solver=PresolveSolver("clarabel"))`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.sparse as sp

from . import __version__, conflict
from ._base.arrays import Vector
from ._base.extras import needs_extra
from ._modelling import keywords_from
from .conflict import Cause
from .parametric import Parametric
from .problem import Problem
from .result import Result
from .solve import solve
from .solvers import Solver

with needs_extra("cvxpy"):
    import cvxpy
    from cvxpy import settings
    from cvxpy.error import SolverError
    from cvxpy.reductions.solution import Solution, failure_solution
    from cvxpy.reductions.solvers.qp_solvers.qp_solver import QpSolver
    from cvxpy.reductions.solvers.utilities import extract_dual_value, get_dual_values

__all__ = ["PresolveSolver", "find_conflict"]

_WITH_A_POINT = {
    "optimal": settings.OPTIMAL,
    "time_limit": settings.USER_LIMIT,
    "iteration_limit": settings.USER_LIMIT,
}
_WITHOUT_A_POINT = {"infeasible": settings.INFEASIBLE, "unbounded": settings.UNBOUNDED}
_NEARLY = 100  # times the tolerance, for "optimal_inaccurate"


def problem_of(data: dict[str, Any]) -> Problem:
    """The equalities of CVXPY's data, and then its inequalities."""
    A, P = sp.vstack((data[settings.A], data[settings.F])), data[settings.P]
    return Problem(A=A, H=(P + P.T) / 2, **_vectors_of(data))


def _vectors_of(data: dict[str, Any]) -> dict[str, Any]:
    b, h = data[settings.B], data[settings.G]
    lower, upper = np.concatenate((b, np.full(h.size, -np.inf))), np.concatenate((b, h))
    return {"g": data[settings.Q], "c_l": lower, "c_u": upper}


def _structure_of(data: dict[str, Any]) -> list[Any]:
    """All of the data that a `Parametric` cannot change."""
    matrices = (data[key].tocsc() for key in (settings.A, settings.F, settings.P))
    return [(M.shape, M.indptr.tobytes(), M.indices.tobytes(), M.data.tobytes()) for M in matrices]


@dataclass
class _Loop:
    """What the last solve of a CVXPY problem leaves for the next."""

    key: list[Any]
    model: Parametric | None = None


class PresolveSolver(QpSolver):
    """Solves CVXPY's LPs and QPs with `solve(problem, solver, **keywords)`.

    Further keywords of `prob.solve` go to `solve` if it has them, and else to the solver.
    A problem that is solved again with only new vectors is not presolved again.
    """

    MIP_CAPABLE = False
    # CVXPY 1.9 derives wrong bounds for its auxiliary variables. Presolve makes bounds of rows.
    BOUNDED_VARIABLES = False

    def __init__(self, solver: str | Solver | None = None, **keywords: Any) -> None:
        super().__init__()
        self._solver, self._keywords = solver, keywords

    def name(self) -> str:
        return "GALAHAD_PRESOLVE"

    def import_solver(self) -> None:
        """The solver behind presolve is imported when it is used."""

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
        given = {**self._keywords, **solver_opts}
        given.pop("use_quad_obj", None)  # CVXPY's own
        keywords = {"verbose": verbose} | keywords_from(given)
        cache = {} if solver_cache is None else solver_cache
        result = self._result(data, keywords, warm_start, cache)
        if result.status == "optimal":
            cache[self.name()] = result.solution
        if verbose:
            print(f"{result.original} reduced to {result.reduced}\n{result}")
        return result, np.zeros(result.original.columns)

    def _result(
        self, data: dict[str, Any], keywords: dict[str, Any], is_warm: bool, cache: dict[str, Any]
    ) -> Result:
        """From the second solve with the same matrices and keywords on, a `Parametric` is kept."""
        key = [repr((self._solver, keywords)), *_structure_of(data)]
        loop = cache.get(f"{self.name()} loop")
        is_repeated = is_warm and loop is not None and loop.key == key
        if loop is None or not is_repeated:
            loop = cache[f"{self.name()} loop"] = _Loop(key)
        if loop.model is not None:
            return loop.model.solve(**_vectors_of(data))
        problem, last = problem_of(data), cache.get(self.name())
        if is_warm and last and (last.c.size, last.x.size) == (problem.m, problem.n):
            keywords = keywords | {"warm_start": last}
        if not is_repeated:
            return solve(problem, self._solver, **keywords)
        loop.model = Parametric(problem, self._solver, **keywords)
        return loop.model.solve()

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
            return Solution(status, np.nan, {variable: start}, {}, stats)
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
    costless = cvxpy.Problem(cvxpy.Minimize(0), [*problem.constraints, *twins])
    data, chain, inverse_data = costless.get_problem_data(PresolveSolver())
    whole = problem_of(data)
    found = conflict.find_conflict(whole, time_limit=time_limit)
    if found is None:
        return None

    # Row numbers go back as if they were dual values, and so arrive at their constraints.
    point = {inverse_data[-1][QpSolver.VAR_ID]: np.zeros(whole.n)}
    duals = _dual_values(np.arange(1.0, whole.m + 1), inverse_data[-1])
    numbers = Solution(settings.OPTIMAL, 0.0, point, duals, {})
    for reduction, inverse in reversed([*zip(chain.reductions, inverse_data, strict=True)][:-1]):
        numbers = reduction.invert(numbers, inverse)
    owners = [*((constraint, constraint) for constraint in problem.constraints), *bounds]
    owner_of, entry_of = np.full((2, whole.m), -1)
    for number, (_, constraint) in enumerate(owners):
        rows = np.abs(np.ravel(numbers.dual_vars[constraint.id])).astype(int) - 1
        owner_of[rows], entry_of[rows] = number, np.arange(rows.size)

    twin_of = {
        _content(whole, row): row for row in np.flatnonzero(owner_of >= len(problem.constraints))
    }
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
    return causes


def _index(entry: Any, item: Any) -> tuple[int, ...]:
    return tuple(map(int, np.unravel_index(int(entry), item.shape)))


def _content(problem: Problem, row: Any) -> tuple[bytes, bytes, float]:
    span = slice(*problem.A.indptr[row : row + 2])
    return problem.A.indices[span].tobytes(), problem.A.data[span].tobytes(), problem.c_u[row]
