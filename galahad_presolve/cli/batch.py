"""galahad-presolve batch"""

from __future__ import annotations

import re
import signal
import sys
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, cast

import click

from .._base.system.processes import STOP_SIGNAL
from .._jobs.statuses import is_answer
from ..batch import run_batch
from ..batch.inputs import listed_in
from ..batch.supervisor import shared_supervisor
from . import options
from .display import Display
from .output import ExitCode, print_json
from .streams import say


def _shard(ctx: click.Context, param: click.Parameter, text: str | None) -> tuple[int, int] | None:
    if text is None:
        return None
    if not (found := re.fullmatch(r"(\d{1,9})/(\d{1,9})", text)):
        raise click.BadParameter(f"{text!r} is not of the form I/N")
    return int(found[1]), int(found[2])


def _bytes(ctx: click.Context, param: click.Parameter, text: str | None) -> int | None:
    if text is None:
        return None
    if not (found := re.fullmatch(r"(\d{1,15}(?:\.\d+)?) ?(?:([KMGT])(?:i?B)?)?", text, re.I)):
        raise click.BadParameter(f"{text!r} is not a size such as 500M or 4G")
    return int(float(found[1]) * (1024 << 10 * "KMGT".index((found[2] or "M").upper())))


@click.command("batch")
@click.argument("inputs", metavar="INPUT...", nargs=-1, type=click.Path(path_type=Path))
@click.option(
    "-o",
    "--output",
    "folder",
    required=True,
    metavar="FOLDER",
    type=click.Path(file_okay=False, path_type=Path),
    help="Where the results and summary.csv go.",
)
@click.option(
    "--list",
    "lists",
    multiple=True,
    type=options.INPUT_OR_STDIN,
    help="A text file, or - for stdin, that names one INPUT on each line.",
)
@click.option("--reduce", is_flag=True, help="Write reduced models and archives; do not solve.")
@options.jobs_option
@click.option("--mpi", is_flag=True, help="Use the ranks of mpiexec or srun; rank 0 coordinates.")
@click.option(
    "--shard", metavar="I/N", callback=_shard, help="Take every Nth model. I counts from 0 or 1."
)
@click.option("--time-limit", type=options.Duration(), help="For each model: 600, 10m or 1:30:00.")
@click.option(
    "--memory-limit", metavar="SIZE", callback=_bytes, help="For each model, such as 500M or 4G."
)
@options.json_option
@options.verbose_option
@options.relax_option
@options.solver_options
@options.presolve_options
@click.pass_context
def command(
    ctx: click.Context,
    /,
    inputs: tuple[Path, ...],
    folder: Path,
    lists: tuple[Path, ...],
    mpi: bool,
    as_json: bool,
    **settings: Any,
) -> None:
    """Solve or reduce many models. The same command resumes a run that was stopped.

    Each INPUT is a model file, or a folder to search for them.
    """
    if not inputs and not lists:
        raise click.UsageError("name at least one INPUT, or a --list of them")
    if options.DASH in inputs:
        raise click.UsageError("a batch's models are files; --list - takes their names from stdin")
    if folder == options.DASH:
        raise click.UsageError("a batch writes to a folder, which stdout cannot be")
    if mpi and settings["jobs"]:
        raise click.UsageError("--jobs counts local processes; with --mpi, the ranks are the jobs")
    with ExitStack() as stack:
        executor = stack.enter_context(_mpi_executor()) if mpi else None
        if mpi and executor is None:
            return  # a worker's rank, whose work is over
        paths = [*inputs, *(path for name in lists for path in listed_in(options.source(name)))]
        display = Display(folder, settings["verbose"])
        display.follows_stages = sys.stderr.isatty()
        stack.enter_context(display.shown())
        counts = run_batch(paths, folder, executor=executor, progress=display, **settings)
    if as_json:
        print_json(display.as_json())
    else:
        say(display.closing_line("no models in this shard"))
    ctx.exit(ExitCode.SUCCESS if all(map(is_answer, counts)) else ExitCode.FAILURE)


@contextmanager
def _mpi_executor() -> Iterator[Executor | None]:
    try:
        from mpi4py import MPI
        from mpi4py.futures import MPICommExecutor
    except (ImportError, RuntimeError) as error:  # RuntimeError: there is no MPI library
        raise click.UsageError(
            f"--mpi needs an MPI library and pip install mpi4py ({error})"
        ) from error
    if MPI.COMM_WORLD.rank:  # if it died, mpiexec would kill rank 0 before the summary is written
        for number in (signal.SIGINT, STOP_SIGNAL):
            signal.signal(number, lambda *_: shared_supervisor.stopping.set())
    with MPICommExecutor() as executor:
        yield cast("Executor | None", executor)
