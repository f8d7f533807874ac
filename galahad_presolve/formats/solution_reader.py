"""Read a solver's solution file, and make sure that it belongs to the problem."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .._base.arrays import Vector
from .._base.files import MAX_FLOWING_LINE_BYTES, PathOrStream, read_utf8
from ..basis import Basis, check_fit
from ..errors import InvalidProblem
from ..problem import Problem
from ..solution import Solution
from ._places import Places, by_name, with_sides_of
from ._solutions import parse_solution
from ._solutions.stated import UNKNOWN_FORMAT, Stated, Values
from ._table import Malformed, quote

# Of the sum of the terms' sizes. It leaves room for solvers that print six digits.
_AGREEMENT = 1e-4
_FOREIGN = "so this is another model's solution"


def read_solution(problem: Problem, path: PathOrStream) -> Solution:
    """Read a solution of `problem`, from a solver's file or from our CSV or JSON.

    The solvers are HiGHS, Gurobi, CPLEX, Xpress, SCIP, CBC and GLPK.
    A file whose names, objective or row values do not fit `problem` is refused.
    """
    try:
        stated = parse_solution(read_utf8(path, max_line=MAX_FLOWING_LINE_BYTES).decode())
        with np.errstate(over="ignore", invalid="ignore"):
            solution = _match(problem, _named(problem, stated) if stated.by_position else stated)
    except Malformed as fault:
        raise InvalidProblem(fault.describe(path)) from None
    if stated.note:
        warnings.warn(stated.note, stacklevel=2)
    return solution


def _named(problem: Problem, stated: Stated) -> Stated:
    """In GLPK's format, HiGHS lists the objective as the first row or the last."""
    rows = stated.c.by_name if stated.c else {}
    objective = ""
    if len(rows) == problem.m + 1:
        ends = "1", str(len(rows))
        objective = min(ends, key=lambda row: abs(rows[row][0] - (stated.objective or 0)))

    def named(values: Values, kind: str) -> Values:
        if kind == "row":
            values.by_name.pop(objective, None)
        return by_name(problem, values, kind, _FOREIGN)

    return replace(
        stated,
        x=named(stated.x, "column"),
        c=stated.c and named(stated.c, "row"),
        y=stated.y and named(stated.y, "row"),
        z=stated.z and named(stated.z, "column"),
        statuses=stated.statuses
        and (named(stated.statuses[0], "column"), named(stated.statuses[1], "row")),
    )


def _match(problem: Problem, stated: Stated) -> Solution:
    if problem.n and not stated.x.by_name and stated.objective is None:
        raise Malformed(0, "the file holds no solution")
    row_names = (stated.c or stated.y or Values()).by_name
    places = Places(problem, stated.x.by_name, row_names, numbered=stated.by_position)
    x, ranges = places.columns(stated.x, _FOREIGN if stated.recognised else _doubt(places, stated))
    x = np.nan_to_num(x) if stated.omits_zeros else _whole(x, places.column_names, "column")
    solution = Solution.evaluate(problem, x, *_duals(places, stated))
    if stated.c is not None:
        c = places.row_values(places.rows(stated.c, _FOREIGN), ranges)
        _check_rows(
            places, solution, c if stated.omits_zeros else _whole(c, places.row_names, "row")
        )
    if stated.objective is not None:
        _check_objective(problem, solution, stated.objective, stated.may_negate_constant)
    if stated.statuses and not problem.H.nnz:
        basis = _basis(places, *stated.statuses)
        return replace(solution, basis=basis and with_sides_of(solution, problem, basis))
    return solution


def _doubt(places: Places, stated: Stated) -> str:
    """What a name that the model lacks means, in a file that has no solver's marks."""
    with_blanks = (name for name in stated.x.by_name if len(name.split()) > 1)
    if set(with_blanks) - set(places.column_names):
        return f"so {UNKNOWN_FORMAT}"
    return f"{_FOREIGN}, or in an unknown format"


def _duals(places: Places, stated: Stated) -> tuple[Vector | None, Vector | None]:
    y = None if stated.y is None else places.rows(stated.y, _FOREIGN)
    z = None if stated.z is None else places.columns(stated.z, _FOREIGN)[0]
    if stated.omits_zeros:  # the duals of what is left out are not known
        y, z = (None if part is None or np.isnan(part).any() else part for part in (y, z))
    if y is None and places.problem.m and (stated.omits_zeros or stated.z_may_come_alone):
        z = None
    if y is None and not places.problem.m and (z is not None or not places.problem.n):
        y = np.zeros(0)
    if y is None and z is not None:
        raise Malformed(0, "the file has duals for the columns but not for the rows")
    return (
        None if y is None else _whole(y, places.row_names, "row"),
        None if z is None else _whole(z, places.column_names, "column"),
    )


def _whole(vector: Vector, names: Sequence[str], kind: str) -> Vector:
    if (missing := np.isnan(vector)).any():
        name = quote(names[int(np.argmax(missing))])
        raise Malformed(0, f"{kind} {name} has no value, {_FOREIGN}, or a part of one")
    return vector


def _check_rows(places: Places, solution: Solution, c: Vector) -> None:
    c = np.where(np.isnan(c), solution.c, c)
    gap = np.abs(c - solution.c)
    agrees = gap <= _AGREEMENT * (1 + abs(places.problem.A) @ np.abs(solution.x) + np.abs(c))
    # First-order solvers report a slack variable, which is only near Ax.
    agrees |= gap <= _AGREEMENT * np.abs(c).max(initial=0.0)
    if not agrees.all():
        row = int(np.argmin(agrees))
        found = f"row {quote(places.row_names[row])} is {c[row]:.10g} in the file"
        raise Malformed(0, f"{found} but {solution.c[row]:.10g} in the model, {_FOREIGN}")


def _check_objective(
    problem: Problem, solution: Solution, stated: float, may_negate_constant: bool
) -> None:
    x = np.abs(solution.x)
    size = x @ (np.abs(problem.g) + abs(problem.H) @ x)
    gap = abs(stated - solution.objective)
    if may_negate_constant:
        gap = min(gap, abs(stated + 2 * problem.f - solution.objective))
    if not gap <= _AGREEMENT * (1 + size + abs(stated)):
        raise Malformed(
            0,
            f"the objective is {stated:.10g} in the file but "
            f"{solution.objective:.10g} in the model, {_FOREIGN}, or a part of one",
        )


def _basis(places: Places, columns: Values, rows: Values) -> Basis | None:
    """None if it is not a whole one: the solution holds without it."""
    try:
        own, ranges = places.columns(columns, _FOREIGN)
        basis = places.basis(
            _whole(own, places.column_names, "column"),
            ranges,
            _whole(places.rows(rows, _FOREIGN), places.row_names, "row"),
        )
        check_fit(basis, places.problem.m, places.problem.n)
    except (Malformed, InvalidProblem):
        return None
    return basis
