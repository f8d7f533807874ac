"""What the commands print, and how they exit."""

from __future__ import annotations

import json
import shutil
from collections.abc import Iterator, Mapping
from enum import IntEnum
from typing import Any, NoReturn

import click

from .._check.conflict import Member
from .._jobs.statuses import SOLVED, WITHOUT_SOLUTION
from ..formats.conflict import PROOFS, bound_text
from .streams import say

_SIZES = {"rows": "rows", "columns": "columns", "entries": "entries", "hessian_entries": "in H"}
_CHECKED = ("optimal", "stationary", "feasible")
_USUAL_RESIDUALS = ("primal", "dual", "complementarity")
_LEAST_LISTED = 5
_WIDEST_NAME = 40
_PROOF_TITLES = {
    "conflict": "these cannot all hold; by weight:",
    "ray": "the objective improves without end as these move; by step:",
}


class ExitCode(IntEnum):
    SUCCESS = 0
    FAILURE = 1
    BAD_INPUT = 2  # click's own code for a wrong command line
    NO_SOLUTION = 3
    INTERRUPTED = 130


_EXIT_CODES = {
    **dict.fromkeys(SOLVED, ExitCode.SUCCESS),
    **dict.fromkeys(WITHOUT_SOLUTION, ExitCode.NO_SOLUTION),
}


def printable(text: str) -> str:
    """Names come from files, and must not steer the terminal."""
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)


def warn(text: str) -> None:
    click.echo(printable(text), err=True)


def print_json(document: object, err: bool = False) -> None:
    say(json.dumps(document, indent=2, allow_nan=False), err=err)


def describe(outcome: Mapping[str, Any], verbose: bool) -> str:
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
    passed = outcome["status"] in _CHECKED
    if passed:
        lines["check"] = f"passed on the original model, at a tolerance of {outcome['tolerance']:g}"
    if residuals := outcome.get("residuals"):
        names = residuals if verbose or not passed else _USUAL_RESIDUALS
        known = {name: residuals[name] for name in names if residuals[name] is not None}
        lines["residuals"] = ", ".join(f"{name} {value:.1e}" for name, value in known.items())
    if solver := outcome.get("solver"):
        lines["solver"] = solver + (" on the original (fallback)" if outcome["fallback"] else "")
    if times := outcome.get("times"):
        lines["times"] = ", ".join(f"{step} {_duration(time)}" for step, time in times.items())
    shown = [f"{label:<11}{text}" for label, text in lines.items()]
    for proof in PROOFS:
        if proof in outcome:
            screen = shutil.get_terminal_size()
            used = sum(1 + len(line) // screen.columns for line in shown)
            # The title, the count of the rest, the command and the prompt take a line each.
            shown += _proof_lines(
                proof, outcome[proof], max(screen.lines - used - 4, _LEAST_LISTED)
            )
    return printable("\n".join(shown))


def _proof_lines(proof: str, entries: list[Member], room: int) -> Iterator[str]:
    yield f"{proof:<11}{_PROOF_TITLES[proof]}"
    names = [printable(entry["name"]).replace("\n", " ") for entry in entries[:room]]
    width = min(max(map(len, names)), _WIDEST_NAME)
    for name, entry in zip(names, entries, strict=False):
        yield f"{entry['weight']:>10.3g} {entry['kind']:<6} {name:<{width}} {bound_text(entry)}"
    if len(entries) > room:
        yield f"{'':<11}and {len(entries) - room:,} more, which --json gives"


def _duration(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 1 else f"{seconds * 1000:.1f} ms"


def finish(
    outcome: Mapping[str, Any], as_json: bool, stdout_taken: bool, verbose: bool
) -> NoReturn:
    """Print an outcome, and exit with the code of its status."""
    if as_json:
        print_json(outcome, err=stdout_taken)
    else:
        say(describe(outcome, verbose), err=stdout_taken)
    click.get_current_context().exit(_EXIT_CODES.get(outcome["status"], ExitCode.FAILURE))
