"""Read text files however they are packed and encoded, and write files whole."""

from __future__ import annotations

import bz2
import glob
import gzip
import io
import lzma
import os
import re
import tempfile
import zlib
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import IO, Any, BinaryIO, TypeAlias

from ..errors import InvalidProblem, PresolveError
from .encodings import count_lines, utf8_lines
from .system.files import copy_mode, replace


@dataclass(frozen=True)
class Stream:
    """An open binary stream in the place of a path, as for a command's `-`. It is left open."""

    file: BinaryIO
    name: str  # for messages
    suffix: str = ""  # chooses the format, as a path's extension would

    def __str__(self) -> str:
        return self.name


FilePath: TypeAlias = str | os.PathLike[str]
PathOrStream: TypeAlias = FilePath | Stream

MAX_FILE_BYTES = 16 << 30  # on disk, and unpacked
MAX_LINE_BYTES = 1 << 20
MAX_FLOWING_LINE_BYTES = 256 << 20  # LP and JSON files may put everything on one line
_RATIO_CHECKED_FROM = 64 << 20
_CHUNK_BYTES = 1 << 18
_LONGEST_PARTIAL_STEM = 40
_PIPED_BYTES_IN_MEMORY = 16 << 20


@dataclass(frozen=True)
class _Packing:
    magic: re.Pattern[bytes]
    max_ratio: int
    open: Callable[[BinaryIO, str], io.BufferedIOBase]


_PACKINGS = {
    # No name or time in the header: the same model gives the same bytes.
    ".gz": _Packing(
        re.compile(rb"\x1f\x8b"), 200, lambda raw, mode: gzip.GzipFile("", mode, 6, raw, mtime=0)
    ),
    ".bz2": _Packing(
        re.compile(rb"BZh[1-9]"),
        2000,
        lambda raw, mode: bz2.BZ2File(raw, "r" if mode == "r" else "w"),
    ),
    ".xz": _Packing(re.compile(rb"\xfd7zXZ\0"), 2000, lambda raw, mode: lzma.LZMAFile(raw, mode)),  # noqa: SIM115
}


def format_suffix(path: PathOrStream) -> str:
    """The lower-case extension under any compression's: ".mps" for "A.MPS.gz"."""
    if isinstance(path, Stream):
        return path.suffix
    name = Path(Path(path).name.lower())
    return Path(name.stem).suffix if name.suffix in _PACKINGS else name.suffix


@contextmanager
def write_whole(path: PathOrStream) -> Iterator[BinaryIO]:
    """A binary stream that replaces `path` only once all of it is on the disk."""
    if isinstance(path, Stream):
        yield path.file
        path.file.flush()
        return
    if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device is never replaced
        with open(path, "wb") as stream:
            yield stream
        return
    target = Path(os.path.realpath(path))
    partial = target.with_name(f".{target.name[:_LONGEST_PARTIAL_STEM]}.{os.urandom(6).hex()}.part")
    try:
        with open(partial, "xb") as stream:
            if target.exists():
                copy_mode(target, partial)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        replace(partial, target)
    except BaseException as error:
        partial.unlink(missing_ok=True)
        if isinstance(error, OSError) and error.errno and error.filename in (None, str(partial)):
            raise OSError(error.errno, error.strerror, os.fspath(path)) from error
        raise


def remove_partials(path: Path) -> None:
    """Remove what a killed `write_whole(path)` left. Nobody else may be writing `path`."""
    for partial in path.parent.glob(f".{glob.escape(path.name[:_LONGEST_PARTIAL_STEM])}.*.part"):
        partial.unlink(missing_ok=True)


def write_text(path: PathOrStream, pieces: Iterable[str | bytes | memoryview]) -> None:
    """Write UTF-8 text whole, compressed if the extension is .gz, .bz2 or .xz."""
    packing = None if isinstance(path, Stream) else _PACKINGS.get(Path(path).suffix.lower())
    with write_whole(path) as raw, packing.open(raw, "w") if packing else nullcontext(raw) as out:
        for piece in pieces:
            out.write(piece.encode(errors="backslashreplace") if isinstance(piece, str) else piece)


def read_text(path: PathOrStream, error: type[PresolveError] = InvalidProblem) -> str:
    """The text of a file, as `read_utf8` finds it."""
    return read_utf8(path, error).decode()


def read_utf8(
    path: PathOrStream, error: type[PresolveError] = InvalidProblem, max_line: int = MAX_LINE_BYTES
) -> bytes:
    """All of a text file's `TextFile.blocks`."""
    with open_text(path, error) as file:
        return b"".join(file.blocks(max_line))


