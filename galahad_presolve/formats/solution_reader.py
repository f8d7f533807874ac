"""Read a solver's solution file, and make sure that it belongs to the problem."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .._base.arrays import Vector
from .._base.files import MAX_FLOWING_LINE_BYTES, PathOrStream, read_utf8
from ..errors import InvalidProblem
from ..problem import Problem
from ..solution import Solution
from ._names import MPS_COLUMNS, MPS_ROWS, names_of, portable
from ._solution_formats import Stated, Values, parse_solution
from ._table import Malformed, quote

# Of the sum of the terms' sizes. It leaves room for solvers that print six digits.
_AGREEMENT = 1e-4
_FOREIGN = "so this is another model's solution"


def read_solution(problem: Problem, path: PathOrStream) -> Solution:
    """Read a solution of `problem`: HiGHS's, lines of `name value`, or our CSV or JSON.

    A file whose names, objective or row values do not fit `problem` is refused.
    """
    try:
        stated = parse_solution(read_utf8(path, max_line=MAX_FLOWING_LINE_BYTES).decode())
        with np.errstate(over="ignore", invalid="ignore"):
            return _match(problem, stated)
    except Malformed as fault:
        raise InvalidProblem(fault.describe(path)) from None


def _match(problem: Problem, stated: Stated) -> Solution:
    rows, columns = names_of(problem)
    if problem.n and not stated.x.by_name and stated.objective is None:
        raise Malformed(0, "the file holds no solution")
    x = _vector(stated.x, columns, "column", stated.omits_zeros)
    y = None if stated.y is None else _vector(stated.y, rows, "row")
    z = None if stated.z is None else _vector(stated.z, columns, "column")
    if y is None and not problem.m and (z is not None or not problem.n):
        y = np.zeros(0)
    if y is None and z is not None:
        raise Malformed(0, "the file has duals for the columns but not for the rows")
    solution = Solution.evaluate(problem, x, y, z)

    if stated.c is not None:
        c = _vector(stated.c, rows, "row")
        agrees = np.abs(c - solution.c) <= _AGREEMENT * (1 + abs(problem.A) @ np.abs(x) + np.abs(c))
        # First-order solvers report a slack variable, which is only near Ax.
        agrees |= np.abs(c - solution.c) <= _AGREEMENT * np.abs(c).max(initial=0.0)
        if not agrees.all():
            row = int(np.argmin(agrees))
            found = f"row {quote(rows[row])} is {c[row]:.10g} in the file"
            raise Malformed(0, f"{found} but {solution.c[row]:.10g} in the model, {_FOREIGN}")
    if stated.objective is not None:
        size = np.abs(x) @ (np.abs(problem.g) + abs(problem.H) @ np.abs(x))
        gap = abs(stated.objective - solution.objective)
        if not gap <= _AGREEMENT * (1 + size + abs(stated.objective)):
            raise Malformed(
                0,
                f"the objective is {stated.objective:.10g} in the file but "
                f"{solution.objective:.10g} in the model, {_FOREIGN}, or a part of one",
            )
    return solution


def _vector(values: Values, names: Sequence[str], kind: str, omits_zeros: bool = False) -> Vector:
    """A name may be the problem's own, or the one that our MPS writer gave it."""
    positions = {name: at for at, name in enumerate(names)}
    spelling = MPS_COLUMNS if kind == "column" else MPS_ROWS
    positions |= {name: at for at, name in enumerate(portable(names, spelling))}
    vector = np.full(len(names), np.nan)
    for name, (value, line) in values.by_name.items():
        position = positions.get(name, positions.get(name.strip()))
        if position is None:
            raise Malformed(line, f"the model has no {kind} {quote(name)}, {_FOREIGN}")
        if not np.isnan(vector[position]):
            raise Malformed(line, f"{quote(name)} is given twice")
        vector[position] = value
    missing = np.isnan(vector)
    if missing.any() and not omits_zeros:
        name = quote(names[int(np.argmax(missing))])
        raise Malformed(0, f"{kind} {name} has no value, {_FOREIGN}, or a part of one")
    vector[missing] = 0.0
    return vector
