"""The keywords of `solve`, checked."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from importlib import import_module
from numbers import Real
from pathlib import Path
from typing import Any

from .._base.files import FilePath
from .._base.records import altered
from .._check.convexity import is_convex
from .._native.library import load_library
from .._restoring.restorer import Restorer, reduce
from ..choices import PrintLevel, Sign
from ..control import Control
from ..errors import SolverError
from ..problem import Problem, check_indices
from ..solution import usual_tolerance
from ..solvers.adapter import Adapter, default_for, find, other_adapter
from ..solvers.protocol import Solver

_DEFAULT_CONTROL = Control()
_OTHER_INCLUDED = {"highs": "piqp", "piqp": "highs"}


class Settings:
    """All that stays the same while a problem's numbers change.

    Whatever would stop the call is said when these are made, before the work.
    """

    def __init__(self, problem: Problem, solver: str | Solver | None, given: Mapping[str, Any]):
        _check_arguments(problem, given)
        self._solver, self._given = solver, given
        self.adapter = adapter = find(solver, problem)
        self.library = load_library(given["dtype"], given["index_dtype"], given["engine"])
        self.is_convex = _is_convex_for(adapter, problem)
        self.control: Control = given["control"] or _DEFAULT_CONTROL
        self.tolerance: float = given["tolerance"] or usual_tolerance(given["dtype"])
        self.may_loosen = given["tolerance"] is None  # by an accuracy option of the solver
        self.time_limit: float | None = given["time_limit"]
        self.options: Mapping[str, Any] = dict(given["options"] or {})
        self.report: FilePath | None = given["report"]
        self.announce: Callable[[str], object] = given["progress"] or _say_nothing
        self.presolve, self.verbose = bool(given["presolve"]), bool(given["verbose"])
        self.routes = [True] * self.presolve + [False] * (given["fallback"] or not self.presolve)
        self.chooses = solver is None and not self.options
        may_give_basis = adapter.traits.gives_basis or not adapter.built_in
        self.wants_vertex = bool(given["vertex"]) and may_give_basis
        # Only our own engine takes a basis back, and it can replay only a history in memory.
        self.keeps_bases = self.library.engine == "corrected" or not self.presolve
        is_on_file = self.presolve and self.control.transf_buffer_size
        self.can_replay = self.keeps_bases and not is_on_file

    def for_hessian_of(self, problem: Problem) -> Settings:
        """A new H may not be convex, and may turn an LP into a QP, which has another default."""
        if self._solver is None and default_for(problem) != self.adapter.name:
            return Settings(problem, None, {**self._given, "options": self.options})
        convex = _is_convex_for(self.adapter, problem)
        return self if convex == self.is_convex else altered(self, is_convex=convex)

    @property
    def solvers(self) -> Iterator[Adapter]:
        """The first, and then the other included one if the user named none."""
        yield self.adapter
        if self._solver is None:
            yield other_adapter(_OTHER_INCLUDED[self.adapter.name])

    def allows_dual(self, solver: Adapter) -> bool:
        """An option that speaks of the primal would mean something else there."""
        named = (*solver.traits.primal_options, *solver.traits.accuracy_options)
        return solver.built_in and self.keeps_bases and self.options.keys().isdisjoint(named)

    def reduce(
        self, problem: Problem, may_fold: bool = False, expects_rows: bool = False, **parts: Any
    ) -> Restorer:
        control = _for_solving(self.control, self.verbose, may_fold and self.is_convex)
        if expects_rows:  # these two choose values by the costs, even in a replay
            control, parts["separable_rows_freq"] = replace(control, unc_variables_freq=0), 0
        if self.wants_vertex and not problem.H.data.size:
            parts["wants_vertex"] = 1
        log: Any = _Stdout() if self.verbose else None
        return reduce(problem, control, self.library, log, None, **parts)


class _Stdout:
    """Whatever `sys.stdout` is at the time, since a loop's presolve outlives the call."""

    def __getattr__(self, name: str) -> Any:
        return getattr(sys.stdout, name)


def _check_arguments(problem: Problem, given: Mapping[str, Any]) -> None:
    if not isinstance(problem, Problem):
        raise TypeError(f"problem must be a Problem, not {type(problem).__name__}")
    check_indices(problem)
    for name in ("tolerance", "time_limit"):
        if given[name] is not None and not (isinstance(given[name], Real) and given[name] > 0):
            raise SolverError(f"{name} must be a positive number, not {given[name]!r}")
    if given["tolerance"] == math.inf:
        raise SolverError("tolerance must be finite")
    if not isinstance(given["control"], Control | None):
        raise TypeError(f"control must be a Control, not {type(given['control']).__name__}")
    if (report := given["report"]) is not None:
        if not Path(report).parent.is_dir():
            raise FileNotFoundError(f"the folder for the report {report} does not exist")
        import_module("..report.page", __package__)  # which says if its extra is missing


def _is_convex_for(solver: Adapter, problem: Problem) -> bool:
    """Whether the problem is convex. Only a callable may be given one that is not."""
    convex = is_convex(-problem.H if problem.maximize else problem.H)
    if solver.built_in and not convex:
        raise SolverError(
            f"{solver.name} cannot solve a non-convex problem: H is not "
            f"{'negative' if problem.maximize else 'positive'} semidefinite. "
            "Presolve accepts it, so pass a non-convex solver as a callable"
        )
    return convex


def _say_nothing(stage: str) -> None:
    pass


@lru_cache
def _for_solving(control: Control, verbose: bool, may_fold: bool) -> Control:
    symmetry = 1 if control.symmetry_freq is None else control.symmetry_freq
    return replace(
        control,
        y_sign=Sign.POSITIVE,
        z_sign=Sign.POSITIVE,
        print_level=control.print_level or (PrintLevel.TRACE if verbose else PrintLevel.SILENT),
        symmetry_freq=symmetry if may_fold else None,
    )
