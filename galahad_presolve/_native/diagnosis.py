"""Turn what the native side reports into an error that names the cause."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from .._base.arrays import Vector
from ..errors import DualInfeasible, PresolveError, PrimalInfeasible
from ..inform import Inform, Status
from ..problem import Problem
from .state import NOT_CANONICAL

VERDICTS: dict[Status, type[PrimalInfeasible | DualInfeasible]] = {
    Status.PRIMAL_INFEASIBLE: PrimalInfeasible,
    Status.DUAL_INFEASIBLE: DualInfeasible,
}
_QUANTITIES = {"x": "", "c": "", "z": "the dual value of ", "y": "the multiplier of "}
_MENTION = re.compile(r"\b([xzcy]) ?\( ?(\d+)(?: ?\)|(?= ?are))")


def label(problem: Problem, axis: str, index: int) -> str:
    """How messages speak of a "row" or a "column"."""
    names = problem.row_names if axis == "row" else problem.column_names
    return f"{axis} {names[index]!r}" if names and 0 <= index < len(names) else f"{axis} {index}"


def failure(
    status: Status, detail: str, kind: type[PresolveError] = PresolveError
) -> PresolveError:
    message = f"{status.meaning}: {detail}"
    return kind(message, Inform(status, message))


def crossed_bounds(problem: Problem, data: dict[str, Vector], names: str) -> PresolveError | None:
    """If any bounds on the vectors with these names cross, the error for those that cross most."""
    crossings = [
        (lower[at] - upper[at], name, at)
        for name in names
        for lower, upper in [(data[f"{name}_l"], data[f"{name}_u"])]
        for at in np.flatnonzero(lower > upper).tolist()
    ]
    if not crossings:
        return None
    _, name, at = max(crossings, key=lambda crossing: crossing[0])
    status, axis = Status.PRIMAL_INFEASIBLE, "column" if name in "xz" else "row"
    message = (
        f"{status.meaning} because the bounds on {label(problem, axis, at)} cross: "
        f"{name}_l[{at}] is {data[f'{name}_l'][at]} and {name}_u[{at}] is {data[f'{name}_u'][at]}"
    )
    return PrimalInfeasible(message, Inform(status, message))


def native_error(
    inform: Inform, problem: Problem, kind: type[PresolveError] | None = None
) -> PresolveError:
    """The exception for a negative status, with names in place of Fortran's indices."""
    if inform.status == NOT_CANONICAL and (error := crossed_bounds(problem, vars(problem), "xc")):
        return error

    def named(mention: re.Match[str]) -> str:
        axis = "column" if mention[1] in "xz" else "row"
        return _QUANTITIES[mention[1]] + label(problem, axis, int(mention[2]) - 1)

    message = re.sub(r"^PRESOLVE[^:]*: *", "", _MENTION.sub(named, inform.message))
    if inform.status.meaning not in message:
        message = f"{inform.status.meaning} ({message})"
    kind = kind or VERDICTS.get(inform.status, PresolveError)
    return kind(message, replace(inform, message=message))
