"""Run models in worker processes, and stop a worker that passes a limit.

An executor's own worker only supervises, so a crash never breaks a pool or an MPI job.
"""

from __future__ import annotations

import os
import pickle
import shutil
import signal
import subprocess
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any, NamedTuple

from .._base.system.files import patiently
from .._base.system.processes import Child, after_fork
from .._jobs.messages import DISK_FULL, cause_of_death
from .folder import LOG
from .worker import FAILURES, Order, serve

_POLL_SECONDS = 0.05
_LONGEST_GAP_SECONDS = 0.5
_SIGNAL_SPREAD_SECONDS = 2
_RETIRE_ABOVE_BYTES = 512 << 20  # a large model's heap is not always given back
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "RAYON_NUM_THREADS"), "1"
)


class _Assignment(NamedTuple):
    order: Order
    work: Path
    on_stage: Callable[[str], object] | None
    time_limit: float | None
    memory_limit: int | None


class _Stopwatch:
    """It stands still while this process is suspended, as by Ctrl-Z or a scheduler.

    A frozen cgroup gets no signal, so a suspension is known by a long gap between two readings.
    """

    def __init__(self) -> None:
        self._last, self._seconds = time.perf_counter(), 0.0

    def read(self) -> float:
        before, self._last = self._last, time.perf_counter()
        gap = self._last - before
        self._seconds += gap if gap < _LONGEST_GAP_SECONDS else _POLL_SECONDS
        return self._seconds


class _Worker(Child):
    def __init__(self) -> None:
        environment = {**_ONE_THREAD, **os.environ}
        super().__init__(serve, environment, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)
        self.used = False

    def run(self, assignment: _Assignment, stop: threading.Event) -> dict[str, Any]:
        """The order's outcome. If the worker did not give one itself, it has been ended."""
        try:
            while not self.used and not stop.is_set():  # starting up is not charged to the model
                if self.channel.poll(_POLL_SECONDS):
                    self.used = self.channel.recv()
            order = pickle.dumps(assignment.order)
            self.channel.send((str(assignment.work), os.getcwd(), order, bool(assignment.on_stage)))
            watch = _Stopwatch()
            while not stop.is_set():
                message = self.channel.recv() if self.channel.poll(_POLL_SECONDS) else None
                seconds = watch.read()
                if isinstance(message, dict):  # it may have waited for us
                    seconds = min(seconds, message["seconds"])
                breach = self._breach(assignment, seconds)
                # The outcome may be among the messages that are yet to be read.
                if breach and (isinstance(message, dict) or not self.channel.poll()):
                    self.end()
                    return breach | {"seconds": seconds}
                if isinstance(message, dict):
                    return message
                if message and assignment.on_stage:
                    assignment.on_stage(message)
        except (EOFError, ConnectionError):
            code = self.process.wait()
            self.end()
            # A scheduler signals every process, and one that is still starting cannot ignore it.
            if code == -signal.SIGTERM and stop.wait(_SIGNAL_SPREAD_SECONDS):
                raise CancelledError from None
            if _is_full(assignment.work):  # some libraries abort when they cannot print
                return {"status": "error", "message": DISK_FULL}
            return {"status": "crashed", "message": cause_of_death(code)}
        raise CancelledError

    def _breach(self, assignment: _Assignment, seconds: float) -> dict[str, Any] | None:
        if assignment.memory_limit and self.peak_bytes() > assignment.memory_limit:
            limit = f"{assignment.memory_limit / (1 << 20):g} MiB"
            return {"status": "memory_limit", "message": f"passed the memory limit of {limit}"}
        if assignment.time_limit and seconds > assignment.time_limit:
            limit = f"{assignment.time_limit:g} s"
            return {"status": "time_limit", "message": f"passed the time limit of {limit}"}
        return None


def _is_full(folder: Path) -> bool:
    usage = shutil.disk_usage(folder)
    return usage.total > 0 and usage.free == 0


class Supervisor:
    """Keeps idle workers, since starting Python costs more than most models do."""

    def __init__(self) -> None:
        self._idle: list[_Worker] = []
        self.stopping = threading.Event()  # once set, the models that are running give up
        self._turns: threading.Semaphore | None = None

    def warm_up(self) -> None:
        """Start a worker now, so that it imports the package while the batch is prepared."""
        self._idle.append(_Worker())

    def limit_to(self, workers: int) -> None:
        self._turns = threading.Semaphore(workers)

    @contextmanager
    def turn(self) -> Iterator[None]:
        """Wait until one more model may run."""
        with self._turns or nullcontext():
            if self.stopping.is_set():
                raise CancelledError
            yield

    def run(
        self,
        order: Order,
        work: Path,
        on_stage: Callable[[str], object] | None = None,
        time_limit: float | None = None,
        memory_limit: int | None = None,
    ) -> dict[str, Any]:
        """Have a worker carry out `order`, which writes its files to the empty folder `work`."""
        assignment = _Assignment(order, work, on_stage, time_limit, memory_limit)
        try:
            worker = self._idle.pop()
        except IndexError:
            worker = _Worker()
        inherited = worker.used
        outcome = self._attempt(worker, assignment)
        # What earlier models left in the process is not this one's fault.
        if inherited and outcome["status"] in ("crashed", "memory_limit"):
            outcome = self._attempt(_Worker(), assignment)
        return outcome

    def _attempt(self, worker: _Worker, assignment: _Assignment) -> dict[str, Any]:
        started = time.perf_counter()
        try:
            outcome = worker.run(assignment, self.stopping)
        except BaseException:
            worker.end()
            raise
        if not worker.alive or outcome["status"] in FAILURES:  # its files may be half of a set
            for path in assignment.work.iterdir():
                if path.name != LOG or outcome["message"].startswith(DISK_FULL):
                    patiently(path.unlink)
        if not worker.alive or worker.peak_bytes() > _RETIRE_ABOVE_BYTES:
            worker.end()
        else:
            self._idle.append(worker)
        return {"seconds": time.perf_counter() - started} | outcome

    def idle_bytes(self) -> int:
        """The most memory that any idle worker has used."""
        return max((worker.peak_bytes() for worker in self._idle), default=0)

    def close(self) -> None:
        while self._idle:
            self._idle.pop().end()

    def forget(self) -> None:
        """After a fork, the workers are still the parent's."""
        while self._idle:
            self._idle.pop().disown()


# For the workers of an executor that is not ours. Its processes end when theirs does.
shared_supervisor = Supervisor()
after_fork(shared_supervisor.forget)
