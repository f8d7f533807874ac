"""What the interfaces to modelling tools share."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ._base.arrays import Matrix
from ._restoring.signs import signs_of, with_signs
from .control import Control
from .parametric import Parametric
from .problem import Problem
from .result import Result
from .solution import Solution
from .solve import solve
from .solvers.protocol import Solver

_KEYWORDS_OF_SOLVE = frozenset(solve.__kwdefaults__ or ())
_VECTORS = ("g", "f", "c_l", "c_u", "x_l", "x_u")


def keywords_from(given: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords that `solve` has, with all the others among the solver's `options`."""
    ours = _KEYWORDS_OF_SOLVE & given.keys()
    if isinstance(given.get("presolve"), str):  # "on" or "off" is for HiGHS
        ours -= {"presolve"}
    others = {name: value for name, value in given.items() if name not in ours}
    options = {**(given.get("options") or {}), **others}
    return {name: given[name] for name in ours} | {"options": options}


class Repeater:
    """Solves one problem after another, with one `Parametric` while only vectors differ."""

    def __init__(self) -> None:
        self._last: tuple[str, Problem, Parametric] | None = None
        self.presolves = 0

    def solve(self, problem: Problem, solver: str | Solver | None, **keywords: Any) -> Result:
        key = repr((solver, sorted(keywords.items()), problem.maximize))
        last = self._last
        if last and last[0] == key and _same(last[1].A, problem.A) and _same(last[1].H, problem.H):
            model, changes = last[2], {name: getattr(problem, name) for name in _VECTORS}
        else:
            self.close()
            model, changes = Parametric(problem, solver, **keywords), {}
            self._last = key, problem, model
        before = model.presolves
        result = model.solve(**changes)
        self.presolves += model.presolves - before
        return with_usual_signs(result, keywords.get("control"))

    def close(self) -> None:
        if self._last:
            self._last[2].close()
        self._last = None


def _same(one: Matrix, other: Matrix) -> bool:
    parts = ("shape", "indptr", "indices", "data")
    return all(np.array_equal(getattr(one, part), getattr(other, part)) for part in parts)


def with_usual_signs(result: Result, control: Control | None) -> Result:
    """A modelling tool has its own convention, whatever signs the controls choose."""
    if result.solution is None or control is None:
        return result
    return replace(result, solution=with_signs(result.solution, signs_of(control)))


def usable_point(problem: Problem, result: Result) -> Solution | None:
    """The result's point if it is feasible, as one at a limit may not be."""
    point = result.solution
    if point is None or result.status in ("optimal", "stationary"):
        return point
    return None if Solution.evaluate(problem, point.x).fault(problem, result.tolerance) else point
