"""An irreducible conflict: rows and bounds that cannot all hold, though any fewer of them can.

A certificate is a set of weights under which its members' left-hand sides cancel. If no other
weights do that, then the members are linearly independent once any one of them is gone, so the rest
can all be met exactly. A member whose weight may be there by rounding is left out on trial instead.
"""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from numbers import Real
from typing import Any, Literal, NamedTuple

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from ._base.arrays import Vector, largest_by, rows_of_entries
from ._base.deadline import Deadline
from ._check.certificates import column_weights, farkas_near
from ._check.faint import rescaled
from ._check.hairs import is_hair
from ._check.names import bounds_of, most_crossed
from .errors import SolverError
from .formats.conflict import listing
from .parametric import Parametric
from .problem import Problem, check_indices, trusted_problem
from .solution import usual_tolerance
from .solve import solve
from .solvers.adapter import other_adapter
from .solvers.protocol import SolverRequest

_LIGHT = 1e-6  # of the largest weight: solvers may not see a member below this
_FAINT = 1e-20  # and no trial can decide on one below this
_FEW = 10  # rows. A conflict with more is worth a search for a smaller one
_EFFORT = 10**8  # iterations times entries, for that search
_ROUNDING = 1e-14
_MET = 1e-6  # how nearly independent rows must meet right-hand sides of size 1
_SAFETY = 1e3  # times its estimated error, for a weight that is surely not 0

Indices = NDArray[np.intp]


class Conflict(Problem):
    """A part of a problem, with only the bounds that conflict and no objective.

    `rows` and `columns` are its indices in the whole problem.
    """

    rows: Indices
    columns: Indices

    def __str__(self) -> str:
        return listing(self)


class Cause(NamedTuple):
    """A member of a conflict, in the terms of a modelling tool."""

    kind: Literal["constraint", "variable"]
    component: Any
    at: Any  # the index or the coordinates within the component
    side: Literal["lower", "upper"]


def find_conflict(problem: Problem, *, time_limit: float | None = None) -> Conflict | None:
    """An infeasible part of `problem` that is feasible without any one of its rows or bounds.

    None if `problem` is feasible. After `time_limit` seconds, the part found so far is returned,
    with a warning that it may be reducible. `SolverError` says that there is no verdict at all.
    """
    return conflict_beside(problem, None, time_limit)


def conflict_beside(
    problem: Problem, constants: Indices | None, time_limit: float | None
) -> Conflict | None:
    """`find_conflict`, where these fixed columns are constants and so are never members."""
    if not isinstance(problem, Problem):
        raise TypeError(f"problem must be a Problem, not {type(problem).__name__}")
    if time_limit is not None and not (isinstance(time_limit, Real) and time_limit > 0):
        raise SolverError(f"time_limit must be a positive number, not {time_limit!r}")
    check_indices(problem)
    deadline, n = Deadline(time_limit), problem.n
    costless = trusted_problem(vars(problem), g=np.zeros(n), H=sp.csr_array((n, n)), f=0.0)
    result = solve(costless, time_limit=deadline.left)
    if result.status == "optimal":
        return None
    if result.status != "infeasible":
        why = ": ".join(filter(None, (result.status, result.message)))
        raise SolverError(f"it is not known whether the problem is feasible ({why})")
    if constants is not None and constants.size:
        problem = _with_constants(problem, constants)
    return conflict_from(problem, result.certificate, deadline)


def _with_constants(problem: Problem, constants: Indices) -> Problem:
    """The same problem, with these columns empty and their terms moved to the rows' bounds."""
    is_constant = np.isin(np.arange(problem.n), constants)
    shift = problem.A @ np.where(is_constant, problem.x_l, 0.0)
    A: Any = problem.A.copy()
    A.data[is_constant[A.indices]] = 0
    A.eliminate_zeros()
    return trusted_problem(vars(problem), A=A, c_l=problem.c_l - shift, c_u=problem.c_u - shift)


