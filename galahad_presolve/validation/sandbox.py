"""Run work in processes of its own, since GALAHAD as released can crash or hang."""

from __future__ import annotations

import contextlib
import importlib
import os
import pickle
import subprocess
import tempfile
import traceback
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NoReturn, Self

from .._base.system.processes import CAN_FORK, Channel, Child, fork
from ..errors import PresolveError
from .memory import ZEROS, environment_with_memory
from .outputs import describe_exit


class Sandbox:
    """Each job gets a new process, so that no job inherits another's damage.

    Where it can, one server forks for each job. Elsewhere a server does one job itself.
    """

    def __init__(self) -> None:
        self._environment = environment_with_memory(ZEROS)
        if folder := self._environment.get("GALAHAD_PRESOLVE_LIBRARY_DIR"):
            self._environment["GALAHAD_PRESOLVE_LIBRARY_DIR"] = os.path.abspath(folder)
        self._server = self._start()

    def _start(self) -> Child:
        return Child(serve, self._environment, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)

    def _exit_code(self, folder: Path) -> int:
        """Have the folder's job done."""
        if not self._server.alive:
            self._server.end()
            self._server = self._start()
        try:
            self._server.channel.send(folder)
            return int(self._server.channel.recv())
        except (EOFError, ConnectionError):
            code = self._server.process.wait()
        except BaseException:
            self._server.end()  # Windows cannot remove the folder while it is in use
            raise
        if CAN_FORK or not (folder / "yielded").exists():
            raise PresolveError("the process that runs validations has ended")
        return code

    def run(self, job: Callable[[], Iterator[Any]]) -> tuple[list[Any], str | None]:
        """What the job yielded, and the cause of any crash. What it raises is raised here."""
        with tempfile.TemporaryDirectory(prefix="galahad-validate-") as name:
            folder = Path(name)
            (folder / "job").write_bytes(pickle.dumps(job))
            code = self._exit_code(folder)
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
        return yielded, describe_exit(code, printed) or "it stopped inside PRESOLVE"

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._server.end()


def serve(sandbox: Channel) -> None:
    """Take a folder, run its job, and answer with the exit code."""
    if not CAN_FORK:
        _work(sandbox.recv())
    for module in (f"{__package__}.wrapper", "highspy", "piqp"):  # once, instead of in every job
        with contextlib.suppress(ImportError):
            importlib.import_module(module)
    while True:
        folder = sandbox.recv()
        if not (child := fork()):
            sandbox.close()
            _work(folder)
        sandbox.send(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))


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
