"""The scales that bring a problem's numbers nearest to 1.

This is Curtis and Reid's least squares on the logarithms, over the costs, H and the bounds as well
as A. The unknowns are for the columns, the rows and the objective. A number that stays far too
small is taken for a rounded 0, and a bound that stays far away for no bound: both then count less.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..._base.arrays import Matrix, Vector, product, transposed_product, trusted_matrix
from ..._check.names import bounds_of
from ...problem import Problem

_DATA_WEIGHT = 0.3  # of a cost or a bound, where an entry of A has 1
_ROUNDED = np.log(1e-13)  # a cost or bound this small may be a rounded 0, and sets no scale
_NOISE = np.log(1e-7)  # a bound this far below most others may be an earlier solver's noise
_OUTLIER = np.log(1e3)
_ANCHOR = 1e-9  # keeps a scale that is free at 1


class _Fit:
    """The numbers in one sequence: the entries of A, those of H, the costs, and the bounds."""

    def __init__(self, problem: Problem) -> None:
        self.n, self.m, self.A, self.H = problem.n, problem.m, problem.A, problem.H
        lower, upper = bounds_of(problem)
        outward = np.concatenate((-lower, upper))
        sides = np.flatnonzero(np.isfinite(outward) & (outward != 0))
        self.bounded = sides % (self.n + self.m or 1)
        self.powers = np.where(self.bounded < self.n, -1.0, 1.0)
        groups = self.A.data, self.H.data, problem.g, outward[sides]
        self.ends = np.cumsum([group.size for group in groups])[:3]
        self.logarithms = np.log(np.abs(np.concatenate(groups)) + 1e-300)
        # Bounds that 0 satisfies, which say little of x's size.
        self.idle = np.zeros(self.logarithms.size, dtype=bool)
        self.idle[self.ends[2] :] = (outward[sides] > 0) & (lower != upper)[self.bounded]

    def scaled(self, scales: Vector) -> Vector:
        """The logarithms of the numbers, once scaled."""
        columns, rows, objective = scales[: self.n], scales[self.n : -1], scales[-1]
        in_A = columns[self.A.indices] + rows.repeat(np.diff(self.A.indptr))
        in_H = columns[self.H.indices] + columns.repeat(np.diff(self.H.indptr)) + objective
        shifts = in_A, in_H, columns + objective, self.powers * scales[self.bounded]
        return np.asarray(self.logarithms + np.concatenate(shifts))

    def _sums(self, values: Vector, powers: Vector | float) -> tuple[Vector, Vector]:
        """By unknown, the sum of the values of its numbers. And the objective's, by column."""
        in_A, in_H, in_g, in_bounds = np.split(values, self.ends)
        A, ones = _with_values(self.A, in_A), np.ones(self.n)
        curved = product(_with_values(self.H, in_H), ones)
        of_columns = transposed_product(A, np.ones(self.m)) + 2 * curved + in_g
        sums = np.concatenate((of_columns, product(A, ones), [curved.sum() + in_g.sum()]))
        sums[:-1] += np.bincount(self.bounded, powers * in_bounds, self.n + self.m)
        return sums, 2 * curved + in_g

    def solve(self, weights: Vector, start: Vector, steps: int) -> Vector:
        n, (in_A, in_H, *_) = self.n, np.split(weights, self.ends)
        A, H = _with_values(self.A, in_A), _with_values(self.H, 2 * in_H)
        diagonal, coupling = self._sums(weights, 1.0)
        diagonal += _ANCHOR

        def normal(scales: Vector) -> Vector:
            image, columns = diagonal * scales, scales[:n]
            image[:n] += transposed_product(A, scales[n:-1]) + coupling * scales[-1]
            if H.data.size:
                image[:n] += product(H, columns)
            image[n:-1] += product(A, columns)
            image[-1] += coupling @ columns
            return image

        target = -self._sums(weights * self.logarithms, self.powers)[0]
        return _conjugate_gradients(normal, diagonal, target, start, steps)


def logarithms_of_scales(problem: Problem, trust_large: bool, is_rough: bool) -> Vector:
    fit = _Fit(problem)
    is_datum = np.arange(fit.logarithms.size) >= fit.ends[0]
    usual = np.where(is_datum, _DATA_WEIGHT * (fit.logarithms > _ROUNDED), 1.0)
    usual[fit.idle] /= 1 if trust_large else 10
    scales, weights = np.zeros(problem.n + problem.m + 1), usual
    if is_rough:  # which has no second round to find the outliers in
        sizes = fit.logarithms[fit.ends[2] :]
        if (real := sizes[~fit.idle[fit.ends[2] :]]).size:
            usual[fit.ends[2] :] *= sizes > np.quantile(real, 0.9) + _NOISE
        return fit.solve(weights, scales, 20)
    for _ in range(4):
        scales = fit.solve(weights, scales, 150)
        left = fit.scaled(scales)
        beyond = np.maximum(-left - 2 * _OUTLIER, np.where(fit.idle, left - _OUTLIER / 2, 0))
        if trust_large:
            beyond = (-left - _OUTLIER / 3) * is_datum
        if not (beyond := beyond.clip(0) * (usual > 0)).any():
            break
        weights = usual / (1 + beyond**2) ** 2
    return scales


def _with_values(matrix: Matrix, values: Vector) -> Matrix:
    return trusted_matrix(values, matrix.indices, matrix.indptr, matrix.shape)


def _conjugate_gradients(
    times: Callable[[Vector], Vector], diagonal: Vector, target: Vector, start: Vector, steps: int
) -> Vector:
    """SciPy's takes longer to start than this takes on most problems."""
    x, residual = start.copy(), target - times(start)
    direction = residual / diagonal
    size, enough = residual @ direction, 1e-12 * (target @ (target / diagonal))
    for _ in range(steps):
        if not size > enough:
            break
        image = times(direction)
        step = size / (direction @ image)
        x += step * direction
        residual -= step * image
        descent = residual / diagonal
        size, before = residual @ descent, size
        direction = descent + size / before * direction
    return x
