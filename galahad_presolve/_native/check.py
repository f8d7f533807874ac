"""Measure a point with the library of native/check."""

from __future__ import annotations

from functools import cache
from typing import Any, NamedTuple

import numpy as np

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

    fields = _fields(ffi, problem)
    c, result = np.empty(m), ffi.new("check_result *")
    duals = (ffi.NULL, ffi.NULL, False)
    if y is not None:
        imply_z, z = z is None, np.empty(n) if z is None else z
        duals = (_doubles(ffi, "y", y, m), _doubles(ffi, "z", z, n), imply_z)
    statuses = ffi.NULL
    if basis is not None:
        statuses = ffi.from_buffer("int8_t[]", np.concatenate((basis.columns, basis.rows)))
    native = ffi.new("check_problem *", fields)
    point, values = _doubles(ffi, "x", x, n), _doubles(ffi, "c", c, m)
    if library.check_measure(native, point, *duals, resolution, statuses, values, result):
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
    fields, distance = _fields(ffi, problem), ffi.new("double *")
    native = ffi.new("check_problem *", fields)
    if library.check_distance(native, _doubles(ffi, "x", x, problem.n), distance):
        raise MemoryError("there is no room to measure the point")
    return float(distance[0])


def factor_size(problem: Problem, most: float) -> tuple[float, float]:
    """The entries of the factor that an interior-point method needs for an LP, and the operations
    to find it. The count stops once those pass `most`."""
    ffi, library = check_library()
    fields, found = _fields(ffi, problem), ffi.new("double[2]")
    if library.check_fill(ffi.new("check_problem *", fields), most, found, found + 1):
        raise MemoryError("there is no room to estimate a factorisation")
    return found[0], found[1]


def _fields(ffi: Any, problem: Problem) -> tuple[Any, ...]:
    """Those of a `check_problem`. They keep its buffers alive, so they must outlive it."""
    n, m = problem.n, problem.m
    return (
        *(n, m, _by_rows(ffi, "A", problem.A, (m, n)), _by_rows(ffi, "H", problem.H, (n, n))),
        *(_doubles(ffi, "g", problem.g, n), _doubles(ffi, "x_l", problem.x_l, n)),
        *(_doubles(ffi, "x_u", problem.x_u, n), _doubles(ffi, "c_l", problem.c_l, m)),
        *(_doubles(ffi, "c_u", problem.c_u, m), problem.f, problem.maximize),
    )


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
