"""One model of a batch, as an executor runs it."""

from __future__ import annotations

import hashlib
import os
import stat
from dataclasses import dataclass
from pathlib import Path

from .._base.files import MAX_FILE_BYTES
from .settings import Settings
from .store import LOG, RECORD_VERSION, Record, clear, read_record, write_record
from .supervisor import Supervisor, shared_supervisor

_TRIED_AGAIN = ("crashed", "error")  # these may be the machine's fault, and not the model's
_LIMITED = ("time_limit", "memory_limit")


@dataclass(frozen=True)
class Task:
    model: str
    folder: Path
    settings: Settings
    run: bytes  # Dask would take a task that equals an earlier run's as already done


def perform(task: Task, supervisor: Supervisor | None = None) -> tuple[Record, bool]:
    """The model's record, and whether it was kept from an earlier run."""
    earlier = read_record(task.folder)
    try:
        digest = _digest(task.model)
    except OSError as error:
        clear(task.folder)
        outcome = {"status": "bad_input", "message": f"{task.model}: {error.strerror}"}
        return _finish(task, None, outcome), False
    if earlier and earlier["sha256"] == digest and _stands(earlier, task):
        return earlier | {"file": task.model}, True
    outcome = (supervisor or shared_supervisor).run(task.model, task.folder, task.settings)
    return _finish(task, digest, outcome), False


def record_failure(task: Task, error: BaseException) -> Record:
    """For a task that the executor lost."""
    clear(task.folder)
    return _finish(task, None, {"status": "error", "message": f"{type(error).__name__}: {error}"})


def _digest(model: str) -> str:
    found = os.stat(model)
    if not stat.S_ISREG(found.st_mode):
        raise OSError(0, "it is not a regular file")
    if found.st_size > MAX_FILE_BYTES:
        return ""  # the reader refuses it unread
    with open(model, "rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _stands(record: Record, task: Task) -> bool:
    return (
        record["settings"] == task.settings.fingerprint
        and record["status"] not in _TRIED_AGAIN
        and (record["status"] not in _LIMITED or record["limits"] == task.settings.limits())
        and _outputs(task.folder).items() >= record["outputs"].items()
    )


def _outputs(folder: Path) -> dict[str, int]:
    return {path.name: path.stat().st_size for path in sorted(folder.iterdir()) if path.name != LOG}


def _finish(task: Task, digest: str | None, outcome: Record) -> Record:
    log = task.folder / LOG
    if log.exists() and not log.stat().st_size:
        log.unlink()
    record = {
        "version": RECORD_VERSION,
        "file": task.model,
        **outcome,
        "seconds": outcome.get("seconds", 0.0),
        "folder": "/".join(task.folder.parts[-2:]),
        "outputs": _outputs(task.folder),
        "sha256": digest,
        "settings": task.settings.fingerprint,
        "limits": task.settings.limits(),
    }
    write_record(task.folder, record)
    return record
