"""The output folder: a folder for each model, and the summaries.

A model is finished when its result.json is there, since that is written last and removed first.
"""

from __future__ import annotations

import errno
import fcntl
import hashlib
import json
import os
import re
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import Any, TypeAlias

from .._base.files import remove_partials, write_text, write_whole
from ..errors import PresolveError
from ..formats._cells import csv_lines

Record: TypeAlias = dict[str, Any]

RECORD_VERSION = 1
RECORD = "result.json"
LOG = "log.txt"
_MARKER = ".galahad-presolve"
_SIZES = ("rows", "columns", "entries", "hessian_entries")
# Each column of the summary, and where a record holds it.
_COLUMNS: dict[str, tuple[str, ...]] = {
    **{name: (name,) for name in ("file", "status", "objective")},
    **{size: ("original", size) for size in _SIZES},
    **{f"reduced_{size}": ("reduced", size) for size in _SIZES},
    **{f"{r}_residual": ("residuals", r) for r in ("primal", "dual", "complementarity")},
    **{name: (name,) for name in ("solver", "fallback")},
    **{f"{step}_seconds": ("times", step) for step in ("presolve", "solve", "restore")},
    **{name: (name,) for name in ("seconds", "folder", "message")},
}


def is_results_folder(path: Path) -> bool:
    """Reduced models in there are outputs, which a search for inputs must pass by."""
    return os.path.exists(path / _MARKER)


def read_record(folder: Path) -> Record | None:
    """A model's record, unless it is missing or damaged."""
    try:
        record = json.loads((folder / RECORD).read_bytes())
    except (FileNotFoundError, ValueError):
        return None
    if not isinstance(record, dict) or not isinstance(record.get("version"), int):
        return None
    if record["version"] > RECORD_VERSION:
        raise PresolveError(f"{folder} was written by a newer release; name another output folder")
    needed = {"file", "status", "message", "seconds", "sha256", "settings", "limits", "outputs"}
    return record if needed <= record.keys() else None


def write_record(folder: Path, record: Record) -> None:
    write_text(folder / RECORD, [json.dumps(record, indent=1), "\n"])


def clear(folder: Path) -> None:
    (folder / RECORD).unlink(missing_ok=True)
    if folder.exists():
        shutil.rmtree(folder)
    folder.mkdir()


class Store:
    """One run's view of the output folder. `shard` is (I, N), with I from 0."""

    def __init__(self, folder: Path, shard: tuple[int, int]) -> None:
        self._folder = folder.resolve()
        self._results = self._folder / "results"
        self._shard = shard
        self._results.mkdir(parents=True, exist_ok=True)
        (self._results / _MARKER).touch()

    def folder_of(self, model: str) -> Path:
        """Named by the path from here, so that models and results can be moved together."""
        digest = hashlib.sha256(os.fsencode(os.path.relpath(model, self._folder))).hexdigest()
        stem = re.sub(r"[^\w.-]", "_", os.path.basename(model))[:40]
        return self._results / f"{stem}-{digest[:12]}"

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Each shard locks a byte of one file, and a whole batch locks them all."""
        index, count = self._shard
        with open(self._results / _MARKER, "ab") as marker:
            try:
                fcntl.lockf(marker, fcntl.LOCK_EX | fcntl.LOCK_NB, int(count > 1), index)
            except OSError as error:  # some cluster file systems have no locks
                if error.errno in (errno.EAGAIN, errno.EACCES):
                    raise PresolveError(
                        f"another batch is writing to {self._folder}; "
                        "to share the work, use --shard or --mpi"
                    ) from None
            yield

    def write_summary(self, records: Iterable[Record]) -> None:
        index, count = self._shard
        path = self._folder / "summary.csv" if count == 1 else self._shard_summary(index)
        path.parent.mkdir(exist_ok=True)
        remove_partials(path)
        write_text(path, csv_lines(chain([_COLUMNS], map(_row, records))))
        if count > 1:
            self._merge_shards()

    def _shard_summary(self, index: int) -> Path:
        return self._folder / "shards" / f"{index}-of-{self._shard[1]}.csv"

    def _merge_shards(self) -> None:
        """Shards may end together, so merge until no summary has changed during the merge."""
        merged = None
        while (present := self._shard_summaries()) != merged:
            with write_whole(self._folder / "summary.csv") as summary:
                for position, path in enumerate(present):
                    with open(path, "rb") as part:
                        if position:
                            part.readline()
                        shutil.copyfileobj(part, summary)
            merged = present

    def _shard_summaries(self) -> dict[Path, tuple[int, int]]:
        paths = self._folder.glob(f"shards/[0-9]*-of-{self._shard[1]}.csv")
        found = {path: path.stat() for path in sorted(paths)}
        return {path: (stat.st_ino, stat.st_mtime_ns) for path, stat in found.items()}


def _row(record: Record) -> Iterator[object]:
    for keys in _COLUMNS.values():
        value: Any = record
        for key in keys:
            value = value.get(key) if value else None
        yield value
