"""Do a command's work in a child process.

A solver may keep Python from running for hours. The parent stays free to show the time, and to
end the child at Ctrl-C.
"""

from __future__ import annotations

import io
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
import time
import traceback
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, redirect_stdout, suppress
from functools import partial
from multiprocessing import Pipe
from multiprocessing.connection import wait
from typing import Any, NamedTuple, TypeAlias

from .._base.system.processes import (
    CAN_FORK,
    STOP_SIGNAL,
    Channel,
    Child,
    end_with,
    flush_logs,
    fork,
    pickled_whole,
    print_by_lines,
)
from .._jobs.messages import cause_of_death
from .._jobs.steps import OnStage
from ..errors import PresolveError
from .output import warn
from .status import StatusLine, clock
from .streams import stdout_is_captured

Work: TypeAlias = Callable[[OnStage], dict[str, Any]]

_TICK_SECONDS = 0.25
_SIGKILL = 9


def watched(work: Work, verbose: bool = False) -> dict[str, Any]:
    """Return or raise what `work` does. Whatever it prints goes to stderr."""
    status, run = StatusLine(), partial(_run, work, verbose, time.monotonic())
    # A program that embeds the command may capture its streams, or have threads that a fork loses.
    if stdout_is_captured() or threading.active_count() > 1:
        return run(lambda stage: None)
    with ExitStack() as stack:
        stack.callback(status.close)
        scratch = None
        with suppress(OSError):  # for what the child, if it is ended, cannot remove itself
            folder = tempfile.TemporaryDirectory(
                "", "galahad-presolve-", ignore_cleanup_errors=True
            )
            scratch = stack.enter_context(folder)
        flush_logs()
        try:
            running = (_forked if CAN_FORK else _spawned)(run, scratch, stack)
        except OSError:  # the job is at its limit on processes
            running = None
        return _follow(running, status) if running else run(lambda stage: None)


def _run(work: Work, verbose: bool, started: float, show: OnStage) -> dict[str, Any]:
    def on_stage(stage: str) -> None:
        if verbose:
            flush_logs()
            warn(f"{clock(time.monotonic() - started)} {stage}")
        show(stage)

    with _logs_to_stderr():
        return work(on_stage)


class _Running(NamedTuple):
    messages: Channel  # each stage, and then the outcome or an exception
    logs: Channel  # it is ready when `read_logs` has something, which at the end is b""
    read_logs: Callable[[], bytes]
    exit_code: Callable[[], int]


def _forked(run: Work, scratch: str | None, stack: ExitStack) -> _Running:
    messages, lifeline, logs = (Pipe(duplex=False) for _ in range(3))
    for end in (*messages, *lifeline, *logs):
        stack.callback(end.close)
    with signals_held(), warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # BLAS's threads survive a fork
        if (child := _Fork(fork())).pid:
            stack.callback(child.end)
    if not child.pid:
        try:
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            signal.signal(signal.SIGTERM, signal.SIG_DFL)
            lifeline[1].close()
            end_with(lifeline[0].fileno())
            # The parent prints the logs. Fortran would abort if stderr could not take them.
            os.dup2(logs[1].fileno(), 2)
            _work_and_tell(run, scratch, messages[1])
        finally:
            os._exit(0)
    messages[1].close()
    logs[1].close()
    return _Running(messages[0], logs[0], partial(os.read, logs[0].fileno(), 1 << 16), child.end)


def _spawned(run: Work, scratch: str | None, stack: ExitStack) -> _Running:
    order = pickled_whole(run), scratch, warnings.showwarning
    environment = {**os.environ, "PYTHONIOENCODING": sys.stderr.encoding}
    with signals_held():
        child = Child(_serve, environment, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
        stack.callback(child.end)
    logs, relayed = Pipe(duplex=False)
    stack.callback(logs.close)

    def relay(stderr: io.BufferedReader) -> None:
        """Windows cannot wait for a plain pipe and a channel at once."""
        with stderr, relayed, suppress(OSError):
            while data := stderr.read1():
                relayed.send_bytes(data)
            relayed.send_bytes(b"")

    threading.Thread(target=relay, args=[child.process.stderr], daemon=True).start()
    with suppress(ConnectionError):  # it has died, and its exit code will say why
        child.channel.send(order)
    return _Running(child.channel, logs, logs.recv_bytes, child.process.wait)


def _serve(parent: Channel) -> None:
    run, scratch, warnings.showwarning = parent.recv()
    _work_and_tell(pickle.loads(run), scratch, parent)
    os._exit(0)


def _work_and_tell(run: Work, scratch: str | None, messages: Channel) -> None:
    tempfile.tempdir = scratch
    print_by_lines()
    try:
        messages.send(run(messages.send))
    except BaseException as error:
        error.add_note(traceback.format_exc())
        try:
            messages.send(error)
        except Exception:  # it cannot be pickled
            messages.send(RuntimeError(error.__notes__[-1]))
    sys.stderr.flush()


@contextmanager
def signals_held() -> Iterator[None]:
    """Ctrl-C and SIGTERM take effect afterwards. A mask would only send them to BLAS's threads."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    received: list[int] = []
    numbers = (signal.SIGINT, STOP_SIGNAL)
    previous = [signal.signal(n, lambda number, _: received.append(number)) for n in numbers]
    try:
        yield
    finally:
        for number, handler in zip(numbers, previous, strict=True):
            signal.signal(number, handler)
        for pending in received[:1]:
            signal.raise_signal(pending)


class _Fork:
    def __init__(self, pid: int) -> None:
        self.pid = pid
        self._code: int | None = None

    def end(self) -> int:
        """Its exit code. One that is already on its way out keeps its own."""
        if self._code is None:
            self._code = 0
            with suppress(ProcessLookupError, ChildProcessError):  # SIGCHLD may be ignored
                os.kill(self.pid, _SIGKILL)
                self._code = os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])
        return self._code


def _follow(child: _Running, status: StatusLine) -> dict[str, Any]:
    messages, logs = child.messages, child.logs
    sources, unfinished, ending = [messages, logs], b"", None
    while sources:
        ready = wait(sources, _TICK_SECONDS)
        if logs in ready:
            if not (data := child.read_logs()):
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
        if (code := child.exit_code()) == -signal.SIGTERM:
            raise SystemExit(128 + signal.SIGTERM)
        raise PresolveError(cause_of_death(code))
    return dict(ending)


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
