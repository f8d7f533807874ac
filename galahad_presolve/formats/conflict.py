"""A certificate as the commands and the report show it."""

from __future__ import annotations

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
