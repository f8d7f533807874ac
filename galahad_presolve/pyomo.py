"""A solver for Pyomo. Importing this registers it as "galahad_presolve" in both factories."""

from __future__ import annotations

import io
import logging
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from datetime import UTC, datetime
from pathlib import Path
from time import perf_counter
from typing import Any

from . import __version__, conflict
from ._base.extras import needs_extra
from ._modelling.causes import Causes
from ._modelling.keywords import keywords_from
from ._modelling.pyomo_loader import SUFFIXES, Loader
from ._modelling.pyomo_model import Taken, is_kernel
from ._modelling.repeater import Repeater, usable_point
from .conflict import Cause
from .result import Result

with needs_extra("pyomo"):
    from pyomo.common.config import Bool, ConfigValue
    from pyomo.common.gc_manager import PauseGC
    from pyomo.common.tee import TeeStream, capture_output
    from pyomo.common.timing import HierarchicalTimer
    from pyomo.contrib.solver.common import util
    from pyomo.contrib.solver.common.base import Availability, LegacySolverWrapper, SolverBase
    from pyomo.contrib.solver.common.config import SolverConfig
    from pyomo.contrib.solver.common.factory import SolverFactory
    from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition
    from pyomo.core.staleflag import StaleFlagManager
    from pyomo.opt.base.solvers import OptSolver

__all__ = ["PresolveSolver", "find_conflict"]

_LOG = logging.getLogger(__name__)
_CONDITIONS = {
    "optimal": TerminationCondition.convergenceCriteriaSatisfied,
    "stationary": TerminationCondition.convergenceCriteriaSatisfied,
    "infeasible": TerminationCondition.provenInfeasible,
    "unbounded": TerminationCondition.unbounded,
    "time_limit": TerminationCondition.maxTimeLimit,
    "iteration_limit": TerminationCondition.iterationLimit,
    "inaccurate": TerminationCondition.error,
    "failed": TerminationCondition.error,
}
# These keywords of older solvers concern only the files that they write, and we write none.
_ABOUT_FILES = {
    *("solver_io", "keepfiles", "solnfile", "warmstart_file", "symbolic_solver_labels"),
    *("file_determinism", "io_options", "writer_config", "skip_trivial_constraints"),
    *("output_fixed_variable_bounds", "save_results"),
}


@contextmanager
def _timed(timer: Any, step: str) -> Iterator[None]:
    timer.start(step)
    try:
        yield
    finally:
        timer.stop(step)


class PresolveSolver(SolverBase):
    """Solves Pyomo's LPs and QPs with `galahad_presolve.solve`.

    `solver` names the solver behind presolve. Each of the `solver_options` goes to `solve` if it
    has such a keyword, and else to that solver. A `Parametric` is kept from one call to the next.
    """

    CONFIG = SolverConfig()
    CONFIG.declare("solver", ConfigValue(description="The solver behind presolve."))
    CONFIG.declare(
        "warmstart", ConfigValue(False, Bool, description="Start from the variables' values.")
    )

    def __init__(self, **keywords: Any) -> None:
        super().__init__(**keywords)
        self._repeater = Repeater()

    def available(self) -> Any:
        return Availability.FullLicense

    def version(self) -> tuple[int, ...]:
        return tuple(map(int, re.findall(r"\d+", __version__)[:3]))

    def solve(self, model: Any, **keywords: Any) -> Any:
        started, results = perf_counter(), Results()
        results.timing_info.start_timestamp = datetime.now(UTC)
        config = self.config(value=keywords, preserve_implicit=True)
        timer = results.timing_info.timer = config.timer or HierarchicalTimer()
        StaleFlagManager.mark_all_as_stale()
        with _timed(timer, "take the model"):
            taken = Taken(model)
        with _timed(timer, "solve"):
            result, results.solver_log = self._run(taken, config)

        point, is_optimal = usable_point(taken.problem, result), result.status == "optimal"
        results.solver_name, results.solver_version = self.name, self.version()
        results.solver_config, results.solution_loader = config, Loader(taken, point)
        results.termination_condition = _CONDITIONS[result.status]
        results.extra_info.message = result.message
        results.extra_info.iteration_count = result.iterations
        results.extra_info.presolves = self._repeater.presolves
        if point:
            status = SolutionStatus.optimal if is_optimal else SolutionStatus.feasible
            results.solution_status = status
        if point and taken.objective is not None:
            results.incumbent_objective = point.objective
            results.objective_bound = point.objective if is_optimal else None

        why = ": ".join(filter(None, (f"{result.status}", results.extra_info.message)))
        if config.load_solutions and not point:
            results.solution_loader.load_import_suffixes()
        if config.raise_exception_on_nonoptimal_result and not is_optimal:
            hint = "Pass raise_exception_on_nonoptimal_result=False to get the results"
            raise util.NoOptimalSolutionError(f"The solve ended as {why}. {hint}")
        if config.load_solutions and point:
            with _timed(timer, "load the solution"), PauseGC():
                results.solution_loader.load_solution()
        elif config.load_solutions:
            self._cannot_load(f"There is no solution to load, since the solve ended as {why}")
        results.timing_info.wall_time = perf_counter() - started
        return results

    def _run(self, taken: Taken, config: Any) -> tuple[Result, str]:
        """The result, and the log if one was asked for."""
        given = {"verbose": bool(config.tee)} | config.solver_options.value()
        if config.time_limit is not None:
            given["time_limit"] = max(config.time_limit, 1e-9)
        if config.threads:
            given["threads"] = config.threads
        keywords, log = keywords_from(given, taken.problem, config.solver), io.StringIO()
        start = taken.present_values() if config.warmstart else None
        with ExitStack() as stack:
            if config.tee:
                stack.enter_context(capture_output(TeeStream(log, *config.tee), capture_fd=True))
            result = self._repeater.solve(taken.problem, taken.names, keywords, start)
        return result, log.getvalue()

    def _cannot_load(self, message: str) -> None:
        raise util.NoFeasibleSolutionError(f"{message}. Pass load_solutions=False")


