"""Rows and columns in messages. A place is j for column j, and n + i for row i."""

from __future__ import annotations

from ..problem import Problem


def name_of(problem: Problem, place: int) -> str:
    """Its name, or else its index."""
    if place < problem.n:
        return problem.column_names[place] if problem.column_names else str(place)
    return problem.row_names[place - problem.n] if problem.row_names else str(place - problem.n)


def label(problem: Problem, place: int) -> str:
    return f"{'column' if place < problem.n else 'row'} {name_of(problem, place)}"
