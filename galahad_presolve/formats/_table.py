"""Split text into lines of fields, a block at a time, with no Python loop over the lines."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._base.arrays import Vector
from .._base.encodings import count_lines
from .._native.text import Index, Indices, Words, split

Mask: TypeAlias = NDArray[np.bool_]

_BLOCK_BYTES = 1 << 18  # a block and its arrays stay in the cache
_LONGEST_QUOTE = 60
_FORTRAN_EXPONENT = bytes.maketrans(b"dD", b"ee")


class Malformed(Exception):
    """A fault in a file, before the file's name is known. Line 0 is the file as a whole."""

    def __init__(self, line: Index, cause: str) -> None:
        super().__init__(cause)
        self.line = int(line)

    def describe(self, path: object) -> str:
        return f"{path}, line {self.line}: {self}" if self.line else f"{path}: {self}"


def quote(word: bytes | str) -> str:
    """A word from a file, short and safe to print."""
    text = word if isinstance(word, str) else word.decode(errors="replace")
    return repr(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "...")


def number(word: bytes) -> float:
    """The value of a C or Fortran real, or NaN if it is none."""
    try:
        return np.nan if b"_" in word else float(word.translate(_FORTRAN_EXPONENT))
    except ValueError:
        return np.nan


@dataclass(frozen=True)
class Table:
    """Lines of a text that are not blank. Line i has the words first[i] to first[i] + count[i]."""

    words: Words
    first: Indices
    count: Indices
    margins: Indices  # where the lines start in the text
    lines: Indices  # line numbers in the file

    @classmethod
    def split(cls, text: bytes, first_line: int) -> Table:
        words, first, count, margins, lines = split(text)
        return cls(words, first, count, margins, lines + first_line)

    @property
    def text(self) -> bytes:
        return self.words.text

    def select(self, keep: Mask | slice) -> Table:
        return replace(
            self,
            first=self.first[keep],
            count=self.count[keep],
            margins=self.margins[keep],
            lines=self.lines[keep],
        )

    def at_margin(self) -> Mask:
        """Which lines are not indented."""
        return np.equal(self.words.spans[:, 0][self.first], self.margins)

    def line_of(self, word: Index) -> int:
        return int(self.lines[np.searchsorted(self.first, word, side="right") - 1])

    def require_counts(self, good: Mask, form: str) -> None:
        if not good.all():
            at = np.argmin(good)
            words = range(self.first[at], self.first[at] + self.count[at])
            found = b" ".join(self.words[word] for word in words[:_LONGEST_QUOTE])
            raise Malformed(self.lines[at], f"expected {form}, but found {quote(found)}")

    def require(self, good: Mask, at: Indices, cause: Callable[[str], str]) -> None:
        """Refuse the first of the words `at` that is not good."""
        if not good.all():
            word = at[~good].min()
            raise Malformed(self.line_of(word), cause(quote(self.words[word])))

    def numbers(self, at: Indices, *, finite: bool = True) -> Vector:
        values = self.words.numbers(at)
        if not np.isfinite(values).all():
            self.require(values == values, at, lambda word: f"{word} is not a number")
            if finite:
                self.require(np.isfinite(values), at, lambda word: f"{word} is not a finite number")
        return values


def numbered(blocks: Iterable[bytes]) -> Iterator[tuple[bytes, int]]:
    """Blocks of whole lines and of about one size, each with the number of its first line."""
    line = 1
    for block in blocks:
        start = 0
        while start < len(block):
            end = block.find(b"\n", min(start + _BLOCK_BYTES, len(block) - 1)) + 1
            yield (text := block[start:end]), line
            line += count_lines(text)
            start = end
