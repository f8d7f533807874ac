"""The keywords of `solve`, checked."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from numbers import Real
from pathlib import Path
from typing import Any

from numpy.typing import DTypeLike

from .._base.files import FilePath
from .._check.convexity import is_convex
from .._native.library import Library, load_library
from .._restoring.restorer import Restorer, reduce
from ..choices import FinalBounds, PrintLevel, Sign
from ..control import Control
from ..errors import SolverError
from ..problem import Problem, check_indices
from ..solution import usual_tolerance
from ..solvers.adapter import Adapter, find
from ..solvers.protocol import Solver

_OTHER_INCLUDED = {"highs": "piqp", "piqp": "highs"}


@dataclass(frozen=True, kw_only=True)
class Settings:
    """All that stays the same while a problem's costs and bounds change."""

    adapter: Adapter
    other_solver: str | None  # to turn to if that one fails
    control: Control  # as the user gave it
    library: Library
    tolerance: float
    may_loosen: bool  # whether an accuracy option of the solver may raise the tolerance
    time_limit: float | None
    options: Mapping[str, Any]
    presolve: bool
    fallback: bool
    report: FilePath | None
    verbose: bool
    announce: Callable[[str], object]
    is_convex: bool

    @property
    def allows_dual(self) -> bool:
        """An option that speaks of the primal would mean something else there."""
        traits = self.adapter.traits
        named = (*traits.primal_options, *traits.accuracy_options)
        return self.library.engine == "corrected" and self.options.keys().isdisjoint(named)

    @property
    def can_replay(self) -> bool:
        """It needs our own engine, and the history in memory."""
        return not self.presolve or (
            self.library.engine == "corrected" and not self.control.transf_buffer_size
        )

    def reduce(self, problem: Problem, may_fold: bool = False, **parts: Any) -> Restorer:
        control = _for_solving(self.control, self.verbose, may_fold and self.is_convex)
        may_give_basis = self.adapter.traits.gives_basis or not self.adapter.built_in
        if may_give_basis and not problem.H.data.size:
            parts["wants_vertex"] = 1
        log = sys.stdout if self.verbose else None
        return reduce(problem, control, self.library, log, None, **parts)


def settings_for(
    problem: Problem,
    solver: str | Solver | None,
    *,
    control: Control | None,
    dtype: DTypeLike,
    index_dtype: DTypeLike,
    engine: str,
    tolerance: float | None,
    time_limit: float | None,
    options: Mapping[str, Any] | None,
    fallback: bool,
    report: FilePath | None,
    presolve: bool,
    verbose: bool,
    progress: Callable[[str], object] | None,
) -> Settings:
    """Whatever would stop the call is said here, before the work."""
    if not isinstance(problem, Problem):
        raise TypeError(f"problem must be a Problem, not {type(problem).__name__}")
    check_indices(problem)
    for name, value in (("tolerance", tolerance), ("time_limit", time_limit)):
        if value is not None and not (isinstance(value, Real) and value > 0):
            raise SolverError(f"{name} must be a positive number, not {value!r}")
    if tolerance == math.inf:
        raise SolverError("tolerance must be finite")
    if not isinstance(control, Control | None):
        raise TypeError(f"control must be a Control, not {type(control).__name__}")
    if report is not None and not Path(report).parent.is_dir():
        raise FileNotFoundError(f"the folder for the report {report} does not exist")
    adapter, library = find(solver, problem), load_library(dtype, index_dtype, engine)
    convex = is_convex(-problem.H if problem.maximize else problem.H)
    if adapter.built_in and not convex:
        raise SolverError(
            f"{adapter.name} cannot solve a non-convex problem: H is not "
            f"{'negative' if problem.maximize else 'positive'} semidefinite. "
            "Presolve accepts it, so pass a non-convex solver as a callable"
        )
    return Settings(
        adapter=adapter,
        other_solver=_OTHER_INCLUDED[adapter.name] if solver is None else None,
        control=control or _default_control(adapter.traits.final_x_bounds),
        library=library,
        tolerance=tolerance or usual_tolerance(dtype),
        may_loosen=tolerance is None,
        time_limit=time_limit,
        options=dict(options or {}),
        presolve=bool(presolve),
        fallback=bool(fallback),
        report=report,
        verbose=verbose,
        announce=progress or _say_nothing,
        is_convex=convex,
    )


def _say_nothing(stage: str) -> None:
    pass


@lru_cache
def _default_control(final_x_bounds: FinalBounds | None) -> Control:
    return Control(final_x_bounds=final_x_bounds)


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
