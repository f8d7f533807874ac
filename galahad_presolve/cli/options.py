"""Options that several commands share. Each gives keywords of `presolve` or `solve`."""

from __future__ import annotations

import functools
import json
import math
import os
import re
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeAlias

import click

from .._base.files import PathOrStream, Stream
from .._base.system.files import require_replaceable
from ..control import Control
from ..solvers import NAMES

Command: TypeAlias = Callable[..., Any]

DASH = Path("-")  # stdin or stdout

_UNITS = {"d": 86400, "h": 3600, "m": 60, "s": 1}
_WORDS = {"d": "ays?", "h": "rs?|ours?", "m": "ins?|inutes?", "s": "ecs?|econds?"}
_DURATIONS = (
    " ?".join(rf"(?:(?P<{u}>\d+(?:\.\d*)?) ?{u}(?:{rest})?)?" for u, rest in _WORDS.items()),
    r"(?P<m>\d+):(?P<s>[0-5]\d)",
    r"(?:(?P<d>\d+)-)?(?P<h>\d+):(?P<m>[0-5]\d):(?P<s>[0-5]\d)",
)


class _FileName(click.Path):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        name = os.fsdecode(super().convert(value, param, ctx))
        return Path(name).absolute() if Path(name) == DASH and name != "-" else Path(name)  # ./-


class InputPath(_FileName):
    def __init__(self, dir_okay: bool = True) -> None:
        super().__init__(exists=True, dir_okay=dir_okay, allow_dash=True)


class _OutputFile(_FileName):
    """What would stop the writing is said before the work, not after."""

    def __init__(self) -> None:
        super().__init__(dir_okay=False, readable=False, allow_dash=True)

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        path = super().convert(value, param, ctx)
        if not path.parent.is_dir():
            self.fail(f"the folder {str(path.parent)!r} does not exist", param, ctx)
        if path != DASH and not path.exists() and not os.access(path.parent, os.W_OK):
            self.fail(f"the folder {str(path.parent)!r} is not writable", param, ctx)
        try:
            require_replaceable(path)
        except PermissionError as error:
            self.fail(f"{str(path)!r} cannot be replaced, since {error.strerror}", param, ctx)
        return path


class Duration(click.FloatRange):
    """Seconds, from 600, 10m, 1h30m, or Slurm's 10:00, 1:30:00 and 2-00:00:00."""

    name = "time"

    def __init__(self, may_be_zero: bool = False) -> None:
        super().__init__(0, min_open=not may_be_zero)

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        text = str(value).strip().lower()
        for pattern in _DURATIONS:
            if text and (found := re.fullmatch(pattern, text)):
                parts = found.groupdict("0").items()
                text = str(sum(float(number) * _UNITS[unit] for unit, number in parts))
                break
        try:
            seconds = float(text)
        except ValueError:
            self.fail(f"{value!r} is not a time such as 600, 10m or 1:30:00", param, ctx)
        if self.min_open:
            return POSITIVE.convert(seconds, param, ctx)
        return super().convert(seconds, param, ctx)


class _Positive(click.FloatRange):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        number = super().convert(value, param, ctx)
        if not math.isfinite(number):
            self.fail(f"{value} is not a finite number", param, ctx)
        return number


INPUT_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
INPUT_OR_STDIN = InputPath(dir_okay=False)
OUTPUT_FILE = _OutputFile()
POSITIVE = _Positive(0, min_open=True)


def source(path: Path) -> PathOrStream:
    return Stream(sys.stdin.buffer, "stdin") if path == DASH else path


def require_distinct(inputs: Iterable[Path], outputs: Iterable[Path | None]) -> None:
    """No output may replace an input or another output."""
    inputs, written = list(inputs), list(filter(None, outputs))
    for paths, stream in ((inputs, "stdin"), (written, "stdout")):
        if paths.count(DASH) > 1:
            raise click.UsageError(f"only one file can be -, which is {stream}")
    taken = {path.resolve() for path in inputs if path != DASH}
    for path in written:
        if path != DASH:
            if path.resolve() in taken:
                raise click.UsageError(f"{path} is named twice, and would be overwritten")
            taken.add(path.resolve())


def _stacked(*decorators: Callable[[Command], Command]) -> Callable[[Command], Command]:
    def apply(command: Command) -> Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


