"""The manual's five routines, and `presolve` on top of them."""

from __future__ import annotations

import os
from dataclasses import replace
from typing import Self, Unpack

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from ._base.arrays import Vector
from ._native.calls import Log
from ._native.corrected import CorrectedReduction
from ._native.diagnosis import (
    check_bounds,
    check_magnitudes,
    check_size,
    native_error,
    proven_error,
)
from ._native.library import Library, load_library
from ._native.state import NOT_CANONICAL, State, prepared_control
from ._native.upstream import UpstreamReduction
from .choices import FinalBounds
from .components import Inputs, Restored, checked_inputs
from .control import Control
from .errors import InvalidControl, InvalidProblem, PresolveError, RestoreError
from .inform import Inform, Status
from .presolved import Presolved
from .problem import Problem, copy_of

_DEFAULT_CONTROL = Control()
_REDUCTIONS: dict[str, type[CorrectedReduction | UpstreamReduction]] = {
    "corrected": CorrectedReduction,
    "upstream": UpstreamReduction,
}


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
    if library.engine == "upstream":
        resolved, *_ = prepared_control(library, control)
        _refuse_upstream_crashes(resolved)
    check_size(problem, library)
    # Our own copy: the caller may change theirs, during this call or before a restore.
    problem = copy_of(problem)
    vectors: dict[str, Vector] = {}
    if inputs:
        problem, vectors = checked_inputs(replace(problem), inputs)
    native_vectors = _as_minimization(vectors) if problem.maximize else vectors

    for rechecked in (False, True):
        reduction = _REDUCTIONS[library.engine](State(library, control), log)
        try:
            inform = reduction.apply(problem, native_vectors)
            if inform.status >= 0:
                return Presolved(problem, reduction, inform, vectors)
            is_infeasible = inform.status == Status.PRIMAL_INFEASIBLE
            proof = reduction.proof(problem.m if is_infeasible else problem.n)
        except BaseException:
            reduction.close()
            raise
        reduction.close()
        if proof is not None:
            raise proven_error(inform, problem, proof)
        if inform.status != NOT_CANONICAL or rechecked:
            break
        # The arrays changed after construction, which either mends them or says what is wrong.
        problem = replace(problem)
        check_magnitudes(problem, vectors, library)
        check_bounds(problem, vectors, float(library.dtype.type(control.infinity)))
    raise native_error(inform, problem)


def _refuse_upstream_crashes(control: Control) -> None:
    if control.max_nbr_transforms == 0 and any(
        getattr(control, f"final_{name}_bounds") != FinalBounds.TIGHTEST for name in "xcyz"
    ):
        raise InvalidControl(
            "the upstream engine crashes if max_nbr_transforms is 0 "
            "and one of the final_*_bounds is not TIGHTEST"
        )
    if control.final_y_bounds == FinalBounds.TIGHTEST != control.final_z_bounds:
        raise InvalidControl(
            "the upstream engine crashes if final_y_bounds is TIGHTEST and final_z_bounds is not"
        )


def _as_minimization(vectors: dict[str, Vector]) -> dict[str, Vector]:
    sources = {"y": "y", "z": "z", "y_l": "y_u", "y_u": "y_l", "z_l": "z_u", "z_u": "z_l"}
    return vectors | {name: -vectors[old] for name, old in sources.items() if name in vectors}
