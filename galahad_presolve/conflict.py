"""An irreducible conflict: rows and bounds that cannot all hold, though any fewer of them can.

A certificate is a set of weights under which its members' left-hand sides cancel. If no other
weights do that, then the members are linearly independent once any one of them is gone, so the rest
can all be met exactly. A member whose weight is too small to trust is left out on trial instead.
"""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from numbers import Real
from typing import Any, Literal, NamedTuple

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from ._base.arrays import Vector
from ._base.deadline import Deadline
from ._check.certificates import column_weights
from ._check.names import bounds_of
from .errors import SolverError
from .formats.conflict import listing
from .parametric import Parametric
from .problem import Problem, check_indices, trusted_problem
from .solve import solve
from .solvers.adapter import other_adapter
from .solvers.protocol import SolverRequest

_LIGHT = 1e-6  # of the largest weight: a member below this may be there by rounding
_MET = 1e-6  # how nearly independent rows of size 1 must meet right-hand sides of size 1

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
    return conflict_from(problem, result.certificate, deadline)


def conflict_from(problem: Problem, certificate: Vector | None, deadline: Deadline) -> Conflict:
    """From a certificate that has passed the check, or from crossed bounds without one."""
    if certificate is None or not certificate.any():
        lower, upper = bounds_of(problem)
        crossed = np.arange(lower.size) == np.argmax(lower > upper)
        return _part(problem, crossed, crossed)
    weights = _weights(problem, certificate)
    first = _part(problem, weights > 0, weights < 0)
    places = np.concatenate((first.columns, problem.n + first.rows))
    weights[places], doubt = _thinned(first, weights[places], deadline)
    if doubt:
        warnings.warn(f"the conflict may be reducible, since {doubt}", stacklevel=3)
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


def _bounds(problem: Problem, has_lower: Any, has_upper: Any) -> dict[str, Vector]:
    lower, upper = bounds_of(problem)
    x_l, c_l = np.split(np.where(has_lower, lower, -np.inf), [problem.n])
    x_u, c_u = np.split(np.where(has_upper, upper, np.inf), [problem.n])
    return {"c_l": c_l, "c_u": c_u, "x_l": x_l, "x_u": x_u}


def _part(problem: Problem, has_lower: Any, has_upper: Any) -> Conflict:
    """The rows with one of these bounds, and every column that is in them or has one."""
    is_column, is_row = np.split(has_lower | has_upper, [problem.n])
    rows = np.flatnonzero(is_row)
    A: Any = problem.A[rows]
    is_column[A.indices] = True
    columns = np.flatnonzero(is_column)
    bounds = _bounds(problem, has_lower, has_upper)

    def names(own: Any, indices: Indices, letter: str) -> list[str]:
        return [own[index] if own else f"{letter}{index}" for index in indices.tolist()]

    part = Conflict(
        np.zeros(columns.size),
        A[:, columns],
        **{name: side[rows if name[0] == "c" else columns] for name, side in bounds.items()},  # type: ignore[arg-type]
        name=problem.name,
        row_names=names(problem.row_names, rows, "R"),
        column_names=names(problem.column_names, columns, "C"),
    )
    vars(part).update(rows=rows, columns=columns)
    return part


def _thinned(part: Problem, weights: Vector, deadline: Deadline) -> tuple[Vector, str]:
    """The weights of an irreducible set of these members, and any reason to doubt that it is."""
    if not part.A.nnz:  # each row is infeasible alone, if it is at all
        margins = weights * np.where(weights > 0, *np.nan_to_num(bounds_of(part)))
        return np.where(np.arange(weights.size) == margins.argmax(), weights, 0.0), ""
    sizes = np.concatenate((np.ones(part.n), abs(part.A).max(axis=1).toarray().ravel()))
    was_tried = np.zeros(weights.size, dtype=bool)
    is_in_doubt = was_tried.copy()
    is_unique = _is_unique(part, weights, sizes, deadline)
    model = None
    while True:
        heft = np.abs(weights) * sizes
        is_sure = was_tried | (is_unique & (heft >= _LIGHT * heft.max()))
        if not (open_places := np.flatnonzero((weights != 0) & ~is_sure)).size:
            undecided = np.count_nonzero(weights[is_in_doubt])
            return weights, f"no verdict was reached on {undecided} members" if undecided else ""
        if deadline.passed:
            return weights, "the time limit was reached"
        place = open_places[heft[open_places].argmin()]
        others = np.arange(weights.size) != place
        bounds = _bounds(part, others & (weights > 0), others & (weights < 0))
        # Each trial starts from the last one's basis. A model's time limit is for each solve.
        if model is None or (allowed := model[1]) and allowed > 2 * (deadline.left or 0):
            model = Parametric(part, presolve=False, time_limit=deadline.left), deadline.left
        result = model[0].solve(**bounds)  # type: ignore[arg-type]
        if result.status == "infeasible" and result.certificate is not None:
            weights = _weights(trusted_problem(vars(part), **bounds), result.certificate)
            is_unique = is_unique or _is_unique(part, weights, sizes, deadline)
        elif result.status == "optimal" or not deadline.passed:
            was_tried[place], is_in_doubt[place] = True, result.status != "optimal"


def _is_unique(part: Problem, weights: Vector, sizes: Vector, deadline: Deadline) -> bool:
    """Whether only multiples of these weights cancel.

    That is so if the rows but one are independent in the columns whose bounds take no part. Rows
    are independent if they can meet right-hand sides that were drawn at random.
    """
    (of_columns, of_rows), row_sizes = np.split(weights, [part.n]), sizes[part.n :]
    rows = np.flatnonzero(of_rows)
    rows = np.delete(rows, np.abs(of_rows * row_sizes)[rows].argmax())
    if not rows.size:
        return True
    A: Any = part.A[rows][:, np.flatnonzero(of_columns == 0)]
    if deadline.passed or not np.diff(A.indptr).all():
        return False
    A = sp.diags_array(1 / abs(A).max(axis=1).toarray().ravel()) @ A
    sides = np.random.default_rng(0).normal(size=rows.size)
    system = Problem(np.zeros(A.shape[1]), A, sides, sides)
    x = other_adapter("highs")(system, SolverRequest(time_limit=deadline.left)).x
    return x is not None and bool(np.abs(A @ np.asarray(x) - sides).max() <= _MET)
