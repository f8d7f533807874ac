"""The one way from a tool's model to `solve`, and the one way to keep it between calls."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from .._base.arrays import Matrix, Vector
from .._restoring.signs import signs_of, with_signs
from ..parametric import Parametric
from ..problem import Problem
from ..result import Result
from ..solution import Solution
from ..solve import solve
from ..solvers._kept import have_one_pattern
from .naming import Names

_VECTORS = ("g", "f", "c_l", "c_u", "x_l", "x_u")
_SHARED = 0.9  # of the entries' places. With fewer, the last basis would be a poor start


def solve_once(problem: Problem, names: Names, keywords: dict[str, Any]) -> Result:
    """`solve` with these keywords, in the tool's names and with the usual signs."""
    if keywords.get("report") is not None:
        problem = names.given_to(problem)
    with names.in_errors():
        return _for_the_tool(solve(problem, **keywords), names, keywords)


class Repeater:
    """Solves one problem after another, with one `Parametric` while they are the same model."""

    def __init__(self) -> None:
        self._kept: tuple[str, Problem, Parametric] | None = None
        self._optimum: Result | None = None
        self.presolves = 0

    def solve(
        self, problem: Problem, names: Names, keywords: dict[str, Any], start: Vector | None = None
    ) -> Result:
        """As `solve_once`. `start` is for a model that was not solved before."""
        if keywords.get("report") is not None:
            self.close()  # The names may have changed too.
            problem = names.given_to(problem)
        key = repr((sorted(keywords.items()), problem.maximize))
        changes = _changes(self._kept[1], problem) if self._kept else None
        try:
            with names.in_errors():
                if self._kept and self._kept[0] == key and changes is not None:
                    model = self._kept[2]
                else:
                    last = self._optimum if changes is not None else None
                    self.close()
                    given: dict[str, Any] = {"warm_start": last or start, **keywords}
                    model, changes = Parametric(problem, **given), {}
                self._kept, before = (key, problem, model), model.presolves
                result = model.solve(**changes)
        except BaseException:
            self.close()  # It is not known which of the changes the model has taken.
            raise
        self.presolves += model.presolves - before
        self._optimum = result if result.status == "optimal" else None
        return _for_the_tool(result, names, keywords)

    def close(self) -> None:
        if self._kept:
            self._kept[2].close()
        self._kept = self._optimum = None


def _for_the_tool(result: Result, names: Names, keywords: dict[str, Any]) -> Result:
    """A tool has its own convention for signs, whatever the controls choose."""
    point, control = result.solution, keywords.get("control")
    if point and control:
        point = with_signs(point, signs_of(control))
    message = names.told(result.message) if keywords.get("report") is None else result.message
    if keywords.get("verbose"):
        print(result, message)
    return replace(result, solution=point, message=message)


def _changes(last: Problem, problem: Problem) -> dict[str, Any] | None:
    """What turns the last problem into this one, or None if this is another model."""
    changes = {name: getattr(problem, name) for name in _VECTORS}
    for name in ("A", "H"):
        old, new = getattr(last, name), getattr(problem, name)
        is_alike = have_one_pattern(old, new)
        if not is_alike and not _grows_out_of(old, new):
            return None
        if not is_alike or (old.data != new.data).any():
            changes[name] = new
    return changes


def _grows_out_of(old: Matrix, new: Matrix) -> bool:
    """Whether the new matrix, without any lines at its end, has nearly the old one's pattern."""
    m, n = old.shape
    if new.shape[0] < m or new.shape[1] < n:
        return False
    block: Any = new[:m, :n]
    shared = block.astype(bool).multiply(old.astype(bool)).nnz
    return bool(shared >= _SHARED * max(old.nnz, block.nnz))


def usable_point(problem: Problem, result: Result) -> Solution | None:
    """The result's point if it is feasible, as one at a limit may not be."""
    point = result.solution
    if point is None or result.status in ("optimal", "stationary"):
        return point
    return None if Solution.evaluate(problem, point.x).fault(problem, result.tolerance) else point
