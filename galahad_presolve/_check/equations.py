"""The optimality conditions at a point, as sums of terms with an error in each."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.sparse as sp

from .._base.arrays import Matrix, Vector, product, transposed_product, trusted_matrix
from ..problem import Problem

TINY = 1e-300  # added to a divisor, so that 0 / 0 is 0


class Magnitudes:
    """The sizes of the coefficients, with equations as rows and unknowns as columns.

    The equations are the bounds on x, the rows and, with duals, Hx + g = A'y + z. The unknowns are
    x and, with duals, y.
    """

    def __init__(self, problem: Problem, duals: bool) -> None:
        self.n, self.m, self.duals = problem.n, problem.m, duals
        self.A = absolute(problem.A)
        self.H = absolute(problem.H) if duals and problem.H.data.size else None

    def times(self, unknowns: Vector) -> Vector:
        """For each equation, the sum of its terms."""
        x = unknowns[: self.n]
        if not self.duals:
            return np.concatenate((x, product(self.A, x)))
        columns = transposed_product(self.A, unknowns[self.n :])
        if self.H is not None:
            columns += product(self.H, x)
        return np.concatenate((x, product(self.A, x), columns))

    def transposed_times(self, equations: Vector) -> Vector:
        n, rows = self.n, self.n + self.m
        x = equations[:n] + transposed_product(self.A, equations[n:rows])
        if not self.duals:
            return x
        if self.H is not None:
            x += product(self.H, equations[rows:])
        return np.concatenate((x, product(self.A, equations[rows:])))

    def entries(self) -> tuple[Any, Any, Vector]:
        """The equation, the unknown and the size of each coefficient, in the equations' order."""
        n, m = self.n, self.m
        blocks = [(self.A, n, 0)]
        if self.duals:
            columns = sp.csr_array(self.A.T)
            if self.H is None:
                blocks.append((columns, n + m, n))
            else:
                blocks.append((sp.hstack((self.H, columns), format="csr"), n + m, 0))
        parts: list[tuple[Any, Any, Any]] = [(np.arange(n), np.arange(n), np.ones(n))]
        for block, top, left in blocks:
            rows = np.repeat(np.arange(top, top + block.shape[0]), np.diff(block.indptr))
            parts.append((rows, left + block.indices[: rows.size], block.data[: rows.size]))
        equations, unknowns, sizes = map(np.concatenate, zip(*parts, strict=True))
        return equations, unknowns, sizes


@dataclass(frozen=True)
class Equations:
    """All in absolute values. `data` is the nearest bound or the cost, and `terms` the rest."""

    magnitudes: Magnitudes
    unknowns: Vector
    errors: Vector
    data: Vector
    terms: Vector


def absolute(matrix: Matrix) -> Matrix:
    return trusted_matrix(np.abs(matrix.data), matrix.indices, matrix.indptr, matrix.shape)
