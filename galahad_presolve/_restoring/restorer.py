"""Presolve a problem, and keep the way back."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._base.arrays import Vector, product, transposed_product
from .._check.certificates import proof_near
from .._check.hairs import is_hair
from .._native.calls import Log
from .._native.corrected import CorrectedReduction
from .._native.diagnosis import native_error
from .._native.library import Library, load_library
from .._native.reduction import Reduction
from .._native.state import NOT_CANONICAL, State, prepared_control
from .._native.upstream import UpstreamReduction
from ..basis import Basis
from ..choices import InactiveMultiplier
from ..control import Control
from ..errors import PresolveError, RestoreError
from ..inform import Inform, Status
from ..problem import Problem
from ..solution import usual_tolerance
from .bases import Statuses, completed, reduced_basis
from .refusals import (
    check_bounds,
    check_magnitudes,
    check_size,
    check_upstream_control,
    proven_error,
)
from .signs import signed, signs_of

Point = tuple[Vector, Vector | None, Vector | None, Basis | None]

_REDUCTIONS: dict[str, type[CorrectedReduction | UpstreamReduction]] = {
    "corrected": CorrectedReduction,
    "upstream": UpstreamReduction,
}


class Restorer:
    """Its multipliers are those of `original` as a minimisation, positive at a lower bound.

    Its arguments are trusted. `suspicion` is a verdict of presolve that was not raised. Either no
    certificate confirmed it, or `hair` is one that shows only a miss by a hair.
    """

    def __init__(
        self,
        original: Problem,
        reduction: Reduction,
        inform: Inform,
        inputs: dict[str, Vector],
        suspicion: Status | None = None,
        hair: Vector | None = None,
    ) -> None:
        self.original, self.reduction, self.inform = original, reduction, inform
        self.inputs, self.suspicion, self.hair = inputs, suspicion, hair
        self.control = reduction.state.control
        self.reduced, self.row_map, self.column_map = reduction.reduced(original)

    @property
    def restores_duals(self) -> bool:
        return self.control.dual_transformations and (self.control.get_y or self.control.get_z)

    def point(
        self,
        x: Vector,
        y: Vector | None,
        z: Vector | None,
        statuses: Statuses | None = None,
        c: Vector | None = None,
        whole: Problem | None = None,
    ) -> Point:
        """From the reduced problem to the original. y and z come together.

        `whole` is the original with more rows, whose multipliers and statuses come last and are
        passed on as they are.
        """
        original, (y_sign, z_sign) = whole or self.original, signs_of(self.control)
        given: dict[str, Any] = {"x": x} if c is None else {"x": x, "c": c}
        restored: dict[str, Any] = {"x": np.empty(original.n)}
        if y is not None and self.restores_duals:
            given.update(y=signed(y, y_sign), z=signed(z, z_sign))
            restored.update(y=np.empty(original.m), z=np.empty(original.n))
        if statuses is not None:
            given["basis"], restored["basis"] = statuses, np.empty(original.n + original.m, np.int8)
        if added := original.m - self.original.m:
            for name in restored.keys() & {"y", "basis"}:
                restored[name][-added:] = given[name][-added:]
        inform = self.reduction.restore(given, restored)
        if inform.status < 0:
            raise native_error(inform, original, RestoreError)
        x, y, z = (
            restored["x"],
            signed(restored.get("y"), y_sign),
            signed(restored.get("z"), z_sign),
        )
        basis = None
        if statuses is not None:
            basis = completed(self._double_library(), original, restored["basis"], y, z)
        if y is not None and z is not None and not self.reduction.clears_inactive:
            self._clear_inactive(original, x, y, z)
        return x, y, z, basis

    def certificate(self, status: str, vector: Vector) -> Vector:
        """A Farkas vector if `status` is "infeasible", and else a ray. It keeps any noise."""
        name, size = ("y", self.original.m) if status == "infeasible" else ("x", self.original.n)
        restored = np.empty(size)
        self.reduction.restore_certificate({name: vector}, {name: restored})
        return restored

    def start(self, reduced: Problem, x: Vector, y: Vector | None, basis: Basis | None) -> Point:
        """From the original to the reduced problem, within its bounds on x.

        Both may have the same number of added rows at their ends.
        """
        m = self.original.m + reduced.m - self.row_map.size
        row_map = np.concatenate((self.row_map, np.arange(self.original.m, m)))
        whole_x, whole_y = x.copy(), np.zeros(m) if y is None else y.copy()
        statuses = None if basis is None else np.concatenate((basis.columns, basis.rows))
        self.reduction.advance(self.original, whole_x, whole_y, statuses)
        x, kept_y = whole_x[self.column_map], whole_y[row_map]
        if statuses is not None:
            kept = statuses[np.concatenate((self.column_map, self.original.n + row_map))]
            values = np.concatenate((x, product(reduced.A, x)))
            duals = np.concatenate((implied_z(reduced, x, kept_y), kept_y)) * (y is not None)
            basis = reduced_basis(self._double_library(), reduced, kept, values, duals)
        x = x.clip(reduced.x_l, reduced.x_u)
        return (
            (x, None, None, basis)
            if y is None
            else (x, kept_y, implied_z(reduced, x, kept_y), basis)
        )

    def _double_library(self) -> Library:
        """Restore works in double precision, unless only the single one has been built."""
        own = self.reduction.state.library
        try:
            return load_library(np.float64, own.index_dtype)
        except PresolveError:
            return own

    def _clear_inactive(self, original: Problem, x: Vector, y: Vector, z: Vector) -> None:
        """What is inactive is judged by c_accuracy, which is how well the solver met the bounds."""
        control = self.control
        for duals, choice in ((z, control.inactive_z), (y, control.inactive_y)):
            if choice == InactiveMultiplier.FORCE_TO_ZERO:
                values, lower, upper = x, original.x_l, original.x_u
                if duals is y:
                    values, lower, upper = product(original.A, x), original.c_l, original.c_u
                room = np.minimum(values - lower, upper - values) / np.maximum(1, np.abs(values))
                assert control.c_accuracy is not None
                duals[room > control.c_accuracy] = 0


def reduce(
    problem: Problem,
    control: Control,
    library: Library,
    log: Log | None = None,
    inputs: dict[str, Vector] | None = None,
    **parts: ArrayLike,
) -> Restorer:
    """The problem must not change while the result is in use.

    `parts` are for the corrected engine, by their names in native/interface/ext_component.F90.
    A verdict is raised only if it needs no certificate, or has one that passes and shows more than
    a hair. Any other is left to the solver: presolve then runs again, and gives no verdict.
    """
    if library.engine == "upstream":
        check_upstream_control(prepared_control(library, control)[0])
    check_size(problem, library)
    inputs = inputs or {}
    vectors = _as_minimization(inputs) if problem.maximize else inputs
    rechecked, suspicion, hair = False, None, None
    while True:
        reduction = _REDUCTIONS[library.engine](State(library, control), log)
        try:
            for name in parts if library.engine == "corrected" else ():
                reduction.state.put(name, parts[name])
            inform = reduction.apply(problem, vectors)
            if inform.status >= 0:
                return Restorer(problem, reduction, inform, inputs, suspicion, hair)
            is_infeasible = inform.status == Status.PRIMAL_INFEASIBLE
            proof = reduction.proof(problem.m if is_infeasible else problem.n)
        except BaseException:
            reduction.close()
            raise
        reduction.close()
        if proof is not None and not suspicion:
            status = "infeasible" if is_infeasible else "unbounded"
            proof = proof_near(problem.as_minimization(), status, proof)
            tolerance = usual_tolerance(float)
            if proof is not None and not (is_infeasible and is_hair(problem, proof, tolerance)):
                raise proven_error(inform, problem, status, proof)
            suspicion, hair, parts["gives_verdicts"] = inform.status, proof, 0
        elif inform.status == NOT_CANONICAL and not rechecked:
            # The arrays changed after construction, which either mends them or says what is wrong.
            problem, rechecked = replace(problem), True
            check_magnitudes(problem, inputs, library)
            check_bounds(problem, inputs, float(library.dtype.type(control.infinity)))
        else:
            raise native_error(inform, problem)


def implied_z(problem: Problem, x: Vector, y: Vector) -> Vector:
    return product(problem.H, x) + problem.g - transposed_product(problem.A, y)


def _as_minimization(vectors: dict[str, Vector]) -> dict[str, Vector]:
    sources = {"y": "y", "z": "z", "y_l": "y_u", "y_u": "y_l", "z_l": "z_u", "z_u": "z_l"}
    return vectors | {name: -vectors[old] for name, old in sources.items() if name in vectors}
