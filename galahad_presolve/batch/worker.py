"""The process that does one model after another, for a supervisor that may kill it."""

from __future__ import annotations

import faulthandler
import io
import json
import os
import pickle
import signal
import sys
import traceback
import warnings
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from time import perf_counter
from typing import Any, TypeAlias

from .._base.files import Stream, write_text
from .._base.system.processes import Channel, be_first_to_go, flush_logs
from .._jobs.messages import describe_os_error, one_line
from .._jobs.steps import OnStage, reduce_to_files, solve_to_outcome
from ..errors import PresolveError
from ..formats import read, write_solution
from ..formats.conflict import PROOFS
from .folder import ARCHIVE, LOG, REDUCED
from .settings import Settings

# It writes its files into the folder, tells of its stages, and returns the outcome.
Order: TypeAlias = Callable[[Path, OnStage], dict[str, Any]]

FAILURES = ("bad_input", "error", "crashed")
_MOST_WARNINGS = 20


def serve(supervisor: Channel) -> None:
    # Slurm signals every process. Stopping is the supervisor's decision.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    be_first_to_go()
    for stream in (sys.stdout, sys.stderr):  # the log is read as UTF-8, whatever the locale
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
    faulthandler.enable(2)
    warnings.simplefilter("always", UserWarning)  # each model gets its own
    nowhere = os.open(os.devnull, os.O_WRONLY)
    supervisor.send(True)
    while True:
        work, directory, order, tells_stages = supervisor.recv()
        with suppress(OSError):  # controls and options may hold relative paths
            os.chdir(directory)
        started = perf_counter()
        with warnings.catch_warnings(record=True) as caught:
            outcome = _attempt(
                order, Path(work), supervisor.send if tells_stages else lambda _: None
            )
        outcome["seconds"] = perf_counter() - started
        if messages := list(dict.fromkeys(one_line(warning.message) for warning in caught)):
            outcome["warnings"] = messages[:_MOST_WARNINGS]
        flush_logs()
        for descriptor in (1, 2):  # Windows cannot rename the log while it is open
            os.dup2(nowhere, descriptor)
        supervisor.send(outcome)


def _attempt(order: bytes, work: Path, on_stage: OnStage) -> dict[str, Any]:
    try:
        with open(work / LOG, "wb") as log:
            os.dup2(log.fileno(), 1)
            os.dup2(log.fileno(), 2)
        return dict(pickle.loads(order)(work, on_stage))
    except PresolveError as error:
        status = "bad_input" if isinstance(error, ValueError) else "error"
        return {"status": status, "message": str(error)}
    except MemoryError:
        return {"status": "crashed", "message": "out of memory"}
    except Exception as error:
        with suppress(OSError):
            traceback.print_exc()
        if isinstance(error, OSError) and error.errno:
            name = str(error.filename).removeprefix(f"{work}{os.sep}")
            return {"status": "error", "message": describe_os_error(error, name)}
        return {"status": "error", "message": f"{type(error).__name__}: {error}"}


def solve_model(model: str, settings: Settings, work: Path, on_stage: OnStage) -> dict[str, Any]:
    on_stage("reading")
    problem = read(model, relax_integers=settings.relax_integers)
    keywords = settings.presolving() | settings.solving()
    result, outcome = solve_to_outcome(
        problem, on_stage, settings.verbose, presolve=settings.presolve, **keywords
    )
    if result.solution:
        on_stage("writing")
        # The folder is hidden until the supervisor has synced it, so the worker need not wait.
        with open(work / "solution.csv", "wb") as file:
            write_solution(problem, result.solution, Stream(file, file.name, ".csv"))
    return _with_proof_in_file(outcome, work)


def reduce_model(model: str, settings: Settings, work: Path, on_stage: OnStage) -> dict[str, Any]:
    on_stage("reading")
    problem = read(model, relax_integers=settings.relax_integers)
    files = work / REDUCED, work / ARCHIVE
    outcome = reduce_to_files(
        problem, *files, on_stage=on_stage, verbose=settings.verbose, **settings.presolving()
    )
    return _with_proof_in_file(outcome, work)


def _with_proof_in_file(outcome: dict[str, Any], work: Path) -> dict[str, Any]:
    """A certificate is as long as a solution, and every summary reads every record."""
    if proof := {key: outcome.pop(key) for key in PROOFS if key in outcome}:
        write_text(work / "certificate.json", [json.dumps(proof, indent=1), "\n"])
    return outcome
