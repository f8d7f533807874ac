"""HiGHS: simplex or interior point for LPs, active set for QPs. Its signs are ours."""

from __future__ import annotations

from typing import Any

import highspy
import numpy as np
import scipy.sparse as sp

from ..errors import SolverError
from ..problem import Problem
from .protocol import SolverAnswer, SolverRequest, Status

ACCURACY_OPTIONS = (
    "primal_feasibility_tolerance",
    "dual_feasibility_tolerance",
    "ipm_optimality_tolerance",
    "pdlp_optimality_tolerance",
    "kkt_tolerance",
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
        **request.options,
    }
    if request.time_limit is not None:
        options["time_limit"] = request.time_limit
    highs = load(problem, options)
    if (start := request.warm_start) is not None:
        point = highspy.HighsSolution()
        point.col_value = start.x.tolist()
        if start.y is not None and start.z is not None:
            point.row_dual, point.col_dual = start.y.tolist(), start.z.tolist()
        highs.setSolution(point)
    highs.run()

    verdict, point = highs.getModelStatus(), highs.getSolution()
    info = highs.getInfo()
    counts = (info.simplex_iteration_count, info.ipm_iteration_count, info.qp_iteration_count)
    return SolverAnswer(
        _STATUSES.get(verdict.name, "failed"),
        point.col_value if point.value_valid else None,
        point.row_dual if point.dual_valid else None,
        point.col_dual if point.dual_valid else None,
        message=highs.modelStatusToString(verdict),
        iterations=max(0, *counts),
    )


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
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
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


def has_option(name: str) -> bool:
    return load(Problem([]), {}).getOptionType(name)[0] == highspy.HighsStatus.kOk
