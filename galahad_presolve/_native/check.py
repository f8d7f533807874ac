"""Call the library of native/check, which measures points and estimates factors."""

from __future__ import annotations

from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._base.arrays import Matrix, Vector
from ..basis import Basis
from ..errors import InvalidProblem
from ..problem import Problem
from .loader import load


class Measurement(NamedTuple):
    """`residuals` and `places` are in the order of the fields of `Residuals`."""

    c: Vector
    z: Vector | None
    objective: float
    rounding: float
    residuals: list[float]
    places: tuple[int, ...]
    fits_basis: bool


@cache
def check_library() -> tuple[Any, Any]:
    """The types and functions of native/check/check.h."""
    return load("check")


def measure(
    problem: Problem,
    x: Vector,
    y: Vector | None,
    z: Vector | None,
    resolution: float,
    basis: Basis | None,
) -> Measurement:
    """The indices of A and H must be in range. Without y, z is not looked at."""
    ffi, library = check_library()
    n, m = problem.n, problem.m

    native = NativeProblem(problem)
    c, result = np.empty(m), ffi.new("check_result *")
    duals = (ffi.NULL, ffi.NULL, False)
    if y is not None:
        imply_z, z = z is None, np.empty(n) if z is None else z
        duals = (_doubles(ffi, "y", y, m), _doubles(ffi, "z", z, n), imply_z)
    statuses = ffi.NULL
    if basis is not None:
        statuses = ffi.from_buffer("int8_t[]", np.concatenate((basis.columns, basis.rows)))
    point, values = _doubles(ffi, "x", x, n), _doubles(ffi, "c", c, m)
    if library.check_measure(native.struct, point, *duals, resolution, statuses, values, result):
        raise MemoryError("there is no room to measure the point")
    residuals, places = list(result.residuals), tuple(result.places)
    return Measurement(
        c,
        None if y is None else z,
        result.objective,
        result.rounding,
        residuals,
        places,
        not result.misplaced,
    )


def distance_to_feasible(problem: Problem, x: Vector) -> float:
    """A lower bound on the distance from x to any point that violates nothing."""
    ffi, library = check_library()
    native, distance = NativeProblem(problem), ffi.new("double *")
    if library.check_distance(native.struct, _doubles(ffi, "x", x, problem.n), distance):
        raise MemoryError("there is no room to measure the point")
    return float(distance[0])


def factor_size(
    problem: Problem, most: float, order: NDArray[np.int64] | None = None
) -> tuple[float, float]:
    """The entries of the factor that an interior-point method needs, and the operations to find it.

    The count stops once those pass `most`. If it does not, `order` gets that of the elimination.
    """
    ffi, library = check_library()
    native, size = NativeProblem(problem), ffi.new("check_factor_size *")
    places = ffi.NULL if order is None else ffi.from_buffer("int64_t[]", order)
    if library.check_fill(native.struct, most, size, places):
        raise MemoryError("there is no room to estimate a factorisation")
    return size.entries, size.operations


def statuses_at(problem: Problem, x: Vector, y: Vector, z: Vector, basic: Any) -> NDArray[np.int8]:
    """By place, at a vertex. `basic` has j for a basic column j, and -1 - i for a basic row i."""
    ffi, library = check_library()
    n, m, native = problem.n, problem.m, NativeProblem(problem)
    statuses, places = np.empty(n + m, np.int8), np.ascontiguousarray(basic, np.int32)
    if places.shape != (m,):
        raise InvalidProblem(f"the basis has {places.size} members, but {m} are needed")
    point = _doubles(ffi, "x", x, n), _doubles(ffi, "y", y, m), _doubles(ffi, "z", z, n)
    buffer = ffi.from_buffer
    library.check_basis_at(
        native.struct, *point, buffer("int32_t[]", places), buffer("int8_t[]", statuses)
    )
    return statuses


class NativeProblem:
    """A `check_problem` as `struct`, which is valid while this keeps its buffers alive."""

    __slots__ = ("_fields", "struct")

    def __init__(self, problem: Problem) -> None:
        ffi, n, m = check_library()[0], problem.g.size, problem.c_l.size
        self._fields = (
            n,
            m,
            _by_rows(ffi, "A", problem.A, (m, n)),
            _by_rows(ffi, "H", problem.H, (n, n)),
            _doubles(ffi, "g", problem.g, n),
            _doubles(ffi, "x_l", problem.x_l, n),
            _doubles(ffi, "x_u", problem.x_u, n),
            _doubles(ffi, "c_l", problem.c_l, m),
            _doubles(ffi, "c_u", problem.c_u, m),
            problem.f,
            problem.maximize,
        )
        self.struct = ffi.new("check_problem *", self._fields)


def _doubles(ffi: Any, name: str, values: Vector, size: int) -> Any:
    if values.shape != (size,):
        raise InvalidProblem(f"{name} has shape {values.shape}, but ({size},) is needed")
    return ffi.from_buffer("double[]", np.ascontiguousarray(values, np.float64))


def _by_rows(ffi: Any, name: str, matrix: Matrix, shape: tuple[int, int]) -> tuple[Any, ...]:
    if matrix.shape != shape or matrix.format != "csr":
        raise InvalidProblem(f"{name} must be a CSR matrix of shape {shape}")
    wide = matrix.indptr.itemsize > 4 or matrix.indices.itemsize > 4
    index = np.int64 if wide else np.int32
    return (
        ffi.from_buffer(np.ascontiguousarray(matrix.indptr, index)),
        ffi.from_buffer(np.ascontiguousarray(matrix.indices, index)),
        ffi.from_buffer("double[]", np.ascontiguousarray(matrix.data, np.float64)),
        wide,
    )
