"""Paths that Fortran can open and print to, while Python reads what it prints."""

from __future__ import annotations

import os
import selectors
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import suppress

_CHUNK_BYTES = 1 << 16
_POLL_SECONDS = 0.05


class _Pipes:
    def __init__(self, count: int) -> None:
        pipes = [os.pipe() for _ in range(count)]
        self._read_ends = [read_end for read_end, _ in pipes]
        self._write_ends = [write_end for _, write_end in pipes]
        self.paths = [f"/dev/fd/{write_end}" for write_end in self._write_ends]

    def finish(self) -> None:
        """Say that nothing more will be printed."""
        while self._write_ends:
            os.close(self._write_ends.pop())

    def chunks(self) -> Iterator[tuple[int, bytes]]:
        """The index of a path, and what was printed to it, until `finish`."""
        if not self.paths:
            return
        with selectors.DefaultSelector() as selector:
            for index, read_end in enumerate(self._read_ends):
                selector.register(read_end, selectors.EVENT_READ, index)
            while selector.get_map():
                for key, _ in selector.select():
                    if data := os.read(key.fd, _CHUNK_BYTES):
                        yield key.data, data
                    else:
                        selector.unregister(key.fd)

    def close(self) -> None:
        self.finish()
        while self._read_ends:
            os.close(self._read_ends.pop())


class _Files:
    """Windows has no path to a pipe that Fortran can open and find again. Lines come in blocks."""

    def __init__(self, count: int) -> None:
        self._files = [tempfile.mkstemp(".txt", "galahad-presolve-") for _ in range(count)]
        self.paths = [path for _, path in self._files]
        self._finished = threading.Event()

    def finish(self) -> None:
        self._finished.set()

    def chunks(self) -> Iterator[tuple[int, bytes]]:
        is_last = False
        while not is_last:
            is_last = self._finished.wait(_POLL_SECONDS)
            for index, (descriptor, _) in enumerate(self._files):
                while data := os.read(descriptor, _CHUNK_BYTES):
                    yield index, data.replace(b"\r", b"")

    def close(self) -> None:
        while self._files:
            descriptor, path = self._files.pop()
            os.close(descriptor)
            with suppress(OSError):
                os.remove(path)


# In both, `chunks` can be interrupted by Ctrl-C. On Windows a plain wait for a thread cannot.
if sys.platform == "win32":
    Printouts = _Files
else:
    Printouts = _Pipes
