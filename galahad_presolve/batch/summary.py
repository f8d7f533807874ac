"""summary.csv and each shard's part of it, which are only ever views of the results on the disk."""

from __future__ import annotations

import csv
import os
import warnings
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, fields
from itertools import chain
from pathlib import Path
from time import monotonic
from typing import Any

from .._base.files import remove_partials, write_text
from .._base.system.files import patiently
from ..errors import InvalidProblem
from ..formats._cells import csv_lines, from_text
from ..solution import Residuals
from .digests import has_changed
from .folder import is_changing, is_older
from .records import Record, is_result, is_whole, read_records
from .store import Request, Store

_SIZES = ("rows", "columns", "entries", "hessian_entries")
# Each column, and where a record holds it. New ones go after those of release 0.1.0.
_FIRST_COLUMNS: dict[str, tuple[str, ...]] = {
    **{name: (name,) for name in ("file", "status", "objective")},
    **{size: ("original", size) for size in _SIZES},
    **{f"reduced_{size}": ("reduced", size) for size in _SIZES},
    **{f"{r}_residual": ("residuals", r) for r in ("primal", "dual", "complementarity")},
    **{name: (name,) for name in ("solver", "fallback")},
    **{f"{step}_seconds": ("times", step) for step in ("presolve", "solve", "restore")},
    **{name: (name,) for name in ("seconds", "folder", "message")},
}
_COLUMNS = {
    **_FIRST_COLUMNS,
    **{name: (name,) for name in ("job", "note", "warnings")},
    **{f"{r.name}_residual": ("residuals", r.name) for r in fields(Residuals)},
}
_LEAST_SECONDS_BETWEEN = 30
_SHARE_OF_TIME = 0.01


@dataclass
class Tally:
    """The lines of each status, and how many show a result that is not the one last asked for."""

    statuses: Counter[str] = field(default_factory=Counter)
    outdated: int = 0


class _Overtaken(Exception):
    """A run that ended later is writing the summary."""


class Summary:
    def __init__(self, store: Store) -> None:
        self._store = store
        self.path = store.folder / "summary.csv"
        self._stamp = store.results / ".stamp"
        self._due = monotonic() + _LEAST_SECONDS_BETWEEN
        self.tally = Tally()

    def check_ours(self) -> None:
        """Refuse to overwrite another program's file, or ours with columns that a user added."""
        if not _may_replace(self.path, self._store):
            raise InvalidProblem(
                f"{self.path} is not a batch's own summary, and would be overwritten; "
                "move it, or name another output folder"
            )

    def adopt_pending(self) -> None:
        """In a folder of release 0.1.0, only the summary knows of models that were never done."""
        if not self.path.exists() or self._store.requests():
            return
        pending = []
        with open(self.path, newline="", encoding="utf-8-sig", errors="replace") as table:
            for row in csv.DictReader(table):
                model, folder = from_text(row["file"]), row["folder"]
                if row["status"] == "pending":
                    pending.append(model)
                elif self._store.folder / (folder or "") != self._store.folder_of(model):
                    return  # the folder has moved, and these paths are no longer its models'
        if pending:
            self._store.register(Request(None, pending))

    def refresh(self) -> None:
        """Write it now and then, so that a kill leaves a recent one."""
        if monotonic() >= self._due:
            with suppress(OSError):  # the last write will say what is wrong
                self.write()

    def write(self, alone: bool = False) -> None:
        """Shards may end together. Each leaves a stamp, and the last stamp's view must win."""
        started = monotonic()
        if alone:
            remove_partials(self.path)
        stamp = os.urandom(8)
        with open(os.open(self._stamp, os.O_WRONLY | os.O_CREAT, 0o666), "wb") as stream:
            stream.write(stamp)
        with suppress(_Overtaken):
            while True:
                write_text(self.path, csv_lines(chain([_COLUMNS], self._rows(stamp))))
                if stamp == (stamp := self._stamp.read_bytes()):
                    break
        spent = monotonic() - started
        self._due = monotonic() + max(_LEAST_SECONDS_BETWEEN, spent / _SHARE_OF_TIME)

    def _rows(self, stamp: bytes) -> Iterator[Iterator[object]]:
        self.tally = Tally()
        for folder, (model, asked) in models_of(self._store).items():
            line = _line(folder, model, asked) | {"file": model}
            self.tally.statuses[line["status"]] += 1
            self.tally.outdated += bool(line.get("outdated"))
            yield _cells(line)
        if self._stamp.read_bytes() != stamp:
            raise _Overtaken


def write_shard(store: Store, shard: tuple[int, int], models: list[str], asked: str) -> None:
    """shards/I-of-N.csv, with I from 0: the summary's lines for one shard's models."""
    path = store.folder / "shards" / "{}-of-{}.csv".format(*shard)
    if (os.path.lexists(path.parent) and not path.parent.is_dir()) or not _may_replace(path, store):
        warnings.warn(f"{path} is not written, since a file of yours is in the way", stacklevel=2)
        return
    path.parent.mkdir(exist_ok=True)
    remove_partials(path)
    lines = (_line(store.folder_of(model), model, asked) | {"file": model} for model in models)
    write_text(path, csv_lines(chain([_COLUMNS], map(_cells, lines))))


def _may_replace(path: Path, store: Store) -> bool:
    if not os.path.lexists(path):
        return True
    if not (path.is_file() and store.results.is_dir()):
        return False
    with patiently(lambda: path.open(encoding="utf-8-sig", errors="replace")) as table:
        header = table.readline(10_000).strip().replace('"', "").split(",")
    return _FIRST_COLUMNS.keys() <= set(header) <= _COLUMNS.keys()


def models_of(store: Store) -> dict[Path, tuple[str, str | None]]:
    """For the folder of each model given so far: the model, and the settings last asked for."""
    requests = list(store.requests().values())
    asked = {model: request.settings for request in requests for model in request.models}
    latest = set(requests[-1].models if requests else ())
    given = {store.folder_of(model): model for model in asked}
    found = {}
    for folder in {*given, *store.model_folders()}:
        model = given.get(folder)
        if model and os.path.lexists(model):
            found[folder] = model, asked[model]
        elif records := read_records(folder):  # the folder may have moved without its models
            found[folder] = records[0]["file"], asked.get(model or "")
        elif model and model in latest:  # otherwise, with its result gone too, it is forgotten
            found[folder] = model, asked[model]
    return dict(sorted(found.items(), key=lambda item: (item[1][0], item[0])))


def _line(folder: Path, model: str, asked: str | None) -> Record:
    records = read_records(folder)
    if not records or not is_whole(folder, records[0]) or is_changing(folder):
        return {"status": "pending"}
    shown, *others = records
    failure = next((other for other in others if not is_result(other)), None)
    if not is_result(shown):
        kept = "the files of an earlier version of the model are kept" if others else ""
        return shown | {"note": kept}
    if failure:
        cause = f": {failure['message']}" if failure["message"] else ""
        note = f"a later attempt to {failure['job']} ended in {failure['status']}{cause}"
    elif asked and all(record["settings"] != asked for record in records):
        note = "not yet done with the latest settings"
    elif is_older(folder, model):
        note = "the model's file is newer than this result"
    elif has_changed(model, records):
        note = "the model's file has changed since this result"
    else:
        return shown
    return shown | {"note": note, "outdated": True}


def _cells(line: Record) -> Iterator[object]:
    for keys in _COLUMNS.values():
        value: Any = line
        for key in keys:
            value = value.get(key) if isinstance(value, dict) else None
        yield " | ".join(map(str, value)) if isinstance(value, list) else value