def conflict_from(problem: Problem, certificate: Vector | None, deadline: Deadline) -> Conflict:
    """From a certificate that has passed the check, or from crossed bounds without one."""
    if certificate is None or not certificate.any():
        crossed = np.arange(problem.n + problem.m) == most_crossed(problem)
        return _part(problem, crossed, crossed)
    weights = _start(problem, _weights(problem, certificate), deadline)
    first = _part(problem, weights > 0, weights < 0)
    places = np.concatenate((first.columns, problem.n + first.rows))
    weights[places], doubt = _thinned(*_without_faint(first, weights[places]), deadline)
    if doubt:
        warnings.warn(f"the conflict may be reducible, since {doubt}", stacklevel=4)
    return _part(problem, weights > 0, weights < 0)


def members_of(conflict: Conflict) -> Iterator[tuple[bool, int, Literal["lower", "upper"]]]:
    """Whether each is a row, its index in the whole problem, and its side. Rows come first."""
    for is_row, indices, lower, upper in (
        (True, conflict.rows, conflict.c_l, conflict.c_u),
        (False, conflict.columns, conflict.x_l, conflict.x_u),
    ):
        for index, low, high in zip(indices.tolist(), lower, upper, strict=True):
            if low > -np.inf:
                yield is_row, index, "lower"
            if high < np.inf:
                yield is_row, index, "upper"


def _weights(problem: Problem, certificate: Vector) -> Vector:
    """By place: the columns, and then the rows. A weight is positive at a lower bound."""
    return np.concatenate((column_weights(problem, certificate), certificate))


def _sizes(problem: Problem) -> Vector:
    """The largest coefficient at each place, or 1 in an empty row."""
    largest = largest_by(rows_of_entries(problem.A), np.abs(problem.A.data), problem.m)
    return np.concatenate((np.ones(problem.n), np.where(largest > 0, largest, 1.0)))


def _start(problem: Problem, weights: Vector, deadline: Deadline) -> Vector:
    """These weights, unless a second certificate is clearly the better one to start from.

    Weights that lie far apart make a conflict that solvers may find feasible within tolerance.
    """
    sizes, count = _sizes(problem), np.count_nonzero(weights)
    heft = (np.abs(weights) * sizes)[weights != 0]
    is_fragile = heft.min() < _LIGHT * heft.max()
    if np.count_nonzero(weights[problem.n :]) <= _FEW or deadline.passed:
        return weights
    if (widest := _widest_certificate(problem, sizes[problem.n :], deadline)) is None:
        return weights
    other = _weights(problem, widest)
    return other if np.count_nonzero(other) < count * (2 if is_fragile else 1) else weights


