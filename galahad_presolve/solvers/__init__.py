"""One module for each solver, behind one protocol. A solver's library loads when it is used."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..problem import Problem
from ..result import Result
from .adapter import NAMES, default_for
from .protocol import Solver, SolverAnswer, SolverRequest

__all__ = ["NAMES", "Solver", "SolverAnswer", "SolverRequest", "run"]


def run(
    problem: Problem,
    solver: str | Solver | None = None,
    *,
    tolerance: float = 1e-6,
    time_limit: float | None = None,
    options: Mapping[str, Any] | None = None,
) -> Result:
    """`solve` by one solver, without presolve."""
    from ..solve import solve

    solver = default_for(problem) if solver is None else solver
    return solve(
        problem, solver, tolerance=tolerance, time_limit=time_limit, options=options, presolve=False
    )
