"""Run a native call while Python stays free to print for it and to take a Ctrl-C."""

from __future__ import annotations

import logging
import sys
import threading
from collections.abc import Callable, Sequence
from typing import Protocol, TypeAlias

from .._base.system.printouts import Printouts
from ..control import Control
from ..errors import PresolveError


class Stream(Protocol):
    def write(self, text: str, /) -> object: ...


Log: TypeAlias = "Stream | logging.Logger | logging.LoggerAdapter[logging.Logger]"
LineSink: TypeAlias = Callable[[str], object]


def line_sinks(control: Control, log: Log | None) -> list[LineSink]:
    """Where the lines of `out` go, and then those of `errout` if that is elsewhere."""
    if not control.print_level:
        return []
    if isinstance(log, logging.Logger | logging.LoggerAdapter):
        return [lambda line: log.info("%s", line) if line.strip() else None]
    if log is not None:
        return [_writer(log)]
    units = dict.fromkeys((control.out, control.errout))
    return [_writer(sys.stdout if unit == 6 else sys.stderr) for unit in units]


def _writer(stream: Stream) -> LineSink:
    return lambda line: stream.write(line + "\n")


def call_in_background(
    call: Callable[[Sequence[str]], None], sinks: Sequence[LineSink], stop: Callable[[], None]
) -> None:
    """Run `call` on a thread, with a path to print to for each sink, and wait for it.

    If the wait is interrupted or a sink fails, `stop` asks the call to end early.
    """
    printouts = Printouts(len(sinks))
    finished = threading.Event()
    failures: list[BaseException] = []

    def work() -> None:
        try:
            call(printouts.paths)
        except BaseException as error:
            failures.append(error)
        finally:
            printouts.finish()
            finished.set()

    worker = threading.Thread(target=work, name="galahad-presolve", daemon=True)
    started = True
    try:
        started = _try_to_start(worker)
        if started:
            _forward(printouts, sinks)
            finished.wait()
    except BaseException:
        stop()
        if worker.ident is not None:
            # Fortran ends the process if nobody reads what it prints.
            _forward(printouts, [len] * len(sinks))
            finished.wait()
        raise
    finally:
        if finished.is_set() or not started:
            printouts.close()
    if not started:
        if sinks:
            raise PresolveError("print_level needs a thread, and none could be started")
        call(())
    if failures:
        raise failures[0]


def _try_to_start(thread: threading.Thread) -> bool:
    try:
        thread.start()
    except RuntimeError:  # the job is at its limit on threads or memory
        return False
    return True


def _forward(printouts: Printouts, sinks: Sequence[LineSink]) -> None:
    unfinished = [b""] * len(sinks)
    for index, data in printouts.chunks():
        *lines, unfinished[index] = (unfinished[index] + data).split(b"\n")
        for line in lines:
            sinks[index](line.decode("ascii", "replace"))
