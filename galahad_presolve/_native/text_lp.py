"""The compiled grammar of LP files."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.arrays import Vector
from .text import Names
from .text_library import check, owned, text_library

_ROOM = 1 << 15
_STATEMENT = np.dtype(
    [(name, np.int64) for name in ("kind", "line", "name", "other")]
    + [(name, np.float64) for name in ("lower", "upper", "value")]
)


class Kind(IntEnum):
    """Of a statement. native/text/text.h says what its fields hold."""

    OBJECTIVE = 0
    ROW = 1
    PRODUCT = 2
    BRACKETS = 3
    BOUND = 4
    INTEGER = 5
    BINARY = 6


@dataclass
class BadSyntax(Exception):
    line: int
    message: str  # with {} for the word
    word: bytes


class LpParser:
    """Takes a file's blocks of whole lines in turn."""

    def __init__(self, by_gurobi: bool) -> None:
        self._ffi, self._library = ffi, library = text_library()
        self.columns, self.labels = Names(), Names()
        parser = library.lp_parser_new(self.columns.native, self.labels.native, by_gurobi)
        self._parser = owned(parser, library.lp_parser_free)
        self._arrays = np.empty(_ROOM, np.int32), np.empty(_ROOM), np.empty(_ROOM, _STATEMENT)
        types = "int32_t[]", "double[]", "lp_statement[]"
        self._output = ffi.new("lp_output *", [_ROOM, *map(ffi.from_buffer, types, self._arrays)])

    @property
    def maximize(self) -> bool:
        return bool(self._output.maximize)

    @property
    def line(self) -> int:
        """The number of the line that comes next."""
        return int(self._output.line)

    @property
    def ended(self) -> bool:
        return bool(self._output.ended)

    def parse(self, text: bytes) -> Iterator[tuple[NDArray[np.int32], Vector, NDArray[Any]]]:
        """The terms' columns and values, and the statements. Each step overwrites the last."""
        output, (columns, values, statements) = self._output, self._arrays
        start = 0
        while start < len(text):
            status = self._library.lp_parse(self._parser, text, start, len(text), output)
            if status == self._library.TEXT_MALFORMED:
                word = text[output.fault_start : output.fault_end]
                raise BadSyntax(output.line, self._ffi.string(output.fault).decode(), word)
            check(status)
            start, terms = output.used, output.term_count
            yield columns[:terms], values[:terms], statements[: output.statement_count]
