"""The manual's five routines, and `presolve` on top of them."""

from __future__ import annotations

import os
from dataclasses import replace
from typing import Self, Unpack

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from ._base.arrays import Vector
from ._check.convexity import is_convex
from ._native.calls import Log
from ._native.library import Library, load_library
from ._restoring.restorer import reduce
from .components import Inputs, Restored, checked_inputs
from .control import Control
from .errors import InvalidControl, InvalidProblem, PresolveError, RestoreError
from .inform import Inform, Status
from .presolved import Presolved
from .problem import Problem, check_indices, copy_of

_DEFAULT_CONTROL = Control()
_LARGE = 500_000  # entries


def presolve(
    problem: Problem,
    control: Control | None = None,
    *,
    dtype: DTypeLike = np.float64,
    index_dtype: DTypeLike = np.int32,
    engine: str = "corrected",
    log: Log | None = None,
    **inputs: Unpack[Inputs],
) -> Presolved:
    """Reduce a problem. Solve `.reduced` of the result, then `.restore` that solution.

    `log` is a stream or a logger for what `print_level` asks for. The other keywords are the
    manual's optional components: x, c, y, z, y_l, y_u, z_l, z_u, x_status and c_status.
    """
    presolver = Presolver(dtype=dtype, index_dtype=index_dtype, engine=engine, log=log)
    presolver.initialize(control)
    return presolver.apply(problem, **inputs)


class Presolver:
    """initialize, then perhaps read_specfile, then apply and restore as needed, then terminate."""

    def __init__(
        self,
        *,
        dtype: DTypeLike = np.float64,
        index_dtype: DTypeLike = np.int32,
        engine: str = "corrected",
        log: Log | None = None,
    ) -> None:
        self._library = load_library(dtype, index_dtype, engine)
        self._log = log
        self._control: Control | None = None
        self._shape: tuple[int, int] | None = None
        self._presolved: Presolved | None = None

    def initialize(self, control: Control | None = None) -> Control:
        """Start with these controls, or with the defaults. Returns them."""
        if self._control is not None:
            raise _out_of_order("initialize was called twice; call terminate in between")
        if not isinstance(control, Control | None):
            raise InvalidControl(f"control must be a Control, not {type(control).__name__}")
        self._control = control or _DEFAULT_CONTROL
        return self._control

    def read_specfile(self, path: str | os.PathLike[str]) -> Control:
        """Change the controls of each later apply. Returns them."""
        self._control = Control.from_specfile(path, self._initialized("read_specfile"))
        return self._control

    def apply(
        self, problem: Problem, *, new_problem_structure: bool = True, **inputs: Unpack[Inputs]
    ) -> Presolved:
        """Reduce a problem. For each later one of the same sizes, `new_problem_structure=False`."""
        control = self._initialized("apply")
        if not isinstance(problem, Problem):
            raise InvalidProblem(f"problem must be a Problem, not {type(problem).__name__}")
        shape = problem.m, problem.n
        if new_problem_structure and self._shape is not None:
            raise _out_of_order(
                "a new problem structure needs terminate and initialize first; "
                "for the same structure, pass new_problem_structure=False"
            )
        if not new_problem_structure and self._shape is None:
            raise _out_of_order("new_problem_structure must be true for the first problem")
        if not new_problem_structure and shape != self._shape:
            raise InvalidProblem(
                f"new_problem_structure is false, but A has shape {shape} and had {self._shape}"
            )
        self._presolved = None
        self._presolved = _apply(self._library, control, self._log, problem, inputs)
        self._shape = shape
        return self._presolved

    def restore(
        self,
        x: ArrayLike,
        y: ArrayLike | None = None,
        z: ArrayLike | None = None,
        *,
        c: ArrayLike | None = None,
    ) -> Restored:
        """The parts of the latest problem and of its solution that the `get_*` controls ask for."""
        self._initialized("restore")
        if self._presolved is None:
            status = Status.PROBLEM_NOT_PERMUTED
            raise RestoreError(status.meaning, Inform(status, status.meaning))
        return self._presolved.restore_components(x, y, z, c=c)

    def terminate(self) -> None:
        """Close the latest problem. The next call must be initialize."""
        self._initialized("terminate")
        if self._presolved is not None:
            self._presolved.close()
        self._control = self._shape = self._presolved = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._control is not None:
            self.terminate()

    def _initialized(self, routine: str) -> Control:
        if self._control is None:
            raise _out_of_order(f"{routine} needs a call to initialize first")
        return self._control


def _out_of_order(message: str) -> PresolveError:
    return PresolveError(message, Inform(Status.STRUCTURE_NOT_SET, message))


def _apply(
    library: Library, control: Control, log: Log | None, problem: Problem, inputs: Inputs
) -> Presolved:
    # We keep our own copy, since the caller may change theirs. A large one is made last, when the
    # engine has freed its own, so that the two do not add up.
    copies_last = problem.A.data.size >= _LARGE and log is None and not inputs
    problem = problem if copies_last else copy_of(problem)
    vectors: dict[str, Vector] = {}
    if inputs:
        problem, vectors = checked_inputs(replace(problem), inputs)
    if control.symmetry_freq and not _is_convex(problem):  # an average could then be worse
        control = replace(control, symmetry_freq=0)
    restorer = reduce(problem, control, library, log, vectors)
    if copies_last:
        restorer.original = copy_of(restorer.original)
        check_indices(restorer.original)  # another thread may have written them meanwhile
    return Presolved(restorer)


def _is_convex(problem: Problem) -> bool:
    check_indices(problem)
    return is_convex(problem.as_minimization().H)
