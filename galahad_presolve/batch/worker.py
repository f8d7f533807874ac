"""The process that does one model after another, for a supervisor that may kill it."""

from __future__ import annotations

import faulthandler
import fcntl
import os
import pickle
import signal
import sys
import traceback
import warnings
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from ..errors import PresolveError
from ..formats import read, write_solution
from ..solve import solve
from .jobs import reduce_to_files
from .settings import Settings
from .store import LOG


def serve(channel: int, lifeline: int) -> None:
    # Slurm and Ctrl-C signal every process. Stopping is the supervisor's decision.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    # When the supervisor dies its end closes, and SIGIO ends us even inside a native call.
    signal.signal(signal.SIGIO, signal.SIG_DFL)
    fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
    with suppress(OSError):  # if memory runs out, the kernel is to kill us and not the supervisor
        Path("/proc/self/oom_score_adj").write_text("1000")
    faulthandler.enable()
    warnings.simplefilter("always", UserWarning)  # each model's log gets its own
    with Connection(channel) as supervisor, suppress(EOFError, ConnectionError):
        supervisor.send("ready")
        while True:
            model, folder, directory, settings = supervisor.recv()
            with open(folder / LOG, "wb") as log:
                os.dup2(log.fileno(), 1)
                os.dup2(log.fileno(), 2)
            with suppress(OSError):  # controls and options may hold relative paths
                os.chdir(directory)
            outcome = _attempt(model, folder, settings)
            sys.stdout.flush()
            supervisor.send(outcome)


def _attempt(model: str, folder: Path, settings: bytes) -> dict[str, Any]:
    try:
        return _do(model, folder, pickle.loads(settings))
    except PresolveError as error:
        status = "bad_input" if isinstance(error, ValueError) else "error"
        return {"status": status, "message": str(error)}
    except MemoryError:
        return {"status": "crashed", "message": "out of memory"}
    except Exception as error:
        traceback.print_exc()
        return {"status": "error", "message": f"{type(error).__name__}: {error}"}


def _do(model: str, folder: Path, settings: Settings) -> dict[str, Any]:
    problem = read(model, relax_integers=settings.relax_integers)
    if settings.reduce:
        files = folder / "reduced.mps", folder / "state.gpz"
        return reduce_to_files(problem, *files, **settings.presolving())
    result = solve(problem, **settings.presolving(), **settings.solving())
    if result.solution:
        write_solution(problem, result.solution, folder / "solution.csv")
    return result.as_dict()
