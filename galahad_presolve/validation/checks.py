"""Run the wrapper and the reference program on one problem, and compare them."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from numpy.typing import DTypeLike

from .._native.library import load_library
from ..choices import PrintLevel
from ..control import FIELDS, Control
from ..errors import InvalidControl, InvalidProblem
from ..problem import Problem
from ..solvers.adapter import find
from .findings import EngineRun, Validation
from .memory import PROBES, ZEROS
from .outputs import differences
from .reference import Reference
from .sandbox import Sandbox
from .wrapper import Progress, WrapperJob

TIME_LIMIT = 60.0
TIMEOUT = 600.0

# An unset local variable may hold part of an address, which changes by chance from run to run.
_ROUNDS_AFTER_A_DIFFERENCE = 15


def validate(
    problem: Problem,
    control: Control | None = None,
    *,
    dtype: DTypeLike = np.float64,
    index_dtype: DTypeLike = np.int32,
    solver: str | None = None,
    time_limit: float = TIME_LIMIT,
    timeout: float = TIMEOUT,
) -> Validation:
    """Compare the wrapper with GALAHAD's own Fortran, and the two engines with each other.

    `solver` has `time_limit` seconds for each reduced problem; with 0, PRESOLVE's starting point
    is restored instead. A call to PRESOLVE that lasts `timeout` seconds counts as a crash.
    """
    with Sandbox() as sandbox:
        return validate_in(
            sandbox,
            problem,
            control,
            dtype=dtype,
            index_dtype=index_dtype,
            solver=solver,
            time_limit=time_limit,
            timeout=timeout,
        )


def validate_in(
    sandbox: Sandbox,
    problem: Problem,
    control: Control | None = None,
    *,
    dtype: DTypeLike = np.float64,
    index_dtype: DTypeLike = np.int32,
    solver: str | None = None,
    time_limit: float = TIME_LIMIT,
    timeout: float = TIMEOUT,
) -> Validation:
    """`validate`, in a sandbox that serves many problems."""
    if not isinstance(problem, Problem):
        raise InvalidProblem(f"problem must be a Problem, not {type(problem).__name__}")
    if not (0 <= time_limit < math.inf and 0 < timeout < math.inf):
        raise InvalidControl("time_limit must be at least 0, timeout above 0, and both finite")
    find(solver, problem)  # refuses an unknown name
    library, control = load_library(dtype, index_dtype, "upstream"), _comparable(control)
    variant = library.dtype, library.index_dtype
    reference = Reference(problem, control, *variant)

    job = WrapperJob(problem, control, *variant, "upstream", solver, time_limit, timeout)
    upstream = _last_progress(sandbox, job)
    expected, crash = reference.run(upstream.point, memory=ZEROS, timeout=timeout)
    compared = tuple(name for name in expected if name in upstream.outputs)
    found = differences(upstream.outputs, expected)
    if crash or upstream.run.crash:  # which explains what is missing
        found = {name: how for name, how in found.items() if name in compared}

    unstable: dict[str, str] = {}
    for byte in () if crash else PROBES * (_ROUNDS_AFTER_A_DIFFERENCE if found else 1):
        probed, _ = reference.run(upstream.point, memory=byte, timeout=timeout)
        unstable |= differences(probed, expected)
        if unstable:
            break
    return Validation(
        compared=compared,
        differences=found,
        uninitialized=tuple(unstable),
        reference_crash=crash,
        upstream=upstream.run,
        corrected=_last_progress(sandbox, replace(job, engine="corrected")).run,
    )


def _comparable(control: Control | None) -> Control:
    """The user's controls, but silent, restoring everything and leaving their files alone."""
    if not isinstance(control, Control | None):
        raise InvalidControl(f"control must be a Control, not {type(control).__name__}")
    control = control or Control()
    # These two change what presolve does, not just what restore returns.
    kept = ("get_y_bounds", "get_z_bounds")
    changes = {name: "T" for name in FIELDS if name.startswith("get_") and name not in kept}
    return replace(
        control.with_settings(changes),
        print_level=PrintLevel.SILENT,
        transf_file_name=control.transf_file_name and "history.sav",
    )


def _last_progress(sandbox: Sandbox, job: WrapperJob) -> Progress:
    steps, crash = sandbox.run(job)
    last: Progress = steps[-1] if steps else Progress("starting", EngineRun(), {})
    if crash and last.step == "the solver" and job.time_limit > 0:
        # The solver is not on trial: go on without it.
        last = _last_progress(sandbox, replace(job, time_limit=0))
        return replace(last, run=replace(last.run, solver_status=f"crashed: {crash}"))
    return replace(last, run=replace(last.run, crash=crash and f"in {last.step}: {crash}"))
