"""One model of a batch, as an executor runs it."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable
from concurrent.futures import CancelledError
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from .digests import model_digest, signature
from .folder import ModelFolder
from .leftovers import note_leftovers
from .records import RECORD_VERSION, Record, is_whole
from .settings import Settings
from .supervisor import Supervisor, shared_supervisor
from .worker import reduce_model, solve_model

TRIED_AGAIN = ("crashed", "error")  # these may be the machine's fault, and not the model's
_LIMITED = ("time_limit", "memory_limit")
_LARGEST_OVERRUN_SECONDS = 2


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
    if supervisor.stopping.is_set():
        raise CancelledError
    with ModelFolder.opened(task.folder, supervisor.stopping) as folder:
        try:
            found = os.stat(task.model)
            digest = model_digest(task.model, supervisor.stopping)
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
                with supervisor.turn():  # other models run while this one is prepared and stored
                    outcome = supervisor.run(order, work, told, **settings.limits())
                outcome |= {"signature": signature(found), **note_leftovers(folder, work, digest)}
                record = folder.commit(work, _record(task, digest, outcome))
        folder.vouch_for(record, found)
        return record | {"file": task.model}, resumed


def record_failure(task: Task, error: BaseException) -> Record:
    """For a task that the executor lost."""
    with ModelFolder.opened(task.folder, threading.Event()) as folder:
        return _fail(folder, task, "error", f"{type(error).__name__}: {error}")


def _fail(folder: ModelFolder, task: Task, status: str, message: str) -> Record:
    with folder.workspace() as work:
        return folder.commit(work, _record(task, None, {"status": status, "message": message}))


def _stands(record: Record, task: Task) -> bool:
    return (
        record["settings"] == task.settings.fingerprint
        and record["status"] not in TRIED_AGAIN
        and (record["status"] not in _LIMITED or record["limits"] == task.settings.limits())
        and not _was_suspended(record)
        and is_whole(task.folder, record)
    )


def _was_suspended(record: Record) -> bool:
    """Earlier releases charged a suspension to the model, which shows as a limit far overrun."""
    limit = record["limits"].get("time_limit") if record["status"] == "time_limit" else None
    return bool(limit and record["seconds"] > limit + _LARGEST_OVERRUN_SECONDS)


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
