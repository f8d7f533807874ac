"""The work goes on, and its files are written, when nobody reads what a command prints."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any, cast

import click

from .._base.system.files import is_broken_pipe
from .._base.system.processes import fill_closed_descriptors


class _Forgiving(io.FileIO):
    """What cannot be written is dropped."""

    def write(self, data: Any) -> int:
        try:
            return super().write(data)
        except OSError:
            return len(data)


def _forgiving(descriptor: int, encoding: str | None) -> io.TextIOWrapper:
    buffer = io.BufferedWriter(_Forgiving(descriptor, "w", closefd=False))
    return io.TextIOWrapper(buffer, encoding, "backslashreplace", line_buffering=True)


def _is_plain(stream: Any) -> bool:
    """A Windows console is not: it shows every letter only through Python's own stream."""
    return isinstance(getattr(stream.buffer, "raw", stream.buffer), io.FileIO)


def _set_errors(stream: io.TextIOWrapper, errors: str | None) -> None:
    with suppress(OSError):  # it flushes, and the reader may have gone
        stream.reconfigure(errors=errors)


@contextmanager
def usable_streams() -> Iterator[None]:
    """All three exist, and stderr never fails. A program that embeds the command keeps its own."""
    fill_closed_descriptors()
    with ExitStack() as stack:
        if sys.stdin is None:
            sys.stdin = stack.enter_context(open(os.devnull))
            stack.callback(setattr, sys, "stdin", None)
        if sys.stdout is None:
            stack.enter_context(redirect_stdout(stack.enter_context(_forgiving(1, None))))
        elif sys.stdout is sys.__stdout__:
            # A name that the encoding lacks must not end a command whose work is done.
            stdout = cast("io.TextIOWrapper", sys.stdout)
            stack.callback(_set_errors, stdout, stdout.errors)
            _set_errors(stdout, "backslashreplace")
        if sys.stderr is None or (sys.stderr is sys.__stderr__ and _is_plain(sys.stderr)):
            stderr = _forgiving(2, sys.stderr.encoding if sys.stderr else None)
            stack.enter_context(redirect_stderr(stack.enter_context(stderr)))
        yield


def stdout_is_closed() -> bool:
    return isinstance(getattr(getattr(sys.stdout, "buffer", None), "raw", None), _Forgiving)


def stdout_is_captured() -> bool:
    """By a program that embeds the command."""
    return sys.stdout is not sys.__stdout__ and not stdout_is_closed()


def say(text: str, err: bool = False) -> None:
    """Print how the work ended. If the reader has gone, the exit code must still tell."""
    try:
        click.echo(text, err=err)
    except OSError as error:
        if not is_broken_pipe(error):
            raise
        with open(os.devnull, "wb") as nowhere:  # for what Python flushes as it exits
            os.dup2(nowhere.fileno(), sys.stdout.fileno())
