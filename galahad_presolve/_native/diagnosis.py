"""Turn what the native side refuses or reports into an error that names the cause."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from .._base.arrays import Vector
from .._check.certificates import proof_near
from .._check.conflict import in_words
from ..errors import DualInfeasible, InvalidProblem, PresolveError, PrimalInfeasible
from ..inform import Inform, Status
from ..problem import Problem
from .library import Library

_ERRORS: dict[Status, type[PrimalInfeasible | DualInfeasible]] = {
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


def native_error(
    inform: Inform, problem: Problem, kind: type[PresolveError] | None = None
) -> PresolveError:
    """The exception for a negative status, with names in place of Fortran's indices."""

    def named(mention: re.Match[str]) -> str:
        axis = "column" if mention[1] in "xz" else "row"
        return _QUANTITIES[mention[1]] + label(problem, axis, int(mention[2]) - 1)

    message = re.sub(r"^PRESOLVE[^:]*: *", "", _MENTION.sub(named, inform.message))
    if inform.status.meaning not in message:
        message = f"{inform.status.meaning} ({message})"
    kind = kind or _ERRORS.get(inform.status, PresolveError)
    return kind(message, replace(inform, message=message))


def proven_error(inform: Inform, problem: Problem, proof: Vector) -> PresolveError:
    """The verdict of presolve, with its proof checked and in the original's own words."""
    status = "infeasible" if inform.status == Status.PRIMAL_INFEASIBLE else "unbounded"
    with np.errstate(all="ignore"):
        checked = proof_near(problem.as_minimization(), status, proof)
    if checked is None:
        return native_error(inform, problem)
    message = f"{inform.status.meaning}: {in_words(problem, status, checked, quoted=True)}"
    error = _ERRORS[inform.status](message, replace(inform, message=message))
    error.certificate = checked
    return error


def check_size(problem: Problem, library: Library) -> None:
    if problem.n == 0:
        status = Status.WRONG_N
        raise InvalidProblem(status.meaning, Inform(status, status.meaning))
    size = max(problem.n, problem.m, problem.A.data.size, problem.H.data.size)
    if size > library.largest_size:
        raise InvalidProblem(
            f"the problem has {size} rows, columns or entries, which is too many for "
            f"{library.index_dtype}: use index_dtype=np.int64"
        )


def check_magnitudes(problem: Problem, vectors: dict[str, Vector], library: Library) -> None:
    """Refuse finite values that the library's precision cannot hold."""
    largest = float(np.finfo(library.dtype).max)
    for name, values in _finite_data(problem, vectors):
        if (too_large := np.abs(values) > largest).any():
            at = int(np.argmax(too_large))
            place = f"[{at}]" if name != "f" else ""
            if name in ("A", "H"):
                matrix = getattr(problem, name)
                place = f"[{np.searchsorted(matrix.indptr, at, 'right') - 1}, {matrix.indices[at]}]"
            raise InvalidProblem(f"{name}{place} is {values[at]}, too large for {library.dtype}")


def _finite_data(problem: Problem, vectors: dict[str, Vector]) -> Iterator[tuple[str, Vector]]:
    yield from {"f": np.array([problem.f]), "g": problem.g}.items()
    yield from {"A": problem.A.data, "H": problem.H.data}.items()
    yield from ((name, values) for name, values in vectors.items() if name in "xcyz")


def check_bounds(problem: Problem, vectors: dict[str, Vector], infinity: float) -> None:
    """Refuse bounds that cross, and those that the control `infinity` makes unreachable."""
    data = vars(problem) | vectors
    for name, axis in (("x", "column"), ("c", "row"), ("z", "column"), ("y", "row")):
        if f"{name}_l" not in data:
            continue
        lower, upper = data[f"{name}_l"], data[f"{name}_u"]
        for side, outward in (("l", lower), ("u", -upper)):
            if (beyond := outward >= infinity).any():
                at = int(np.argmax(beyond))
                raise InvalidProblem(
                    f"{name}_{side}[{at}] is {data[f'{name}_{side}'][at]}, "
                    f"which counts as infinite since the control infinity is {infinity:g}"
                )
        if (crossed := lower > upper).any():
            at = int(np.argmax(crossed))
            status = Status.PRIMAL_INFEASIBLE
            message = (
                f"{status.meaning} because the bounds on {label(problem, axis, at)} cross: "
                f"{name}_l[{at}] is {lower[at]} and {name}_u[{at}] is {upper[at]}"
            )
            raise PrimalInfeasible(message, Inform(status, message))
