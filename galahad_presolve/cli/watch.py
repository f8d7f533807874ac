"""Do a command's work in a child process.

A solver may keep Python from running for hours. The parent stays free to show the time, and to
end the child at Ctrl-C.
"""

from __future__ import annotations

import ctypes
import os
import signal
import sys
import tempfile
import threading
import traceback
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, redirect_stdout, suppress
from multiprocessing import Pipe
from multiprocessing.connection import Connection, wait
from typing import Any, NoReturn, TypeAlias

from .._jobs.messages import cause_of_death
from .._jobs.processes import end_with, flush_logs
from .._jobs.steps import OnStage
from ..errors import PresolveError
from .output import warn
from .status import StatusLine
from .streams import stdout_is_captured

Work: TypeAlias = Callable[[OnStage], dict[str, Any]]

_TICK_SECONDS = 0.25
_LINE_BUFFERED = 1  # _IOLBF


def watched(work: Work, verbose: bool = False) -> dict[str, Any]:
    """Return or raise what `work` does. Whatever it prints goes to stderr."""
    status = StatusLine()

    def run(show: OnStage) -> dict[str, Any]:
        def on_stage(stage: str) -> None:
            if verbose:
                flush_logs()
                warn(f"{status.elapsed} {stage}")
            show(stage)

        with _logs_to_stderr():
            return work(on_stage)

    # A program that embeds the command may capture its streams, or have threads that a fork loses.
    if stdout_is_captured() or threading.active_count() > 1:
        return run(lambda stage: None)
    with ExitStack() as stack:
        stack.callback(status.close)
        scratch = None
        with suppress(OSError):  # for what the child, if it is ended, cannot remove itself
            scratch = stack.enter_context(tempfile.TemporaryDirectory(prefix="galahad-presolve-"))
        messages, lifeline, logs = (Pipe(duplex=False) for _ in range(3))
        for end in (*messages, *lifeline, *logs):
            stack.callback(end.close)
        flush_logs()
        with signals_held(), warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)  # BLAS's threads survive a fork
            try:
                child = _Child(os.fork())
            except OSError:  # the job is at its limit on processes
                child = None
            if child and child.pid:
                stack.callback(child.end)
        if child is None:
            return run(lambda stage: None)
        if not child.pid:
            tempfile.tempdir = scratch
            lifeline[1].close()
            _be_the_child(run, messages[1], lifeline[0], logs[1])
        messages[1].close()
        logs[1].close()
        return _follow(child, messages[0], logs[0], status)


@contextmanager
def signals_held() -> Iterator[None]:
    """Ctrl-C and SIGTERM take effect afterwards. A mask would only send them to BLAS's threads."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    received: list[int] = []
    numbers = (signal.SIGINT, signal.SIGTERM)
    previous = [signal.signal(n, lambda number, _: received.append(number)) for n in numbers]
    try:
        yield
    finally:
        for number, handler in zip(numbers, previous, strict=True):
            signal.signal(number, handler)
        for pending in received[:1]:
            signal.raise_signal(pending)


class _Child:
    def __init__(self, pid: int) -> None:
        self.pid = pid
        self._code: int | None = None

    def end(self) -> int:
        """Its exit code. One that is already on its way out keeps its own."""
        if self._code is None:
            self._code = 0
            with suppress(ProcessLookupError, ChildProcessError):  # SIGCHLD may be ignored
                os.kill(self.pid, signal.SIGKILL)
                self._code = os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])
        return self._code


def _follow(
    child: _Child, messages: Connection, logs: Connection, status: StatusLine
) -> dict[str, Any]:
    sources, unfinished, ending = [messages, logs], b"", None
    while sources:
        ready = wait(sources, _TICK_SECONDS)
        if logs in ready:
            if not (data := os.read(logs.fileno(), 1 << 16)):
                sources.remove(logs)
                data = b"\n" if unfinished else b""
            lines, newline, unfinished = (unfinished + data).rpartition(b"\n")
            if newline:
                with status.hidden():
                    sys.stderr.buffer.write(lines + newline)
                    sys.stderr.buffer.flush()
        if messages in ready:
            try:
                message = messages.recv()
            except (EOFError, OSError):
                sources.remove(messages)
                continue
            if isinstance(message, str):
                status.show(message)
            else:
                ending = message
        status.show()
    if isinstance(ending, BaseException):
        raise ending
    if ending is None:
        if (code := child.end()) == -signal.SIGTERM:
            raise SystemExit(128 + signal.SIGTERM)
        raise PresolveError(cause_of_death(code))
    return dict(ending)


def _be_the_child(
    run: Work, messages: Connection, lifeline: Connection, logs: Connection
) -> NoReturn:
    try:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        end_with(lifeline.fileno())
        # The parent prints them above its line. Fortran would abort if stderr could not take them.
        os.dup2(logs.fileno(), 2)
        _print_by_lines()
        try:
            messages.send(run(messages.send))
        except BaseException as error:
            error.add_note(traceback.format_exc())
            try:
                messages.send(error)
            except Exception:  # it cannot be pickled
                messages.send(RuntimeError(error.__notes__[-1]))
        sys.stderr.flush()
    finally:
        os._exit(0)


def _print_by_lines() -> None:
    """C holds back what it prints to a pipe or a file, and a solver's log is wanted as it comes."""
    libc = ctypes.CDLL(None)
    with suppress(ValueError):
        stream = ctypes.c_void_p.in_dll(libc, "__stdoutp" if sys.platform == "darwin" else "stdout")
        libc.setvbuf(stream, None, _LINE_BUFFERED, ctypes.c_size_t(0))


@contextmanager
def _logs_to_stderr() -> Iterator[None]:
    """Keep stdout for results, whatever PRESOLVE or a solver prints."""
    sys.stdout.flush()
    saved = os.dup(1)
    os.dup2(2, 1)
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        flush_logs()
        os.dup2(saved, 1)
        os.close(saved)
