"""Whatever would fail every model is said once, before the output folder is touched."""

from __future__ import annotations

import math
import pickle
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

from .._jobs.steps import OnStage
from ..control import Control
from ..errors import InvalidControl, PresolveError, SolverError
from ..presolver import presolve
from ..problem import Problem
from ..solvers import run
from ..solvers.adapter import find
from .settings import Settings
from .supervisor import Supervisor

_MIB = 1 << 20


def check_settings(settings: Settings, jobs: int | None) -> None:
    for name, value in {"jobs": jobs, "tolerance": settings.tolerance, **settings.limits()}.items():
        if value is not None and not 0 < value < math.inf:
            raise InvalidControl(f"{name} must be a positive number, not {value!r}")
    if settings.reduce and (settings.solver or settings.options):
        raise InvalidControl("a batch that only reduces takes no solver and no solver's options")
    if settings.reduce and not settings.presolve:
        raise InvalidControl("a batch that only reduces cannot do without presolve")
    try:
        pickle.dumps(settings)
        importable = getattr(settings.solver, "__module__", "") != "__main__"
    except (pickle.PicklingError, AttributeError, TypeError):
        importable = False
    if not importable:
        raise InvalidControl(
            "a batch's solver, options and controls go to other processes, "
            "so they must be picklable, from a module that can be imported"
        )
    if not isinstance(settings.control, Control | None):
        raise InvalidControl(f"control must be a Control, not {type(settings.control).__name__}")
    presolve(
        _trial(), dtype=settings.dtype, index_dtype=settings.index_dtype, engine=settings.engine
    ).close()
    if not callable(settings.solver) and settings.solver is not None:
        find(settings.solver, _trial())


def rehearse(settings: Settings, supervisor: Supervisor) -> None:
    """Try the options and the memory limit on a tiny model, in a worker as for a real one."""
    if not settings.memory_limit and (callable(settings.solver) or not settings.options):
        return
    with tempfile.TemporaryDirectory() as work:
        outcome = supervisor.run(partial(_solve_trial, settings), Path(work))
    if outcome["status"] == "refused":
        raise SolverError(outcome["message"])
    if outcome["status"] != "optimal":
        raise PresolveError(f"a trial of the settings failed: {outcome['message']}")
    if settings.memory_limit and (needed := supervisor.idle_bytes()) > settings.memory_limit:
        raise InvalidControl(
            f"the memory limit is {settings.memory_limit / _MIB:g} MiB, but a worker needs "
            f"{math.ceil(needed / _MIB)} MiB for the smallest model; give a unit, as in 4G"
        )


def _trial(quadratic: bool = False) -> Problem:
    return Problem([1, 1], [[1, 2]], c_l=1, x_l=0, H=[[1, 0], [0, 1]] if quadratic else None)


def _solve_trial(settings: Settings, work: Path, on_stage: OnStage) -> dict[str, Any]:
    """With no solver named, the options must suit that of an LP or that of a QP."""
    refusals = []
    if not settings.reduce and not callable(settings.solver):
        for problem in (_trial(), _trial(quadratic=True)):
            try:
                run(problem, settings.solver, options=settings.options)
                break
            except SolverError as error:
                refusals.append(str(error))
        else:
            return {"status": "refused", "message": "; ".join(dict.fromkeys(refusals))}
    return {"status": "optimal"}
