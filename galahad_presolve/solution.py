"""A point, with its residuals on the problem that it solves."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from ._base.arrays import Vector, product, transposed_product
from ._base.tables import html_table
from .basis import Basis
from .errors import InvalidProblem
from .problem import Problem, check_indices


def usual_tolerance(dtype: DTypeLike) -> float:
    """The largest residual that counts as right after a presolve in this precision."""
    return 1e-3 if np.dtype(dtype) == np.float32 else 1e-6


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
    basis: Basis | None = None

    @classmethod
    def evaluate(
        cls, problem: Problem, x: ArrayLike, y: ArrayLike | None = None, z: ArrayLike | None = None
    ) -> Solution:
        """Measure a point on `problem`. If only z is missing, it is Hx + g - A'y."""
        check_indices(problem)
        return cls._evaluate(
            problem,
            _part("x", x, problem.n),
            None if y is None else _part("y", y, problem.m),
            None if z is None else _part("z", z, problem.n),
        )

    @classmethod
    def _evaluate(cls, problem: Problem, x: Vector, y: Vector | None, z: Vector | None) -> Solution:
        """`evaluate` without its checks."""
        with np.errstate(all="ignore"):  # a point that overflows gets an infinite residual
            return cls._measure(problem, x, y, z)

    @classmethod
    def _measure(cls, problem: Problem, x: Vector, y: Vector | None, z: Vector | None) -> Solution:
        c = product(problem.A, x)
        objective, gradient, scale = problem.f + x.dot(problem.g), problem.g, _norm(problem.g)
        if problem.H.data.size:
            hessian_x = product(problem.H, x)
            objective += 0.5 * x.dot(hessian_x)
            gradient, scale = gradient + hessian_x, max(scale, _norm(hessian_x))
        values = np.concatenate((x, c))
        below = np.concatenate((problem.x_l, problem.c_l)) - values
        above = values - np.concatenate((problem.x_u, problem.c_u))
        primal = float(np.maximum(below, above).max(initial=0.0)) / (1 + _norm(values))
        if y is None:
            return cls(x, c, None, None, float(objective), Residuals(primal))

        transposed_y = transposed_product(problem.A, y)
        implied_z = gradient - transposed_y
        z = implied_z if z is None else z
        multipliers = np.concatenate((z, y))
        at_lower = multipliers < 0 if problem.maximize else multipliers > 0
        distance = np.where(at_lower, below, above)
        unbounded = np.isinf(distance)
        distance[unbounded] = 0
        dual = max(_norm(implied_z - z), _norm(multipliers * unbounded)) / (
            1 + max(scale, _norm(transposed_y))
        )
        gap = float(np.abs(multipliers * distance).sum() / (1 + abs(objective)))
        return cls(x, c, y, z, float(objective), Residuals(primal, dual, gap))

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


def _part(name: str, values: ArrayLike, size: int) -> Vector:
    vector = np.asarray(values, np.float64)
    if vector.shape != (size,):
        raise InvalidProblem(f"{name} has shape {vector.shape}, but ({size},) is needed")
    return vector


def _norm(vector: Vector) -> float:
    return float(np.abs(vector).max(initial=0.0))
