"""Solutions that were in a model's folder before its present reduced model.

After a change to the model, an old solution often still fits: it has the right names, and is
feasible. Only the order of events tells that it is not the answer. So a reduction of a changed
model notes the user's files that it finds, and `restore` passes over those.
"""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from .digests import digest_of
from .folder import ARCHIVE, EARLIER, REDUCED, ModelFolder, archive_of, earlier_reductions
from .records import RECORD, Record, result_of

_COPYING_NS = 60 * 10**9


def note_leftovers(folder: ModelFolder, work: Path, model_digest: str) -> dict[str, Any]:
    """What to add to the record of the reduction that has just been written to `work`."""
    if not (work / REDUCED).exists():
        return {}
    held = result_of("reduce", folder.records)
    same_model = held and held["sha256"] == model_digest and held["outputs"]
    if same_model or _are_equal(folder.path / REDUCED, work / REDUCED):
        if not held or "leftovers" not in held:
            return {}
        times = held["leftovers"]["times"]
    else:
        times = {}
        for path in _users_files(folder):
            with suppress(OSError):
                times[digest_of(path)] = path.stat().st_mtime_ns
    return {"leftovers": {"reduced": (work / ARCHIVE).stat().st_mtime_ns, "times": times}}


def is_leftover(solution: Path, folder: Path, reduction: Record) -> bool:
    """A solver may find the same solution again, so a file that was written anew is no leftover."""
    written = solution.stat().st_mtime_ns
    archive = archive_of(folder, reduction)
    if not archive.exists():  # restoring will say so
        return False
    reduced_at = archive.stat().st_mtime_ns
    if not (noted := reduction.get("leftovers")):  # an earlier release left only the times to go by
        versions = {record["sha256"] for _, record in earlier_reductions(folder)}
        return bool(versions - {reduction["sha256"]}) and written <= reduced_at
    if (found_with := noted["times"].get(digest_of(solution))) is None:
        return False
    if reduced_at > noted["reduced"]:  # the folder was copied, and every file got a new time
        reduced_at += _COPYING_NS
    return bool(written == found_with or written <= reduced_at)


def _are_equal(old: Path, new: Path) -> bool:
    return old.is_file() and digest_of(old) == digest_of(new)


def _users_files(folder: ModelFolder) -> Iterator[Path]:
    ours = {folder.path / name for record in folder.records for name in record["files"]}
    ours.add(folder.path / RECORD)
    for place, subfolders, names in os.walk(folder.path):
        subfolders[:] = [name for name in subfolders if name != EARLIER and name[0] != "."]
        paths = (Path(place, name) for name in names)
        yield from (path for path in paths if path not in ours and path.is_file())
