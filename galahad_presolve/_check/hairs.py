"""Misses by a hair, such as rounding in the data or an earlier solver's tolerance leaves.

Points and proofs are held to one yardstick. A proof shows that every point violates something by
so much. If the check might let that pass, the proof shows only a hair, and a point has to decide.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from .._base.arrays import Vector, are_equal, largest_by, most, product, rows_of_entries
from .._native.check import distance_to_feasible
from ..problem import Problem
from ..solution import ROOM, Solution, usual_tolerance
from .certificates import margin_of
from .names import bounds_of, label

_LARGEST_ALLOWANCE = 31 * ROOM["row"]  # times the tolerance: see LARGEST_ROW in native/check
_LOOSEST = 1e-5  # a looser tolerance is for speed or single precision, and makes no more hairs
_UNIT = 0.1  # from here on, a miss counts as one by a whole unit
_FAIR_SHARE = 0.1
_DEAR = 100
_VISIBLE = 1e-3  # of the tolerance: a `row` residual that is more than a solver's rounding
_FAR, _ENDLESS = 0.01, 1e8  # distances: the first is a share of the point's size
_FAR_OBJECTIVE = 0.1
_ILL = "the model is ill-conditioned"


def is_hair(problem: Problem, proof: Vector | None, tolerance: float) -> bool:
    """For a Farkas vector that has passed, or for None, which stands for crossed bounds."""
    lower, upper = bounds_of(problem)
    sizes, tolerance = np.abs(np.concatenate((lower, upper))), min(tolerance, _LOOSEST)
    # The check allows more beside a large x, and the bounds are all that we know of its size.
    allowance = tolerance * min(1 + sizes[sizes < np.inf].max(initial=0.0), _LARGEST_ALLOWANCE)
    if proof is None:
        return bool((lower - upper).max() <= 2 * allowance)
    weights, margin = margin_of(problem, proof)
    sizes = np.abs(weights)
    if margin > allowance * sizes.sum():
        return False
    return bool(margin < _UNIT * _least_weight(problem, np.abs(proof), sizes.max()))


def _least_weight(problem: Problem, weights: Vector, largest: float) -> float:
    """The margin that one whole unit in a row would give, at the least.

    A big M gives a bound a huge weight beside its row's, so a whole unit in that row looks tiny.
    A row whose weight is small for any other reason, such as a decay along a chain, is left out.
    """
    rows, sizes = rows_of_entries(problem.A), np.abs(problem.A.data)
    matters = weights * largest_by(rows, sizes, problem.m) >= _FAIR_SHARE * largest
    # A row whose entries are all large is only written in a small unit.
    units = 1 / largest_by(rows, 1 / sizes.clip(min=1), problem.m)[matters]
    return float((weights[matters] * units).min(initial=largest))


def is_dear(problem: Problem, point: Solution, tolerance: float) -> bool:
    """Whether it fails only by its gap, which multipliers far above any cost make of a hair."""
    gap, miss = point.residuals.complementarity or 0.0, point.residuals.row or 0.0
    if not gap > max(tolerance, _DEAR * miss):
        return False
    if not replace(point.residuals, complementarity=None).error <= tolerance:
        return False
    prices = np.abs(np.asarray(point.y))[rows_of_entries(problem.A)] * np.abs(problem.A.data)
    slopes = np.abs(problem.g) + abs(problem.H) @ np.abs(point.x)
    return bool(prices.max(initial=0.0) > _DEAR * slopes.max(initial=0.0))


def allowances_at(problem: Problem, x: Vector, tolerance: float) -> Vector:
    """For each row, a violation that the check lets pass near x, unless a big M magnifies it."""
    values = product(problem.A, x)
    overall = 1 + max(np.abs(x).max(initial=0.0), np.abs(values).max(initial=0.0))
    terms = np.abs(values) + abs(problem.A) @ np.abs(x)
    return np.asarray(tolerance * np.minimum(overall, ROOM["row"] * np.minimum(terms, 1.0)))


def cautions(problem: Problem, point: Solution, tolerance: float, is_proven: bool) -> list[str]:
    """What a user should know of an optimum that passes. `is_proven` says that there is a hair."""
    notes, residual = [], point.residuals.row or 0.0
    is_visible = residual > _VISIBLE * tolerance
    distance = distance_to_feasible(problem, point.x) if is_visible else 0.0
    misses = is_proven or distance > _ENDLESS  # presolve and solvers pass over a hair in silence
    if is_visible and _FAR * (1 + most(np.abs(point.x))) < distance <= _ENDLESS:
        notes.append(
            f"{_ILL}: {_miss(problem, point)}, and any point that violates nothing is at least "
            f"{distance:.2g} away, so the exact optimum may be far from this one"
        )
    elif misses or (residual > 0 and _is_locked(problem, point)):
        notes.append(f"it misses by a hair, which the tolerance allows: {_miss(problem, point)}")
    return notes + _sensitivity(problem, point, min(tolerance, usual_tolerance(float)))


def _is_locked(problem: Problem, point: Solution) -> bool:
    """Whether the row with the worst violation has only fixed variables."""
    row = (point._places or (0,) * 4)[3] - problem.n
    if row < 0:
        return False
    columns = problem.A.indices[problem.A.indptr[row] : problem.A.indptr[row + 1]]
    return are_equal(problem.x_l.take(columns), problem.x_u.take(columns))


def _miss(problem: Problem, point: Solution) -> str:
    lower, upper = bounds_of(problem)
    values = np.concatenate((point.x, point.c))
    violations = np.maximum(lower - values, values - upper)
    place = int(violations.argmax())
    return f"{label(problem, place)} is violated by {max(violations[place], 0):.1e}"


def _sensitivity(problem: Problem, point: Solution, tolerance: float) -> list[str]:
    """A multiplier is the rate at which the objective moves with its row's limit."""
    sizes = np.abs(np.asarray(point.y))
    far = _FAR_OBJECTIVE * (1 + abs(point.objective))
    if tolerance * most(sizes) <= far:
        return []
    hairs = tolerance * np.minimum(abs(problem.A) @ np.abs(point.x), 1.0)
    row = int((sizes * hairs).argmax())
    if sizes[row] * hairs[row] <= far:
        return []
    return [
        f"{_ILL}: moving the limit of {label(problem, problem.n + row)} by {hairs[row]:.1e} "
        f"may move the objective by {sizes[row] * hairs[row]:.2g}"
    ]
