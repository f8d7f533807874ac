"""Read LP files in the dialects of CPLEX and Gurobi. The grammar is in native/text."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from .._base.arrays import INFINITE_BOUND, Matrix, Vector, trusted_matrix
from .._base.encodings import count_lines
from .._base.files import MAX_FLOWING_LINE_BYTES, TextFile
from .._native.text import Names, Picked, Words, texts_of
from .._native.text_lp import BadSyntax, Kind, LpParser
from ..problem import Problem
from ._columns import is_constant, require_constant, stray_columns
from ._growing import Growing
from ._lp_arithmetic import has_printed_operator, suspects
from ._lp_text import Comments, line_of, top_comments
from ._names import OriginalNames
from ._pasted import expressions_as_typed
from ._printing import printed
from ._table import Malformed, quote

_END = re.compile(rb"(?:^|\s)end\s*(?:\\.*\s*)*\Z", re.IGNORECASE)
_LIKE_A_NUMBER = re.compile(rb"\n[\d.]")
_LIKE_AN_EXPRESSION = re.compile(rb"^[\d.].*|^[^\[(\n]*[-+*^<>=].*", re.MULTILINE)
_LONGEST_ENDING = 1000  # bytes of End and the comments after it
_UNFINISHED = "the file is truncated, or lacks its last word: if the model is whole, add End"
_HOW_TO_WRITE = (
    "write a term as 0.5 x, a square as [ x^2 ] and a minus as -, with no ; or , after a name"
)


class _Arithmetic(Exception):
    """With a name that can hardly have been meant as one."""


def parse_lp(file: TextFile, relax_integers: bool) -> Problem:
    comments, blocks = top_comments(map(expressions_as_typed, file.blocks(MAX_FLOWING_LINE_BYTES)))
    reader = _Reader(comments, relax_integers)
    try:
        reader.read(blocks)
    except Malformed:
        for _ in blocks:  # a damaged file is called that, whatever its lines hold
            pass
        raise
    stem = Path(file.name).name.partition(".")[0].encode(errors="replace").decode()
    try:
        problem = reader.problem(stem)
    except _Arithmetic as slip:
        raise Malformed(
            line_of(file, name := slip.args[0]),
            f"{quote(name)} would be a new column, which occurs nowhere else: {_HOW_TO_WRITE}. "
            "If it is a column, give it a line in Bounds",
        ) from None
    for note in reader.notes:
        warnings.warn(note, stacklevel=3)
    return problem


class _Reader:
    def __init__(self, comments: Comments, relax_integers: bool) -> None:
        self.comments, self.relax_integers = comments, relax_integers
        self.parser = LpParser(comments.by_gurobi)
        self.terms = Growing(columns=np.int32, values=float)
        self.objective_end, self.rows_before_objective, self.f = 0, 0, 0.0
        self.rows = Growing(labels=np.int32, ends=np.int64, lower=float, upper=float)
        self.products = Growing(first=np.int32, second=np.int32, values=float)
        self.brackets = Growing(ends=np.int64, factors=float)
        self.bounds = Growing(columns=np.int32, lower=float, upper=float)
        self.integers = Growing(columns=np.int32, lines=np.int64, binary=bool)
        self.originals = OriginalNames(b"\\")
        self.notes: list[str] = []

    def read(self, blocks: Iterator[bytes]) -> None:
        line = 0
        for block in blocks:
            self.originals.take(block)
            try:
                for columns, values, statements in self.parser.parse(block):
                    self.terms.add(columns, values)
                    self._take(statements)
            except BadSyntax as fault:
                # The last line may be a part of any line.
                line += count_lines(block)
                last = fault.line == line and not self.parser.ended and next(blocks, None) is None
                if last and not _END.search(block[-_LONGEST_ENDING:]):
                    break
                raise self._fault(fault.line, fault.message.format(quote(fault.word))) from None
            line = self.parser.line - 1
        if not self.parser.ended:
            raise self._fault(line, _UNFINISHED)

    def _fault(self, line: int, cause: str) -> Malformed:
        return Malformed(self.comments.lines + line, cause)

    def _take(self, statements: NDArray[Any]) -> None:
        kinds = statements["kind"]
        counts = np.bincount(kinds)
        for kind in map(Kind, np.flatnonzero(counts).tolist()):
            found = statements if counts[kind] == kinds.size else statements.compress(kinds == kind)
            match kind:
                case Kind.OBJECTIVE:
                    self.objective_end, self.f = int(found["other"][0]), float(found["value"][0])
                    earlier = kinds[: np.argmax(kinds == kind)]
                    self.rows_before_objective = self.rows.size + int((earlier == Kind.ROW).sum())
                case Kind.ROW:
                    self._refuse_wrong_infinities(found, "row", self.parser.labels)
                    sides = _side(found, "lower", -np.inf), _side(found, "upper", np.inf)
                    self.rows.add(found["name"], found["other"], *sides)
                case Kind.PRODUCT:
                    self.products.add(found["name"], found["other"], found["value"])
                case Kind.BRACKETS:
                    later = np.cumsum(kinds[::-1] == Kind.PRODUCT)[::-1][kinds == kind]
                    self.brackets.add(self.products.size - later, found["value"])
                case Kind.BOUND:
                    self._refuse_wrong_infinities(found, "column", self.parser.columns)
                    self.bounds.add(found["name"], found["lower"], found["upper"])
                case Kind.INTEGER | Kind.BINARY:
                    lines = self.comments.lines + found["line"]
                    self.integers.add(found["name"], lines, found["kind"] == Kind.BINARY)

    def _refuse_wrong_infinities(self, found: NDArray[Any], kind: str, names: Names) -> None:
        wrong = (found["lower"] >= INFINITE_BOUND) | (found["upper"] <= -INFINITE_BOUND)
        if wrong.any():
            first = found[np.argmax(wrong)]
            what = (
                f"{kind} {quote(names.texts()[first['name']])}" if first["name"] >= 0 else "a row"
            )
            raise self._fault(first["line"], f"{what} has an infinite bound on the wrong side")

    def problem(self, stem: str) -> Problem:
        n = len(self.parser.columns)
        columns, values = self.terms.arrays()
        labels, ends, c_l, c_u = self.rows.arrays()
        g, A = self._split_terms(columns, values, ends, n)
        H, in_products = self._hessian(n)
        x_l, x_u, bounded = self._column_bounds(n)
        self._note_strays([columns, *in_products], bounded)

        names, row_names = self.parser.columns.lines(), self._row_names(labels)
        if self.comments.by_gurobi:
            self._note_odd_name(names)
        self._judge_suspects(names, [columns, *in_products], bounded)
        if prefix := self.comments.range_prefix:
            n, at, names = _ranges(prefix, A, g, H, c_l, c_u, row_names, names)
            c_l[at], c_u[at] = x_l[n:], x_u[n:]
        constant = self.comments.constant
        if constant and (b"\n" + names).endswith(b"\n%s\n" % constant):
            in_use = (A.indices == n - 1).any() or (H is not None and H[n - 1 : n].nnz)
            if x_l[n - 1] == x_u[n - 1] == 1 and not in_use:
                n, names = n - 1, names[: -len(constant) - 1]
                self.f += g[n]
        if n < g.size:
            g, A, x_l, x_u = g[:n], A[:, :n], x_l[:n], x_u[:n]
            H = None if H is None else trusted_matrix(H.data, H.indices, H.indptr[: n + 1], (n, n))
        problem = Problem(
            *(g, A, c_l, c_u, x_l, x_u, H, self.f),
            maximize=self.parser.maximize,
            name=stem if self.comments.name is None else self.comments.name,
        )
        return self.originals.named(problem, texts_of(row_names), texts_of(names))

    def _split_terms(
        self, columns: NDArray[Any], values: Vector, ends: NDArray[Any], n: int
    ) -> tuple[Vector, Matrix]:
        """The objective's terms and the rows', which lie before and after them."""
        before = self.rows_before_objective
        index = np.int32 if columns.size < 2**31 else np.int64
        pointers: NDArray[Any] = np.append(0, ends).astype(index)
        costs = slice(int(pointers[before]), self.objective_end)
        g = np.bincount(columns[costs], values[costs], n).astype(float, copy=False)
        pointers[before + 1 :] -= costs.stop - costs.start
        if costs.start:
            columns, values = np.delete(columns, costs), np.delete(values, costs)
        else:  # as in nearly every file, which is thus spared a copy
            columns, values = columns[costs.stop :], values[costs.stop :]
        return g, trusted_matrix(values, columns, pointers, (ends.size, n))

    def _row_names(self, labels: NDArray[Any]) -> bytes:
        """A line for each. Rows with no label get HiGHS's names, so that its solutions fit."""
        unlabelled = labels < 0
        if (
            labels.size == len(self.parser.labels) - 1
            and (labels == np.arange(1, labels.size + 1)).all()
        ):
            return self.parser.labels.lines().partition(b"\n")[2]  # all but the objective's
        words = Words.of_lines(self.parser.labels.lines()) + Words.of("HiGHS_R")
        numbers = np.where(unlabelled, np.arange(labels.size), np.nan)
        fields = Picked(words, np.where(unlabelled, len(words) - 1, labels)), numbers, "\n"
        return b"".join(printed(*fields, point=False))

    def _column_bounds(self, n: int) -> tuple[Vector, Vector, NDArray[Any]]:
        lower, upper = np.zeros(n), np.full(n, np.inf)
        columns, *sides = self.bounds.arrays()
        for vector, side in zip((lower, upper), sides, strict=True):
            stated = ~np.isnan(side)
            vector[columns[stated]] = side[stated]  # the last of a column's holds
        integers, lines, binary = self.integers.arrays()
        at = integers[binary & ~is_constant(lower[integers], upper[integers], binary)]
        lower[at], upper[at] = np.maximum(lower[at], 0), np.minimum(upper[at], 1)
        if integers.size and not self.relax_integers:
            require_constant(integers, lines, lower, upper, self.parser.columns.texts())
        return lower, upper, columns

    def _hessian(self, n: int) -> tuple[Matrix | None, list[NDArray[Any]]]:
        """The lower triangle of H, where the products add up to x'Hx/2, and their factors."""
        i, j, values = self.products.arrays()
        if not values.size:
            return None, []
        ends, factors = self.brackets.arrays()
        with np.errstate(over="ignore"):  # Problem refuses what is infinite
            values *= np.repeat(factors, np.diff(ends, prepend=0)) * (1 + (i == j))
        return sp.csr_array((values, (np.maximum(i, j), np.minimum(i, j))), (n, n)), [i, j]

    def _note_strays(self, in_use: list[NDArray[Any]], bounded: NDArray[Any]) -> None:
        columns = self.parser.columns
        stray = np.ones(len(columns), bool)
        for part in in_use:
            stray[part] = False
        if (strays := np.flatnonzero(stray)).size:
            where = "Bounds" if np.isin(strays, bounded).all() else "Bounds, Generals or Binaries"
            self.notes.append(stray_columns(columns, columns.texts(), strays, where))

    def _judge_suspects(
        self, names: bytes, terms: list[NDArray[Any]], bounded: NDArray[Any]
    ) -> None:
        """A real column seldom occurs just once, and a program writes no slips."""
        if not (found := list(suspects(names))):
            return
        n = len(self.parser.columns)
        in_terms = np.bincount(np.concatenate(terms), minlength=n)
        in_bounds = np.bincount(bounded, minlength=n) > 0
        typed, doubtful = not self.comments.by_a_program, []
        for column, name, operands, columns in found:
            lone = typed and in_terms[column] == 1 and not in_bounds[column]
            # No linear term divides by a column or lists two, so A/B and A,B can only be names.
            is_compound = len(operands) > 1 and not has_printed_operator(name)
            if lone and columns == operands and not is_compound:
                raise _Arithmetic(name)
            if (columns and (typed or not in_bounds[column])) or (lone and len(operands) == 1):
                doubtful.append(name)
        if doubtful:
            others = f", as are {len(doubtful) - 1:,} more like it" * (len(doubtful) > 1)
            self.notes.append(
                f"{quote(doubtful[0])} is read as one name{others}; "
                f"if that is not meant, {_HOW_TO_WRITE}"
            )

    def _note_odd_name(self, names: bytes) -> None:
        suspect = _LIKE_A_NUMBER.search(b"\n" + names) or any(code in names for code in b"-+*^<>=")
        if suspect and (odd := _LIKE_AN_EXPRESSION.search(names)):
            self.notes.append(
                f"{quote(odd[0])} is read as one name, since Gurobi wrote this file; "
                "if it is not one, put blanks around its operators and numbers"
            )


