"""The same problem in a form that suits a solver better: scaled, or without its far bounds."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import scipy.sparse as sp

from .._base.arrays import Matrix, Vector, trusted_matrix
from .._check.names import bounds_of
from ..basis import AT_ZERO
from ..problem import Problem, trusted_problem
from .protocol import SolverAnswer

_VERY_FAR, _FAR = 1e9, 1e5
_BADLY_SCALED, _HOPELESS = 1e6, 1e16  # spreads of the entries
_DATA_WEIGHT = 0.3  # of a cost or a bound, where an entry of A has 1
_ROUNDED = 1e-13  # a cost or bound this small may be a rounded 0, and sets no scale
_OUTLIER = np.log(1e3)


@dataclass(frozen=True, eq=False)
class Form:
    """`problem` has the rows and the objective multiplied by these, and x divided by `columns`."""

    problem: Problem
    rows: Vector | float = 1.0
    columns: Vector | float = 1.0
    objective: float = 1.0
    scaled: bool = False
    dropped: int = 0  # bounds

    def without_bounds_past(self, far: float) -> Form:
        """An answer that keeps within those bounds by itself solves the problem with them."""
        problem, changes, dropped = self.problem, {}, 0
        every = np.abs(np.concatenate((problem.x_l, problem.c_l, problem.x_u, problem.c_u)))
        if not np.count_nonzero((every >= far) & (every < np.inf)):
            return self
        for name, outward in (("x_l", -1), ("c_l", -1), ("x_u", 1), ("c_u", 1)):
            bounds = getattr(problem, name)
            past = (outward * bounds >= far) & np.isfinite(bounds)
            if past.any():
                other = getattr(problem, name[:2] + ("l" if outward > 0 else "u"))
                past &= outward * other < far
                changes[name] = np.where(past, outward * np.inf, bounds)
                dropped += int(past.sum())
        if not dropped:
            return self
        return replace(self, problem=trusted_problem(vars(problem), **changes), dropped=dropped)

    def undo(self, answer: SolverAnswer) -> SolverAnswer:
        """The answer for the problem that this is a form of."""
        basis = answer.basis
        if self.dropped and basis and (AT_ZERO in basis.columns or AT_ZERO in basis.rows):
            answer = replace(answer, basis=None)  # it may not be free there
        if not self.scaled:
            return answer

        def times(vector: Any, factors: Vector | float) -> Any:
            return None if vector is None else vector * factors

        with np.errstate(over="ignore"):
            return replace(
                answer,
                x=times(answer.x, self.columns),
                y=times(answer.y, self.rows / self.objective),
                z=times(answer.z, 1 / (self.columns * self.objective)),
                certificate=times(
                    answer.certificate, self.rows if answer.status == "infeasible" else self.columns
                ),
            )


def forms_of(problem: Problem, *, minds_far_bounds: bool, needs_scaling: bool) -> Iterator[Form]:
    """The forms to try, the likeliest first. Each is made when it is needed."""
    spread = _spread(problem)
    plain = Form(problem)
    if needs_scaling and spread > _BADLY_SCALED:
        plain_first = plain_later = False
    else:
        plain_first, plain_later = spread <= _HOPELESS, True

    def candidates() -> Iterator[Form]:
        usual = plain.without_bounds_past(_VERY_FAR) if minds_far_bounds else plain
        if plain_first:
            yield usual
        scaled = scaled_form(problem)
        yield scaled.without_bounds_past(_FAR)
        if plain_later:
            yield usual
        by_large = scaled_form(problem, trust_large=True)
        if np.abs(np.log2(by_large.columns / scaled.columns)).max() > 3:
            yield by_large
        if plain_later:
            yield plain.without_bounds_past(_FAR)
            yield plain
        yield scaled

    seen = set()
    for form in candidates():
        if (key := (id(form.columns) if form.scaled else 0, form.dropped)) not in seen:
            seen.add(key)
            yield form


def _spread(problem: Problem) -> float:
    """The largest entry of A or H over its smallest, with 1 among them."""
    spread = 1.0
    for values in (problem.A.data, problem.H.data):
        if values.size:
            sizes = np.abs(values)
            largest, least = float(sizes[sizes.argmax()]), float(sizes[sizes.argmin()])
            spread = max(spread, max(largest, 1) / min(least or 1, 1))
    return spread


def scaled_form(problem: Problem, *, trust_large: bool = False) -> Form:
    """Scaled by powers of 2, which round nothing.

    Bounds of 1 and 1e15 may be a real one and a far one, or a rounded 0 and a real one.
    `trust_large` takes them the second way.
    """
    n = problem.n
    scales = np.exp2(
        np.round(_logarithms_of_scales(problem, trust_large) / np.log(2)).clip(-200, 200)
    )
    columns, rows, objective = scales[:n], scales[n:-1], float(scales[-1])
    scaled = trusted_problem(
        vars(problem),
        g=objective * columns * problem.g,
        A=_scaled_matrix(problem.A, rows, columns),
        H=_scaled_matrix(problem.H, objective * columns, columns),
        f=objective * problem.f,
        c_l=rows * problem.c_l,
        c_u=rows * problem.c_u,
        x_l=problem.x_l / columns,
        x_u=problem.x_u / columns,
    )
    return Form(scaled, rows, columns, objective, scaled=True)


def _scaled_matrix(matrix: Matrix, rows: Vector, columns: Vector) -> Matrix:
    data = matrix.data * np.repeat(rows, np.diff(matrix.indptr)) * columns[matrix.indices]
    return trusted_matrix(data, matrix.indices, matrix.indptr, matrix.shape)


def _logarithms_of_scales(problem: Problem, trust_large: bool) -> Vector:
    """Curtis and Reid's least squares, over the costs, H and the bounds as well as A.

    The unknowns are for the columns, the rows and the objective. A number that stays far too small
    is taken for a rounded 0, and a bound that stays far away for no bound: both count less.
    """
    n, size = problem.n, problem.n + problem.m + 1
    A, H, priced = problem.A.tocoo(), problem.H.tocoo(), np.flatnonzero(problem.g)
    lower, upper = bounds_of(problem)
    outward = np.concatenate((-lower, upper))
    sides = np.flatnonzero(np.isfinite(outward) & (outward != 0))
    bounded = sides % (size - 1 or 1)
    # Each group: its numbers, their weight, and the scales that multiply or divide each.
    groups: list[tuple[Any, Any, list[tuple[Any, Any]]]] = [
        (A.data, 1.0, [(A.col, 1), (n + A.row, 1)]),
        (H.data, _DATA_WEIGHT, [(H.row, 1), (H.col, 1), (size - 1, 1)]),
        (problem.g[priced], _DATA_WEIGHT, [(priced, 1), (size - 1, 1)]),
        (outward[sides], _DATA_WEIGHT, [(bounded, np.where(bounded < n, -1, 1))]),
    ]
    parts, first = [], 0
    for numbers, _, factors in groups:
        equations = first + np.arange(numbers.size)
        parts += [np.broadcast_arrays(equations, *factor) for factor in factors]
        first += numbers.size
    equations, unknowns, powers = map(np.concatenate, zip(*parts, strict=True))
    system: Any = sp.csr_array((powers.astype(float), (equations, unknowns)), (first, size))
    logarithms = np.log(np.abs(np.concatenate([group[0] for group in groups])) + 1e-300)
    usual = np.concatenate([np.full(group[0].size, group[1]) for group in groups])
    idle = np.zeros(first, dtype=bool)  # bounds that 0 satisfies, which say little of x's size
    idle[first - sides.size :] = (outward[sides] > 0) & (lower != upper)[bounded]
    usual[idle] /= 1 if trust_large else 10
    usual[A.nnz :][logarithms[A.nnz :] <= np.log(_ROUNDED)] = 0

    scales, weights = np.zeros(size), usual
    for _ in range(4):
        scales = _least_squares(system, weights, -logarithms, scales)
        left = logarithms + system @ scales
        beyond = np.maximum(-left - 2 * _OUTLIER, np.where(idle, left - _OUTLIER / 2, 0)).clip(0)
        if trust_large:
            beyond = (-left - _OUTLIER / 3).clip(0) * (np.arange(first) >= A.nnz)
        if not beyond.any():
            break
        weights = usual / (1 + beyond**2) ** 2
    return scales


def _least_squares(system: Any, weights: Vector, target: Vector, start: Vector) -> Vector:
    from scipy.sparse.linalg import cg

    weighted = system.T @ sp.diags_array(weights)
    normal = weighted @ system + 1e-9 * sp.eye_array(start.size)  # a scale that is free stays 1
    if start.size <= 200:
        return np.linalg.solve(normal.toarray(), weighted @ target).astype(np.float64)
    inverse = sp.diags_array(1 / normal.diagonal())
    found = cg(normal, weighted @ target, start, rtol=1e-5, maxiter=100, M=inverse)[0]
    return np.asarray(found, np.float64)
