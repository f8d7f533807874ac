"""A certificate in the model's own words."""

from __future__ import annotations

from typing import Literal, TypedDict

import numpy as np

from .._base.arrays import Vector
from ..problem import Problem
from .certificates import column_weights
from .names import bounds_of, most_crossed, name_of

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
    if status == "infeasible":
        weights = np.concatenate((column_weights(problem, certificate), certificate))
    else:
        weights = -certificate
    places = np.flatnonzero(weights)
    places = places[np.lexsort((places < n, -np.abs(weights[places])))]
    return [member(place, float(weights[place])) for place in places.tolist()]


def in_words(
    problem: Problem, status: str, certificate: Vector | None, quoted: bool = False
) -> str:
    """One sentence, with the heaviest few members."""
    members = conflict(problem, status, certificate)
    if status != "infeasible":  # A column with a cost says more than one that only follows.
        members.sort(key=lambda member: problem.g[member["index"]] == 0)

    def listed(kind: str) -> str:
        these = [member for member in members if member["kind"] == kind]
        names = [member["name"] for member in sorted(these[:_SHOWN], key=lambda m: m["index"])]
        if quoted and (problem.row_names if kind == "row" else problem.column_names):
            names = [repr(name) for name in names]
        more = f" and {len(these) - _SHOWN} more" if len(these) > _SHOWN else ""
        return f"{kind}{'s' * (len(these) > 1)} {', '.join(names)}{more}" if these else ""

    if status != "infeasible":
        return f"the objective improves without limit on a ray that moves {listed('column')}"
    if certificate is None or not certificate.any():
        if not members:
            return "no point is feasible"
        return f"the bounds of {members[0]['kind']} {members[0]['name']} are crossed"
    within = f" within the bounds of {columns}" if (columns := listed("column")) else ""
    return f"no point satisfies {listed('row')}{within}"
