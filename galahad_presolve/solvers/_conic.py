"""The form of Clarabel and SCS: Ax + s = b, with s zero in the first rows and >= 0 in the rest."""

from __future__ import annotations

import numpy as np
import scipy.sparse as sp
from numpy.typing import ArrayLike

from .._base.arrays import Vector
from ..problem import Problem
from ._support import by_columns


class ConicForm:
    """One row for each equality, and for each other finite bound, on Ax or on x."""

    def __init__(self, problem: Problem) -> None:
        lower = np.concatenate((problem.c_l, problem.x_l))
        upper = np.concatenate((problem.c_u, problem.x_u))
        equal = lower == upper
        sides = (equal, ~equal & np.isfinite(upper), ~equal & np.isfinite(lower))
        rows = [np.flatnonzero(side) for side in sides]
        self._m, self._size = problem.m, lower.size
        self._source = np.concatenate(rows)
        self._sign = np.repeat([1.0, 1.0, -1.0], [side.size for side in rows])
        self.equalities = rows[0].size
        self.inequalities = self._source.size - self.equalities

        stacked = sp.vstack((problem.A, sp.eye_array(problem.n, format="csr")), format="csr")
        A = stacked[self._source]
        A.data *= np.repeat(self._sign, np.diff(A.indptr))
        self.A = by_columns(A)

    def right_side(self, problem: Problem) -> Vector:
        """b, for a problem with the same kinds of bound."""
        lower, upper = (
            np.concatenate((problem.c_l, problem.x_l)),
            np.concatenate((problem.c_u, problem.x_u)),
        )
        return np.where(self._sign > 0, upper[self._source], -lower[self._source])

    def multipliers(self, duals: ArrayLike) -> tuple[Vector, Vector]:
        """Our y and z, from duals that satisfy Hx + g + A'duals = 0."""
        both = np.zeros(self._size)
        with np.errstate(invalid="ignore"):  # a solver that diverges gives infinities
            np.subtract.at(both, self._source, self._sign * np.asarray(duals))
        return both[: self._m], both[self._m :]

    def duals(self, y: Vector, z: Vector) -> Vector:
        """The inverse of `multipliers`."""
        duals: Vector = -self._sign * np.concatenate((y, z))[self._source]
        duals[self.equalities :] = np.maximum(duals[self.equalities :], 0.0)
        return duals
