"""galahad-presolve batch"""

from __future__ import annotations

import re
import signal
import sys
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import ExitStack, contextmanager
from pathlib import Path
from types import FrameType
from typing import Any, cast

import click

from ..batch import Progress, run_batch
from ..batch.inputs import listed_in
from . import options
from .output import ExitCode, is_answer, print_json, printable, warn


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
    type=options.INPUT_FILE,
    help="A text file that names one INPUT on each line.",
)
@click.option("--reduce", is_flag=True, help="Write reduced models and archives; do not solve.")
@click.option(
    "-j",
    "--jobs",
    type=click.IntRange(1),
    metavar="N",
    help="Local processes.  [default: the CPUs allotted to this job]",
)
@click.option("--mpi", is_flag=True, help="Use the ranks of mpiexec or srun; rank 0 coordinates.")
@click.option(
    "--shard", metavar="I/N", callback=_shard, help="Take every Nth model. I counts from 0 or 1."
)
@click.option("--time-limit", type=options.POSITIVE, metavar="SECONDS", help="For each model.")
@click.option(
    "--memory-limit", metavar="SIZE", callback=_bytes, help="For each model, such as 500M or 4G."
)
@options.json_option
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
    if mpi and settings["jobs"]:
        raise click.UsageError("--jobs counts local processes; with --mpi, the ranks are the jobs")
    with ExitStack() as stack:
        executor = stack.enter_context(_mpi_executor()) if mpi else None
        if mpi and executor is None:
            return  # a worker's rank, whose work is over
        paths = [*inputs, *(path for name in lists for path in listed_in(name))]
        stack.enter_context(_stopping_on_signals())
        counts = run_batch(paths, folder, executor=executor, progress=_Display(), **settings)
    summary = folder / "summary.csv"
    if as_json:
        print_json({"models": sum(counts.values()), "statuses": counts, "summary": str(summary)})
    else:
        click.echo(printable(f"{_tally(counts) or 'no models in this shard'}; see {summary}"))
    ctx.exit(ExitCode.SUCCESS if all(map(is_answer, counts)) else ExitCode.FAILURE)


@contextmanager
def _mpi_executor() -> Iterator[Executor | None]:
    try:
        from mpi4py.futures import MPICommExecutor
    except (ImportError, RuntimeError) as error:  # RuntimeError: there is no MPI library
        raise click.UsageError(
            f"--mpi needs an MPI library and pip install 'galahad-presolve[mpi]' ({error})"
        ) from error
    with MPICommExecutor() as executor:
        yield cast("Executor | None", executor)


@contextmanager
def _stopping_on_signals() -> Iterator[None]:
    """Slurm's SIGTERM unwinds the batch as Ctrl-C does, so that the summary is written."""

    def stop(number: int, frame: FrameType | None) -> None:
        signal.signal(number, signal.SIG_DFL)
        raise SystemExit(128 + number)

    previous = signal.signal(signal.SIGTERM, stop)
    try:
        yield
    except (SystemExit, KeyboardInterrupt):
        warn("\nStopped. The same command goes on from here.")
        raise
    finally:
        signal.signal(signal.SIGTERM, previous)


def _tally(counts: dict[str, int]) -> str:
    return ", ".join(f"{count} {status}" for status, count in Counter(counts).most_common())


class _Display:
    """One line that is redrawn on a terminal; one line for each model in a log."""

    _BAR_WIDTH = 20

    def __init__(self) -> None:
        self._counts: Counter[str] = Counter()

    def __call__(self, step: Progress) -> None:
        status = step.result["status"]
        self._counts[status] += 1
        position = f"[{step.done}/{step.total}]"
        note = "kept from an earlier run" if step.resumed else f"{step.result['seconds']:.2f} s"
        line = f"{position} {step.result['file']}: {status} ({note})"
        if not is_answer(status):
            line += f": {step.result['message']}"
        if not sys.stderr.isatty():
            warn(line)
            return
        click.echo("\r\x1b[K", nl=False, err=True)
        if not is_answer(status):
            warn(line)
        if step.done < step.total:
            bar = ("#" * (self._BAR_WIDTH * step.done // step.total)).ljust(self._BAR_WIDTH, ".")
            click.echo(f"{bar} {position} {_tally(self._counts)}"[:79], nl=False, err=True)
