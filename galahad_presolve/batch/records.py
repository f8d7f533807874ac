"""What is known of one model: its result.json, and which of its results gives way to which.

A record tells of one job: "solve", "reduce" or "restore". result.json is the record that the
summary shows, with the model's other records in a list under "others". These are the result of
each job, and the latest attempt if it gave none.
"""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any, TypeAlias

from .._base.system.files import patiently
from .._jobs.statuses import is_answer
from ..errors import PresolveError

Record: TypeAlias = dict[str, Any]

RECORD_VERSION = 1
RECORD = "result.json"

_NEEDED: dict[str, type | tuple[type, ...]] = {
    **dict.fromkeys(("file", "status", "message", "settings"), str),
    **dict.fromkeys(("limits", "outputs"), dict),
    "seconds": (int, float),
    "sha256": (str, type(None)),
}
_FAILED, _PARTIAL, _COMPLETE = range(3)


def read_records(folder: Path) -> list[Record]:
    """A model's records, the one to show first. Empty if the file is missing or damaged."""
    try:
        shown = json.loads(patiently((folder / RECORD).read_bytes))
    except (FileNotFoundError, NotADirectoryError, ValueError):
        return []
    if not isinstance(shown, dict) or not isinstance(shown.get("version"), int):
        return []
    if shown["version"] > RECORD_VERSION:
        raise PresolveError(f"{folder} was written by a newer release; name another output folder")
    others = shown.pop("others", [])
    records = [shown, *others] if isinstance(others, list) else [shown]
    return [_with_defaults(record) for record in records] if all(map(_sound, records)) else []


def _sound(record: Any) -> bool:
    return (
        isinstance(record, dict)
        and all(key in record and isinstance(record[key], kind) for key, kind in _NEEDED.items())
        and isinstance(files := record.get("files", {}), dict)
        and ("leftovers" not in record or _sound_leftovers(record["leftovers"]))
        # These files may be replaced or removed, so none may lie outside the model's folder.
        and all(Path(name).name == name != ".." for name in [*record["outputs"], *files])
    )


def _sound_leftovers(noted: Any) -> bool:
    return (
        isinstance(noted, dict)
        and isinstance(noted.get("reduced"), int)
        and isinstance(noted.get("times"), dict)
    )


def _with_defaults(record: Record) -> Record:
    """Release 0.1.0 named no job, and knew its files only by their sizes."""
    record.setdefault("job", "reduce" if "times" in record and "solver" not in record else "solve")
    record.setdefault("files", dict.fromkeys(record["outputs"]))
    return record


def records_text(records: list[Record]) -> list[str]:
    shown, *others = records
    return [json.dumps(shown | {"others": others} if others else shown, indent=1), "\n"]


def _worth(record: Record) -> int:
    if is_answer(record["status"]) or record["status"] == "stationary":
        return _COMPLETE
    return _PARTIAL if record["outputs"] else _FAILED


def is_result(record: Record) -> bool:
    """An answer, or at least a point."""
    return _worth(record) > _FAILED


def result_of(job: str, records: list[Record]) -> Record | None:
    return next((record for record in records if record["job"] == job and is_result(record)), None)


def gives_way(folder: Path, held: Record, new: Record) -> bool:
    """A result yields to one that is as good, or to any if the model or its own files changed."""
    return is_result(new) and (
        _worth(new) >= _worth(held) or new["sha256"] != held["sha256"] or not is_whole(folder, held)
    )


def is_whole(folder: Path, record: Record) -> bool:
    """Whether the record's outputs are there, at the sizes that they had."""
    try:
        return all((folder / n).stat().st_size == size for n, size in record["outputs"].items())
    except OSError:
        return False


def in_order(folder: Path, latest: Record, others: list[Record]) -> list[Record]:
    """All records, the one to show first. A failure never hides a result for the same model."""
    standing = [
        record
        for record in others
        if latest["sha256"] in (None, record["sha256"]) and is_whole(folder, record)
    ]
    standing.sort(key=lambda record: record["job"] != latest["job"])
    if is_result(latest) or not standing:
        return [latest, *others]
    return [standing[0], latest, *(record for record in others if record is not standing[0])]
