"""Why a problem cannot be presolved, or has no solution, as an error that names the cause."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from .._base.arrays import Vector
from .._check.conflict import in_words
from .._native.diagnosis import VERDICTS, crossed_bounds
from .._native.library import Library
from ..choices import FinalBounds
from ..control import Control
from ..errors import InvalidControl, InvalidProblem, PresolveError
from ..inform import Inform, Status
from ..problem import Problem


def proven_error(inform: Inform, problem: Problem, status: str, proof: Vector) -> PresolveError:
    """The verdict of presolve, with a proof that has passed, in the original's own words."""
    message = f"{inform.status.meaning}: {in_words(problem, status, proof, quoted=True)}"
    error = VERDICTS[inform.status](message, replace(inform, message=message))
    error.certificate = proof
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
    """Refuse bounds that the control `infinity` makes unreachable, and crossed ones on y or z.

    Whether those on x or c cross by too much is for the engine to say.
    """
    data = vars(problem) | vectors
    for name in "xczy":
        if f"{name}_l" not in data:
            continue
        for side, outward in (("l", data[f"{name}_l"]), ("u", -data[f"{name}_u"])):
            if (beyond := outward >= infinity).any():
                at = int(np.argmax(beyond))
                raise InvalidProblem(
                    f"{name}_{side}[{at}] is {data[f'{name}_{side}'][at]}, "
                    f"which counts as infinite since the control infinity is {infinity:g}"
                )
        if name in "zy" and (error := crossed_bounds(problem, data, name)):
            raise error


def check_upstream_control(control: Control) -> None:
    if control.max_nbr_transforms == 0 and any(
        getattr(control, f"final_{name}_bounds") != FinalBounds.TIGHTEST for name in "xcyz"
    ):
        raise InvalidControl(
            "the upstream engine crashes if max_nbr_transforms is 0 "
            "and one of the final_*_bounds is not TIGHTEST"
        )
    if control.final_y_bounds == FinalBounds.TIGHTEST != control.final_z_bounds:
        raise InvalidControl(
            "the upstream engine crashes if final_y_bounds is TIGHTEST and final_z_bounds is not"
        )
