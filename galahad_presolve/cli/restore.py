"""galahad-presolve restore"""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

import click

from .._jobs.steps import OnStage, restore_and_judge
from ..archive import from_bytes, load
from ..basis import Basis
from ..errors import InvalidProblem
from ..formats import basis_file, read_solution, write_solution
from ..formats._places import with_sides_of
from ..formats.solution_writer import solution_json
from ..problem import Problem
from ..solution import Solution
from . import options
from .output import finish
from .staging import staged
from .watch import watched


@click.command("restore")
@click.argument("archive", metavar="STATE.gpz|FOLDER", type=options.InputPath())
@click.argument("solution", required=False)
@click.option(
    "-o",
    "--output",
    type=options.OUTPUT_FILE,
    help="Write the solution (.csv, .json or .sol) instead of printing it.",
)
@click.option(
    "--write-basis",
    type=options.OUTPUT_FILE,
    help="Write the basis of the original LP.",
)
@click.option(
    "--basis-format",
    type=click.Choice(["mps", "highs"], case_sensitive=False),
    help="For --write-basis. HiGHS reads only its own.  [default: mps]",
)
@click.option(
    "--basis",
    type=options.INPUT_OR_STDIN,
    help="The reduced LP's basis, if SOLUTION has none: an MPS basis file, or HiGHS's.",
)
@options.json_option
@options.verbose_option
@options.tolerance_option
@options.jobs_option
@click.pass_context
def command(
    ctx: click.Context,
    /,
    archive: Path,
    solution: str | None,
    output: Path | None,
    write_basis: Path | None,
    basis_format: basis_file.BasisFormat | None,
    basis: Path | None,
    as_json: bool,
    verbose: bool,
    tolerance: float | None,
    jobs: int | None,
) -> None:
    """Turn a SOLUTION of the reduced model into one of the original.

    SOLUTION is a solver's file, lines of name and value, or our CSV or JSON. As a file's name, - is
    stdin or stdout.

    Given the FOLDER of batch --reduce, restore each model that has a solution beside its
    reduced.mps, and list the rest. SOLUTION is then the name of those files, if it is not
    reduced.sol, reduced.slx, reduced.xml, reduced.json or reduced.csv.
    """
    if archive != options.DASH and archive.is_dir():
        if output or basis or write_basis or basis_format:
            raise click.UsageError("a FOLDER takes no files: each model's go into its own folder")
        from .restore_folder import restore_and_exit

        restore_and_exit(ctx, archive, solution, as_json, verbose, tolerance, jobs)
    if solution is None:
        raise click.UsageError("Missing argument 'SOLUTION'.")
    if jobs:
        raise click.UsageError("--jobs is for a FOLDER")
    source = options.INPUT_OR_STDIN.convert(solution, None, ctx)
    if (basis or basis_format) and not write_basis:
        option = "--basis" if basis else "--basis-format"
        raise click.UsageError(f"{option} needs --write-basis, which says where the result goes")
    in_json = as_json and output in (None, options.DASH)
    options.require_distinct(
        filter(None, [archive, source, basis]), [output or options.DASH, write_basis]
    )
    if as_json and write_basis == options.DASH:
        raise click.UsageError("--json and --write-basis - would both go to stdout")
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
            statuses = _reduced_basis(presolved.reduced, given, basis) if write_basis else None
            on_stage("restoring")
            restored, outcome = restore_and_judge(presolved, given, tolerance, statuses)
        on_stage("writing")
        if basis_draft and restored.basis:
            basis_file.write_basis(
                problem, restored.basis, basis_draft, format=basis_format or "mps"
            )
        if draft is None:
            return outcome | solution_json(problem, restored)
        write_solution(problem, restored, draft)
        return outcome

    with staged(output, write_basis, dash=".csv") as (draft, basis_draft):
        outcome = watched(work, verbose)
    finish(outcome, as_json, options.DASH in (output, write_basis), verbose)


def _reduced_basis(reduced: Problem, given: Solution, path: Path | None) -> Basis:
    if path:
        return with_sides_of(given, reduced, basis_file.read_basis(reduced, options.source(path)))
    if not reduced.n:
        return Basis([], [])
    if given.basis is None:
        raise InvalidProblem("the solution file has no basis of an LP: name one with --basis")
    return given.basis
