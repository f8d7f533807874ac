"""galahad-presolve restore"""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

import click

from ..archive import from_bytes, load
from ..batch.jobs import OnStage, restore_and_judge
from ..batch.records import is_answer
from ..batch.restoring import restore_folder
from ..formats import read_solution, write_solution
from ..formats.solution_writer import solution_json
from . import options
from .display import Display
from .output import ExitCode, finish, print_json, printable
from .staging import staged
from .watch import watched


@click.command("restore")
@click.argument("archive", metavar="STATE.gpz|FOLDER", type=options.InputPath())
@click.argument("solution", required=False)
@click.option(
    "-o",
    "--output",
    type=options.SOLUTION_FILE,
    help="Write the solution (.csv, .json or .sol) instead of printing it.",
)
@options.json_option
@options.tolerance_option
@options.jobs_option
@click.pass_context
def command(
    ctx: click.Context,
    /,
    archive: Path,
    solution: str | None,
    output: Path | None,
    as_json: bool,
    tolerance: float | None,
    jobs: int | None,
) -> None:
    """Turn a SOLUTION of the reduced model into one of the original.

    SOLUTION is a solver's file, lines of name and value, or our CSV or JSON. As a file's name, - is
    stdin or stdout.

    Given the FOLDER of batch --reduce, restore each model that has a solution beside its
    reduced.mps, and list the rest. SOLUTION is then the name of those files, if it is not
    reduced.sol, reduced.json or reduced.csv.
    """
    if archive != options.DASH and archive.is_dir():
        if output:
            raise click.UsageError("a FOLDER takes no files: each model's go into its own folder")
        _restore_folder(ctx, archive, solution, as_json, tolerance, jobs)
    if solution is None:
        raise click.UsageError("Missing argument 'SOLUTION'.")
    if jobs:
        raise click.UsageError("--jobs is for a FOLDER")
    source = options.INPUT_OR_STDIN.convert(solution, None, ctx)
    options.require_distinct([archive, source], [output])
    in_json = as_json and output in (None, options.DASH)
    output = None if in_json else output or options.DASH

    def work(on_stage: OnStage) -> dict[str, Any]:
        on_stage("reading")
        presolved = (
            from_bytes(sys.stdin.buffer.read()) if archive == options.DASH else load(archive)
        )
        with presolved:
            problem, given = (
                presolved.original,
                read_solution(presolved.reduced, options.source(source)),
            )
            on_stage("restoring")
            restored, outcome = restore_and_judge(presolved, given, tolerance)
        on_stage("writing")
        if draft is None:
            return outcome | solution_json(problem, restored)
        write_solution(problem, restored, draft)
        return outcome

    with staged(output, dash=".csv") as (draft,):
        outcome = watched(work)
    finish(outcome, as_json, output == options.DASH)


def _restore_folder(
    ctx: click.Context,
    folder: Path,
    name: str | None,
    as_json: bool,
    tolerance: float | None,
    jobs: int | None,
) -> None:
    display = Display(folder)
    with display.shown():
        restore_folder(folder, name, tolerance, jobs, display)
    waiting = sorted(display.waiting, key=lambda model: model["file"])
    if as_json:
        print_json(display.as_json() | {"unrestored": waiting})
    else:
        for model in waiting:
            place = f" ({folder / model['folder']})" if model["status"] == "waiting" else ""
            click.echo(printable(f"{model['status']}: {model['file']}{place}"))
        click.echo(display.closing_line("no models"))
    ctx.exit(ExitCode.SUCCESS if all(map(is_answer, display.counts)) else ExitCode.FAILURE)
