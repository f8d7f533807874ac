"""Turn text in any usual encoding into blocks of whole UTF-8 lines that end in line feeds."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from itertools import chain

import numpy as np

_NOT_UTF8 = re.compile("[\udc80-\udcff]")
_END_OF_DOS_FILE = b"\x1a"
# Shift-JIS, and an encoding that has the byte pairs of GBK, Big5 and the EUC family too.
_DOUBLE_BYTE = ("cp932", "gb18030")
_WESTERN, _CYRILLIC = "cp1252", "cp1251"
# The patterns are for text in which a byte that is not UTF-8 has become a lone surrogate.
_FOREIGN = "[\udc80-\udc9f\udca1-\udcff]"  # any such byte but the no-break space
_NOT_WESTERN = re.compile(
    "[\udc81-\udc83\udc88\udc8d\udc8f\udc90\udc9d]"  # how kana and many kanji begin
    "|[\udc81-\udc9f]\\\\"
    f"|(?<![A-Za-z])(?<!{_FOREIGN})({_FOREIGN})(?!\\1){_FOREIGN}(?![A-Za-z])"  # but no ruled line
)
_ACCENT = re.compile(f"[A-Za-z]{{2}}[\udcc0-\udcff](?!{_FOREIGN})")
# A byte pair that is one character in a double-byte encoding, and changes the model otherwise.
_EITHER_KIND = re.compile(
    "[\udc81-\udcfe]\\\\"  # a comment
    "|\\s[\udcad\udcb7\udcd7]\\S"  # a soft hyphen or a times sign at the start of a word
    "|\\s[\udca1-\udcfe][][^]"  # a bracket or a power after a single letter
    "|\\s(?:[-+]|[0-9.]+) [\udc96\udc97]\\S"  # a minus where a name is due
)


def count_lines(text: bytes) -> int:
    """The number of line feeds, several times as fast as `bytes.count`."""
    return int(np.count_nonzero(np.frombuffer(text, np.uint8) == ord("\n")))


def utf8_lines(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """At least one block. Raises ValueError for what is not text."""
    first = next(chunks, b"")
    chunks = chain([first], chunks)
    if encoding := _wide_encoding(first):
        chunks = _from_wide(chunks, encoding)
    lines, decoder = 0, _Decoder()
    for block in _whole_lines(chunks):
        block = _with_line_feeds(block if lines else block.removeprefix(codecs.BOM_UTF8))
        if (zero := block.find(b"\0")) >= 0:
            line = lines + count_lines(block[:zero]) + 1
            raise ValueError(f"line {line} holds a zero byte, so this is not a text file")
        if not block.isascii():
            block = decoder.decode(block, lines).encode()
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


def _with_line_feeds(block: bytes) -> bytes:
    return block.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in block else block


class _Decoder:
    """The first block that is not ASCII sets the encoding, so that a name is always read alike.

    A wrong guess among encodings of one kind only garbles names. The kind matters more, since
    half of a double-byte character may look like a backslash, a dash or a blank.
    """

    def __init__(self) -> None:
        self._encoding = ""

    def decode(self, block: bytes, lines_before: int) -> str:
        text = block.decode(errors="surrogateescape")
        self._encoding = self._encoding or _likely_encoding(block, text)
        if self._encoding in _DOUBLE_BYTE:
            try:
                return block.decode(self._encoding)
            except UnicodeDecodeError as error:
                raise _unclear(lines_before + count_lines(block[: error.start]) + 1) from None
        if not _NOT_UTF8.search(text):
            return text
        if (doubt := _EITHER_KIND.search(text)) and _double_byte(block):
            raise _unclear(lines_before + text.count("\n", 0, doubt.end()) + 1)
        # Byte by byte, so that one comment in another encoding does not garble UTF-8 names.
        characters = _characters(self._encoding)
        return _NOT_UTF8.sub(lambda found: characters[ord(found[0]) & 0xFF], text)


def _likely_encoding(block: bytes, text: str) -> str:
    if _NOT_UTF8.search(text) and len(_NOT_WESTERN.findall(text)) > len(_ACCENT.findall(text)):
        return _double_byte(block) or (_CYRILLIC if re.search(_FOREIGN * 3, text) else _WESTERN)
    return _WESTERN


def _double_byte(block: bytes) -> str | None:
    """The double-byte encoding that the block is valid in, if any."""
    # Chinese is often valid Shift-JIS too, but seldom has the bytes that start kana and kanji.
    is_japanese = re.search(rb"[\x81-\x9f]", block)
    for encoding in _DOUBLE_BYTE if is_japanese else reversed(_DOUBLE_BYTE):
        with suppress(UnicodeDecodeError):
            block.decode(encoding)
            return encoding
    return None


@cache
def _characters(encoding: str) -> list[str]:
    """What each byte stands for. One that the encoding leaves out is taken as Latin-1."""
    return [bytes([byte]).decode(encoding, "ignore") or chr(byte) for byte in range(256)]


def _unclear(line: int) -> ValueError:
    return ValueError(
        f"line {line} is not UTF-8, and it is not plain whether its encoding is Windows-1252 or "
        "one such as Shift-JIS, GBK or Big5: save the file as UTF-8"
    )
