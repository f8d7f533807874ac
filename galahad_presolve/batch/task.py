"""One model of a batch, as an executor runs it."""

from __future__ import annotations

import os
import stat
import threading
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from .._base.files import MAX_FILE_BYTES
from .folder import ModelFolder, digest_of
from .records import RECORD_VERSION, Record, is_whole
from .settings import Settings
from .supervisor import Supervisor, shared_supervisor
from .worker import reduce_model, solve_model

TRIED_AGAIN = ("crashed", "error")  # these may be the machine's fault, and not the model's
_LIMITED = ("time_limit", "memory_limit")


@dataclass(frozen=True)
class Task:
    model: str
    folder: Path
    settings: Settings
    run: bytes  # Dask would take a task that equals an earlier run's as already done


def perform(
    task: Task,
    supervisor: Supervisor = shared_supervisor,
    on_stage: Callable[[str, str], object] | None = None,
) -> tuple[Record, bool]:
    """The model's record, and whether it was kept from an earlier run."""
    with ModelFolder.opened(task.folder, supervisor.stopping) as folder:
        try:
            changed = os.stat(task.model).st_mtime_ns
            digest = _digest(task.model, supervisor.stopping)
        except OSError as error:
            return _fail(folder, task, "bad_input", f"{task.model}: {error.strerror}"), False
        record = next(
            (r for r in folder.records if r["sha256"] == digest and _stands(r, task)), None
        )
        resumed = record is not None
        if record is not None:
            folder.resume(record)
        else:
            settings = task.settings
            order = partial(reduce_model if settings.reduce else solve_model, task.model, settings)
            with folder.workspace() as work:
                told = on_stage and partial(on_stage, task.model)
                outcome = supervisor.run(order, work, told, **settings.limits())
                record = folder.commit(work, _record(task, digest, outcome))
        folder.vouch_for(changed)
        return record | {"file": task.model}, resumed


def record_failure(task: Task, error: BaseException) -> Record:
    """For a task that the executor lost."""
    with ModelFolder.opened(task.folder, threading.Event()) as folder:
        return _fail(folder, task, "error", f"{type(error).__name__}: {error}")


def _fail(folder: ModelFolder, task: Task, status: str, message: str) -> Record:
    with folder.workspace() as work:
        return folder.commit(work, _record(task, None, {"status": status, "message": message}))


def _digest(model: str, stop: threading.Event) -> str:
    found = os.stat(model)
    if not stat.S_ISREG(found.st_mode):
        raise OSError(0, "it is not a regular file")
    return "" if found.st_size > MAX_FILE_BYTES else digest_of(model, stop)  # refused unread


def _stands(record: Record, task: Task) -> bool:
    return (
        record["settings"] == task.settings.fingerprint
        and record["status"] not in TRIED_AGAIN
        and (record["status"] not in _LIMITED or record["limits"] == task.settings.limits())
        and is_whole(task.folder, record)
    )


def _record(task: Task, digest: str | None, outcome: dict[str, Any]) -> Record:
    return {
        "version": RECORD_VERSION,
        "file": task.model,
        "job": task.settings.job,
        "seconds": 0.0,
        **outcome,
        "folder": "/".join(task.folder.parts[-2:]),
        "sha256": digest,
        "settings": task.settings.fingerprint,
        "limits": task.settings.limits(),
    }
