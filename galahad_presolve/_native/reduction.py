"""What `Presolved` needs of an engine, and the part that the two native engines share."""

from __future__ import annotations

import threading
from abc import ABC, abstractmethod
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from .._base.arrays import Vector, trusted_matrix, with_short_indices
from ..errors import RestoreError
from ..inform import Inform
from ..problem import Problem, trusted_problem
from .calls import Log, line_sinks
from .history_file import HistoryFile
from .state import NOT_CANONICAL, Arrays, Sizes, State

# Below this size presolve ends before anyone could interrupt it, and a thread would slow it.
_INTERRUPTIBLE_SIZE = 100_000


class History(Protocol):
    def summary(self) -> dict[str, int]:
        """The number of transformations of each kind, the commonest first."""

    def removal(self, axis: str, index: int) -> tuple[str, str]:
        """Why a "row" or "column" is not in the reduced problem, and any detail."""


class Reduction(ABC):
    """A state that holds a reduced problem, and any file that holds its history."""

    # Why it cannot restore a basis or a certificate, if it cannot.
    lacks: str | None = None
    # Whether `restore` heeds the controls inactive_y and inactive_z itself.
    clears_inactive = False

    def __init__(self, state: State, log: Log | None = None) -> None:
        self.state = state
        self._log = log
        self._file: HistoryFile | None = None

    @property
    def is_folded(self) -> bool:
        """Whether symmetry was folded, after which a restored point is no vertex."""
        return False

    def close(self) -> None:
        self.state.close()
        if self._file:
            self._file.close()

    def apply(self, problem: Problem, vectors: dict[str, Vector]) -> Inform:
        """Presolve. The status is NOT_CANONICAL if the arrays break the rules of `Problem`."""
        state, control = self.state, self.state.control
        arrays = _arrays_of(problem, state.library.index_dtype)
        if arrays is None:
            return Inform(NOT_CANONICAL, "")
        sizes = Sizes(problem.n, problem.m, problem.A.data.size, problem.H.data.size, problem.f)
        if control.transf_buffer_size or state.library.engine == "upstream":
            self._file = HistoryFile(control.transf_file_name)
        inform = state.apply(
            sizes,
            self._mended(arrays) | vectors,
            maximize=problem.maximize,
            history_path=self._file.path if self._file else None,
            sinks=line_sinks(control, self._log),
            interruptible=sum(sizes[:4]) >= _INTERRUPTIBLE_SIZE
            and threading.current_thread() is threading.main_thread(),
        )
        if self._file and inform.status >= 0 and not self._keeps(self._file):
            self._file.close()
            self._file = None
        return inform

    def reduced(self, original: Problem) -> tuple[Problem, NDArray[Any], NDArray[Any]]:
        """The reduced problem, and the original index of each of its rows and columns."""
        n, m, a_ne, h_ne, f, _ = sizes = self.state.sizes()
        index, empty = self.state.library.index_dtype, np.empty
        vectors = {
            "g": empty(n),
            "c_l": empty(m),
            "c_u": empty(m),
            "x_l": empty(n),
            "x_u": empty(n),
        }
        A = empty(a_ne), empty(a_ne, index), empty(m + 1, index)
        H = empty(h_ne), empty(h_ne, index), empty(n + 1, index)
        rows, columns = empty(m, index), empty(n, index)
        names = "a_val", "a_col", "a_ptr", "h_val", "h_col", "h_ptr", "row_map", "column_map"
        self.state.export(sizes, dict(zip(names, (*A, *H, rows, columns), strict=True), **vectors))
        rows.flags.writeable = columns.flags.writeable = False
        problem = trusted_problem(
            vectors,
            A=with_short_indices(trusted_matrix(*A, (m, n))),
            H=with_short_indices(trusted_matrix(*H, (n, n))),
            f=f,
            maximize=False,
            name=original.name,
            _unpicked={
                "row_names": (original.row_names, rows),
                "column_names": (original.column_names, columns),
            },
        )
        return problem, rows, columns

    def vectors(self, *names: str) -> list[Vector]:
        """Vectors of the reduced problem, such as "x" or "y_l"."""
        sizes = self.state.sizes()
        arrays = {name: np.empty(sizes.n if name[0] in "xz" else sizes.m) for name in names}
        self.state.export(sizes, arrays)
        return list(arrays.values())

    def restore_certificate(self, given: Arrays, restored: Arrays) -> None:
        """Fill x or y of `restored` with the ray, or the proof of infeasibility, given."""
        raise RestoreError(f"{self.lacks} cannot restore a certificate")

    def proof(self, size: int) -> Vector | None:
        """After a verdict that there is no solution: y or a ray, on the original problem."""
        return None

    def _mended(self, arrays: dict[str, NDArray[Any]]) -> dict[str, NDArray[Any]]:
        """The problem's arrays, with bounds that cross by a hair made to meet if the engine may."""
        return arrays

    @abstractmethod
    def _keeps(self, file: HistoryFile) -> bool:
        """Take the file over after apply. False if the history is in memory instead."""

    @abstractmethod
    def restore(self, given: Arrays, restored: Arrays) -> Inform:
        """Fill x, y, z and the basis of `restored`, as far as it has them."""

    @abstractmethod
    def advance(self, original: Problem, x: Vector, y: Vector, statuses: Any = None) -> None:
        """Change a point of the original as the rows and columns that stay were changed."""

    @abstractmethod
    def history(self, original: Problem) -> History: ...


def _arrays_of(problem: Problem, index: np.dtype[Any]) -> dict[str, NDArray[Any]] | None:
    """None unless every shape and type is right. The Fortran checks the values."""
    n, m, A, H = problem.n, problem.m, problem.A, problem.H
    a_ne, h_ne = A.data.size, H.data.size
    if A.shape != (m, n) or H.shape != (n, n):
        return None
    arrays = {}
    for name, array, length in (
        ("g", problem.g, n),
        ("c_l", problem.c_l, m),
        ("c_u", problem.c_u, m),
        ("x_l", problem.x_l, n),
        ("x_u", problem.x_u, n),
        ("a_val", A.data, a_ne),
        ("h_val", H.data, h_ne),
    ):
        if array.shape != (length,) or array.dtype != np.float64:
            return None
        arrays[name] = array
    for name, indices, length in (
        ("a_ptr", A.indptr, m + 1),
        ("a_col", A.indices, a_ne),
        ("h_ptr", H.indptr, n + 1),
        ("h_col", H.indices, h_ne),
    ):
        if indices.shape != (length,) or indices.dtype.kind != "i":
            return None
        converted = arrays[name] = indices.astype(index, copy=False)
        if indices.itemsize > index.itemsize and not np.array_equal(converted, indices):
            return None
    return arrays
