"""Measure a point. docs/api.md defines each residual."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._base.arrays import Vector, product, transposed_product
from ..problem import Problem
from .equations import Equations, Magnitudes
from .significance import weighed_errors

_EPSILON = 2.0**-53
_LARGEST_TERMS = 1000.0  # terms that cancel excuse an error only so far


class Measurement(NamedTuple):
    c: Vector
    z: Vector | None
    objective: float
    residuals: dict[str, float]
    places: dict[str, int]  # where each residual is largest: column j as j, and row i as n + i


def measure(
    problem: Problem, x: Vector, y: Vector | None, z: Vector | None, resolution: float
) -> Measurement:
    """Up to `resolution`, the two scaled residuals may be upper bounds."""
    n, rows = problem.n, problem.n + problem.m
    residuals: dict[str, float] = {}
    places: dict[str, int] = {}

    def record(name: str, errors: Vector, divisor: float = 1.0) -> None:
        places[name] = place = int(errors.argmax()) if errors.size else 0
        residuals[name] = float(errors[place] / divisor) if errors.size else 0.0

    c = product(problem.A, x)
    costs, size_of_x = np.abs(problem.g), np.abs(x)
    objective, gradient, slope = problem.f + x.dot(problem.g), problem.g, costs
    if problem.H.data.size:
        hessian_x = product(problem.H, x)
        objective += 0.5 * x.dot(hessian_x)
        gradient, slope = gradient + hessian_x, np.maximum(costs, np.abs(hessian_x))
    values = np.concatenate((x, c))
    lower = np.concatenate((problem.x_l, problem.c_l))
    upper = np.concatenate((problem.x_u, problem.c_u))
    below, above = lower - values, values - upper
    errors = np.maximum(np.maximum(below, above), 0.0)
    record("primal", errors, 1 + _norm(values))

    nearer_lower = below > above
    bounds = np.abs(np.where(nearer_lower, lower, upper))
    other_bounds = np.where(bounds == 0, upper - lower, np.inf)
    other_bounds[other_bounds <= 0] = np.inf
    bounds[bounds == np.inf] = 0
    magnitudes = Magnitudes(problem, duals=y is not None)
    unknowns, data, in_objective = size_of_x, bounds, size_of_x * slope

    if y is not None:
        transposed_y = transposed_product(problem.A, y)
        implied_z = gradient - transposed_y
        z = implied_z if z is None else z
        multipliers = np.concatenate((z, y))
        sizes = np.abs(multipliers)
        distance = np.where(multipliers < 0 if problem.maximize else multipliers > 0, below, above)
        unbounded = np.isinf(distance)
        distance[unbounded] = 0
        stray, imbalance = sizes * unbounded, np.abs(implied_z - z)
        largest = stray.copy()
        largest[:n] = np.maximum(stray[:n], imbalance)
        record("dual", largest, 1 + max(slope.max(initial=0.0), _norm(transposed_y)))
        gaps = sizes * np.abs(distance)
        record("complementarity", gaps)
        residuals["complementarity"] = float(gaps.sum() / (1 + abs(objective)))

        imbalance += stray[:n]
        if stray[n:].any():
            imbalance += transposed_product(magnitudes.A, stray[n:])
        errors, data = np.concatenate((errors, imbalance)), np.concatenate((bounds, costs))
        other_bounds = np.concatenate((other_bounds, np.full(n, np.inf)))
        unknowns = np.concatenate((size_of_x, sizes[n:]))
        in_objective = np.concatenate((in_objective, sizes[n:] * bounds[n:] * ~unbounded[n:]))

    terms = magnitudes.times(unknowns)
    local = errors / (1 + data + np.minimum(terms, _LARGEST_TERMS))
    if y is not None:
        terms[rows:] += sizes[:n]
    equations = Equations(magnitudes, unknowns, errors, data, terms)
    # Duals have no part in this sum: one that is far too large would make all else insignificant.
    in_objective /= 1 + in_objective[:n].sum()
    weighed = weighed_errors(equations, other_bounds, in_objective, resolution)
    record("row", local[:rows])
    record("scaled_row", weighed[:rows])
    if y is not None:
        record("column", local[rows:])
        record("scaled", weighed[rows:])
        doubts = size_of_x * (errors[rows:] + _EPSILON * (costs + terms[rows:]))
        record("drift", doubts)
        size = max(abs(objective), abs(objective - problem.f))
        residuals["drift"] = float(doubts.sum() / (1 + size))
    return Measurement(c, None if y is None else z, float(objective), residuals, places)


def _norm(vector: Vector) -> float:
    return float(np.abs(vector).max(initial=0.0))
