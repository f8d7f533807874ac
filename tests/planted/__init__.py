"""Problems built around a known answer, a judge of what presolve makes of them, and a shrinker."""

from .generator import Planted, infeasible_problem, planted_problem, unbounded_problem

__all__ = ["Planted", "infeasible_problem", "planted_problem", "unbounded_problem"]
