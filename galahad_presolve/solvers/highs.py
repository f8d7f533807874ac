"""HiGHS: simplex or interior point for LPs, active set for QPs. Its signs are ours."""

from __future__ import annotations

import struct
from collections.abc import Mapping
from typing import Any

import highspy
import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from .._base.arrays import Vector
from .._base.records import altered
from .._base.signals import stop_is_wanted
from .._native.check import statuses_at
from ..basis import Basis, trusted_basis
from ..errors import InvalidProblem, SolverError
from ..problem import Problem
from ..solution import Solution
from ._kept import KeptSolver, begins_with
from .protocol import DUAL, GAP, PRIMAL, SolverAnswer, SolverRequest, Status, Traits

# New costs leave a basis feasible, which suits the primal method. Otherwise HiGHS takes the dual.
_WHICHEVER_IS_FEASIBLE = {"simplex_strategy": 0}
# Exact steepest-edge weights take a solve for each row, which is often most of a warm start's time.
# Devex weights cost nothing to begin with.
FROM_A_BASIS = _WHICHEVER_IS_FEASIBLE | {"simplex_dual_edge_weight_strategy": 1}
_NO_LIMIT = 2**31 - 1
_METHODS = ("simplex", "ipm", "qp", "pdlp")
_INTERRUPTS = [
    kind
    for name, kind in highspy.cb.HighsCallbackType.__members__.items()
    if name.endswith("Interrupt") and "Mip" not in name
]

TRAITS = Traits(
    accuracy_options={
        "primal_feasibility_tolerance": PRIMAL,
        "dual_feasibility_tolerance": DUAL,
        "ipm_optimality_tolerance": GAP,
        "pdlp_optimality_tolerance": GAP,
        "kkt_tolerance": PRIMAL + DUAL + GAP,
    },
    iteration_options=tuple(f"{method}_iteration_limit" for method in _METHODS),
    time_option="time_limit",
    primal_options=("objective_bound", "objective_target"),
    minds_far_bounds=False,
    needs_scaled_qp=True,  # on a badly scaled one, its active-set method can corrupt memory
    gives_basis=True,
)

_STATUSES: dict[str, Status] = {
    "kOptimal": "optimal",
    "kInfeasible": "infeasible",
    "kUnbounded": "unbounded",
    "kUnboundedOrInfeasible": "unbounded",
    "kTimeLimit": "time_limit",
    "kIterationLimit": "iteration_limit",
    "kUnknown": "inaccurate",
}


def solve(problem: Problem, request: SolverRequest) -> SolverAnswer:
    return Kept()(problem, request)


class Kept(KeptSolver):
    takes_any_bounds = True

    def fits(self, last: Problem, problem: Problem) -> bool:
        """New rows and columns can be added. New entries would cost it its factors anyway."""
        has_same_H = last.H is problem.H or not (last.H.data.size or problem.H.data.size)
        return has_same_H and (last.A is problem.A or begins_with(problem.A, last.A))

    def set_up(self, problem: Problem, request: SolverRequest) -> None:
        self._highs = _started(problem, request)

    def update(self, last: Problem, problem: Problem, request: SolverRequest) -> None:
        if "pdlp" in str(request.options.get("solver")):
            # It keeps nothing, and some versions measure its time limit on a clock of its own.
            return self.set_up(problem, request)
        has_grown = last.A.shape != problem.A.shape
        if has_grown:
            add_lines(self._highs, last, problem)
        change_vectors(self._highs, last, problem)
        options = {"simplex_iteration_limit": _NO_LIMIT}
        if last is not problem:  # or else it only goes on from where a limit stopped it
            options |= FROM_A_BASIS if has_grown else _WHICHEVER_IS_FEASIBLE
        self._set(options, request)
        if request.time_limit is not None:  # its clock runs on from one solve to the next
            self._highs.setOptionValue("time_limit", self._highs.getRunTime() + request.time_limit)

    def _set(self, options: Mapping[str, int], request: SolverRequest) -> None:
        for name, value in options.items():
            self._highs.setOptionValue(name, request.options.get(name, value))

    def run(self, problem: Problem, request: SolverRequest) -> SolverAnswer:
        if request.warm_start is not None and _start_from(self._highs, problem, request.warm_start):
            self._set(FROM_A_BASIS, request)
        self._highs.run()
        return _answer(self._highs, problem)


