"""A certificate as the commands and the report show it."""

from __future__ import annotations

import math

from .._base.arrays import Vector
from .._check.conflict import Member, conflict
from ..problem import Problem

PROOFS = ("conflict", "ray")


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
    """Each row and each bound of a problem with names, on a line of its own."""
    rows, columns, A = problem.row_names or (), problem.column_names or (), problem.A
    lines = []
    for row, name in enumerate(rows):
        span = slice(A.indptr[row], A.indptr[row + 1])
        terms = "".join(
            f" {'-' if a < 0 else '+'} {'' if abs(a) == 1 else f'{abs(a):.10g} '}{columns[j]}"
            for j, a in zip(A.indices[span], A.data[span], strict=True)
        )
        total = terms.removeprefix(" +").strip() or "0"
        lines += [f"{name}: {total} {side}" for side in _sides(problem.c_l[row], problem.c_u[row])]
    for name, lower, upper in zip(columns, problem.x_l, problem.x_u, strict=False):
        lines += [f"{name} {side}" for side in _sides(lower, upper)]
    return "\n".join(lines)


def _sides(lower: float, upper: float) -> list[str]:
    sides = ((">=", lower), ("<=", upper))
    return [f"{sign} {bound + 0.0:.10g}" for sign, bound in sides if math.isfinite(bound)]