def _side(rows: NDArray[Any], side: str, absent: float) -> Vector:
    """A constant among the terms goes to the other side."""
    return np.where(np.abs(rows[side]) < INFINITE_BOUND, rows[side] - rows["value"], absent)


def _ranges(
    prefix: str, A: Matrix, g: Vector, H: Matrix | None, c_l: Vector, c_u: Vector,
    rows: bytes, columns: bytes,
) -> tuple[int, NDArray[Any], bytes]:  # fmt: skip
    """Find the columns in which our writer keeps rows' sides: the first, the rows, the other names.

    If the file was edited so that they do more than that, they stay columns.
    """
    start = (b"\n" + columns + prefix.encode()).index(b"\n" + prefix.encode())
    first = count_lines(columns[:start])
    extra = A[:, first:].tocsc()
    at = extra.indices
    untouched = (
        (np.diff(extra.indptr) == 1).all()
        and (np.diff(at) > 0).all()
        and (extra.data == -1).all()
        and not (g[first:].any() or c_l[at].any() or c_u[at].any())
        and (H is None or H.indptr[first] == H.nnz)
        and b"".join(printed(prefix, Picked(Words.of_lines(rows), at), "\n")) == columns[start:]
    )
    return (first, at, columns[:start]) if untouched else (g.size, at[:0], columns)
