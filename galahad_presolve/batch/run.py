"""Hand a batch's models to an executor, and sum up."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import BrokenExecutor, CancelledError, Executor
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from .._base.files import FilePath
from .._base.system.processes import fill_closed_descriptors
from ..control import Control
from ..errors import InvalidControl, PresolveError
from ..solvers.protocol import Solver
from .checks import check_settings, rehearse
from .executors import as_finished, local_processes
from .inputs import find_models
from .settings import Settings
from .store import Request, Store
from .summary import Summary, Tally, write_shard
from .supervisor import Supervisor
from .task import Task, perform, record_failure


@dataclass(frozen=True, kw_only=True)
class Progress:
    """A model has finished. `result` is its record, and `resumed` says that it was kept."""

    done: int
    total: int
    result: Mapping[str, Any]
    resumed: bool


class Observer:
    """Hears how a batch is going. As it is, it only passes on each model's `Progress`."""

    follows_stages = False  # being told of them slows a batch of small models

    def __init__(self, progress: Callable[[Progress], object] | None = None) -> None:
        self._progress = progress

    def begun(self, total: int) -> None:
        """The models are known."""

    def stage(self, model: str, stage: str) -> None:
        """From another thread, and only for local processes."""

    def finished(self, step: Progress) -> None:
        if self._progress:
            self._progress(step)

    def summed_up(self, tally: Tally) -> None:
        """The summary of the whole folder is written, also if the batch was stopped."""


def run_batch(
    inputs: FilePath | Iterable[FilePath],
    folder: FilePath,
    *,
    reduce: bool = False,
    executor: Executor | None = None,
    jobs: int | None = None,
    shard: tuple[int, int] | None = None,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    progress: Callable[[Progress], object] | Observer | None = None,
    relax_integers: bool = False,
    control: Control | None = None,
    dtype: DTypeLike = np.float64,
    index_dtype: DTypeLike = np.int32,
    engine: str = "corrected",
    solver: str | Solver | None = None,
    options: Mapping[str, Any] | None = None,
    tolerance: float | None = None,
    fallback: bool = True,
    presolve: bool = True,
    verbose: bool = False,
) -> dict[str, int]:
    """Solve, or only `reduce`, the models in files and folders. Returns a count for each status.

    Results and summary.csv go to `folder`, and those that still hold are kept. The work runs on
    `executor`, or else in `jobs` local processes. `shard` is (I, N). The limits are seconds and
    bytes for each model. The other keywords are those of `read` and `solve`.
    """
    settings = Settings(
        reduce=reduce,
        relax_integers=relax_integers,
        control=control,
        dtype=np.dtype(dtype).name,
        index_dtype=np.dtype(index_dtype).name,
        engine=engine,
        solver=solver,
        options=dict(options or {}),
        tolerance=tolerance,
        fallback=fallback,
        time_limit=time_limit,
        memory_limit=memory_limit,
        presolve=presolve,
        verbose=verbose,
    )
    fill_closed_descriptors()
    counts: Counter[str] = Counter()
    with ExitStack() as stack:
        supervisor = stack.enter_context(closing(Supervisor()))
        if executor is None:
            supervisor.warm_up()
        check_settings(settings, jobs)
        observer = progress if isinstance(progress, Observer) else Observer(progress)
        index, count = _shard_from_zero(shard)
        given = find_models([inputs] if isinstance(inputs, str | os.PathLike) else inputs)
        store = Store(Path(folder))
        summary = Summary(store)
        summary.check_ours()
        share = given[index::count]
        # The largest go first, so that no worker is left alone with one at the end.
        models = sorted(share, key=_size, reverse=True)
        run = os.urandom(16)
        tasks = (Task(model, store.folder_of(model), settings, run) for model in models)

        rehearse(settings, supervisor)
        store.create(given)
        stack.enter_context(store.locked((index, count)))
        own_lines = partial(write_shard, store, (index, count), share, settings.fingerprint)
        stack.enter_context(summing_up(summary, observer, own_lines if count > 1 else None))
        if store.register(Request(settings.fingerprint, given)):
            with suppress(PermissionError):  # on Windows it may be open, and be closed by the end
                summary.write()
        work = perform
        if executor is None:
            executor = stack.enter_context(local_processes(supervisor, jobs))
            on_stage = observer.stage if observer.follows_stages else None
            work = partial(perform, supervisor=supervisor, on_stage=on_stage)
        else:
            supervisor.close()
        observer.begun(len(models))
        finished = as_finished(executor, work, tasks, jobs, summary.refresh)
        for done, (task, future) in enumerate(stack.enter_context(closing(finished)), 1):
            error = future.exception()
            if isinstance(error, CancelledError):
                raise PresolveError("a worker was told to stop; the same command goes on from here")
            if isinstance(error, BrokenExecutor | PresolveError):  # every model would meet it
                raise error
            record, resumed = (record_failure(task, error), False) if error else future.result()
            counts[record["status"]] += 1
            observer.finished(
                Progress(done=done, total=len(models), result=record, resumed=resumed)
            )
    return dict(counts)


@contextmanager
def summing_up(
    summary: Summary, observer: Observer, write_own_lines: Callable[[], None] | None = None
) -> Iterator[None]:
    """Write the summary however the run ends, but let the first error be the one that is told.

    A shard, which is not alone in the folder, also writes its own lines.
    """

    def sum_up() -> None:
        summary.write(alone=write_own_lines is None)
        observer.summed_up(summary.tally)
        if write_own_lines:
            write_own_lines()

    summary.adopt_pending()
    try:
        yield
    except BaseException:
        with suppress(OSError, PresolveError):
            sum_up()
        raise
    sum_up()


def _shard_from_zero(shard: tuple[int, int] | None) -> tuple[int, int]:
    """Job arrays count from 0 or from 1, so shard N of N is shard 0."""
    index, count = shard or (0, 1)
    if not (count > 0 and 0 <= index <= count):
        raise InvalidControl(f"there is no shard {index}/{count}: I runs from 0 to N-1, or 1 to N")
    return index % count, count


def _size(model: str) -> int:
    try:
        return os.path.getsize(model)
    except OSError:
        return 0
