"""Run models in worker processes, and stop a worker that passes a limit.

An executor's own worker only supervises, so a crash never breaks a pool or an MPI job.
"""

from __future__ import annotations

import os
import pickle
import re
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import CancelledError
from multiprocessing import Pipe
from pathlib import Path
from typing import Any

from .settings import Settings
from .store import LOG, clear

_POLL_SECONDS = 0.05
_RETIRE_ABOVE_BYTES = 512 << 20  # a large model's heap is not always given back
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "RAYON_NUM_THREADS"), "1"
)
_START = f"import sys, {__package__}.worker as w; w.serve(*map(int, sys.argv[1:]))"


class _Worker:
    def __init__(self) -> None:
        self._channel, channel = Pipe()
        lifeline, self._lifeline = Pipe(duplex=False)
        search_path = os.pathsep.join(map(os.path.abspath, sys.path))
        with channel, lifeline:
            ends = channel.fileno(), lifeline.fileno()
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _START, *map(str, ends)],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                pass_fds=ends,
                process_group=0,  # Ctrl-C is for the supervisor
                env={**_ONE_THREAD, **os.environ, "PYTHONPATH": search_path},
            )
        self.used = False

    def run(
        self, model: str, folder: Path, settings: Settings, stop: threading.Event
    ) -> dict[str, Any]:
        """The model's outcome. If the worker did not give one itself, it has been ended."""
        try:
            if not self.used:  # starting up is not charged to the model
                self._channel.recv()
            self.used = True
            self._channel.send((model, folder, os.getcwd(), pickle.dumps(settings)))
            started = time.perf_counter()
            while not stop.is_set():
                answered = self._channel.poll(_POLL_SECONDS)
                seconds = time.perf_counter() - started
                if breach := self._breach(settings, seconds):
                    self.end()
                    return breach | {"seconds": seconds}
                if answered:
                    return dict(self._channel.recv(), seconds=seconds)
        except (EOFError, ConnectionError):
            code = self._process.wait()
            self.end()
            return {"status": "crashed", "message": _cause_of_death(code)}
        raise CancelledError

    def _breach(self, settings: Settings, seconds: float) -> dict[str, Any] | None:
        if settings.memory_limit and self.peak_bytes() > settings.memory_limit:
            limit = f"{settings.memory_limit / (1 << 20):g} MiB"
            return {"status": "memory_limit", "message": f"passed the memory limit of {limit}"}
        if settings.time_limit and seconds > settings.time_limit:
            limit = f"{settings.time_limit:g} s"
            return {"status": "time_limit", "message": f"passed the time limit of {limit}"}
        return None

    def peak_bytes(self) -> int:
        """Resident memory, as schedulers count it. A limit on address space would trip BLAS."""
        try:
            status = Path(f"/proc/{self._process.pid}/status").read_bytes()
        except OSError:
            return 0
        # Some sandboxes report no peak.
        return max(map(int, re.findall(rb"Vm(?:HWM|RSS):\s*(\d+)", status)), default=0) << 10

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def end(self) -> None:
        self._process.kill()
        self._process.wait()
        self.disown()

    def disown(self) -> None:
        self._channel.close()
        self._lifeline.close()


def _cause_of_death(code: int) -> str:
    if code >= 0:
        return f"the process exited with code {code}"
    hint = ", as when memory runs out" if code == -signal.SIGKILL else ""
    return f"the process died of signal {-code} ({signal.strsignal(-code)}){hint}"


class Supervisor:
    """Keeps idle workers, since starting Python costs more than most models do."""

    def __init__(self) -> None:
        self._idle: list[_Worker] = []
        self._stop = threading.Event()

    def run(self, model: str, folder: Path, settings: Settings) -> dict[str, Any]:
        try:
            worker = self._idle.pop()
        except IndexError:
            worker = _Worker()
        inherited = worker.used
        outcome = self._attempt(worker, model, folder, settings)
        # What earlier models left in the process is not this one's fault.
        if inherited and outcome["status"] in ("crashed", "memory_limit"):
            outcome = self._attempt(_Worker(), model, folder, settings)
        return outcome

    def _attempt(
        self, worker: _Worker, model: str, folder: Path, settings: Settings
    ) -> dict[str, Any]:
        started = time.perf_counter()
        try:
            clear(folder)
            outcome = worker.run(model, folder, settings, self._stop)
        except BaseException:
            worker.end()
            raise
        if not worker.alive:  # it may have been halfway through its files
            for path in folder.iterdir():
                if path.name != LOG:
                    path.unlink()
        elif worker.peak_bytes() > _RETIRE_ABOVE_BYTES:
            worker.end()
        else:
            self._idle.append(worker)
        return {"seconds": time.perf_counter() - started} | outcome

    def stop(self) -> None:
        """Make the models that are running give up."""
        self._stop.set()

    def close(self) -> None:
        while self._idle:
            self._idle.pop().end()

    def forget(self) -> None:
        """After a fork, the workers are still the parent's."""
        while self._idle:
            self._idle.pop().disown()


# For the workers of an executor that is not ours. Its processes end when theirs does.
shared_supervisor = Supervisor()
os.register_at_fork(after_in_child=shared_supervisor.forget)