def crossover(problem: Problem, request: SolverRequest) -> SolverAnswer:
    """From the nearly optimal point of `request.warm_start` to an optimal vertex of an LP."""
    start: Any = request.warm_start
    highs, point = _started(problem, request), highspy.HighsSolution()
    point.col_value, point.col_dual = _complementary(start.x, start.z, problem.x_l, problem.x_u)
    point.row_value, point.row_dual = _complementary(start.c, start.y, problem.c_l, problem.c_u)
    point.value_valid = point.dual_valid = True
    if highs.crossover(point) == highspy.HighsStatus.kError or not highs.getInfo().basis_validity:
        return SolverAnswer("failed", message="the crossover failed")
    for name, value in FROM_A_BASIS.items():
        highs.setOptionValue(name, value)
    highs.run()  # the point was not exact, so the basis may still need a few simplex steps
    return _answer(highs, problem)


def _complementary(
    values: Vector, duals: Vector, lower: Vector, upper: Vector
) -> tuple[list[float], list[float]]:
    """The crossover needs each value exactly at the bound that its multiplier points at."""
    bounds = np.where(duals > 0, lower, upper)
    is_active = np.abs(duals) > np.abs(values - bounds)
    values = np.where(is_active, bounds, values.clip(lower, upper))
    return values.tolist(), np.where(is_active, duals, 0.0).tolist()


def _started(problem: Problem, request: SolverRequest) -> Any:
    accuracy = max(request.tolerance / 10, 1e-10)  # HiGHS refuses anything smaller
    options: dict[str, Any] = {
        "primal_feasibility_tolerance": accuracy,
        "dual_feasibility_tolerance": accuracy,
        "qp_regularization_value": accuracy / 100,
        # On some unbounded QPs it would go round for ever.
        "qp_iteration_limit": min(10_000 + 20 * (problem.n + problem.m), _NO_LIMIT),
        "output_flag": request.verbose,
        **request.options,
    }
    if request.time_limit is not None:
        options["time_limit"] = request.time_limit
    highs = load(problem, options)
    if options.get("threads"):  # or it refuses any number but that of this thread's first run
        highspy.Highs.resetGlobalScheduler(True)
    _heed_signals(highs)
    return highs


def add_lines(highs: Any, last: Problem, problem: Problem) -> None:
    """The columns and then the rows that `problem` has beyond those of `last`."""
    m, n, A = last.m, last.n, problem.A
    if problem.n > n:
        new = A[:m, n:].tocsc()
        vectors = problem.g[n:], problem.x_l[n:], problem.x_u[n:]
        highs.addCols(problem.n - n, *vectors, new.nnz, new.indptr[:-1], new.indices, new.data)
    if problem.m > m:
        first = A.indptr[m]
        entries = A.data.size - first, A.indptr[m:-1] - first, A.indices[first:], A.data[first:]
        highs.addRows(problem.m - m, problem.c_l[m:], problem.c_u[m:], *entries)


def change_vectors(highs: Any, last: Problem, problem: Problem) -> None:
    """Those numbers that `last` has too."""

    def changed(*names: str) -> NDArray[np.intp]:
        olds = [vars(last)[name] for name in names]
        differs = [
            old != vars(problem)[name][: old.size] for name, old in zip(names, olds, strict=True)
        ]
        return np.flatnonzero(differs[0] | differs[-1])

    if (costs := changed("g")).size:
        highs.changeColsCost(costs.size, costs, problem.g[costs])
    if (columns := changed("x_l", "x_u")).size:
        highs.changeColsBounds(columns.size, columns, problem.x_l[columns], problem.x_u[columns])
    if (rows := changed("c_l", "c_u")).size:
        lower, upper = problem.c_l[rows], problem.c_u[rows]
        if hasattr(highs, "changeRowsBounds"):
            highs.changeRowsBounds(rows.size, rows, lower, upper)
        else:
            for row in zip(rows.tolist(), lower.tolist(), upper.tolist(), strict=True):
                highs.changeRowBounds(*row)
    if last.f != problem.f:
        highs.changeObjectiveOffset(problem.f)


def _answer(highs: Any, problem: Problem) -> SolverAnswer:
    verdict, point, info = highs.getModelStatus(), highs.getSolution(), highs.getInfo()
    status, is_lp = _STATUSES.get(verdict.name, "failed"), not problem.H.data.size
    x = _vector(point.col_value) if point.value_valid else None
    y, z = (_vector(point.row_dual), _vector(point.col_dual)) if point.dual_valid else (None, None)
    counts = [getattr(info, f"{method}_iteration_count") for method in _METHODS]
    basis = None
    if status == "optimal" and is_lp:
        # getBasicVariables is far faster than the lists of statuses, but it crashes after a
        # crossover, and without entries. HiGHS may have dropped them all, if they are tiny.
        by_simplex = max(counts[1:]) <= 0 and info.crossover_iteration_count <= 0
        is_quick = by_simplex and info.basis_validity and highs.getNumNz() and counts[0] >= 0
        basis = _basis_at(highs, problem, x, y, z) if is_quick else _listed_basis(highs)
    message = highs.modelStatusToString(verdict)
    answer = SolverAnswer(status, x, y, z, message=message, iterations=max(0, *counts), basis=basis)
    if status == "infeasible" or (status == "unbounded" and is_lp):
        _, found, ray = highs.getDualRay() if status == "infeasible" else highs.getPrimalRay()
        return altered(answer, certificate=ray if found else None)
    return answer


