"""This package as one of linopy's solvers. Only this file touches linopy's private parts."""

from __future__ import annotations

from pathlib import Path
from typing import Any, ClassVar
from weakref import WeakKeyDictionary

from .._base.extras import needs_extra
from .keywords import keywords_from
from .linopy_model import Taken
from .repeater import Repeater

with needs_extra("linopy"):
    from linopy import Model, constants, solvers

NAME = "galahad_presolve"
# linopy makes a new solver object for each solve, so what is kept belongs to the model.
_REPEATERS: WeakKeyDictionary[Model, Repeater] = WeakKeyDictionary()


class GalahadPresolve(solvers.Solver[None]):
    """It reads the model from memory, whatever `io_api` says."""

    display_name: ClassVar[str] = "galahad-presolve"
    features: ClassVar[frozenset[solvers.SolverFeature]] = frozenset(
        solvers.SolverFeature[name]
        for name in ("QUADRATIC_OBJECTIVE", "DIRECT_API", "SOLUTION_FILE_NOT_NEEDED")
    )

    @classmethod
    def is_available(cls) -> bool:  # type: ignore[override]
        return True

    def _build(self, **keywords: Any) -> None:
        self.io_api = "direct"
        self._problem_fn = keywords.get("problem_fn")  # linopy removes it only if it is named here.

    def _run_direct(self, **files: Any) -> constants.Result:
        assert self.model is not None
        if self._problem_fn and files.get("solution_fn"):  # That is how keep_files shows here.
            self.model.to_file(self._problem_fn, progress=False)
        taken, given = Taken(self.model), dict(self.options)
        # PyPSA and its users ask every solver for its log under HiGHS's names.
        wishes = [given.pop(name) for name in ("log_to_console", "output_flag") if name in given]
        keywords = keywords_from({"verbose": bool(wishes) and all(wishes)} | given, taken.problem)
        repeater = _REPEATERS.setdefault(self.model, Repeater())
        result = repeater.solve(taken.problem, taken.names, keywords)
        if log := files.get("log_fn"):
            with Path(log).open("a", encoding="utf-8") as stream:
                print(result, result.message, file=stream)
        report = constants.SolverReport(runtime=result.times.total)
        return self._make_result(*taken.answer(result), solver_model=result, report=report)


def add_to_tables() -> None:
    """linopy has no way to add a solver. It finds the class by a member of a closed enumeration."""
    if NAME in solvers.available_solvers:
        return
    tables: Any = solvers
    # All is looked up before anything is changed, so that a failure leaves linopy as it was.
    by_name, by_value = tables.SolverName._member_map_, tables.SolverName._value2member_map_
    order, quadratic = tables._SOLVER_PROBE_ORDER, tables.quadratic_solvers._filter
    lists = (tables.available_solvers, tables.quadratic_solvers, tables.licensed_solvers)
    refreshers = [names.refresh for names in lists]
    for hook in ("_build", "_run_direct", "_make_result"):
        getattr(solvers.Solver, hook)

    member = object.__new__(tables.SolverName)
    member._name_, member._value_ = GalahadPresolve.__name__, NAME
    by_name[member.name] = by_value[NAME] = member
    setattr(tables, member.name, GalahadPresolve)
    tables._SOLVER_PROBE_ORDER = (*order, NAME)  # The first one is linopy's default.
    tables.quadratic_solvers._filter = quadratic | {NAME}
    for refresh in refreshers:
        refresh()
    tables.available_solvers.index(NAME)  # This raises if linopy no longer reads those tables.
