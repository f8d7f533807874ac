"""The part of a history that does not fit PRESOLVE's buffer."""

from __future__ import annotations

import os
import tempfile
import weakref
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from .._base.system.files import replace
from ..choices import FileStatus
from ..control import Control
from ..errors import RestoreError
from ..inform import Status
from .diagnosis import failure


class HistoryFile:
    """A file of our own while PRESOLVE writes it, moved to `transf_file_name` when it is whole."""

    def __init__(self, name: str | None) -> None:
        self._name = name and os.path.realpath(name)
        self._checksum = 0
        if self._name and os.path.exists(self._name) and not os.path.isfile(self._name):
            raise failure(Status.FILE_NOT_OPENED, f"{name} is not a regular file")
        folder = self._name and os.path.dirname(self._name)
        try:
            descriptor, self.path = tempfile.mkstemp(".sav", "galahad-presolve-", folder)
        except OSError as error:
            place = name or "the temporary folder"
            raise failure(Status.FILE_NOT_OPENED, f"{place}: {error.strerror}") from error
        os.close(descriptor)
        self._remove_later()

    def _remove_later(self) -> None:
        self.close = weakref.finalize(self, _remove, self.path, _identity(self.path), os.getpid())

    def finish(self, control: Control, least_size: int = 0) -> None:
        """Take the file over from the Fortran, which does not report every write that fails."""
        try:
            self._checksum, size = _checksum_and_size(self.path)
            if size < least_size:
                raise failure(Status.COULD_NOT_WRITE, f"is the disk of {self.path} full?")
            if self._name:
                replace(self.path, self._name)
                self.close.detach()
                self.path = self._name
                if control.transf_file_status == FileStatus.DELETE:
                    self._remove_later()
        except OSError as error:
            raise failure(Status.COULD_NOT_WRITE, str(error)) from error

    def check(self, data: bytes | None = None) -> None:
        """Refuse a file, or what was read from it, that is not what was written."""
        with self._reading():
            checksum = _checksum_and_size(self.path)[0] if data is None else zlib.crc32(data)
        if checksum != self._checksum:
            raise failure(Status.CORRUPTED_SAVE_FILE, self.path, RestoreError)

    def read(self, most: int) -> bytes:
        with self._reading(), open(self.path, "rb") as stream:
            data = stream.read(most)
        self.check(data)
        return data

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            detail = f"{self.path}: {error.strerror}"
            raise failure(Status.FILE_NOT_OPENED, detail, RestoreError) from error


def _checksum_and_size(path: str) -> tuple[int, int]:
    checksum = 0
    with open(path, "rb") as stream:
        while chunk := stream.read(1 << 20):
            checksum = zlib.crc32(chunk, checksum)
        return checksum, stream.tell()


def _identity(path: str) -> tuple[int, int]:
    status = os.stat(path)
    return status.st_ino, status.st_dev


def _remove(path: str, identity: tuple[int, int], owner: int) -> None:
    """Neither a forked child nor a problem whose file was since replaced removes anything."""
    with suppress(OSError):
        if os.getpid() == owner and _identity(path) == identity:
            os.remove(path)
