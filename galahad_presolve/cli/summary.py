"""galahad-presolve summary"""

from __future__ import annotations

from pathlib import Path

import click

from .._jobs.statuses import is_answer
from ..batch.store import Store
from ..batch.summary import Summary
from . import options
from .display import counted, folder_json
from .output import ExitCode, print_json, printable
from .streams import say


@click.command("summary")
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@options.json_option
@click.pass_context
def command(ctx: click.Context, /, folder: Path, as_json: bool) -> None:
    """Rebuild the summary.csv of a batch's FOLDER.

    The exit code is 0 only if every model that the folder has been given has its answer.
    """
    summary = Summary(Store.existing(folder))
    summary.check_ours()
    summary.adopt_pending()
    summary.write()
    tally = summary.tally
    if as_json:
        print_json(folder_json(folder, tally.statuses, tally))
    else:
        outdated = f"; {tally.outdated} outdated" if tally.outdated else ""
        said = f"{counted(tally.statuses) or 'no models'}{outdated}; see {folder / 'summary.csv'}"
        say(printable(said))
    finished = all(map(is_answer, tally.statuses)) and not tally.outdated
    ctx.exit(ExitCode.SUCCESS if finished else ExitCode.FAILURE)
