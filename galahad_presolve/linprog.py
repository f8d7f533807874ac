"""`scipy.optimize.linprog`, with presolve in front."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from itertools import starmap
from numbers import Real
from typing import TYPE_CHECKING, Any, cast

import numpy as np
import scipy.sparse as sp
from numpy.typing import ArrayLike

from ._base.arrays import Matrix, Vector, real_array, sparse_matrix
from .errors import InvalidProblem, SolverError
from .formats._columns import is_constant
from .problem import Problem
from .result import Result
from .solve import solve
from .solvers import NAMES

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult

# SciPy's methods, as values of HiGHS's option "solver". SciPy has deprecated the last three.
_HIGHS_METHODS = {
    "highs": "choose",
    "highs-ds": "simplex",
    "highs-ipm": "ipm",
    "simplex": "simplex",
    "revised simplex": "simplex",
    "interior-point": "ipm",
}
_EDGE_WEIGHTS = {"steepest-devex": -1, "dantzig": 0, "devex": 1, "steepest": 2}
_STATUS_CODES = {
    "optimal": 0,
    "iteration_limit": 1,
    "time_limit": 1,
    "infeasible": 2,
    "unbounded": 3,
}
_NUMERICAL_TROUBLE = 4


class _WrongType(InvalidProblem, TypeError):
    """SciPy raises TypeError for what is not a number."""


class _WrongOptionType(SolverError, TypeError, ValueError):
    """Likewise."""


def linprog(
    c: ArrayLike,
    A_ub: Any = None,
    b_ub: ArrayLike | None = None,
    A_eq: Any = None,
    b_eq: ArrayLike | None = None,
    bounds: Any = (0, None),
    method: str = "highs",
    callback: None = None,
    options: Mapping[str, Any] | None = None,
    x0: ArrayLike | None = None,
    integrality: ArrayLike | None = None,
) -> OptimizeResult[Any]:
    """Minimise c'x subject to A_ub x <= b_ub, A_eq x = b_eq and bounds, as SciPy's `linprog` does.

    `method` may also name any solver of `solve`. Integer variables are refused unless fixed.
    """
    if callback is not None:
        raise NotImplementedError("linprog takes no callback, just as SciPy's HiGHS methods do not")
    g = _flat("c", c)
    A_ub, b_ub = _constraints("ub", A_ub, b_ub, g.size)
    A_eq, b_eq = _constraints("eq", A_eq, b_eq, g.size)
    problem = Problem(
        g,
        sp.vstack((A_ub, A_eq)),
        np.concatenate((np.full(b_ub.size, -np.inf), b_eq)),
        np.concatenate((b_ub, b_eq)),
        *_bounds(bounds, g.size),
    )
    if integrality is not None and np.any(integrality):
        _refuse_integers(problem, _flat("integrality", integrality))

    settings = {name: value for name, value in (options or {}).items() if value is not None}
    solver = method.lower()
    if solver in _HIGHS_METHODS:
        solver, settings = "highs", _highs_options(_HIGHS_METHODS[solver], settings)
    elif solver not in NAMES:
        known = ", ".join(dict.fromkeys((*_HIGHS_METHODS, *NAMES)))
        raise ValueError(f"unknown method {method!r}: choose from {known}")
    time_limit = settings.pop("time_limit", None)
    result = solve(
        problem,
        solver,
        options=settings,
        time_limit=1e-9 if time_limit == 0 else time_limit,  # SciPy allows 0
        warm_start=None if x0 is None else _flat("x0", x0),
    )
    return _scipy_result(problem, b_ub.size, result)


def _numbers(name: str, values: ArrayLike) -> Vector:
    try:
        return real_array(name, values)
    except InvalidProblem as error:
        raise _WrongType(str(error)) from None


def _flat(name: str, values: ArrayLike) -> Vector:
    vector = np.atleast_1d(_numbers(name, values).squeeze())
    if vector.ndim != 1:
        raise InvalidProblem(f"{name} has shape {vector.shape}, but must be a vector")
    if np.isnan(vector).any():
        raise InvalidProblem(f"{name}[{np.argmax(np.isnan(vector))}] is not a number")
    return vector


def _constraints(kind: str, A: Any, b: ArrayLike | None, n: int) -> tuple[Matrix, Vector]:
    if A is not None and not sp.issparse(A):
        A = _numbers(f"A_{kind}", A)
    matrix = sp.csr_array((0, n)) if A is None else sparse_matrix(f"A_{kind}", A)
    sides = _flat(f"b_{kind}", [] if b is None else b)
    if matrix.shape != (sides.size, n):
        raise InvalidProblem(
            f"A_{kind} has shape {matrix.shape}, but b_{kind} has {sides.size} entries "
            f"and c has {n}"
        )
    return matrix, sides


def _bounds(bounds: Any, n: int) -> tuple[Vector, Vector]:
    pairs = _numbers("bounds", [] if bounds is None else bounds)  # None becomes NaN
    if pairs.size == 0:
        pairs = np.array([0.0, np.inf])
    if pairs.size == 2:
        pairs = np.tile(pairs.ravel(), (n, 1))
    if pairs.shape != (n, 2):
        raise InvalidProblem(f"bounds has shape {pairs.shape}, but must be one pair or {n} pairs")
    lower, upper = np.where(np.isnan(pairs), [-np.inf, np.inf], pairs).T
    return lower, upper


def _refuse_integers(problem: Problem, kinds: Vector) -> None:
    """SciPy marks an integer with 1. Its kinds 2 and 3 may also be 0, whatever their bounds."""
    if kinds.size not in (1, problem.n):
        raise InvalidProblem(f"integrality has {kinds.size} entries, but c has {problem.n}")
    if not ((kinds == 0) | (kinds == 1) & is_constant(problem.x_l, problem.x_u)).all():
        raise InvalidProblem("integrality marks integer variables, but only LPs can be presolved")


def _highs_options(algorithm: str, given: dict[str, Any]) -> dict[str, Any]:
    """SciPy's options under HiGHS's names. Like SciPy, warn of bad ones and go on."""
    from scipy.optimize import OptimizeWarning

    from .solvers.highs import complaint_about

    options: dict[str, Any] = {"solver": algorithm}
    for name, value in given.items():
        if name == "time_limit" and isinstance(value, Real):
            value = float(value)
        try:
            translated = _translated(name, value)
            complaint = next(filter(None, starmap(complaint_about, translated.items())), None)
        except _WrongOptionType:
            raise
        except ValueError as error:
            complaint = str(error)
        if complaint:
            message = f"the option {name}={value!r} is ignored: {complaint}"
            warnings.warn(message, OptimizeWarning, stacklevel=3)
        else:
            options |= translated
    return options


def _translated(name: str, value: Any) -> dict[str, Any]:
    numeric = name in ("maxiter", "time_limit") or name.endswith("_tolerance")
    if numeric and not isinstance(value, Real):
        raise _WrongOptionType(f"{name} must be a number, not {value!r}")
    if name in ("disp", "presolve"):
        if value not in (True, False):
            raise ValueError("it must be True or False")
        return {"output_flag": bool(value)} if name == "disp" else {name: "on" if value else "off"}
    if name == "maxiter":
        limit = int(min(float(value), 2**31 - 1))
        return {"simplex_iteration_limit": limit, "ipm_iteration_limit": limit}
    if name == "simplex_dual_edge_weight_strategy":
        if value not in _EDGE_WEIGHTS:
            raise ValueError(f"it must be one of {', '.join(_EDGE_WEIGHTS)}")
        return {name: _EDGE_WEIGHTS[value]}
    return {name: value}


def _scipy_result(problem: Problem, inequalities: int, result: Result) -> OptimizeResult[Any]:
    from scipy.optimize import OptimizeResult

    record: Any = OptimizeResult  # its stubs know only the fields of `minimize`
    point = result.solution if result.status == "optimal" else None
    parts: dict[str, tuple[Vector | None, Vector | None]]
    if point is None or point.y is None or point.z is None:
        parts = dict.fromkeys(("ineqlin", "eqlin", "lower", "upper"), (None, None))
    else:
        slack = problem.c_u - point.c
        parts = {
            "ineqlin": (slack[:inequalities], point.y[:inequalities]),
            "eqlin": (slack[inequalities:], point.y[inequalities:]),
            "lower": (point.x - problem.x_l, np.maximum(point.z, 0.0)),
            "upper": (problem.x_u - point.x, np.minimum(point.z, 0.0)),
        }
    fields: dict[str, Any] = {
        "x": point.x if point else None,
        "fun": point.objective if point else None,
        "slack": parts["ineqlin"][0],
        "con": parts["eqlin"][0],
        "success": point is not None,
        "status": _STATUS_CODES.get(result.status, _NUMERICAL_TROUBLE),
        "message": f"{result.status}: {result.message}" if result.message else result.status,
        "nit": result.iterations,
        "crossover_nit": None,  # not counted
    }
    for name, (residual, marginals) in parts.items():
        fields[name] = record(residual=residual, marginals=marginals)
    return cast("OptimizeResult[Any]", record(fields))
