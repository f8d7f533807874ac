"""Rows and columns in one sequence. A place is j for column j, and n + i for row i."""

from __future__ import annotations

import numpy as np

from .._base.arrays import Vector
from ..problem import Problem


def bounds_of(problem: Problem) -> tuple[Vector, Vector]:
    """The lower and the upper bounds, by place."""
    return np.concatenate((problem.x_l, problem.c_l)), np.concatenate((problem.x_u, problem.c_u))


def most_crossed(problem: Problem) -> int | None:
    """The place whose bounds cross by most for their size, since others may cross by rounding."""
    lower, upper = bounds_of(problem)
    if not (places := np.flatnonzero(lower > upper)).size:
        return None
    gaps = lower[places] - upper[places]
    return int(places[np.argmax(gaps / (1 + np.abs(lower[places])))])


def name_of(problem: Problem, place: int) -> str:
    """Its name, or else its index."""
    if place < problem.n:
        return problem.column_names[place] if problem.column_names else str(place)
    return problem.row_names[place - problem.n] if problem.row_names else str(place - problem.n)


def label(problem: Problem, place: int) -> str:
    return f"{'column' if place < problem.n else 'row'} {name_of(problem, place)}"
