"""A certificate as the commands and the report show it."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from .._base.arrays import Vector
from .._check.conflict import Member, conflict
from ..problem import Problem

PROOFS = ("conflict", "ray")
_LISTED = 50  # members. A larger conflict is printed in groups
_FEW = 4  # members of a group, or values of a coordinate, that are all shown
# A component and its coordinates, as in flow[a,3], flow(a_3), flow#12, flow_3_4 or R12.
_INDEXED = re.compile(r"(.+?)(?:[\[(](.*)[\])].*|[#_]?(\d[\d_]*))")


class Entry(NamedTuple):
    """A member of a conflict, as it is printed."""

    kind: str
    component: str
    at: Mapping[Any, Any]  # by the name of each dimension, or else by its number
    side: str
    text: str = ""  # its own line, if there is more to say than the fields above


def named_proof(problem: Problem, status: str, vector: Vector | None) -> dict[str, list[Member]]:
    """{"conflict": ...} or {"ray": ...}, the largest weight first, or {} if there is neither."""
    members = conflict(problem, status, vector)
    return {"conflict" if status == "infeasible" else "ray": members} if members else {}


def bound_text(member: Member) -> str:
    """In a conflict, the bound that takes part. On a ray, the way that the column goes."""
    lower, bound = member["side"] == "lower", member["bound"]
    if bound is None:
        return "to -inf" if lower else "to +inf"
    return f"{'>=' if lower else '<='} {bound + 0.0:.10g}"


def listing(problem: Problem) -> str:
    """Each row and each bound of a problem with names, on a line of its own or else in groups."""
    rows, columns, A = problem.row_names or (), problem.column_names or (), problem.A
    entries = []
    for row, name in enumerate(rows):
        span = slice(A.indptr[row], A.indptr[row + 1])
        terms = "".join(
            f" {'-' if a < 0 else '+'} {'' if abs(a) == 1 else f'{abs(a):.10g} '}{columns[j]}"
            for j, a in zip(A.indices[span], A.data[span], strict=True)
        )
        total = terms.removeprefix(" +").strip() or "0"
        entries += _entries("row", name, f"{name}: {total}", problem.c_l[row], problem.c_u[row])
    for name, lower, upper in zip(columns, problem.x_l, problem.x_u, strict=False):
        entries += _entries("column", name, name, lower, upper)
    return grouped(entries) if len(entries) > _LISTED else "\n".join(e.text for e in entries)


def _entries(kind: str, name: str, subject: str, lower: float, upper: float) -> list[Entry]:
    component, at = name, list[str]()
    if parts := _INDEXED.fullmatch(name):
        component, at = parts[1], parts[3].split("_") if parts[3] else parts[2].split(",")
    coordinates = dict(enumerate(int(text) if text.isdecimal() else text for text in at))
    return [
        Entry(kind, component, coordinates, side, f"{subject} {sign} {bound + 0.0:.10g}")
        for side, sign, bound in (("lower", ">=", lower), ("upper", "<=", upper))
        if math.isfinite(bound)
    ]


def grouped(entries: Sequence[Entry]) -> str:
    """A line for each component and side. The mistake is often in the smallest, so they lead."""
    groups: dict[tuple[str, str, str], list[Entry]] = {}
    for entry in entries:
        groups.setdefault((entry.kind, entry.component, entry.side), []).append(entry)
    lines = [f"{len(entries):,} member{'s' * (len(entries) != 1)}, the smallest groups first:"]
    for (kind, component, side), group in sorted(groups.items(), key=lambda item: len(item[1])):
        if len(group) <= _FEW and group[0].text:
            where = "; ".join(_shortened(entry.text) for entry in group)
        else:
            where = _ranges(group)
        heading = f"{len(group):>7,}  {kind} {component}, {side} bound"
        lines.append(f"{heading}: {where}" if where else heading)
    return "\n".join(lines)


def _ranges(group: Sequence[Entry]) -> str:
    """The values that the group takes in each dimension."""
    values: dict[Any, dict[Any, None]] = {}
    for entry in group:
        for dimension, value in entry.at.items():
            values.setdefault(dimension, {})[value] = None
    return "; ".join(
        ("" if isinstance(dimension, int) else f"{dimension} = ") + _range([*seen])
        for dimension, seen in values.items()
    )


def _range(values: list[Any]) -> str:
    with suppress(TypeError):  # Values of mixed types keep the model's order.
        values = sorted(values)
    if len(values) <= _FEW:
        return ", ".join(map(str, values))
    return f"{values[0]} to {values[-1]} ({len(values):,} values)"


def _shortened(line: str) -> str:
    """A long row keeps its start, and its end with the bound."""
    return line if len(line) <= 160 else f"{line[:100]} ... {line[-55:]}"