def _vector(values: list[float]) -> Vector:
    vector = np.empty(len(values))
    struct.pack_into(f"{len(values)}d", vector.data, 0, *values)  # twice as fast as NumPy's ways
    return vector


def _basis_at(highs: Any, problem: Problem, x: Any, y: Any, z: Any) -> Basis | None:
    status, basic = highs.getBasicVariables()
    if status != highspy.HighsStatus.kOk:
        return _listed_basis(highs)
    statuses = statuses_at(problem, x, y, z, basic)
    return trusted_basis(statuses[: problem.n], statuses[problem.n :])


def _listed_basis(highs: Any) -> Basis | None:
    basis = highs.getBasis()
    try:
        columns, rows = (
            np.frombuffer(bytes(part), np.int8) for part in (basis.col_status, basis.row_status)
        )
        return Basis(columns, rows) if basis.valid else None
    except InvalidProblem:  # a status that does not say at which bound
        return None


def as_highs_basis(basis: Basis) -> highspy.HighsBasis:
    statuses = [highspy.HighsBasisStatus(number) for number in range(4)]
    theirs = highspy.HighsBasis()
    theirs.col_status = [statuses[number] for number in basis.columns.tolist()]
    theirs.row_status = [statuses[number] for number in basis.rows.tolist()]
    return theirs


def _start_from(highs: highspy.Highs, problem: Problem, start: Solution) -> bool:
    """Says whether it took a basis."""
    basis = None if problem.H.nnz else start.basis
    if basis is not None and highs.setBasis(as_highs_basis(basis)) != highspy.HighsStatus.kError:
        return True
    point = highspy.HighsSolution()
    point.col_value = start.x.tolist()
    if start.y is not None and start.z is not None:
        point.row_dual, point.col_dual = start.y.tolist(), start.z.tolist()
    highs.setSolution(point)
    return False


def _heed_signals(highs: Any) -> None:
    def callback(kind: Any, message: Any, state: Any, reply: Any, data: Any) -> None:
        reply.user_interrupt = stop_is_wanted()

    highs.setCallback(callback, None)
    for kind in _INTERRUPTS:
        highs.startCallback(kind)


def load(problem: Problem, options: dict[str, Any]) -> highspy.Highs:
    """A silent HiGHS that holds `problem`, as nearly unchanged as HiGHS allows."""
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    faithful = {
        "output_flag": False,
        "small_matrix_value": 1e-12,
        "large_matrix_value": np.inf,
        "infinite_cost": np.inf,
    }
    for name, value in (faithful | options).items():
        if highs.getOptionType(name)[0] != highspy.HighsStatus.kOk:
            raise SolverError(f"highs has no option {name!r}")
        try:
            accepted = highs.setOptionValue(name, value) == highspy.HighsStatus.kOk
        except TypeError:
            accepted = False
        if not accepted:
            raise SolverError(f"highs does not accept {name}={value!r}")

    A = problem.A
    # The upper triangle by rows is the lower one by columns, which HiGHS takes.
    H = sp.triu(problem.H, format="csr") if problem.H.nnz else problem.H
    if max(A.nnz, H.nnz, problem.n, problem.m) > np.iinfo(np.int32).max:
        raise SolverError("the problem is too large for the 32-bit indices of highs")
    sense = highspy.ObjSense.kMaximize if problem.maximize else highspy.ObjSense.kMinimize
    arguments: tuple[Any, ...] = (
        *(problem.n, problem.m, A.nnz, H.nnz),
        *(int(highspy.MatrixFormat.kRowwise), int(highspy.HessianFormat.kTriangular)),
        *(int(sense), problem.f, problem.g),
        *(problem.x_l, problem.x_u, problem.c_l, problem.c_u),
        *(A.indptr, A.indices, A.data, H.indptr, H.indices, H.data),
        np.zeros(problem.n, dtype=np.int32),  # every variable is continuous
    )
    if highs.passModel(*arguments) == highspy.HighsStatus.kError:
        raise SolverError("highs refuses the problem; its option output_flag=True shows why")
    return highs


def complaint_about(name: str, value: Any) -> str | None:
    """Why HiGHS would refuse this option, if it would."""
    try:
        load(Problem([]), {name: value})
    except SolverError as error:
        return str(error)
    return None
