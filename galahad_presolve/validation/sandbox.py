"""Run work in processes of its own, since GALAHAD as released can crash or hang."""

from __future__ import annotations

import contextlib
import importlib
import json
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import traceback
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NoReturn, Self

from ..errors import PresolveError
from .memory import ZEROS, environment_with_memory
from .outputs import describe_exit

# Not multiprocessing, which would import the caller's script again.
_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"


class Sandbox:
    """A Python process that forks for each job, so that no job inherits another's damage."""

    def __init__(self) -> None:
        environment = environment_with_memory(ZEROS)
        if folder := environment.get("GALAHAD_PRESOLVE_LIBRARY_DIR"):
            environment["GALAHAD_PRESOLVE_LIBRARY_DIR"] = os.path.abspath(folder)
        paths = [str(Path(__file__).parents[2]), *sys.path]
        self._server = subprocess.Popen(
            [sys.executable, "-c", _START, *map(os.path.abspath, paths)],
            env=environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            start_new_session=True,  # so that it can be ended together with its job
        )

    def run(self, job: Callable[[], Iterator[Any]]) -> tuple[list[Any], str | None]:
        """What the job yielded, and the cause of any crash. What it raises is raised here."""
        assert self._server.stdin and self._server.stdout
        with tempfile.TemporaryDirectory(prefix="galahad-validate-") as name:
            folder = Path(name)
            (folder / "job").write_bytes(pickle.dumps(job))
            with contextlib.suppress(BrokenPipeError):
                print(json.dumps(name), file=self._server.stdin, flush=True)
            if not (answer := self._server.stdout.readline()):
                raise PresolveError("the process that runs validations has ended")
            yielded = []
            with (folder / "yielded").open("rb") as stream:
                while stream.peek(1):
                    try:
                        yielded.append(pickle.load(stream))
                    except (EOFError, pickle.UnpicklingError):
                        break
            printed = (folder / "printed").read_text(errors="replace")
        if yielded and isinstance(yielded[-1], Exception):
            raise yielded[-1]
        if yielded and yielded[-1] is None:
            return yielded[:-1], None
        return yielded, describe_exit(int(answer), printed) or "it stopped inside PRESOLVE"

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._server.poll() is None:
            os.killpg(self._server.pid, signal.SIGKILL)
        with contextlib.suppress(BrokenPipeError):
            self._server.__exit__(None, None, None)


def serve() -> None:
    """Take a folder from each line of stdin, run its job, and answer with the exit code."""
    for module in ("highspy", "piqp"):  # once, instead of in every job
        with contextlib.suppress(ImportError):
            importlib.import_module(module)
    for line in sys.stdin:
        if not (child := os.fork()):
            _work(Path(json.loads(line)))
        print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), flush=True)


def _work(folder: Path) -> NoReturn:
    try:
        os.chdir(folder)
        tempfile.tempdir = str(folder)  # what a crash leaves behind goes with the folder
        with open("printed", "wb") as printed, open("yielded", "wb") as stream:
            os.dup2(printed.fileno(), 1)
            os.dup2(printed.fileno(), 2)
            last = None
            try:
                for item in pickle.loads(Path("job").read_bytes())():
                    pickle.dump(item, stream)
                    stream.flush()
            except Exception as error:
                error.add_note(traceback.format_exc())
                last = error
            pickle.dump(last, stream)
    finally:
        os._exit(0)
