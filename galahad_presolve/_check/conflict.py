"""A certificate in the model's own words."""

from __future__ import annotations

from typing import Literal, TypedDict

import numpy as np
from numpy.typing import NDArray

from .._base.arrays import Vector
from ..problem import Problem
from .certificates import column_weights
from .names import bounds_of, label, most_crossed, name_of

_SHOWN = 5  # rows, and columns, in a sentence


class Member(TypedDict):
    """A bound that takes part in a conflict, or a column that moves along a ray. Strict JSON."""

    kind: Literal["row", "column"]
    index: int
    name: str
    side: Literal["lower", "upper"]  # on a ray, the way that the column goes
    bound: float | None  # None on a ray
    weight: float  # positive


def conflict(problem: Problem, status: str, certificate: Vector | None) -> list[Member]:
    """The members of a Farkas vector if `status` is "infeasible", and else of a ray.

    The largest weight comes first. Without a certificate, crossed bounds are the conflict.
    """
    n = problem.n
    lower, upper = bounds_of(problem)

    def member(place: int, weight: float) -> Member:
        bound = float(lower[place] if weight > 0 else upper[place])
        return Member(
            kind="column" if place < n else "row",
            index=place if place < n else place - n,
            name=name_of(problem, place),
            side="lower" if weight > 0 else "upper",
            bound=bound if np.isfinite(bound) else None,
            weight=abs(weight),
        )

    if certificate is None or not certificate.any():
        crossed = most_crossed(problem) if status == "infeasible" else None
        return [] if crossed is None else [member(crossed, 1.0), member(crossed, -1.0)]
    places, weights = _heaviest_first(problem, status, certificate)
    return [member(place, float(weights[place])) for place in places.tolist()]


def _heaviest_first(
    problem: Problem, status: str, certificate: Vector
) -> tuple[NDArray[np.intp], Vector]:
    """The places of the members, and the weights of all places."""
    if status == "infeasible":
        weights = np.concatenate((column_weights(problem, certificate), certificate))
    else:
        weights = -certificate
    places = np.flatnonzero(weights)
    return places[np.lexsort((places < problem.n, -np.abs(weights[places])))], weights


def in_words(
    problem: Problem, status: str, certificate: Vector | None, quoted: bool = False
) -> str:
    """One sentence, with the heaviest few members."""
    if status == "infeasible" and (certificate is None or not certificate.any()):
        if (crossed := most_crossed(problem)) is None:
            return "no point is feasible"
        return f"the bounds of {label(problem, crossed)} are crossed"
    places = _heaviest_first(problem, status, np.zeros(0) if certificate is None else certificate)[
        0
    ]
    if status != "infeasible":  # A column with a cost says more than one that only follows.
        places = places[np.argsort(problem.g[places] == 0, kind="stable")]

    def listed(kind: str) -> str:
        these = places[(places < problem.n) == (kind == "column")]
        names = [name_of(problem, place) for place in sorted(these[:_SHOWN].tolist())]
        if quoted and (problem.row_names if kind == "row" else problem.column_names):
            names = [repr(name) for name in names]
        more = f" and {these.size - _SHOWN} more" if these.size > _SHOWN else ""
        return f"{kind}{'s' * (these.size > 1)} {', '.join(names)}{more}" if these.size else ""

    if status != "infeasible":
        return f"the objective improves without limit on a ray that moves {listed('column')}"
    within = f" within the bounds of {columns}" if (columns := listed("column")) else ""
    return f"no point satisfies {listed('row')}{within}"
