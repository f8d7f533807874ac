"""Split text into lines of fields, a block at a time, with no Python loop over the lines."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import repeat
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._base.arrays import Vector

Indices: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]

_BLOCK_BYTES = 1 << 18  # a block and its arrays stay in the cache
_LONGEST_QUOTE = 60
_FORTRAN_EXPONENT = bytes.maketrans(b"dD", b"ee")


class Malformed(Exception):
    """A fault in a file, before the file's name is known. Line 0 is the file as a whole."""

    def __init__(self, line: int | np.integer[Any], cause: str) -> None:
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
    """Lines of `text` that are not blank. Line i has the words first[i] to first[i] + count[i]."""

    text: bytes
    words: NDArray[np.object_]
    starts: Indices  # where each word starts in the text
    first: Indices
    count: Indices
    line_starts: Indices
    lines: Indices  # line numbers in the file

    @classmethod
    def split(cls, text: bytes, first_line: int) -> Table:
        codes = np.frombuffer(b"\n" + text, np.uint8)
        blank = (codes == 32) | (codes - np.uint8(9) < 5)  # what bytes.split() splits at
        starts = np.flatnonzero(blank[:-1] > blank[1:])
        line_starts = np.flatnonzero(codes == 10)
        first = np.searchsorted(starts, line_starts)
        count = np.diff(first, append=starts.size)
        words = np.fromiter(text.split(), object, starts.size)
        lines = np.arange(first_line, first_line + first.size)
        return cls(text, words, starts, first, count, line_starts, lines).select(count > 0)

    def select(self, keep: Mask | slice) -> Table:
        return replace(
            self,
            first=self.first[keep],
            count=self.count[keep],
            line_starts=self.line_starts[keep],
            lines=self.lines[keep],
        )

    def initials(self) -> NDArray[np.uint8]:
        """The first byte of each word."""
        return np.frombuffer(self.text, np.uint8)[self.starts]

    def line_of(self, word: int | np.integer[Any]) -> int:
        return int(self.lines[np.searchsorted(self.first, word, side="right") - 1])

    def require_counts(self, good: Mask, form: str) -> None:
        if not good.all():
            at = np.argmin(good)
            found = b" ".join(self.words[self.first[at] :][: self.count[at]])
            raise Malformed(self.lines[at], f"expected {form}, but found {quote(found)}")

    def require(self, good: Mask, at: Indices, cause: Callable[[str], str]) -> None:
        """Refuse the first of the words `at` that is not good."""
        if not good.all():
            word = at[~good].min()
            raise Malformed(self.line_of(word), cause(quote(self.words[word])))

    def find(self, at: Indices, index: Mapping[bytes, int], missing: int) -> Indices:
        words = self.words[at].tolist()
        return np.fromiter(map(index.get, words, repeat(missing)), np.intp, at.size)

    def numbers(self, at: Indices, *, finite: bool = True) -> Vector:
        words = self.words[at].tolist()
        try:
            values = np.fromiter(map(float, words), float, at.size)
            plain = b"_" not in self.text or b"_" not in b"".join(words)
        except ValueError:
            plain = False
        if not plain:
            values = np.fromiter(map(number, words), float, at.size)
        self.require(values == values, at, lambda word: f"{word} is not a number")
        if finite:
            self.require(np.isfinite(values), at, lambda word: f"{word} is not a finite number")
        return values


def tables(data: bytes, start: int, stop: int, first_line: int) -> Iterator[Table]:
    """The lines of data[start:stop], which ends in a line feed, in blocks."""
    while start < stop:
        end = data.find(b"\n", min(start + _BLOCK_BYTES, stop - 1)) + 1
        text = data[start:end]
        if not text.isspace():
            yield Table.split(text, first_line)
        first_line += text.count(b"\n")
        start = end
