"""galahad-presolve restore FOLDER"""

from __future__ import annotations

from pathlib import Path
from typing import NoReturn

import click

from .._jobs.statuses import is_answer
from ..batch.restoring import restore_folder
from .display import Display
from .output import ExitCode, print_json, printable
from .streams import say


def restore_and_exit(
    ctx: click.Context,
    folder: Path,
    name: str | None,
    as_json: bool,
    verbose: bool,
    tolerance: float | None,
    jobs: int | None,
) -> NoReturn:
    display = Display(folder, verbose)
    with display.shown():
        restore_folder(folder, name, tolerance, jobs, display)
    waiting = sorted(display.waiting, key=lambda model: model["file"])
    if as_json:
        print_json(display.as_json() | {"unrestored": waiting})
    else:
        for model in waiting:
            place = f" ({folder / model['folder']})" if model["status"] == "waiting" else ""
            say(printable(f"{model['status']}: {model['file']}{place}"))
        say(display.closing_line("no models"))
    ctx.exit(ExitCode.SUCCESS if all(map(is_answer, display.counts)) else ExitCode.FAILURE)
