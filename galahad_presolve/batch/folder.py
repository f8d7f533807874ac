"""One model's folder, in which a kill at any moment loses nothing, and users keep files too.

A job writes into a hidden folder of its own. When it is done, a plan of renames is written there.
Until the plan exists nothing else has been touched, and once it does, any later run can finish it.
"""

from __future__ import annotations

import json
import os
import shutil
import threading
from collections.abc import Iterator, Mapping
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import Any

from .._base.files import write_text
from .._base.system.files import folder_lock, patiently, replace
from .digests import digest_of, signature
from .records import (
    RECORD,
    Record,
    gives_way,
    in_order,
    is_result,
    is_whole,
    read_records,
    records_text,
    result_of,
)

LOG = "log.txt"
REDUCED, ARCHIVE = "reduced.mps", "state.gpz"
EARLIER = "earlier"
_WORK = ".work-"
_PLAN = ".plan.json"
_EARLIER_RECORD = ".earlier.json"


def log_of(record: Mapping[str, Any]) -> str | None:
    return next((name for name in record["files"] if name not in record["outputs"]), None)


def archive_of(folder: Path, reduction: Record) -> Path:
    return folder / next((name for name in reduction["outputs"] if name.endswith(".gpz")), ARCHIVE)


def earlier_reductions(folder: Path) -> Iterator[tuple[Path, Record]]:
    """Those that were put aside, the newest first, each with its place."""
    numbered = [place for place in folder.glob(f"{EARLIER}/*") if place.name.isdecimal()]
    for place in sorted(numbered, key=lambda place: -int(place.name)):
        if record := result_of("reduce", read_records(place)):
            yield place, record


def is_changing(folder: Path) -> bool:
    """Whether new files are only partly in place."""
    return any((work / _PLAN).exists() for work in _work_folders(folder))


def is_older(folder: Path, model: str) -> bool:
    """Whether the model's file was written after its result."""
    try:
        return (folder / RECORD).stat().st_mtime_ns < os.stat(model).st_mtime_ns
    except OSError:
        return False


def _work_folders(folder: Path) -> list[Path]:
    try:
        return [folder / name for name in os.listdir(folder) if name.startswith(_WORK)]
    except (FileNotFoundError, NotADirectoryError):
        return []