@dataclass(frozen=True)
class TextFile:
    """A text file that can be read in pieces, and more than once."""

    raw: io.BufferedReader[Any]
    name: str
    error: type[PresolveError]

    def blocks(self, max_line: int = MAX_LINE_BYTES) -> Iterator[bytes]:
        """Whole lines from the start, unpacked, in UTF-8, and each ended by a line feed."""
        chunks = _short_lines(self.raw, max_line)
        try:
            try:
                yield from utf8_lines(chunks)
            except ValueError:
                deque(chunks, 0)  # damage to a packed file shows only at its checksum
                raise
        except ValueError as cause:
            raise self.error(f"{self.name}: {cause}") from None


@contextmanager
def open_text(
    path: PathOrStream, error: type[PresolveError] = InvalidProblem
) -> Iterator[TextFile]:
    """A file that is damaged, not text, or past a limit raises `error` as it is read.

    One that cannot be opened raises OSError.
    """
    with ExitStack() as stack:
        source: BinaryIO
        if isinstance(path, Stream):
            source = path.file
        else:
            source = raw = stack.enter_context(open(path, "rb"))
            if os.fstat(raw.fileno()).st_size > MAX_FILE_BYTES:
                raise error(f"{path}: the file is larger than {_size_limit()}")
        if isinstance(path, Stream) or not source.seekable():
            copy = stack.enter_context(tempfile.SpooledTemporaryFile(_PIPED_BYTES_IN_MEMORY))
            yield TextFile(io.BufferedReader(_Rewindable(source, copy)), str(path), error)
        else:
            yield TextFile(raw, str(path), error)


class _Rewindable(io.RawIOBase):
    """A pipe, with a copy of what has been read from it."""

    def __init__(self, pipe: BinaryIO, copy: IO[bytes]) -> None:
        self._pipe, self._copy = pipe, copy
        self._ended = False  # a terminal would wait for more

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        return self._copy.seek(offset, whence)

    def readinto(self, buffer: Any) -> int:
        data = self._copy.read(len(buffer))
        if not data and not self._ended:
            self._copy.write(data := self._pipe.read(len(buffer)))
            self._ended = not data
        buffer[: len(data)] = data
        return len(data)


def _size_limit() -> str:
    return f"the limit of {MAX_FILE_BYTES >> 30} GiB"


def _unpacked(raw: io.BufferedReader[Any]) -> Iterator[bytes]:
    raw.seek(0)
    head = raw.read(8)
    raw.seek(0)
    if head.startswith((b"PK\3\4", b"\x28\xb5\x2f\xfd")):
        raise ValueError("zip and zstd files are not read: unpack it, or use gzip, bzip2 or xz")
    packing = next((p for p in _PACKINGS.values() if p.magic.match(head)), None)
    stream = packing.open(raw, "r") if packing else raw
    size = 0
    try:
        while chunk := stream.read(_CHUNK_BYTES):
            size += len(chunk)
            if size > MAX_FILE_BYTES:
                raise ValueError(f"the unpacked size is past {_size_limit()}")
            if packing and size > max(_RATIO_CHECKED_FROM, packing.max_ratio * raw.tell()):
                raise ValueError(
                    f"the unpacked size is past the limit of {packing.max_ratio} times the packed "
                    "size; if this is a real model, unpack it first"
                )
            yield chunk
    except EOFError:
        raise ValueError("the compressed file is truncated") from None
    except (OSError, zlib.error, lzma.LZMAError) as cause:
        if getattr(cause, "errno", None):
            raise
        raise ValueError(f"the compressed file is damaged ({cause})") from None


def _short_lines(raw: io.BufferedReader[Any], max_line: int) -> Iterator[bytes]:
    """Pass chunks on until a line is too long. A chunk is shorter than the limit."""
    length = 0
    for number, chunk in enumerate(_unpacked(raw)):
        ends = [end for end in (chunk.find(b"\n"), chunk.find(b"\r")) if end >= 0]
        length += min(ends, default=len(chunk))
        if length > max_line:
            line = 1 + sum(map(count_lines, islice(_unpacked(raw), number)))
            raise ValueError(f"line {line} is longer than the limit of {max_line >> 20} MiB")
        if ends:
            last = chunk.rfind(b"\n")
            length = len(chunk) - 1 - max(last, chunk.rfind(b"\r", last + 1))
        yield chunk
