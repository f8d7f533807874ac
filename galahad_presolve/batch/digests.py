"""Whether a file still holds what it did."""

from __future__ import annotations

import hashlib
import os
import stat
import threading
from concurrent.futures import CancelledError
from pathlib import Path

from .._base.files import MAX_FILE_BYTES
from .._base.system.files import STAT_SHOWS_EVERY_CHANGE
from .records import Record


def digest_of(path: str | Path, stop: threading.Event | None = None) -> str:
    digest = hashlib.sha256()
    with open(path, "rb") as stream:
        while chunk := stream.read(1 << 20):
            if stop and stop.is_set():
                raise CancelledError
            digest.update(chunk)
    return digest.hexdigest()


def model_digest(model: str, stop: threading.Event | None = None) -> str:
    found = os.stat(model)
    if not stat.S_ISREG(found.st_mode):
        raise OSError(0, "it is not a regular file")
    return "" if found.st_size > MAX_FILE_BYTES else digest_of(model, stop)  # refused unread


def signature(found: os.stat_result) -> str:
    """It changes when a file is written or replaced, even by one of the same size and date."""
    return f"{found.st_ino}:{found.st_size}:{found.st_mtime_ns}:{found.st_ctime_ns}"


def has_changed(model: str, records: list[Record]) -> bool:
    """Since the first of the records. The model is read only if its signature leaves a doubt."""
    digest = records[0]["sha256"]
    known = [record.get("signature") for record in records if record["sha256"] == digest]
    try:
        is_known = STAT_SHOWS_EVERY_CHANGE and signature(os.stat(model)) in known
        return not is_known and model_digest(model) != digest
    except OSError:  # the results may have been moved without their models
        return False
