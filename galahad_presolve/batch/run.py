"""Hand a batch's models to an executor, and sum up."""

from __future__ import annotations

import math
import os
import pickle
import sys
from collections import Counter
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack, closing
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from queue import SimpleQueue
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import DTypeLike

from .._base.files import FilePath
from ..control import Control
from ..errors import InvalidControl, PresolveError
from ..presolver import presolve
from ..problem import Problem
from ..solvers.adapter import find
from ..solvers.protocol import Solver
from .allotment import allotted_cpus
from .inputs import find_models
from .settings import Settings
from .store import Record, Store, read_record
from .supervisor import Supervisor
from .task import Task, perform, record_failure

_Work: TypeAlias = Callable[[Task], tuple[Record, bool]]
_Pending: TypeAlias = "Future[tuple[Record, bool]]"

_SUBMITTED_AT_ONCE = 1024  # memory stays flat however many models there are


@dataclass(frozen=True, kw_only=True)
class Progress:
    """A model has finished. `result` is its result.json, and `resumed` says that it was kept."""

    done: int
    total: int
    result: Mapping[str, Any]
    resumed: bool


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
    progress: Callable[[Progress], object] | None = None,
    relax_integers: bool = False,
    control: Control | None = None,
    dtype: DTypeLike = np.float64,
    index_dtype: DTypeLike = np.int32,
    engine: str = "corrected",
    solver: str | Solver | None = None,
    options: Mapping[str, Any] | None = None,
    tolerance: float | None = None,
    fallback: bool = True,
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
    )
    _check(settings, jobs)
    index, count = _shard_from_zero(shard)
    models = find_models([inputs] if isinstance(inputs, str | os.PathLike) else inputs)
    models = models[index::count]
    store = Store(Path(folder), (index, count))
    run = os.urandom(16)
    # The largest go first, so that no worker is left alone with one at the end.
    largest_first = sorted(models, key=_size, reverse=True)
    tasks = (Task(model, store.folder_of(model), settings, run) for model in largest_first)

    counts: Counter[str] = Counter()
    with ExitStack() as stack:
        stack.enter_context(store.locked())
        stack.callback(store.write_summary, _records(models, store, settings))
        work: _Work = perform
        if executor is None:
            executor, work = _local_processes(stack, jobs or allotted_cpus())
        window = max(_SUBMITTED_AT_ONCE, 2 * (jobs or 0))
        finished = stack.enter_context(closing(_as_finished(executor, work, tasks, window)))
        for done, (record, resumed) in enumerate(finished, 1):
            counts[record["status"]] += 1
            if progress:
                progress(Progress(done=done, total=len(models), result=record, resumed=resumed))
    return dict(counts)


def _check(settings: Settings, jobs: int | None) -> None:
    """Whatever would fail every model is said once, before the work."""
    for name, value in {"jobs": jobs, "tolerance": settings.tolerance, **settings.limits()}.items():
        if value is not None and not 0 < value < math.inf:
            raise InvalidControl(f"{name} must be a positive number, not {value!r}")
    if settings.memory_limit and sys.platform != "linux":
        raise InvalidControl("a memory limit needs Linux")
    if settings.reduce and (settings.solver or settings.options):
        raise InvalidControl("a batch that only reduces takes no solver and no solver's options")
    try:
        pickle.dumps(settings)
        importable = getattr(settings.solver, "__module__", "") != "__main__"
    except (pickle.PicklingError, AttributeError, TypeError):
        importable = False
    if not importable:
        raise InvalidControl(
            "a batch's solver, options and controls go to other processes, "
            "so they must be picklable, from a module that can be imported"
        )
    trial = Problem([1.0], x_l=0.0)
    presolve(
        trial, dtype=settings.dtype, index_dtype=settings.index_dtype, engine=settings.engine
    ).close()
    if isinstance(settings.solver, str):
        find(settings.solver, trial)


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


def _local_processes(stack: ExitStack, jobs: int) -> tuple[Executor, _Work]:
    """Each thread only waits for its worker process."""
    supervisor = Supervisor()
    stack.callback(supervisor.close)
    threads = stack.enter_context(ThreadPoolExecutor(jobs))
    stack.callback(supervisor.stop)
    return threads, partial(perform, supervisor=supervisor)


def _as_finished(
    executor: Executor, work: _Work, tasks: Iterator[Task], window: int
) -> Generator[tuple[Record, bool], None, None]:
    submitted: dict[_Pending, Task] = {}
    finished: SimpleQueue[_Pending] = SimpleQueue()
    try:
        while True:
            for task in islice(tasks, window - len(submitted)):
                future = executor.submit(work, task)
                submitted[future] = task
                future.add_done_callback(finished.put)
            if not submitted:
                return
            future = finished.get()
            task = submitted.pop(future)
            error = future.exception()
            if isinstance(error, BrokenExecutor | PresolveError):  # every model would meet it
                raise error
            yield (record_failure(task, error), False) if error else future.result()
    finally:
        for future in reversed(submitted):
            future.cancel()


def _records(models: list[str], store: Store, settings: Settings) -> Iterator[Record]:
    for model in models:
        record = read_record(store.folder_of(model))
        if record is None or record["settings"] != settings.fingerprint:
            record = {"status": "pending"}
        yield record | {"file": model}
