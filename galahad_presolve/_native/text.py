"""Words, numbers and names in arrays, with the loops over them compiled."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._base.arrays import Vector
from .text_library import check, owned, text_library

Indices: TypeAlias = NDArray[np.int64]
Index: TypeAlias = int | np.integer[Any]

_LONGEST_NUMBER = 24
_SPARE = bytes(16)  # after the last word, which can then be printed in one step


def _integers(array: NDArray[Any]) -> Any:
    return text_library()[0].from_buffer("int64_t[]", np.ascontiguousarray(array, np.int64))


def _doubles(array: Vector) -> Any:
    return text_library()[0].from_buffer("double[]", np.ascontiguousarray(array, np.float64))


@dataclass(frozen=True, eq=False)
class Words:
    """Word i is text[spans[i, 0] : spans[i, 1]]."""

    text: bytes
    spans: Indices

    @classmethod
    def of(cls, *words: str) -> Words:
        encoded = [word.encode() for word in words]
        spans = np.array(list(pairwise(accumulate(map(len, encoded), initial=0))), np.int64)
        return cls(b"".join(encoded) + _SPARE, spans.reshape(-1, 2))

    @classmethod
    def of_lines(cls, text: bytes) -> Words:
        """A word for each line that ends in a line feed."""
        ends = np.flatnonzero(np.frombuffer(text, np.uint8) == ord("\n"))
        spans = np.zeros((ends.size, 2), np.int64)
        spans[1:, 0], spans[:, 1] = ends[:-1] + 1, ends
        return cls(text, spans)

    def __len__(self) -> int:
        return len(self.spans)

    def __getitem__(self, word: Index) -> bytes:
        start, end = self.spans[word]
        return self.text[start:end]

    def __add__(self, other: Words) -> Words:
        return Words(self.text + other.text, np.vstack((self.spans, other.spans + len(self.text))))

    def initials(self, at: Indices | slice) -> NDArray[np.uint8]:
        return np.frombuffer(self.text, np.uint8)[self.spans[:, 0][at]]

    def lengths(self, at: Indices | slice) -> Indices:
        return self.spans[:, 1][at] - self.spans[:, 0][at]

    @cached_property
    def longest(self) -> int:
        return int(self.lengths(slice(None)).max(initial=0))

    def numbers(self, at: Indices) -> Vector:
        """The values of C or Fortran reals, and NaN for other words."""
        values = np.empty(at.size)
        _, library = text_library()
        check(library.text_numbers(self.native, _integers(at), at.size, _doubles(values)))
        return values

    @cached_property
    def native(self) -> tuple[Any, int, Any, int]:
        text = text_library()[0].from_buffer(self.text)
        return text, len(self.text), _integers(self.spans), len(self)


def split(text: bytes) -> tuple[Words, Indices, Indices, Indices, Indices]:
    """The words, and four numbers for each line that has any.

    They are its first word, its number of words, its start in the text, and the lines before it.
    """
    spans = np.empty((len(text) // 2 + 1, 2), np.int64)
    lines = np.empty((4, len(spans)), np.int64)
    found = text_library()[1].text_split(text, len(text), *map(_integers, (spans, *lines)))
    first, count, margins, numbers = lines[:, :found]
    words = Words(text, spans[: first[-1] + count[-1] if found else 0])
    return words, first, count, margins, numbers


def texts_of(lines: bytes) -> list[str]:
    texts = lines.decode().split("\n")
    texts.pop()
    return texts


class Names:
    """Distinct names, numbered from 0 in the order in which they were added."""

    def __init__(self, *names: str) -> None:
        self._ffi, self._library = text_library()
        table = self._library.text_names_new(int.from_bytes(os.urandom(8)))
        self.native = owned(table, self._library.text_names_free)
        if names:
            self.add(Words.of(*names), np.arange(len(names)))

    def __len__(self) -> int:
        return int(self._library.text_names_count(self.native))

    def add(self, words: Words, at: Indices) -> Indices:
        """The numbers of the words `at`, old or new."""
        return self._look_up(self._library.TEXT_ADD, words, at)

    def find(self, words: Words, at: Indices) -> Indices:
        """The numbers of the words `at`, or -1."""
        return self._look_up(self._library.TEXT_FIND, words, at)

    def find_in_capitals(self, words: Words, at: Indices) -> Indices:
        """`find` for keywords, which a file may have in any letter case."""
        return self._look_up(self._library.TEXT_FIND_IN_CAPITALS, words, at)

    def number(self, name: bytes) -> int:
        return int(self.find(Words.of_lines(name + b"\n"), np.zeros(1, np.int64))[0])

    def nearest(self, number: int, among: int) -> int:
        """Which of the first `among` names is spelt most like this one, or -1."""
        return int(self._library.text_names_nearest(self.native, number, among))

    def lines(self) -> bytes:
        """The names, each followed by a line feed."""
        size = self._ffi.new("int64_t *")
        text = self._library.text_names_text(self.native, size)
        return bytes(self._ffi.buffer(text, size[0]))

    def texts(self) -> list[str]:
        return texts_of(self.lines())

    def _look_up(self, mode: int, words: Words, at: Indices) -> Indices:
        numbers = np.empty(at.size, np.int64)
        check(
            self._library.text_names_look_up(
                self.native, mode, words.native, _integers(at), at.size, _integers(numbers)
            )
        )
        return numbers


@dataclass(frozen=True)
class Picked:
    """Word at[i] on line i, padded to `width` characters."""

    words: Words
    at: NDArray[Any]
    width: int = 0


Field: TypeAlias = str | Picked | Vector


def print_lines(count: int, fields: Sequence[Field], *, point: bool = True) -> memoryview:
    """`count` lines of these fields, with nothing between them.

    Numbers are printed as by `repr`, whole ones without ".0" unless `point`, and NaN as nothing.
    """
    ffi, library = text_library()
    described: list[dict[str, Any]] = []  # which also keeps the buffers alive
    longest = 0
    for field in fields:
        if isinstance(field, str):
            described.append({"words": Words.of(field).native})
            longest += len(field.encode())
            continue
        if isinstance(field, Picked):
            given = _integers(field.at)
            described.append({"words": field.words.native, "at": given, "width": field.width})
            longest += field.words.longest + field.width
        else:
            given = _doubles(field)
            described.append({"numbers": given, "point": point})
            longest += _LONGEST_NUMBER
        if len(given) != count:
            raise ValueError(f"a field has {len(given)} lines, not {count}")
    out = np.empty(count * longest, np.uint8)
    native = ffi.new("text_field[]", described)
    size = library.text_print(native, len(fields), count, ffi.from_buffer(out), out.size)
    check(library.TEXT_OUT_OF_RANGE if size < 0 else library.TEXT_OK)
    return out[:size].data