class ModelFolder:
    """Use `opened`. All changes to a model's folder go through here."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.records = read_records(path)

    @classmethod
    @contextmanager
    def opened(cls, path: Path, stop: threading.Event) -> Iterator[ModelFolder]:
        """Wait for any other run to leave the folder, and finish what a killed one began."""
        path.mkdir(exist_ok=True)
        with folder_lock(path) as try_to_lock:
            while not try_to_lock():
                if stop.wait(0.05):
                    raise CancelledError
            for work in _work_folders(path):
                _wind_up(work)
            yield cls(path)

    @contextmanager
    def workspace(self) -> Iterator[Path]:
        (work := self.path / f"{_WORK}{os.urandom(6).hex()}").mkdir()
        try:
            yield work
        finally:
            _wind_up(work)

    def vouch_for(self, record: Record, model: os.stat_result) -> None:
        """The record holds for the model's file as it was then, so no summary need doubt it."""
        with suppress(PermissionError):  # it is another user's
            if record.get("signature") not in (None, signature(model)):
                record["signature"] = signature(model)
                with self.workspace() as work:
                    self._write_plan(work, self.records, {}, [], {})
            if (self.path / RECORD).stat().st_mtime_ns < model.st_mtime_ns:
                os.utime(self.path / RECORD, ns=(model.st_mtime_ns,) * 2)

    def resume(self, record: Record) -> None:
        """Make one of the records the latest, as if its job had just been done again."""
        shown = self.records[0]
        kept = [other for other in self.records if is_result(other) and other is not record]
        records = in_order(self.path, record, kept)
        if _is_restored(shown, record) and is_whole(self.path, shown):
            records.sort(key=lambda other: other is not shown)
        if records != self.records:
            logs = [
                name
                for failure in self.records
                if failure not in records
                for name in failure["files"]
                if self._is_untouched(name, failure)
            ]
            with self.workspace() as work:
                self._write_plan(work, records, {}, logs, {})

    def commit(self, work: Path, record: Record) -> Record:
        """Take in a finished job, with the files in `work`. Returns its record as stored."""
        if (work / LOG).exists() and not (work / LOG).stat().st_size:
            (work / LOG).unlink()
        names = sorted(name for name in os.listdir(work) if not name.startswith("."))
        record = record | {"outputs": dict.fromkeys(name for name in names if name != LOG)}
        held = result_of(record["job"], self.records)
        replaced = held if held and gives_way(self.path, held, record) else None
        if held and not replaced:
            names = [name for name in names if name == LOG]
        kept = [other for other in self.records if is_result(other) and other is not replaced]
        dropped = [other for other in self.records if other not in kept]

        for name in set(names) - {LOG}:
            _sync(work / name)
        digests = {name: digest_of(work / name) for name in names}
        ours = {name: other for other in dropped for name in other["files"]}
        placed = {name: self._free_name(name, kept, ours) for name in names}
        record |= {
            "outputs": {placed[n]: (work / n).stat().st_size for n in names if n != LOG},
            "files": {placed[name]: digests[name] for name in names},
        }
        for name in names:
            if placed[name] != name and name != LOG:
                taken = f"{name} is not the batch's own, so the batch wrote {placed[name]}"
                record["warnings"] = [*record.get("warnings", ()), taken]

        aside, removed = self._make_room(work, record, ours, replaced)
        self._write_plan(work, in_order(self.path, record, kept), aside, removed, placed)
        return record

    def _make_room(
        self, work: Path, record: Record, ours: dict[str, Record], replaced: Record | None
    ) -> tuple[dict[str, str], list[str]]:
        """Which of the files that go out are put aside, and where, and which are removed."""
        new = record["files"]
        present = [name for name in ours | new if (self.path / name).is_file()]
        lost = [n for n in present if n not in new or digest_of(self.path / n) != new[n]]
        aside = [n for n in lost if n not in ours or not self._is_untouched(n, ours[n])]
        # A solver may be at work on the reduced model, and its solution will need this archive.
        if replaced and replaced["job"] == "reduce" and replaced["outputs"].keys() & lost:
            aside = [name for name in present if name in aside or name in replaced["files"]]
            write_text(work / _EARLIER_RECORD, records_text([replaced]))
        removed = [name for name in present if name not in aside and name not in new]
        if not aside:
            return {}, removed
        places = (f"{EARLIER}/{number}" for number in count(1))
        place = next(place for place in places if _is_vacant(self.path / place))
        (self.path / place).mkdir(parents=True, exist_ok=True)
        return {name: f"{place}/{name}" for name in aside}, removed

    def _free_name(self, name: str, kept: list[Record], ours: dict[str, Record]) -> str:
        """`name`, or else solution.1.csv and so on, if it is a user's file or another result's."""
        stem, suffix = os.path.splitext(name)

        def is_free(name: str) -> bool:
            if any(name in record["files"] for record in kept):
                return False
            if not os.path.lexists(self.path / name):
                return True
            # With no record left, a file under our name is probably ours. It will be put aside.
            return (self.path / name).is_file() and (name in ours or not self.records)

        return next(filter(is_free, (f"{stem}.{k}{suffix}" if k else name for k in count())))

    def _is_untouched(self, name: str, record: Record) -> bool:
        """Whether the file is still as that record's job left it."""
        path, digest = self.path / name, record["files"][name]
        if not path.is_file():
            return False
        return bool(digest_of(path) == digest if digest else is_whole(self.path, record))

    def _write_plan(
        self,
        work: Path,
        records: list[Record],
        aside: dict[str, str],
        removed: list[str],
        placed: dict[str, str],
    ) -> None:
        _sync(work / RECORD, "".join(records_text(records)).encode())
        if (work / _EARLIER_RECORD).exists():
            place = Path(next(iter(aside.values()))).parent
            placed = {_EARLIER_RECORD: f"{place}/{RECORD}", **placed}
        plan = {"aside": aside, "placed": placed | {RECORD: RECORD}, "removed": removed}
        if self.records or aside:
            write_text(work / _PLAN, [json.dumps(plan)])
        else:  # there is nothing to lose, so it need not wait for the disk
            (work / _PLAN).write_bytes(json.dumps(plan).encode())
        self.records = records


def _is_restored(shown: Record, reduction: Record) -> bool:
    """Whether the summary shows this reduction's restored solution, which says more than it."""
    return bool(
        (shown.get("reduction"), shown["sha256"]) == (reduction["settings"], reduction["sha256"])
    )


def _sync(path: Path, content: bytes = b"") -> None:
    """Add `content` to a file in a hidden folder, and wait until all of it is on the disk."""
    with open(path, "ab") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _is_vacant(path: Path) -> bool:
    return not os.listdir(path) if path.is_dir() else not os.path.lexists(path)


def _wind_up(work: Path) -> None:
    """Carry out what is left of the plan, if there is one."""
    if (work / _PLAN).exists():
        with suppress(json.JSONDecodeError):  # a first plan that was cut short, and never begun
            _carry_out(work, json.loads((work / _PLAN).read_bytes()))
        patiently((work / _PLAN).unlink)
    try:
        work.rmdir()  # it is usually empty
    except OSError:
        shutil.rmtree(work, ignore_errors=True)


def _carry_out(work: Path, plan: dict[str, Any]) -> None:
    """Each step may have been taken already."""
    folder = work.parent
    for name, place in plan["aside"].items():
        if not os.path.lexists(folder / place):
            with suppress(FileNotFoundError):
                patiently(os.rename, folder / name, folder / place)
    for name, place in plan["placed"].items():
        if (work / name).exists():
            replace(work / name, folder / place)
    for name in plan["removed"]:
        with suppress(FileNotFoundError):
            patiently(os.unlink, folder / name)
