"""A point, with its residuals on the problem that it solves."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ._arrays import Vector
from ._tables import html_table
from .problem import Problem


@dataclass(frozen=True)
class Residuals:
    """Relative violations of the optimality conditions. The last two need duals."""

    primal: float
    dual: float | None = None
    complementarity: float | None = None

    @property
    def worst(self) -> float:
        """The largest of the residuals that are known, or infinity if one is NaN."""
        known = [r for r in (self.primal, self.dual, self.complementarity) if r is not None]
        return max(r if r == r else np.inf for r in known)


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """Variables x, constraint values c = Ax, and multipliers with Hx + g = A'y + z."""

    x: Vector
    c: Vector
    y: Vector | None
    z: Vector | None
    objective: float
    residuals: Residuals

    @classmethod
    def evaluate(
        cls, problem: Problem, x: Vector, y: Vector | None = None, z: Vector | None = None
    ) -> Solution:
        """Measure a point on `problem`. If only z is missing, it is Hx + g - A'y."""
        c = problem.A @ x
        hessian_x = problem.H @ x
        objective = float(problem.f + x @ (problem.g + 0.5 * hessian_x))
        values = np.concatenate((x, c))
        lower = np.concatenate((problem.x_l, problem.c_l))
        upper = np.concatenate((problem.x_u, problem.c_u))
        violation = np.maximum(lower - values, values - upper).max(initial=0.0)
        primal = float(violation) / (1 + _norm(values))
        if y is None:
            return cls(x, c, None, None, objective, Residuals(primal))

        transposed_y = y @ problem.A
        implied_z = hessian_x + problem.g - transposed_y
        z = implied_z if z is None else z
        multipliers = np.concatenate((z, y))
        at_lower = multipliers < 0 if problem.maximize else multipliers > 0
        bound = np.where(at_lower, lower, upper)
        finite = np.isfinite(bound)
        dual = max(_norm(implied_z - z), _norm(multipliers[~finite])) / (
            1 + max(_norm(hessian_x), _norm(problem.g), _norm(transposed_y))
        )
        gap = float(np.abs(multipliers[finite] * (values - bound)[finite]).sum())
        return cls(x, c, y, z, objective, Residuals(primal, dual, gap / (1 + abs(objective))))

    def __repr__(self) -> str:
        return f"<Solution: objective {self.objective:.10g}, residuals {self.residuals.worst:.1e}>"

    def _repr_html_(self) -> str:
        residuals = [
            (f"{name} residual", f"{value:.1e}")
            for name, value in vars(self.residuals).items()
            if value is not None
        ]
        sizes = [("rows", self.c.size), ("columns", self.x.size)]
        return html_table(
            "Solution", (), [("objective", f"{self.objective:.10g}"), *residuals, *sizes]
        )


def _norm(vector: Vector) -> float:
    return float(np.abs(vector).max(initial=0.0))
