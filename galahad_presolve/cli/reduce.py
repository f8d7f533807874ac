"""galahad-presolve reduce"""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from ..batch.jobs import reduce_to_files
from ..formats import read
from ..formats.models import check_writable
from . import options
from .output import finish, logs_to_stderr


@click.command("reduce")
@click.argument("file", type=options.INPUT_FILE)
@click.option(
    "-o",
    "--output",
    type=options.OUTPUT_FILE,
    required=True,
    metavar="REDUCED.mps",
    help="Write the reduced model, which is always a minimisation.",
)
@click.option(
    "--archive", type=options.OUTPUT_FILE, metavar="STATE.gpz", help="Write what restore needs."
)
@options.json_option
@options.report_option
@options.relax_option
@options.presolve_options
def command(
    file: Path,
    output: Path,
    archive: Path | None,
    report: Path | None,
    as_json: bool,
    relax_integers: bool,
    **presolving: Any,
) -> None:
    """Presolve the model in FILE, for any solver to solve later."""
    options.require_distinct([file], [output, archive, report])
    check_writable(output)
    with logs_to_stderr():
        problem = read(file, relax_integers=relax_integers)
        outcome = reduce_to_files(problem, output, archive, report, **presolving)
    finish(outcome, as_json)
