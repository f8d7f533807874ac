"""galahad-presolve restore"""

from __future__ import annotations

from pathlib import Path

import click

from ..batch.jobs import restore_from_files
from ..formats import write_solution
from ..formats.solution_writer import solution_csv, solution_json, solution_summary
from . import options
from .output import describe, exit_with, finish, logs_to_stderr, warn


@click.command("restore")
@click.argument("archive", metavar="STATE.gpz", type=options.INPUT_FILE)
@click.argument("solution", type=options.INPUT_FILE)
@click.option(
    "-o",
    "--output",
    type=options.OUTPUT_FILE,
    help="Write the solution (.csv, .json or .sol) instead of printing it.",
)
@options.json_option
@options.tolerance_option
def command(
    archive: Path, solution: Path, output: Path | None, as_json: bool, tolerance: float | None
) -> None:
    """Turn a SOLUTION of the reduced model into one of the original.

    SOLUTION is HiGHS's file, lines of name and value, or our CSV or JSON.
    """
    options.require_distinct([archive, solution], [output])
    with logs_to_stderr():
        problem, restored, verdict = restore_from_files(archive, solution, tolerance)
    outcome = verdict | solution_summary(restored)
    if output:
        write_solution(problem, restored, output)
        finish(outcome, as_json)
    if as_json:
        finish(outcome | solution_json(problem, restored), as_json)
    for piece in solution_csv(problem, restored):
        click.echo(piece.encode(errors="backslashreplace"), nl=False)
    warn(describe(outcome))
    exit_with(outcome["status"])
