"""Feed tasks to an executor, ours or the user's."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager
from itertools import islice
from queue import Empty, SimpleQueue
from typing import TypeVar

from .allotment import allotted_cpus
from .supervisor import Supervisor

_Task = TypeVar("_Task")
_Done = TypeVar("_Done")

_SUBMITTED_AT_ONCE = 1024  # memory stays flat however many models there are
_IDLE_SECONDS = 0.5
_SPARE_THREADS = 3  # one prepares the next model, and the others store results


@contextmanager
def local_processes(supervisor: Supervisor, jobs: int | None) -> Iterator[Executor]:
    """Each thread waits for a worker process, which goes on while the thread stores its result."""
    count = jobs or allotted_cpus()
    supervisor.limit_to(count)
    with ThreadPoolExecutor(count + _SPARE_THREADS) as threads:
        try:
            yield threads
        finally:
            supervisor.stopping.set()


def as_finished(
    executor: Executor,
    work: Callable[[_Task], _Done],
    tasks: Iterator[_Task],
    jobs: int | None,
    meanwhile: Callable[[], object],
) -> Generator[tuple[_Task, Future[_Done]], None, None]:
    """Each task as it ends. `meanwhile` is called between them, and while none ends."""
    window = max(_SUBMITTED_AT_ONCE, 2 * (jobs or 0))
    submitted: dict[Future[_Done], _Task] = {}
    finished: SimpleQueue[Future[_Done]] = SimpleQueue()
    try:
        while True:
            for task in islice(tasks, window - len(submitted)):
                future = executor.submit(work, task)
                submitted[future] = task
                future.add_done_callback(finished.put)
            if not submitted:
                return
            meanwhile()
            try:
                future = finished.get(timeout=_IDLE_SECONDS)
            except Empty:
                continue
            yield submitted.pop(future), future
    finally:
        for future in reversed(submitted):
            future.cancel()
