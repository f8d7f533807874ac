"""Read the linearly constrained problems of the QPLIB format."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import scipy.sparse as sp

from .._base.arrays import Matrix, Vector
from .._base.files import TextFile
from .._native.text import Indices
from ..problem import Problem
from ._columns import is_constant, require_constant
from ._pasted import fields_as_typed
from ._table import Malformed, Table, number, numbered, quote

# A few bytes can declare any size. Past this one, each row or column must have a byte in the file.
_UNMENTIONED = 1_000_000

_COMMENT_MARKS = list(b"!%#")
_WORD_TYPE = re.compile(r"(MI|I|)(LP|BQP|QP)(QC|)")
_LETTER_TYPE = re.compile(r"([LDCQ])([CBMIG])([NBLDCQ])")
_LIBRARY_INSTANCE = re.compile(r"QPLIB_\d{4,}")
_CONTINUOUS, _BINARY = 0, 2


@dataclass(frozen=True)
class _Kind:
    """Which parts a file has."""

    hessian: bool
    rows: bool
    variables: str  # C continuous, B binary, I integer, or else mixed
    states_sense: bool


@dataclass(frozen=True)
class _Vector:
    """A default and its exceptions, kept so until the whole file is known to be sound."""

    default: float
    indices: Indices
    values: Vector

    def dense(self, size: int) -> Vector:
        vector = np.full(size, self.default)
        vector[self.indices] = self.values
        return vector


def parse_qplib(file: TextFile, relax_integers: bool) -> Problem:
    lines = _Lines(map(fields_as_typed, file.blocks()))
    try:
        return _problem(lines, relax_integers)
    except Malformed:
        lines.check_sizes()
        raise


def _problem(lines: _Lines, relax_integers: bool) -> Problem:
    name = lines.word("the problem's name").decode()
    kind = _kind(lines)
    maximize = kind.states_sense and _maximize(lines)
    n = lines.size("the number of variables")
    m = lines.size("the number of constraints") if kind.rows else 0
    hessian = lines.entries("H", n, n) if kind.hessian else None
    g = lines.vector("g", n, finite=True)
    f = lines.number("f", finite=True)
    jacobian = lines.entries("A", m, n) if kind.rows else None
    infinity = lines.number("the value for infinity", finite=False)
    if infinity <= 0:
        raise Malformed(lines.line, f"the value for infinity must be positive, not {infinity}")
    c_l, c_u = (lines.vector(side, m) if kind.rows else _all(0) for side in ("c_l", "c_u"))
    binary = kind.variables == "B"
    x_l, x_u = (_all(0), _all(1)) if binary else (lines.vector("x_l", n), lines.vector("x_u", n))
    if kind.variables in "CBI":
        types = _all({"C": _CONTINUOUS, "I": 1, "B": _BINARY}[kind.variables])
    else:
        types = lines.vector("the variables' types", n)
    for start, size in (("x", n), ("y", m), ("z", n)):
        if start != "y" or kind.rows:
            lines.vector(f"the starting {start}", size)
    column_names = lines.names("variables", n)
    row_names = lines.names("constraints", m) if kind.rows or not lines.finished() else {}
    if not lines.finished():
        lines.word("")
        raise Malformed(lines.line, "the file goes on after the names of the constraints")
    lines.check_sizes()

    # The three-letter form, unlike the older one, names x1, x2, ... and c1, c2, ...
    x, c = ("x", "c") if kind.states_sense else ("", "")
    columns = [column_names.get(j) or f"{x}{j + 1}" for j in range(n)]
    dense_types = types.dense(n)
    bounds = c_l.dense(m), c_u.dense(m), x_l.dense(n), x_u.dense(n)
    for bound in bounds:
        infinite = np.abs(bound) >= infinity
        bound[infinite] = np.copysign(np.inf, bound[infinite])
    lower, upper = bounds[2:]
    free_binaries = (dense_types == _BINARY) & ~is_constant(lower, upper, binary=True)
    lower[free_binaries], upper[free_binaries] = 0.0, 1.0
    if not relax_integers:
        integers = np.flatnonzero(dense_types != _CONTINUOUS)
        require_constant(integers, np.zeros_like(integers), lower, upper, columns)
    return Problem(
        g.dense(n),
        None if jacobian is None else sp.csr_array(jacobian, (m, n)),
        *bounds,
        H=None if hessian is None else _hessian(sp.csr_array(hessian, (n, n)), name),
        f=f,
        maximize=maximize,
        name=name,
        row_names=[row_names.get(i) or f"{c}{i + 1}" for i in range(m)],
        column_names=columns,
    )


def is_problem_type(word: bytes) -> bool:
    code = word.decode().upper()
    return bool(_WORD_TYPE.fullmatch(code) or _LETTER_TYPE.fullmatch(code))


def _all(value: float) -> _Vector:
    return _Vector(float(value), np.empty(0, np.int64), np.empty(0))


def _hessian(given: Matrix, name: str) -> Matrix:
    below, above = sp.tril(given, -1, format="csr"), sp.triu(given, 1, format="csr").T
    if below.sign().multiply(above.sign()).nnz:
        raise Malformed(0, "H must list one triangle, but has entries of both")
    # GALAHAD mirrors an entry off the diagonal. The QPLIB collection takes x'Qx/2 with Q as listed.
    share = 0.5 if _LIBRARY_INSTANCE.fullmatch(name) else 1.0
    return sp.csr_array(sp.tril(sp.triu(given)) + share * (below + above))


def _kind(lines: _Lines) -> _Kind:
    word = lines.word("the problem's type")
    code = word.decode().upper()
    if old := _WORD_TYPE.fullmatch(code):
        quadratic_rows = bool(old[3])
        kind = _Kind(old[2] != "LP", old[2] != "BQP", old[1][:1] or "C", states_sense=False)
    elif new := _LETTER_TYPE.fullmatch(code):
        quadratic_rows = new[3] in "DCQ"
        kind = _Kind(new[1] != "L", new[3] not in "NB", new[2], states_sense=True)
    else:
        raise Malformed(lines.line, f"{quote(word)} is not a QPLIB problem type")
    if quadratic_rows:
        raise Malformed(lines.line, f"type {code} (quadratic constraints) is not supported")
    return kind


def _maximize(lines: _Lines) -> bool:
    word = lines.word("the sense")
    if word.lower() not in (b"minimize", b"minimise", b"maximize", b"maximise"):
        raise Malformed(lines.line, f"expected minimize or maximize, but found {quote(word)}")
    return word.lower().startswith(b"max")


class _Lines:
    """The file's lines in order. Words beyond those that a line needs are comments."""

    def __init__(self, blocks: Iterator[bytes]) -> None:
        self._blocks = numbered(blocks)
        self._rest = Table.split(b"", 1)
        self._bytes = 0
        self._sizes: list[tuple[str, int, int]] = []
        self.line = 0

    def finished(self) -> bool:
        while not self._rest.first.size:
            if (block := next(self._blocks, None)) is None:
                return True
            self._bytes += len(block[0])
            table = Table.split(*block)
            self._rest = table.select(~np.isin(table.words.initials(table.first), _COMMENT_MARKS))
        return False

    def _take(self, count: int, what: str) -> Iterator[Table]:
        while count:
            if self.finished():
                raise Malformed(self.line, f"the file is truncated: it ends before {what}")
            taken = self._rest.select(slice(count))
            self._rest = self._rest.select(slice(count, None))
            self.line = int(taken.lines[-1])
            count -= taken.first.size
            yield taken

    def word(self, what: str) -> bytes:
        (table,) = self._take(1, what)
        return table.words[table.first[0]]

    def number(self, what: str, *, finite: bool) -> float:
        value = number(word := self.word(what))
        if np.isnan(value) or (finite and np.isinf(value)):
            raise Malformed(self.line, f"expected {what}, but found {quote(word)}")
        return value

    def count(self, what: str) -> int:
        word = self.word(what)
        if not re.fullmatch(rb"\+?\d{1,18}", word):
            raise Malformed(self.line, f"expected {what}, but found {quote(word)}")
        return int(word)

    def size(self, what: str) -> int:
        """A count of rows or columns, on which nothing may be spent before `check_sizes`."""
        size = self.count(what)
        self._sizes.append((what, size, self.line))
        return size

    def check_sizes(self) -> None:
        self._bytes += sum(len(text) for text, _ in self._blocks)
        limit = _UNMENTIONED + self._bytes
        for what, size, line in self._sizes:
            if size > limit:
                raise Malformed(line, f"{what} is {size}, past the limit of {limit}") from None

    def _indexed(self, what: str, *sizes: int) -> Iterator[tuple[Table, list[Indices]]]:
        """A count, then that many lines of indices and a value."""
        count = self.count(f"the number of entries in {what}")
        for table in self._take(count, f"all {count} entries in {what}"):
            table.require_counts(table.count > len(sizes), f"an entry of {what}")
            yield table, [_indices(table, field, size) for field, size in enumerate(sizes)]

    def _values(self, what: str, *sizes: int, finite: bool) -> tuple[Vector, tuple[Indices, ...]]:
        values, indices = [np.empty(0)], [[np.empty(0, np.int64)] * len(sizes)]
        for table, found in self._indexed(what, *sizes):
            values.append(table.numbers(table.first + len(sizes), finite=finite))
            indices.append(found)
        return np.concatenate(values), tuple(map(np.concatenate, zip(*indices, strict=True)))

    def entries(self, what: str, m: int, n: int) -> tuple[Vector, tuple[Indices, Indices]]:
        values, (rows, columns) = self._values(what, m, n, finite=True)
        return values, (rows, columns)

    def vector(self, what: str, size: int, *, finite: bool = False) -> _Vector:
        default = self.number(f"the default value in {what}", finite=finite)
        values, (indices,) = self._values(what, size, finite=finite)
        return _Vector(default, indices, values)

    def names(self, what: str, size: int) -> dict[int, str]:
        names: dict[int, str] = {}
        for table, (indices,) in self._indexed(f"the names of the {what}", size):
            spans = table.words.spans[table.first + 1].tolist()
            words = (table.text[start:end].decode() for start, end in spans)
            names.update(zip(indices.tolist(), words, strict=True))
        return names


def _indices(table: Table, field: int, size: int) -> Indices:
    at = table.first + field
    values = table.numbers(at)
    good = (values >= 1) & (values <= size) & (values == np.floor(values))
    table.require(good, at, lambda word: f"index {word} is not a whole number from 1 to {size}")
    return values.astype(np.int64) - 1
