"""galahad-presolve validate"""

from __future__ import annotations

from collections import Counter
from pathlib import Path
from typing import Any

import click

from ..errors import InvalidProblem
from ..formats import read
from ..solvers import NAMES
from ..validation.checks import TIME_LIMIT, TIMEOUT, validate_in
from ..validation.sandbox import Sandbox
from . import options
from .output import ExitCode, print_json, printable, warn


@click.command("validate")
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=options.INPUT_OR_STDIN)
@options.json_option
@options.relax_option
@click.option(
    "--solver",
    type=click.Choice(list(NAMES), case_sensitive=False),
    help="For the reduced problems.  [default: highs for an LP, piqp for a QP]",
)
@click.option(
    "--time-limit",
    type=options.Duration(may_be_zero=True),
    default=TIME_LIMIT,
    show_default=True,
    help="For the solver. With 0, PRESOLVE's starting point is restored instead.",
)
@click.option(
    "--timeout",
    type=options.Duration(),
    default=TIMEOUT,
    show_default=True,
    help="A call to PRESOLVE that lasts this long counts as a crash.",
)
@options.control_options
@options.variant_options
def command(files: tuple[Path, ...], as_json: bool, relax_integers: bool, **settings: Any) -> None:
    """Compare the wrapper with GALAHAD's own Fortran on each FILE.

    The exit code is 0 if the wrapper on the upstream engine matches the reference program bit for
    bit on every file. The corrected engine is shown beside it.
    """
    reports = []
    with Sandbox() as sandbox:
        for file in files:
            try:
                problem = read(options.source(file), relax_integers=relax_integers)
                validation = validate_in(sandbox, problem, **settings)
            except InvalidProblem as error:  # the other files still get their turn
                warn(f"Error: {error}" if str(file) in str(error) else f"Error: {file}: {error}")
                reports.append({"file": str(file), "verdict": "invalid", "message": str(error)})
                continue
            reports.append({"file": str(file), **validation.as_dict()})
            if not as_json:
                click.echo(printable(f"{file}\n{validation}\n"))

    verdicts = Counter(report["verdict"] for report in reports)
    if as_json:
        print_json(reports)
    else:
        click.echo(", ".join(f"{count} {verdict}" for verdict, count in verdicts.most_common()))
    if verdicts["different"] or verdicts["crashed"]:
        click.get_current_context().exit(ExitCode.FAILURE)
    if verdicts["invalid"]:
        click.get_current_context().exit(ExitCode.BAD_INPUT)
