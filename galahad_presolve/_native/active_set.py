"""The active-set method of native/check/active_set.c."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._base.arrays import Vector
from ..problem import Problem
from .check import NativeProblem, check_library


class Round(NamedTuple):
    changes: int  # places in which the next guess differs
    is_solved: bool  # whether the linear system is
    solves: int  # with its factor


class ActiveSet:
    """It serves one pattern of A and H. `point` holds x, z and y, one after the other."""

    def __init__(self, problem: Problem, order: NDArray[np.int64]) -> None:
        ffi, self._library = check_library()
        self._problem = NativeProblem(problem)
        places = ffi.from_buffer("int64_t[]", order)
        if not (method := self._library.check_active_set_new(self._problem.struct, places)):
            raise MemoryError("there is no room for the active-set method")
        self._method = ffi.gc(method, self._library.check_active_set_free)
        self.point: Vector = np.zeros(2 * problem.n + problem.m)
        parts = self.point[: problem.n], self.point[problem.n :]
        self._parts = [ffi.from_buffer("double[]", part) for part in parts]
        self._size, self._round = ffi.new("check_factor_size *"), ffi.new("check_round *")

    def begin(self, problem: Problem, has_new_entries: bool, is_new_point: bool) -> None:
        """The first guess is read off `point` if that is new, and else is the last guess."""
        self._problem = NativeProblem(problem)
        self._library.check_active_set_begin(
            self._method, self._problem.struct, has_new_entries, is_new_point, *self._parts
        )

    def analyse(self) -> tuple[float, float, bool]:
        """The entries and operations of the guess's factor, and whether it has yet to be found."""
        is_new = self._library.check_active_set_analyse(self._method, self._size)
        return self._size.entries, self._size.operations, bool(is_new)

    def round(self) -> Round:
        """Move to the optimum for the guess that was analysed, and guess again."""
        found, problem = self._round, self._problem.struct
        if self._library.check_active_set_round(self._method, problem, *self._parts, found):
            raise MemoryError("there is no room for the active-set method's factor")
        return Round(found.changes, bool(found.is_solved), found.solves)
