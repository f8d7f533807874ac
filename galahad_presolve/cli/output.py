"""What the commands print, and how they exit."""

from __future__ import annotations

import ctypes
import json
import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, redirect_stdout
from enum import IntEnum
from typing import Any, NoReturn

import click

_SIZES = {"rows": "rows", "columns": "columns", "entries": "entries", "hessian_entries": "in H"}


class ExitCode(IntEnum):
    SUCCESS = 0
    FAILURE = 1
    BAD_INPUT = 2  # click's own code for a wrong command line
    NO_SOLUTION = 3
    INTERRUPTED = 130


_EXIT_CODES = {
    **dict.fromkeys(("optimal", "feasible", "reduced"), ExitCode.SUCCESS),
    **dict.fromkeys(("infeasible", "unbounded", "infeasible_or_unbounded"), ExitCode.NO_SOLUTION),
}


def printable(text: str) -> str:
    """Names come from files, and must not steer the terminal."""
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)


def warn(text: str) -> None:
    click.echo(printable(text), err=True)


def print_json(document: object) -> None:
    click.echo(json.dumps(document, indent=2, allow_nan=False))


@contextmanager
def logs_to_stderr() -> Iterator[None]:
    """Keep stdout for results, whatever PRESOLVE or a solver prints."""
    sys.stdout.flush()
    saved = os.dup(1)
    os.dup2(2, 1)
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        ctypes.CDLL(None).fflush(None)
        os.dup2(saved, 1)
        os.close(saved)


def describe(outcome: Mapping[str, Any]) -> str:
    """A short report of whichever parts an outcome has."""
    message = outcome.get("message")
    lines = {"status": outcome["status"] + (f": {message}" if message else "")}
    if outcome.get("objective") is not None:
        lines["objective"] = f"{outcome['objective']:.12g}"
    original = outcome.get("original")
    for stage in ("original", "reduced"):
        if original and (sizes := outcome.get(stage)):
            shown = [key for key in _SIZES if key != "hessian_entries" or original[key]]
            lines[stage] = ", ".join(f"{sizes[key]:,} {_SIZES[key]}" for key in shown)
    if residuals := outcome.get("residuals"):
        known = {name: value for name, value in residuals.items() if value is not None}
        lines["residuals"] = ", ".join(f"{name} {value:.1e}" for name, value in known.items())
    if solver := outcome.get("solver"):
        lines["solver"] = solver + (" on the original (fallback)" if outcome["fallback"] else "")
    if times := outcome.get("times"):
        lines["times"] = ", ".join(f"{step} {_duration(time)}" for step, time in times.items())
    return printable("\n".join(f"{label:<11}{text}" for label, text in lines.items()))


def _duration(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 1 else f"{seconds * 1000:.1f} ms"


def is_answer(status: str) -> bool:
    return status in _EXIT_CODES


def exit_with(status: str) -> NoReturn:
    click.get_current_context().exit(_EXIT_CODES.get(status, ExitCode.FAILURE))


def finish(outcome: Mapping[str, Any], as_json: bool) -> NoReturn:
    """Print an outcome, and exit with the code of its status."""
    if as_json:
        print_json(outcome)
    else:
        click.echo(describe(outcome))
    exit_with(outcome["status"])