def _pairs(ctx: click.Context, param: click.Parameter, given: Iterable[str]) -> dict[str, str]:
    pairs = {}
    for pair in given:
        name, equals, value = pair.partition("=")
        if not (name.strip() and equals):
            raise click.BadParameter(f"{pair!r} is not of the form NAME=VALUE")
        pairs[name.strip()] = value.strip()
    return pairs


def _solver_values(
    ctx: click.Context, param: click.Parameter, given: Iterable[str]
) -> dict[str, Any]:
    return {name: _typed(text) for name, text in _pairs(ctx, param, given).items()}


def _typed(text: str) -> Any:
    """A whole number, a real, true or false, a quoted string, or else the text itself."""
    if text.lower() in ("true", "false"):
        return text.lower() == "true"
    for convert in (int, float, json.loads):
        try:
            return convert(text)
        except ValueError:
            continue
    return text


def _as_control(command: Command) -> Command:
    @functools.wraps(command)
    def with_control(specfile: Path | None, settings: dict[str, str], **others: Any) -> Any:
        control = Control.from_specfile(specfile) if specfile else None
        if settings:
            control = (control or Control()).with_settings(settings)
        return command(control=control, **others)

    return with_control


json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
verbose_option = click.option(
    "-v", "--verbose", is_flag=True, help="Show each stage, its log, and the residuals."
)
jobs_option = click.option(
    "-j",
    "--jobs",
    type=click.IntRange(1),
    metavar="N",
    help="Local processes.  [default: the CPUs allotted to this job]",
)
relax_option = click.option(
    "--relax-integers", is_flag=True, help="Take integer variables as continuous."
)
report_option = click.option(
    "--report", type=OUTPUT_FILE, metavar="FILE.html", help="Write a page on what presolve did."
)
conflict_option = click.option(
    "--write-conflict",
    "conflict",
    type=OUTPUT_FILE,
    metavar="FILE.lp",
    help="If the model is infeasible, write an irreducible set of rows and bounds that conflict.",
)
tolerance_option = click.option(
    "--tolerance",
    type=POSITIVE,
    metavar="NUMBER",
    help="The largest residual to accept.  [default: 1e-6; 1e-3 in single precision]",
)
# Gives `control`, which is None if neither option is used.
control_options = _stacked(
    click.option("--specfile", type=INPUT_FILE, help="Read controls from a GALAHAD specfile."),
    click.option(
        "--set",
        "settings",
        multiple=True,
        metavar="NAME=VALUE",
        callback=_pairs,
        help="Set a control, over the specfile. May be repeated.",
    ),
    _as_control,
)
# Gives `dtype` and `index_dtype`.
variant_options = _stacked(
    click.option(
        "--precision",
        "dtype",
        type=click.Choice(["single", "double"]),
        default="double",
        show_default=True,
        callback=lambda ctx, param, value: {"single": "float32", "double": "float64"}[value],
        help="PRESOLVE's reals.",
    ),
    click.option(
        "--integers",
        "index_dtype",
        type=click.Choice(["32", "64"]),
        default="32",
        show_default=True,
        callback=lambda ctx, param, value: f"int{value}",
        help="The bits in PRESOLVE's indices.",
    ),
)
# Gives the keywords of `presolve`.
presolve_options = _stacked(
    control_options,
    variant_options,
    click.option(
        "--engine",
        type=click.Choice(["corrected", "upstream"]),
        default="corrected",
        show_default=True,
        help="GALAHAD with our corrections, or as released.",
    ),
)
# Gives `solver`, `options`, `tolerance`, `fallback` and `presolve`.
solver_options = _stacked(
    click.option(
        "--solver",
        type=click.Choice(list(NAMES), case_sensitive=False),
        help="[default: highs for an LP, piqp for a QP]",
    ),
    click.option(
        "--option",
        "options",
        multiple=True,
        metavar="NAME=VALUE",
        callback=_solver_values,
        help="Pass an option to the solver. May be repeated.",
    ),
    tolerance_option,
    click.option(
        "--fallback/--no-fallback",
        default=True,
        show_default=True,
        help="Solve the original if the restored point fails its check.",
    ),
    click.option(
        "--presolve/--no-presolve",
        default=True,
        show_default=True,
        help="Without it, the solver gets the original, and the same checks apply.",
    ),
)
