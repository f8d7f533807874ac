"""Names, locks and renaming."""

from __future__ import annotations

import errno
import glob
import os
import re
import shutil
import sys
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TypeVar

if sys.platform == "win32":
    import msvcrt

    from . import win32
else:
    import fcntl

_Result = TypeVar("_Result")

LIBRARY_SUFFIX = {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")
PROGRAM_SUFFIX = ".exe" if sys.platform == "win32" else ""
# On Windows, st_ctime is when a file was created. Elsewhere it moves with every change.
STAT_SHOWS_EVERY_CHANGE = sys.platform != "win32"

_DEVICE = r"(?i)(con|prn|aux|nul|(com|lpt)[0-9¹²³])(\.|\Z)"
# Virus scanners, indexers and other shards open a file for a moment.
_PATIENCE_SECONDS = 2
_ALL_BYTES = 2**31 - 1


def is_device_name(name: str) -> bool:
    """Whether Windows would take this for a device, as it does `con` and `aux.mps`."""
    return bool(re.match(_DEVICE, name))


def portable_path(path: str, start: Path) -> str:
    """The way from `start`, in the same words on every system. Another drive has no such way."""
    try:
        path = os.path.relpath(path, start)
    except ValueError:
        path = os.path.abspath(path)
    return path.replace(os.sep, "/")


def absolute_as_stored(path: str) -> str:
    """A link to a file keeps its own name. On Windows, any other file gets the case that it has."""
    if sys.platform == "win32" and not os.path.islink(path):
        return os.path.realpath(path)
    folder, name = os.path.split(path)
    return os.path.join(os.path.realpath(folder), name)


def command_line() -> list[str]:
    """The program's arguments. Windows' shells leave * and ? for the program to expand.

    Brackets stand for themselves, or else plan[1].mps would silently mean plan1.mps.
    """
    if sys.platform != "win32":
        return sys.argv[1:]
    words: list[str] = []
    for word in sys.argv[1:]:
        pattern = word.replace("[", "[[]") if "*" in word or "?" in word else ""
        words += sorted(glob.glob(pattern, recursive=True)) or [word]
    return words


def patiently(action: Callable[..., _Result], *arguments: object) -> _Result:
    """Windows refuses to rename or remove an open file, and to open one that is being replaced."""
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while True:
        try:
            return action(*arguments)
        except PermissionError as error:
            if sys.platform != "win32" or time.monotonic() > deadline:
                for path in filter(None, (error.filename2, error.filename)):
                    _refuse_if_open(os.fspath(path))
                raise
        time.sleep(0.02)


def replace(source: str | Path, target: str | Path) -> None:
    patiently(os.replace, source, target)


def require_replaceable(path: Path) -> None:
    """Raise what `replace` would if another program, such as Excel, has the file open."""
    patiently(_refuse_if_open, str(path))


def _refuse_if_open(path: str) -> None:
    if sys.platform == "win32" and os.path.isfile(path) and win32.is_open(path):
        raise PermissionError(errno.EACCES, "another program has it open", path)


def copy_mode(source: Path, target: Path) -> None:
    """Windows has only a read-only flag, and a file with that could not be removed again."""
    if sys.platform != "win32":
        shutil.copymode(source, target)


def is_broken_pipe(error: BaseException) -> bool:
    """For an error in writing to stdout. Windows calls a pipe with no reader invalid."""
    if sys.platform == "win32" and isinstance(error, OSError) and error.errno == errno.EINVAL:
        return True
    return isinstance(error, BrokenPipeError)


# Each of these gives a function that tries to take the lock, and says whether it has. The lock ends
# with the context or the process. Some cluster file systems have no locks, and there it is granted.
Attempt = Callable[[], bool]


@contextmanager
def byte_lock(file: Path, place: int | None) -> Iterator[Attempt]:
    """A lock on one byte of an empty file, or on all if `place` is None."""
    with open(file, "ab", buffering=0) as stream:
        if sys.platform == "win32":
            stream.seek(place or 0)
            count = _ALL_BYTES if place is None else 1
            try:
                yield partial(_is_granted, msvcrt.locking, stream.fileno(), msvcrt.LK_NBLCK, count)
            finally:  # Windows may take its time over a lock that is only closed
                _is_granted(msvcrt.locking, stream.fileno(), msvcrt.LK_UNLCK, count)
        else:
            mode, count = fcntl.LOCK_EX | fcntl.LOCK_NB, int(place is not None)
            yield partial(_is_granted, fcntl.lockf, stream, mode, count, place or 0)


@contextmanager
def folder_lock(folder: Path) -> Iterator[Attempt]:
    """It holds against other threads too."""
    if sys.platform == "win32":  # which cannot lock a folder, so a byte of a file stands for it
        with byte_lock(folder.parent / ".locks", zlib.crc32(os.fsencode(folder.name))) as attempt:
            yield attempt
    else:
        handle = os.open(folder, os.O_RDONLY)
        try:
            yield partial(_is_granted, fcntl.flock, handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
        finally:
            os.close(handle)


def _is_granted(lock: Callable[..., object], *arguments: object) -> bool:
    try:
        lock(*arguments)
    except OSError as error:
        return error.errno not in (errno.EAGAIN, errno.EACCES)
    return True
