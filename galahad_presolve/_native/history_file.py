"""The part of a history that does not fit PRESOLVE's buffer."""

from __future__ import annotations

import os
import tempfile
import weakref
import zlib
from contextlib import suppress

import numpy as np

from ..choices import FileStatus
from ..errors import PresolveError, RestoreError
from ..inform import Inform, Status
from .state import State

COLUMNS = ("hist_type", "hist_i", "hist_j", "hist_r")


class HistoryFile:
    """A file of our own while PRESOLVE writes it, moved to `transf_file_name` when it is whole."""

    def __init__(self, name: str | None) -> None:
        self._name = name and os.path.realpath(name)
        self._checksum = 0
        if self._name and os.path.exists(self._name) and not os.path.isfile(self._name):
            raise _failure(Status.FILE_NOT_OPENED, f"{name} is not a regular file")
        folder = self._name and os.path.dirname(self._name)
        try:
            descriptor, self.path = tempfile.mkstemp(".sav", "galahad-presolve-", folder)
        except OSError as error:
            place = name or "the temporary folder"
            raise _failure(Status.FILE_NOT_OPENED, f"{place}: {error.strerror}") from error
        os.close(descriptor)
        self._remove_later()

    def _remove_later(self) -> None:
        self.close = weakref.finalize(self, _remove, self.path, _identity(self.path), os.getpid())

    def finish(self, state: State, records: int) -> None:
        """Take the file over from PRESOLVE, after it has written `records` transformations."""
        try:
            with open(self.path, "rb") as stream:
                while chunk := stream.read(1 << 20):
                    self._checksum = zlib.crc32(chunk, self._checksum)
                # Fortran does not report every write that fails.
                if stream.tell() < (records + 1) * _record_type(state).itemsize:
                    raise _failure(Status.COULD_NOT_WRITE, f"is the disk of {self.path} full?")
            if self._name:
                os.replace(self.path, self._name)
                self.close.detach()
                self.path = self._name
                if state.control.transf_file_status == FileStatus.DELETE:
                    self._remove_later()
        except OSError as error:
            raise _failure(Status.COULD_NOT_WRITE, str(error)) from error

    def read_into(self, state: State, records: int) -> None:
        """Put the whole history in the memory of `state`."""
        record = _record_type(state)
        try:
            with open(self.path, "rb") as stream:
                data = stream.read((records + 2) * record.itemsize)
        except OSError as error:
            raise _failure(
                Status.FILE_NOT_OPENED, f"{self.path}: {error.strerror}", RestoreError
            ) from error
        if zlib.crc32(data) != self._checksum:
            raise _failure(Status.CORRUPTED_SAVE_FILE, self.path, RestoreError)
        # The first record is GALAHAD's header.
        history = np.frombuffer(data, record, records, record.itemsize)
        for name in COLUMNS:
            state.put(name, history[name])
        state.put("tm", records)
        state.put("ts", 0)


def _record_type(state: State) -> np.dtype[np.void]:
    integer, real = state.library.index_dtype, state.library.dtype
    return np.dtype([*zip(COLUMNS, (integer, integer, integer, real), strict=True), ("pad", real)])


def _identity(path: str) -> tuple[int, int]:
    status = os.stat(path)
    return status.st_ino, status.st_dev


def _remove(path: str, identity: tuple[int, int], owner: int) -> None:
    """Neither a forked child nor a problem whose file was since replaced removes anything."""
    with suppress(OSError):
        if os.getpid() == owner and _identity(path) == identity:
            os.remove(path)


def _failure(
    status: Status, detail: str, kind: type[PresolveError] = PresolveError
) -> PresolveError:
    message = f"{status.meaning}: {detail}"
    return kind(message, Inform(status, message))
