"""The one way from a tool's model to `solve`, and the one way to keep it between calls."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from .._base.arrays import Matrix, Vector
from .._restoring.signs import signs_of, with_signs
from ..parametric import Parametric
from ..problem import Problem
from ..result import Result
from ..solution import Solution
from .naming import Names

_VECTORS = ("g", "f", "c_l", "c_u", "x_l", "x_u")


class Repeater:
    """Solves one problem after another, with one `Parametric` while they are the same model."""

    def __init__(self) -> None:
        self._kept: tuple[str, Problem, Parametric] | None = None
        self._optimum: Solution | None = None
        self.presolves = 0

    def solve(
        self, problem: Problem, names: Names, keywords: dict[str, Any], start: Vector | None = None
    ) -> Result:
        """The result, in the tool's names and with the usual signs, whatever the controls choose.

        `keywords` are those of `solve`, and `start` is for a model that was not solved before.
        """
        if keywords.get("report") is not None:
            problem = names.given_to(problem)
        key = repr((sorted(keywords.items()), problem.maximize))
        with names.in_errors():
            changes = _changes(self._kept[1], problem) if self._kept else None
            if self._kept and self._kept[0] == key and changes is not None:
                model = self._kept[2]
            else:
                last = self._optimum if changes is not None else None
                self.close()
                keywords = {"warm_start": last or start, **keywords}
                model, changes = Parametric(problem, **keywords), {}
            self._kept, before = (key, problem, model), model.presolves
            result = model.solve(**changes)
        self.presolves += model.presolves - before
        point, control = result.solution, keywords.get("control")
        if point and control:
            point = with_signs(point, signs_of(control))
        self._optimum = point if result.status == "optimal" and not control else None
        message = result.message if problem.column_names else names.told(result.message)
        if keywords.get("verbose"):
            print(result, message)
        return replace(result, solution=point, message=message)

    def close(self) -> None:
        if self._kept:
            self._kept[2].close()
        self._kept = self._optimum = None


def _changes(last: Problem, problem: Problem) -> dict[str, Any] | None:
    """What turns the last problem into this one, or None if this is another model."""
    if not (_same(last.A, problem.A) and _same(last.H, problem.H)):
        return None
    return {name: getattr(problem, name) for name in _VECTORS}


def _same(one: Matrix, other: Matrix) -> bool:
    parts = ("shape", "indptr", "indices", "data")
    return all(np.array_equal(getattr(one, part), getattr(other, part)) for part in parts)


def usable_point(problem: Problem, result: Result) -> Solution | None:
    """The result's point if it is feasible, as one at a limit may not be."""
    point = result.solution
    if point is None or result.status in ("optimal", "stationary"):
        return point
    return None if Solution.evaluate(problem, point.x).fault(problem, result.tolerance) else point
