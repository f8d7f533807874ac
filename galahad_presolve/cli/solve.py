"""galahad-presolve solve"""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from .._base.deadline import Deadline
from .._jobs.steps import OnStage, solve_to_outcome, write_conflict
from ..formats import read, write_solution
from ..formats.models import check_writable
from ..formats.solution_writer import solution_json
from . import options
from .output import finish
from .staging import staged
from .watch import watched


@click.command("solve")
@click.argument("file", type=options.INPUT_OR_STDIN)
@click.option(
    "-o", "--output", type=options.OUTPUT_FILE, help="Write the solution (.csv, .json or .sol)."
)
@options.json_option
@options.verbose_option
@options.report_option
@options.conflict_option
@options.relax_option
@options.solver_options
@click.option("--time-limit", type=options.Duration(), help="For the solver: 600, 10m or 1:30:00.")
@click.option(
    "--vertex/--no-vertex",
    default=True,
    help="Whether the optimum of an LP must be a vertex, with a basis. That may take a crossover.",
)
@options.presolve_options
def command(
    file: Path,
    output: Path | None,
    report: Path | None,
    conflict: Path | None,
    as_json: bool,
    verbose: bool,
    relax_integers: bool,
    **solving: Any,
) -> None:
    """Presolve, solve, restore and check the model in FILE.

    As a file's name, - is stdin or stdout.
    """
    options.require_distinct([file], [output, report, conflict])
    if conflict:
        check_writable(conflict)
    in_json = as_json and output == options.DASH
    output = None if in_json else output

    def work(on_stage: OnStage) -> dict[str, Any]:
        on_stage("reading")
        problem = read(options.source(file), relax_integers=relax_integers)
        deadline = Deadline(solving["time_limit"])
        result, outcome = solve_to_outcome(problem, on_stage, verbose, report=page, **solving)
        if part and result.status == "infeasible":
            write_conflict(problem, result.certificate, part, on_stage, deadline)
        if result.solution and in_json:
            return solution_json(problem, result.solution) | outcome
        if result.solution and solution:
            on_stage("writing")
            write_solution(problem, result.solution, solution)
        return outcome

    dash = ".lp" if conflict == options.DASH else ".csv"
    with staged(output, report, conflict, dash=dash) as (solution, page, part):
        outcome = watched(work, verbose)
    finish(outcome, as_json, options.DASH in (output, report, conflict), verbose)