def _widest_certificate(problem: Problem, sizes: Vector, deadline: Deadline) -> Vector | None:
    """The duals of minimising the largest violation of a row, if they are quickly found."""
    lower, upper = (np.flatnonzero(np.isfinite(side)) for side in (problem.c_l, problem.c_u))
    rows = np.concatenate((lower, upper))
    factors = np.concatenate((1 / sizes[lower], -1 / sizes[upper]))
    sides = factors * np.concatenate((problem.c_l[lower], problem.c_u[upper]))
    elastic = Problem(
        np.append(np.zeros(problem.n), 1.0),
        sp.hstack((sp.diags_array(factors) @ problem.A[rows], np.ones((rows.size, 1)))),  # type: ignore[arg-type]
        c_l=sides.clip(max=1e19),
        x_l=np.append(problem.x_l, 0.0),
        x_u=np.append(problem.x_u, np.inf),
    )
    options = {"simplex_iteration_limit": _EFFORT // (elastic.A.nnz + elastic.n)}
    seconds = deadline.left and deadline.left / 2
    y = other_adapter("highs")(elastic, SolverRequest(time_limit=seconds, options=options)).y
    if y is None:
        return None
    return _clear_proof_near(problem, np.bincount(rows, factors * np.asarray(y), problem.m))


def _clear_proof_near(problem: Problem, y: Any) -> Vector | None:
    """A certificate of more than a hair. Whether a smaller miss counts is for `solve` to say."""
    proof = farkas_near(problem, y.astype(np.float64))
    return None if proof is None or is_hair(problem, proof, usual_tolerance(float)) else proof


def _bounds(problem: Problem, has_lower: Any, has_upper: Any) -> dict[str, Vector]:
    lower, upper = bounds_of(problem)
    x_l, c_l = np.split(np.where(has_lower, lower, -np.inf), [problem.n])
    x_u, c_u = np.split(np.where(has_upper, upper, np.inf), [problem.n])
    return {"c_l": c_l, "c_u": c_u, "x_l": x_l, "x_u": x_u}


def _part(problem: Problem, has_lower: Any, has_upper: Any) -> Conflict:
    """The rows with one of these bounds, and every column that is in them or has one."""
    is_column, is_row = np.split(has_lower | has_upper, [problem.n])
    rows = np.flatnonzero(is_row)
    is_twice = (has_lower & has_upper)[problem.n :].any()
    if is_twice:  # an MPS file cannot hold a row whose bounds cross
        rows = rows.repeat(2)
    A: Any = problem.A[rows]
    is_column[A.indices] = True
    columns = np.flatnonzero(is_column)
    bounds = _bounds(problem, has_lower, has_upper)
    c_l, c_u = bounds["c_l"][rows], bounds["c_u"][rows]
    if is_twice:
        c_l[1], c_u[0] = -np.inf, np.inf

    def names(own: Any, indices: Indices, letter: str) -> list[str]:
        return [own[index] if own else f"{letter}{index}" for index in indices.tolist()]

    part = Conflict(
        np.zeros(columns.size),
        A[:, columns],
        *(c_l, c_u, bounds["x_l"][columns], bounds["x_u"][columns]),
        name=problem.name,
        row_names=names(problem.row_names, rows, "R"),
        column_names=names(problem.column_names, columns, "C"),
    )
    vars(part).update(rows=rows, columns=columns)
    return part


def _without_faint(part: Problem, weights: Vector) -> tuple[Problem, Vector]:
    """The part and its weights, in other units if some are faint and that can be mended."""
    heft = np.abs(weights) * _sizes(part)
    is_faint = heft[part.n :] < _FAINT * heft.max()
    if is_faint.any() and (scaled := rescaled(part, weights[part.n :], is_faint)):
        return scaled[0], _weights(*scaled)
    return part, weights


def _thinned(part: Problem, weights: Vector, deadline: Deadline) -> tuple[Vector, str]:
    """The weights of an irreducible set of these members, and any reason to doubt that it is."""
    trials = _Trials(part, deadline)
    was_tried, is_in_doubt = np.zeros((2, weights.size), dtype=bool)
    sizes, is_needed = _sizes(part), _surely_needed(part, weights, deadline)
    while True:
        heft = np.abs(weights) * sizes
        is_open, is_faint = (weights != 0) & ~is_needed & ~was_tried, heft < _FAINT * heft.max()
        if not (open_places := np.flatnonzero(is_open & ~is_faint)).size:
            count = np.count_nonzero(weights[is_in_doubt | is_open])
            return weights, f"no verdict was reached on {count} of its members" if count else ""
        if deadline.passed:
            return weights, "the time limit was reached"
        place = open_places[heft[open_places].argmin()]
        fewer, is_decided = trials.run(np.where(np.arange(weights.size) == place, 0.0, weights))
        if fewer is not None:
            weights = fewer
            is_needed |= _surely_needed(part, weights, deadline)
        elif is_decided or not deadline.passed:
            was_tried[place], is_in_doubt[place] = True, not is_decided


class _Trials:
    """Solves a problem with one choice of its bounds after another, each from the last basis."""

    def __init__(self, problem: Problem, deadline: Deadline) -> None:
        self._problem, self._deadline = problem, deadline
        self._model: Parametric | None = None
        self._allowed = 0.0

    def run(self, weights: Vector) -> tuple[Vector | None, bool]:
        """The weights of a conflict among these members, if any, and whether that is a verdict."""
        bounds = _bounds(self._problem, weights > 0, weights < 0)
        problem = trusted_problem(vars(self._problem), **bounds)
        mended = _clear_proof_near(problem, weights[problem.n :])
        if mended is not None and _cancels_exactly(problem, mended):
            return _weights(problem, mended), True
        left = self._deadline.left
        if self._model is None or (left and left < self._allowed / 2):  # a limit is for each solve
            self._model = Parametric(self._problem, presolve=False, time_limit=left)
            self._allowed = left or 0.0
        result = self._model.solve(**bounds)  # type: ignore[arg-type]
        if result.status != "infeasible" or (proof := result.certificate) is None:
            return None, result.status == "optimal"
        fewer = _weights(problem, proof)
        if _cancels_exactly(problem, proof) or self._is_confirmed(fewer):
            return fewer, True
        return None, False

    def _is_confirmed(self, weights: Vector) -> bool:
        """Whether a user who solves these members alone is also told that they conflict."""
        part = _part(self._problem, weights > 0, weights < 0)
        return solve(part, time_limit=self._deadline.left).status == "infeasible"


def _cancels_exactly(problem: Problem, y: Vector) -> bool:
    """The check lets more than rounding be left, but a huge point can then meet all the members."""
    left = np.abs(y @ problem.A + column_weights(problem, y))
    return bool((left <= _ROUNDING * (np.abs(y) @ abs(problem.A))).all())


def _surely_needed(part: Problem, weights: Vector, deadline: Deadline) -> Any:
    """Which members take part in every set of weights that cancels.

    Each term is taken as a share of all the terms in its column. So units do not matter, nor do
    weights that fade along a chain, as those of a store that leaks do.
    """
    z, y = np.split(weights, [part.n])
    rows, totals = np.flatnonzero(y), np.abs(y) @ abs(part.A)
    shares: Any = part.A[rows]
    shares.data = shares.data * y[rows][rows_of_entries(shares)]
    shares.data /= np.where(totals > 0, totals, 1.0)[shares.indices]
    least = _SAFETY * _error_of_weights(shares[:, np.flatnonzero(z == 0)], deadline)
    if least >= 1:
        return np.zeros(weights.size, dtype=bool)
    return np.concatenate((np.abs(z) > least * totals, y != 0))


def _error_of_weights(shares: Any, deadline: Deadline) -> float:
    """How far, relatively, the rows' weights may be from others under which these columns cancel.

    The weights are unique if the rows but one are independent. Rows are independent if they can
    meet right-hand sides that were drawn at random. The point that meets them shows by how much a
    sum that fails to cancel is magnified in the weights.
    """
    if shares.shape[0] == 1:
        return _ROUNDING
    left_over = np.abs(np.ones(shares.shape[0]) @ shares) + np.finfo(float).eps
    A = shares[np.arange(shares.shape[0]) != abs(shares).sum(axis=1).argmax()]
    if deadline.passed or not np.diff(A.indptr).all():
        return np.inf
    # The solver's tolerances are absolute, so it gets rows of size 1.
    scales = 1 / abs(A).max(axis=1).toarray().ravel().clip(min=_ROUNDING)
    sides = np.random.default_rng(0).normal(size=A.shape[0])
    A = sp.diags_array(scales) @ A
    system = Problem(np.zeros(A.shape[1]), A, scales * sides, scales * sides)
    x = other_adapter("highs")(system, SolverRequest(time_limit=deadline.left)).x
    if x is None or np.abs(A @ np.asarray(x) / scales - sides).max() > _MET:
        return np.inf
    return max(float(np.linalg.norm(left_over * x)), _ROUNDING)
