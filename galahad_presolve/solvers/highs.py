"""HiGHS: simplex or interior point for LPs, active set for QPs. Its signs are ours."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import highspy
import numpy as np
import scipy.sparse as sp

from .._base.signals import stop_is_wanted
from ..basis import Basis
from ..errors import InvalidProblem, SolverError
from ..problem import Problem
from ..solution import Solution
from .protocol import DUAL, GAP, PRIMAL, SolverAnswer, SolverRequest, Status, Traits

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
    after_presolve={"presolve": "off"},  # its own would find little more
    minds_far_bounds=False,
    needs_scaled_qp=True,  # on a badly scaled one, its active-set method can corrupt memory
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
    accuracy = max(request.tolerance / 10, 1e-10)  # HiGHS refuses anything smaller
    options: dict[str, Any] = {
        "primal_feasibility_tolerance": accuracy,
        "dual_feasibility_tolerance": accuracy,
        "qp_regularization_value": accuracy / 100,
        # On some unbounded QPs it would go round for ever.
        "qp_iteration_limit": min(10_000 + 20 * (problem.n + problem.m), 2**31 - 1),
        "output_flag": request.verbose,
        **request.options,
    }
    if request.time_limit is not None:
        options["time_limit"] = request.time_limit
    highs: Any = load(problem, options)
    if options.get("threads"):  # or it refuses any number but that of this thread's first run
        highspy.Highs.resetGlobalScheduler(True)
    if request.warm_start is not None:
        _start_from(highs, problem, request.warm_start)

    _heed_signals(highs)
    highs.run()
    verdict, point, info = highs.getModelStatus(), highs.getSolution(), highs.getInfo()
    status = _STATUSES.get(verdict.name, "failed")
    answer = SolverAnswer(
        status,
        np.array(point.col_value) if point.value_valid else None,
        np.array(point.row_dual) if point.dual_valid else None,
        np.array(point.col_dual) if point.dual_valid else None,
        message=highs.modelStatusToString(verdict),
        iterations=max(0, *(getattr(info, f"{m}_iteration_count") for m in _METHODS)),
    )
    if status == "infeasible" or (status == "unbounded" and not problem.H.nnz):
        _, found, ray = highs.getDualRay() if status == "infeasible" else highs.getPrimalRay()
        return replace(answer, certificate=ray if found else None)
    if status == "optimal" and not problem.H.nnz:
        return replace(answer, basis=_basis(highs))
    return answer


def as_highs_basis(basis: Basis) -> highspy.HighsBasis:
    statuses = [highspy.HighsBasisStatus(number) for number in range(4)]
    theirs = highspy.HighsBasis()
    theirs.col_status = [statuses[number] for number in basis.columns.tolist()]
    theirs.row_status = [statuses[number] for number in basis.rows.tolist()]
    return theirs


def _start_from(highs: highspy.Highs, problem: Problem, start: Solution) -> None:
    basis = None if problem.H.nnz else start.basis
    if basis is not None and highs.setBasis(as_highs_basis(basis)) != highspy.HighsStatus.kError:
        return
    point = highspy.HighsSolution()
    point.col_value = start.x.tolist()
    if start.y is not None and start.z is not None:
        point.row_dual, point.col_dual = start.y.tolist(), start.z.tolist()
    highs.setSolution(point)


def _heed_signals(highs: Any) -> None:
    def callback(kind: Any, message: Any, state: Any, reply: Any, data: Any) -> None:
        reply.user_interrupt = stop_is_wanted()

    highs.setCallback(callback, None)
    for kind in _INTERRUPTS:
        highs.startCallback(kind)


def _basis(highs: Any) -> Basis | None:
    basis = highs.getBasis()  # getBasicVariables is faster, but crashes after a crossover
    try:
        columns, rows = (
            np.frombuffer(bytes(part), np.int8) for part in (basis.col_status, basis.row_status)
        )
        return Basis(columns, rows) if basis.valid else None
    except InvalidProblem:  # a status that does not say at which bound
        return None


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
