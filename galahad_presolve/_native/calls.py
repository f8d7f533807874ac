"""Run a native call while Python stays free to print for it and to take a Ctrl-C."""

from __future__ import annotations

import logging
import os
import selectors
import sys
import threading
from collections.abc import Callable, Sequence
from itertools import chain
from typing import Protocol, TypeAlias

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
    """Run `call` on a thread, with the path of a pipe for each sink, and wait for it.

    If the wait is interrupted or a sink fails, `stop` asks the call to end early.
    """
    pipes = [os.pipe() for _ in sinks]
    finished = threading.Event()
    failures: list[BaseException] = []

    def work() -> None:
        try:
            call([f"/dev/fd/{write_end}" for _, write_end in pipes])
        except BaseException as error:
            failures.append(error)
        finally:
            for _, write_end in pipes:
                os.close(write_end)
            finished.set()

    read_ends = [read_end for read_end, _ in pipes]
    worker = threading.Thread(target=work, name="galahad-presolve", daemon=True)
    started = True
    try:
        started = _try_to_start(worker)
        if started:
            _forward(dict(zip(read_ends, sinks, strict=True)))
            finished.wait()
    except BaseException:
        stop()
        if worker.ident is not None:
            # Fortran ends the process if nobody reads what it prints.
            _forward(dict.fromkeys(read_ends, len))
            finished.wait()
        raise
    finally:
        if finished.is_set() or not started:
            for end in read_ends if started else chain(*pipes):
                os.close(end)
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


def _forward(sinks: dict[int, LineSink]) -> None:
    if not sinks:
        return
    unfinished = dict.fromkeys(sinks, b"")
    with selectors.DefaultSelector() as selector:
        for read_end in sinks:
            selector.register(read_end, selectors.EVENT_READ)
        while selector.get_map():
            for key, _ in selector.select():
                if not (data := os.read(key.fd, 1 << 16)):
                    selector.unregister(key.fd)
                *lines, unfinished[key.fd] = (unfinished[key.fd] + data).split(b"\n")
                for line in lines:
                    sinks[key.fd](line.decode("ascii", "replace"))
