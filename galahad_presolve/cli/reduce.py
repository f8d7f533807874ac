"""galahad-presolve reduce"""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

import click

from .._jobs.steps import OnStage, reduce_to_files
from ..formats import read
from ..formats.models import check_writable
from . import options
from .output import finish, warn
from .staging import staged
from .watch import watched


@click.command("reduce")
@click.argument("file", type=options.INPUT_OR_STDIN)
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
@options.verbose_option
@options.report_option
@options.conflict_option
@options.relax_option
@options.presolve_options
def command(
    file: Path,
    output: Path,
    archive: Path | None,
    report: Path | None,
    conflict: Path | None,
    as_json: bool,
    verbose: bool,
    relax_integers: bool,
    **presolving: Any,
) -> None:
    """Presolve the model in FILE, for any solver to solve later.

    As a file's name, - is stdin or stdout.
    """
    options.require_distinct([file], [output, archive, report, conflict])
    for model in filter(None, (output, conflict)):
        check_writable(model)
    if archive == options.DASH and sys.stdout.isatty():
        raise click.UsageError("an archive is not text, and stdout is a terminal")

    def work(on_stage: OnStage) -> dict[str, Any]:
        assert reduced
        on_stage("reading")
        problem = read(options.source(file), relax_integers=relax_integers)
        return reduce_to_files(
            problem,
            reduced,
            state,
            page,
            on_stage=on_stage,
            verbose=verbose,
            conflict=part,
            **presolving,
        )

    dash = ".lp" if conflict == options.DASH else ".mps"
    # The archive goes first: a reduced model on the disk can then always be restored.
    with staged(archive, output, report, conflict, dash=dash) as (state, reduced, page, part):
        outcome = watched(work, verbose)
    if archive is None and outcome["status"] == "reduced":
        warn("Warning: without --archive, no solution of the reduced model can be restored")
    if conflict and outcome["status"] != "infeasible":
        warn("Warning: presolve found no conflict to write; solve --write-conflict may find one")
    finish(outcome, as_json, options.DASH in (output, archive, report, conflict), verbose)