class _LegacySolver(LegacySolverWrapper, PresolveSolver):
    """What `pyomo.environ.SolverFactory` gives. It takes the calls that older solvers take."""

    def __init__(self, solver_io: str | None = None, **keywords: Any) -> None:
        super().__init__(**keywords)

    def solve(
        self,
        model: Any,
        *,
        tee: Any = False,
        load_solutions: bool = True,
        timelimit: float | None = None,
        options: Mapping[str, Any] | None = None,
        options_string: str = "",
        solver_options: Mapping[str, Any] | None = None,
        suffixes: Sequence[str] | None = None,
        logfile: str | None = None,
        warmstart: bool = False,
        report_timing: bool = False,
        raise_exception_on_nonoptimal_result: bool = False,
        **about_files: Any,
    ) -> Any:
        """The arguments hold for this call only, where Pyomo's wrapper would keep them."""
        for name in about_files.keys() - _ABOUT_FILES:
            raise TypeError(f"solve() got an unexpected keyword argument {name!r}")
        asked_for = _suffixes_among(suffixes or ())
        given = self.options.value() | dict(options or {}) | dict(solver_options or {})
        given |= OptSolver._options_string_to_dict(options_string or "")
        with ExitStack() as stack:
            streams = self.config(value={"tee": tee or False}).tee
            if logfile is not None:
                streams = [*streams, stack.enter_context(Path(logfile).open("a", encoding="utf-8"))]
            results = PresolveSolver.solve(
                self,
                model,
                tee=streams,
                load_solutions=load_solutions,
                time_limit=self.config.time_limit if timelimit is None else timelimit,
                solver_options=given,
                warmstart=warmstart,
                raise_exception_on_nonoptimal_result=raise_exception_on_nonoptimal_result,
            )
        if report_timing:
            print(results.timing_info.timer)
        return self._legacy_results(model, results, load_solutions, asked_for)

    def _legacy_results(self, model: Any, results: Any, is_loaded: bool, asked: list[str]) -> Any:
        legacy, solution = self._map_results(model, results)
        legacy.solver.name, legacy.solver.message = self.name, results.extra_info.message
        legacy.timing_info, legacy._smap_id = results.timing_info.value(), None
        loader = results.solution_loader
        # Older solvers leave a kernel block's solution in the results, and Calliope needs it.
        if loader.get_number_of_solutions() and (asked or not is_loaded or is_kernel(model)):
            symbols = loader.fill_in(solution, asked)
            legacy.solution.insert(solution)
            legacy._smap_id, legacy._smap = id(symbols), symbols
            if is_loaded and hasattr(model, "solutions"):
                model.solutions.load_from(legacy)  # `store_to` finds the suffixes there.
        return legacy

    def set_options(self, options: Any) -> None:
        """The factory passes its own keyword `solver` on as the text "solver=NAME"."""
        if isinstance(options, str):
            options = OptSolver._options_string_to_dict(options)
        if not isinstance(options, dict):
            super().set_options(options)
            return
        for name, value in options.items():
            self.options[name] = value

    def has_capability(self, capability: str) -> bool:
        return capability in ("linear", "quadratic_objective")

    def warm_start_capable(self) -> bool:
        return True

    def _cannot_load(self, message: str) -> None:
        """Its callers expect to read the termination condition."""
        _LOG.warning(message)


def _suffixes_among(patterns: Sequence[str]) -> list[str]:
    """Older solvers take each of the `suffixes` as a regular expression."""
    for pattern in patterns:
        if not any(re.match(pattern, name) for name in SUFFIXES):
            _LOG.warning(
                f"The suffix {pattern!r} stays empty. There are only {', '.join(SUFFIXES)}"
            )
    return [name for name in SUFFIXES if any(re.match(pattern, name) for pattern in patterns)]


SolverFactory.register("galahad_presolve", doc="GALAHAD's presolve before an LP or QP solver")(
    PresolveSolver, _LegacySolver
)


def find_conflict(model: Any, *, time_limit: float | None = None) -> list[Cause] | None:
    """An irreducible conflict, as the model's constraints and variables. None if it is feasible."""
    taken = Taken(model)
    with taken.names.in_errors():
        found = conflict.conflict_beside(taken.problem, taken.constants(), time_limit)
    if found is None:
        return None
    causes = []
    for is_row, index, side in conflict.members_of(found):
        item = taken.constraints[index] if is_row else taken.variables[index]
        at = item.storage_key if is_kernel(model) else item.index()
        causes.append(Cause("constraint" if is_row else "variable", item, at, side))
    return Causes(causes, _locate)


def _locate(cause: Cause) -> tuple[str, dict[int, Any]]:
    """The indices of the blocks around a component count among its coordinates."""
    item, at = cause.component, []
    name = re.sub(r"\[[^\]]*\]", "", item.name)
    if hasattr(item, "storage_key"):  # In pyomo.kernel, only a container's children have an index.
        while (parent := item.parent) is not None:
            at += [] if is_kernel(parent) else [item.storage_key]
            item = parent
    else:
        while item is not None:
            at += [item.index()] if item.parent_component().is_indexed() else []
            item = item.parent_block()
    flat = [part for key in reversed(at) for part in (key if isinstance(key, tuple) else [key])]
    return name, dict(enumerate(flat))
