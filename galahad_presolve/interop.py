"""Convert a `Problem` to and from the models of qpsolvers and highspy."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import scipy.sparse as sp

from ._base.arrays import sparse_matrix
from ._base.extras import needs_extra
from .errors import InvalidProblem
from .formats._columns import is_constant
from .problem import Problem, check_indices
from .solvers._support import by_columns

if TYPE_CHECKING:
    import highspy
    import qpsolvers


def from_qpsolvers(model: qpsolvers.Problem) -> Problem:
    """The same problem. Its rows are those of G, and then those of A."""
    n = np.size(model.q)
    blocks, lower, upper = [sp.csr_array((0, n))], [np.zeros(0)], [np.zeros(0)]
    for name, matrix, side_name, side in (
        ("G", model.G, "h", model.h),
        ("A", model.A, "b", model.b),
    ):
        if matrix is None and side is None:
            continue
        if matrix is None or side is None:
            raise InvalidProblem(f"{name} and {side_name} must be given together")
        blocks.append(sparse_matrix(name, matrix))
        if blocks[-1].shape != (side.size, n):
            raise InvalidProblem(
                f"{name} has shape {blocks[-1].shape}, but {side_name} has {side.size} entries "
                f"and q has {n}"
            )
        lower.append(side if name == "A" else np.full(side.size, -np.inf))
        upper.append(side)
    c_l, c_u = np.concatenate(lower), np.concatenate(upper)
    return Problem(model.q, sp.vstack(blocks), c_l, c_u, model.lb, model.ub, model.P)


def to_qpsolvers(problem: Problem) -> qpsolvers.Problem:
    """The minimisation with the same solutions. qpsolvers has no place for `f` or for names.

    G holds the rows with an upper bound and then, negated, those with a lower bound.
    """
    with needs_extra("qpsolvers"):
        import qpsolvers

    check_indices(problem)
    problem = problem.as_minimization()
    equal = problem.c_l == problem.c_u
    above, below = ~equal & np.isfinite(problem.c_u), ~equal & np.isfinite(problem.c_l)
    parts: dict[str, Any] = {}
    if above.any() or below.any():
        parts["G"] = by_columns(sp.vstack((problem.A[above], -problem.A[below])))
        parts["h"] = np.concatenate((problem.c_u[above], -problem.c_l[below]))
    if equal.any():
        parts["A"], parts["b"] = by_columns(problem.A[equal]), problem.c_l[equal]
    for name, bounds in (("lb", problem.x_l), ("ub", problem.x_u)):
        if np.isfinite(bounds).any():
            parts[name] = bounds.copy()
    return qpsolvers.Problem(by_columns(problem.H), problem.g.copy(), **parts)


def from_highs(
    model: highspy.Highs | highspy.HighsModel | highspy.HighsLp, *, relax_integers: bool = False
) -> Problem:
    """The problem that a `Highs`, a `HighsModel` or a `HighsLp` holds."""
    import highspy

    if isinstance(model, highspy.Highs):
        model = _with_its_objective(model)
    if not isinstance(model, highspy.HighsModel | highspy.HighsLp):
        raise TypeError(f"a Highs, HighsModel or HighsLp is needed, not {type(model).__name__}")
    lp = model.lp_ if isinstance(model, highspy.HighsModel) else model
    m, n = lp.num_row_, lp.num_col_

    kinds = {kind.name for kind in lp.integrality_} - {"kContinuous"}
    if kinds & {"kSemiContinuous", "kSemiInteger"}:
        raise InvalidProblem("the model has semi-continuous variables, which presolve cannot take")
    x_l, x_u = np.array(lp.col_lower_), np.array(lp.col_upper_)
    integers = np.flatnonzero([kind.name != "kContinuous" for kind in lp.integrality_])
    if not (relax_integers or is_constant(x_l[integers], x_u[integers]).all()):
        raise InvalidProblem("the model has integer variables; relax_integers=True relaxes them")

    stored = lp.a_matrix_
    by_rows = stored.format_ != highspy.MatrixFormat.kColwise
    H: Any = None
    if isinstance(model, highspy.HighsModel) and model.hessian_.dim_:
        size = model.hessian_.dim_
        H = sparse_matrix("H", _compressed("H", model.hessian_, (size, size)))
        H.resize((n, n))  # columns that were added later
    return Problem(
        lp.col_cost_,
        _compressed("A", stored, (m, n)) if by_rows else _compressed("A", stored, (n, m)).T,
        *(np.array(lp.row_lower_), np.array(lp.row_upper_)),
        *(x_l, x_u),
        H=H,
        f=lp.offset_,
        maximize=lp.sense_ == highspy.ObjSense.kMaximize,
        name=lp.model_name_,
        row_names=_complete(lp.row_names_, m, "r"),
        column_names=_complete(lp.col_names_, n, "c"),
    )


def _with_its_objective(highs: highspy.Highs) -> highspy.HighsModel:
    """A copy of the model. A linear objective takes the place of the costs, as in HiGHS's run."""
    import highspy

    model, count = highs.getModel(), highs.getNumLinearObjectives()
    if count > 1:
        raise InvalidProblem("the model has several objectives, but a Problem has one")
    if count:
        objective = highs.getLinearObjective(0)
        sign = -1.0 if objective.weight < 0 else 1.0
        # Blended, it minimises the weighted objective. Otherwise the weight only gives the sense.
        blended = highs.getOptionValue("blend_multi_objectives")[1]
        factor = objective.weight if blended else 1.0
        maximize = sign < 0 and not blended
        model.lp_.col_cost_ = factor * np.array(objective.coefficients)
        model.lp_.offset_ = factor * objective.offset
        model.lp_.sense_ = highspy.ObjSense.kMaximize if maximize else highspy.ObjSense.kMinimize
    return model


def to_highs(problem: Problem) -> highspy.Highs:
    """A silent `Highs` that holds the problem, ready to `run`. It drops entries up to 1e-12."""
    from .solvers.highs import load

    check_indices(problem)
    highs = load(problem, {})
    if problem.name or problem.row_names or problem.column_names:
        model = highs.getModel()
        model.lp_.model_name_ = problem.name
        model.lp_.row_names_ = list(problem.row_names or ())
        model.lp_.col_names_ = list(problem.column_names or ())
        highs.passModel(model)
    return highs


def _compressed(name: str, stored: Any, shape: tuple[int, int]) -> Any:
    values = np.array(stored.value_, dtype=np.float64)
    if values.size == 0:
        return sp.csr_array(shape)
    try:
        return sp.csr_array((values, stored.index_, stored.start_), shape=shape)
    except ValueError as error:
        raise InvalidProblem(f"{name} is malformed: {error}") from error


def _complete(names: list[str], size: int, prefix: str) -> list[str] | None:
    """HiGHS lets some rows or columns go without a name."""
    if not any(names):
        return None
    padded = names + [""] * (size - len(names))
    return [name or f"{prefix}{index}" for index, name in enumerate(padded)]
