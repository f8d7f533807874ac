"""galahad-presolve solve"""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from ..formats import read, write_solution
from ..solve import solve
from . import options
from .output import finish, logs_to_stderr


@click.command("solve")
@click.argument("file", type=options.INPUT_FILE)
@click.option(
    "-o", "--output", type=options.OUTPUT_FILE, help="Write the solution (.csv, .json or .sol)."
)
@options.json_option
@options.report_option
@options.relax_option
@options.solver_options
@click.option("--time-limit", type=options.POSITIVE, metavar="SECONDS", help="For the solver.")
@options.presolve_options
def command(
    file: Path, output: Path | None, as_json: bool, relax_integers: bool, **solving: Any
) -> None:
    """Presolve, solve, restore and check the model in FILE."""
    options.require_distinct([file], [output, solving["report"]])
    with logs_to_stderr():
        problem = read(file, relax_integers=relax_integers)
        result = solve(problem, **solving)
    if output and result.solution:
        write_solution(problem, result.solution, output)
    finish(result.as_dict(), as_json)
