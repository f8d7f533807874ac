"""Turn text in any usual encoding into blocks of whole UTF-8 lines that end in line feeds."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterable, Iterator
from itertools import chain

import numpy as np

_NOT_UTF8 = re.compile("[\udc80-\udcff]")
_END_OF_DOS_FILE = b"\x1a"


def count_lines(text: bytes) -> int:
    """The number of line feeds, several times as fast as `bytes.count`."""
    return int(np.count_nonzero(np.frombuffer(text, np.uint8) == ord("\n")))


def utf8_lines(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """At least one block. Raises ValueError for what is not text."""
    first = next(chunks, b"")
    chunks = chain([first], chunks)
    if encoding := _wide_encoding(first):
        chunks = _from_wide(chunks, encoding)
    lines = 0
    for block in _whole_lines(chunks):
        block = _repaired(block if lines else block.removeprefix(codecs.BOM_UTF8))
        if (zero := block.find(b"\0")) >= 0:
            line = lines + count_lines(block[:zero]) + 1
            raise ValueError(f"line {line} holds a zero byte, so this is not a text file")
        lines += count_lines(block)
        yield block
    if not lines:
        yield b"\n"


def _wide_encoding(data: bytes) -> str | None:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    # With no mark, ASCII in UTF-16 shows as a zero in every other byte.
    zeros = "".join("x" if byte else "0" for byte in data[:4])
    return {"x0x0": "utf-16-le", "0x0x": "utf-16-be"}.get(zeros)


def _from_wide(chunks: Iterable[bytes], encoding: str) -> Iterator[bytes]:
    try:
        yield from map(str.encode, codecs.iterdecode(chunks, encoding))
    except UnicodeError as cause:
        raise ValueError(f"the {encoding.upper()} text is truncated or damaged") from cause


def _whole_lines(chunks: Iterable[bytes]) -> Iterator[bytes]:
    unfinished: list[bytes] = []
    for chunk in chunks:
        # A carriage return at the very end may be the first half of CR LF.
        end = chunk.rfind(b"\n") + 1 or chunk.rfind(b"\r", 0, -1) + 1
        if end:
            yield b"".join([*unfinished, memoryview(chunk)[:end]])
            unfinished.clear()
        unfinished.append(chunk[end:])
    if last := b"".join(unfinished).removesuffix(_END_OF_DOS_FILE):
        yield last + b"\n"


def _repaired(block: bytes) -> bytes:
    if not block.isascii():
        # Byte by byte, so that one Latin-1 comment does not garble a UTF-8 file's names.
        text = block.decode(errors="surrogateescape")
        block = _NOT_UTF8.sub(lambda found: chr(ord(found[0]) & 0xFF), text).encode()
    if b"\r" in block:
        block = block.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return block
