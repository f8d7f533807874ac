"""Read text files however they are packed and encoded, and write files whole."""

from __future__ import annotations

import bz2
import codecs
import glob
import gzip
import io
import lzma
import os
import re
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO, TypeAlias

from ..errors import InvalidProblem, PresolveError

FilePath: TypeAlias = str | os.PathLike[str]

MAX_FILE_BYTES = 16 << 30  # on disk, and unpacked
MAX_LINE_BYTES = 1 << 20
MAX_FLOWING_LINE_BYTES = 256 << 20  # LP and JSON files may put everything on one line
_RATIO_CHECKED_FROM = 64 << 20
_CHUNK_BYTES = 1 << 18
_LONGEST_PARTIAL_STEM = 40
_NOT_UTF8 = re.compile("[\udc80-\udcff]")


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


def format_suffix(path: FilePath) -> str:
    """The lower-case extension under any compression's: ".mps" for "A.MPS.gz"."""
    name = Path(Path(path).name.lower())
    return Path(name.stem).suffix if name.suffix in _PACKINGS else name.suffix


@contextmanager
def write_whole(path: FilePath) -> Iterator[BinaryIO]:
    """A binary stream that replaces `path` only once all of it is on the disk."""
    if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device is never replaced
        with open(path, "wb") as stream:
            yield stream
        return
    target = Path(os.path.realpath(path))
    partial = target.with_name(f".{target.name[:_LONGEST_PARTIAL_STEM]}.{os.urandom(6).hex()}.part")
    try:
        with open(partial, "xb") as stream:
            if target.exists():
                partial.chmod(target.stat().st_mode)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(partial, target)
    except BaseException as error:
        partial.unlink(missing_ok=True)
        if isinstance(error, OSError) and error.errno and error.filename in (None, str(partial)):
            raise OSError(error.errno, error.strerror, os.fspath(path)) from error
        raise


def remove_partials(path: Path) -> None:
    """Remove what a killed `write_whole(path)` left. Nobody else may be writing `path`."""
    for partial in path.parent.glob(f".{glob.escape(path.name[:_LONGEST_PARTIAL_STEM])}.*.part"):
        partial.unlink(missing_ok=True)


def write_text(path: FilePath, pieces: Iterable[str]) -> None:
    """Write UTF-8 text whole, compressed if the extension is .gz, .bz2 or .xz."""
    packing = _PACKINGS.get(Path(path).suffix.lower())
    with write_whole(path) as raw, packing.open(raw, "w") if packing else nullcontext(raw) as out:
        for piece in pieces:
            out.write(piece.encode(errors="backslashreplace"))


def read_text(path: FilePath, error: type[PresolveError] = InvalidProblem) -> str:
    """The text of a file, as `read_utf8` finds it."""
    return read_utf8(path, error).decode()


def read_utf8(
    path: FilePath, error: type[PresolveError] = InvalidProblem, max_line: int = MAX_LINE_BYTES
) -> bytes:
    """A text file, unpacked, in UTF-8, with every line ended by a line feed.

    A file that is damaged, not text, or past a limit raises `error`; one that cannot be opened
    raises OSError.
    """
    with open(path, "rb") as raw:
        try:
            return _normalised(b"".join(_short_lines(_unpacked(raw), max_line)))
        except ValueError as cause:
            raise error(f"{path}: {cause}") from None


def _unpacked(raw: io.BufferedReader) -> Iterator[bytes]:
    too_large = f"the limit of {MAX_FILE_BYTES >> 30} GiB"
    if os.fstat(raw.fileno()).st_size > MAX_FILE_BYTES:
        raise ValueError(f"the file is larger than {too_large}")
    head = raw.peek(8)
    if head.startswith((b"PK\3\4", b"\x28\xb5\x2f\xfd")):
        raise ValueError("zip and zstd files are not read: unpack it, or use gzip, bzip2 or xz")
    packing = next((p for p in _PACKINGS.values() if p.magic.match(head)), None)
    stream = packing.open(raw, "r") if packing else raw
    size = 0
    try:
        while chunk := stream.read(_CHUNK_BYTES):
            size += len(chunk)
            if size > MAX_FILE_BYTES:
                raise ValueError(f"the unpacked size is past {too_large}")
            if (
                packing
                and size > _RATIO_CHECKED_FROM
                and raw.seekable()
                and size > packing.max_ratio * raw.tell()
            ):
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


def _short_lines(chunks: Iterable[bytes], max_line: int) -> Iterator[bytes]:
    """Pass chunks on until a line is too long. A chunk is shorter than the limit."""
    seen: list[bytes] = []
    length = 0
    for chunk in chunks:
        ends = [end for end in (chunk.find(b"\n"), chunk.find(b"\r")) if end >= 0]
        length += min(ends, default=len(chunk))
        if length > max_line:
            line = 1 + sum(earlier.count(b"\n") for earlier in seen)
            raise ValueError(f"line {line} is longer than the limit of {max_line >> 20} MiB")
        if ends:
            length = len(chunk) - 1 - max(chunk.rfind(b"\n"), chunk.rfind(b"\r"))
        seen.append(chunk)
        yield chunk


def _wide_encoding(data: bytes) -> str | None:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    # With no mark, ASCII in UTF-16 shows as a zero in every other byte.
    zeros = "".join("x" if byte else "0" for byte in data[:4])
    return {"x0x0": "utf-16-le", "0x0x": "utf-16-be"}.get(zeros)


def _normalised(data: bytes) -> bytes:
    if encoding := _wide_encoding(data):
        try:
            data = data.decode(encoding).encode()
        except UnicodeError as cause:
            raise ValueError(f"the {encoding.upper()} text is truncated or damaged") from cause
    data = data.removeprefix(codecs.BOM_UTF8)
    if not data.isascii():
        # Byte by byte, so that one Latin-1 comment does not garble a UTF-8 file's names.
        text = data.decode(errors="surrogateescape")
        data = _NOT_UTF8.sub(lambda found: chr(ord(found[0]) & 0xFF), text).encode()
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if (zero := data.find(b"\0")) >= 0:
        line = data.count(b"\n", 0, zero) + 1
        raise ValueError(f"line {line} holds a zero byte, so this is not a text file")
    data = data.removesuffix(b"\x1a")  # the end-of-file mark of DOS
    return data if data.endswith(b"\n") else data + b"\n"
