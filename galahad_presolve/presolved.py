"""A reduced problem, with all that is needed to map its solutions back."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._base.arrays import Vector, finite_vector, product
from ._base.tables import html_table
from ._check.certificates import proof_near
from ._check.noise import without_noise
from ._check.points import Tolerances, check
from ._native.reduction import History
from ._restoring.bases import joined, multipliers_of
from ._restoring.restorer import Restorer, implied_z
from ._restoring.signs import in_sense_of, signed, signs_of, with_signs
from .basis import Basis, check_fit
from .components import DualBounds, Point, Restored
from .errors import AccuracyWarning, InvalidProblem, RestoreError
from .history import Counts, Fate, Fates
from .problem import Problem, copy_of, sizes_of
from .solution import Solution, usual_tolerance
from .standard_form import StandardForm

# Restore warns if its solution fails the check, and the one given passed or was this much better.
_WARNING_GROWTH = 100.0


class _Given(NamedTuple):
    """A point of the reduced problem, with multipliers that are positive at a lower bound."""

    x: Vector
    y: Any
    z: Any
    c: Vector | None


class Presolved:
    """What `presolve` and `load` return. Close it, or use `with`, to free its memory early."""

    def __init__(self, restorer: Restorer) -> None:
        self._restorer = restorer
        self._original, self._reduction = restorer.original, restorer.reduction
        self.inform, self.control = restorer.inform, restorer.control
        library = self._reduction.state.library
        self.engine, self.dtype = library.engine, library.dtype
        self.index_dtype = library.index_dtype
        self.reduced = restorer.reduced
        self.row_map, self.column_map = restorer.row_map, restorer.column_map

    @cached_property
    def original(self) -> Problem:
        """A copy of the problem as it was when it was presolved."""
        return copy_of(self._original)

    @property
    def start(self) -> Point:
        """PRESOLVE's starting point for the reduced problem."""
        x, c, y, z = self._reduction.vectors("x", "c", "y", "z")
        return Point(x, c, y, z, self._reduction.state.sizes().q)

    @property
    def dual_bounds(self) -> DualBounds:
        """The bounds found on the multipliers of the reduced problem."""
        return DualBounds(*self._reduction.vectors("y_l", "y_u", "z_l", "z_u"))

    @property
    def standard_form(self) -> StandardForm:
        """Where each class of variables and constraints lies in the reduced problem."""
        return StandardForm.of(self._untouched_reduced())

    def restore(
        self,
        x: ArrayLike,
        y: ArrayLike | None = None,
        z: ArrayLike | None = None,
        *,
        c: ArrayLike | None = None,
        basis: Basis | None = None,
    ) -> Solution:
        """Map a solution of `reduced` to one of `original`, and measure it there.

        Without y or a basis, only x is restored. A missing z or c is computed. The basis of an LP's
        solution comes back as one of `original`.
        """
        given = self._checked_point(x, y, z, c)
        solution = self._restore_point(given, basis)
        tolerance = usual_tolerance(self.dtype)
        if (error := solution.residuals.error) > tolerance:
            reduced = self._untouched_reduced()
            before = Solution.evaluate(reduced, given.x, given.y, given.z).residuals.error
            if before <= tolerance or error > _WARNING_GROWTH * before:
                message = (
                    f"the restored solution has a residual of {error:.1e}, but the one given had "
                    f"at most {before:.1e}: {solution.fault(self._original, tolerance)}"
                )
                warnings.warn(message, AccuracyWarning, stacklevel=2)
        return solution

    def _restore(
        self,
        x: ArrayLike,
        y: ArrayLike | None = None,
        z: ArrayLike | None = None,
        basis: Basis | None = None,
    ) -> Solution:
        return self._restore_point(self._checked_point(x, y, z, None), basis)

    def restore_certificate(
        self, *, y: ArrayLike | None = None, x: ArrayLike | None = None
    ) -> Vector:
        """Map a proof that `reduced` has no solution to one for `original`.

        That is y, positive at a lower bound, if it is infeasible, or a ray x if it is unbounded.
        The result is cleaned of rounding noise, if it is a proof without that.
        """
        if (x is None) == (y is None):
            raise TypeError("restore_certificate takes either y or x")
        name, values = ("y", y) if x is None else ("x", x)
        kept = self.row_map if x is None else self.column_map
        assert values is not None
        try:
            given = _point_vector(name, values, kept.size)
        except InvalidProblem as error:
            raise RestoreError(f"this is no certificate of the reduced problem: {error}") from None
        status = "infeasible" if x is None else "unbounded"
        restored = self._restorer.certificate(status, given)
        proof = proof_near(self._original.as_minimization(), status, restored)
        return restored if proof is None else proof * np.abs(restored).max()

    def restore_components(
        self,
        x: ArrayLike,
        y: ArrayLike | None = None,
        z: ArrayLike | None = None,
        *,
        c: ArrayLike | None = None,
    ) -> Restored:
        """The manual's restore: each part of the problem and its solution that `get_*` asks for."""
        solution, control = self.restore(x, y, z, c=c), self.control
        available: dict[str, Any] = (
            vars(copy_of(self._original)) | vars(solution) | {"q": solution.objective}
        )
        for name, size in (("y", self._original.m), ("z", self._original.n)):
            for side, absent in ((f"{name}_l", -np.inf), (f"{name}_u", np.inf)):
                bounds = np.full(size, self._restorer.inputs.get(side, absent))
                available[side] = bounds if control.dual_transformations else None
        return Restored(
            **{
                name: available[name]
                for name in Restored.__dataclass_fields__
                if getattr(control, f"get_{name[0]}_bounds" if "_" in name else f"get_{name}")
            }
        )

    def warm_start(
        self,
        x: ArrayLike,
        y: ArrayLike | None = None,
        z: ArrayLike | None = None,
        *,
        basis: Basis | None = None,
    ) -> Point:
        """Map a point of `original` to one of `reduced`, within its bounds on x.

        The reduced z follows from x and y, so `z` is only checked. A basis comes back with
        the right count, but a solver may have to mend it.
        """
        original, reduced = self._original, self._untouched_reduced()
        y_sign, z_sign = signs_of(self.control)
        whole_x, whole_y = _point_vector("x", x, original.n), None
        if y is not None or (z is not None and not original.m):
            whole_y = _point_vector("y", () if y is None else y, original.m)
            whole_y = signed(whole_y, -y_sign if original.maximize else y_sign)
        if z is not None:
            _point_vector("z", z, original.n)
        if basis is not None:
            check_fit(basis, original.m, original.n)
        x, y, z, basis = self._restorer.start(reduced, whole_x, whole_y, basis)
        y, z = signed(y, y_sign), signed(z, z_sign)
        return Point(x, product(reduced.A, x), y, z, reduced.objective(x), basis)

    def summary(self) -> dict[str, int]:
        """The number of transformations of each kind, the commonest first."""
        return Counts(self._history.summary())

    def row_fate(self, row: str | int) -> Fate:
        """What became of the row of `original` with this name or index."""
        return self._fates["row"].of(row)

    def column_fate(self, column: str | int) -> Fate:
        """What became of the column of `original` with this name or index."""
        return self._fates["column"].of(column)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write an archive, from which `load` gives this object back in any process."""
        from .archive import save

        save(self, path)

    def __reduce__(self) -> tuple[Callable[[bytes], Presolved], tuple[bytes]]:
        from .archive import from_bytes, to_bytes

        return from_bytes, (to_bytes(self),)

    def close(self) -> None:
        """Free the native memory, and the history file unless it is to be kept."""
        self._reduction.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        before, after = sizes_of(self._original), sizes_of(self.reduced)
        changes = [f"{before[size]} -> {after[size]} {size}" for size in before if before[size]]
        closed = ", closed" if self._reduction.state.closed else ""
        return f"<Presolved: {', '.join(changes)}{closed}>"

    def _repr_html_(self) -> str:
        before, after = sizes_of(self._original), sizes_of(self.reduced)
        rows = [(size, before[size], after[size]) for size in before]
        sizes = html_table(f"Presolved {self._original.name}", ("", "original", "reduced"), rows)
        if self._reduction.state.closed:
            return sizes
        return sizes + html_table("Transformations", (), self.summary().items())

    @cached_property
    def _history(self) -> History:
        return self._reduction.history(self._original)

    @cached_property
    def _fates(self) -> dict[str, Fates]:
        original, history = self._original, self._history
        return {
            "row": Fates(history, "row", original.m, original.row_names, self.row_map),
            "column": Fates(history, "column", original.n, original.column_names, self.column_map),
        }

    def _untouched_reduced(self) -> Problem:
        """`reduced` is the caller's to change, so checks use a fresh one."""
        return self._reduction.reduced(self._original)[0]

    def _checked_point(
        self, x: ArrayLike, y: ArrayLike | None, z: ArrayLike | None, c: ArrayLike | None
    ) -> _Given:
        n, m = self.column_map.size, self.row_map.size
        if y is None and z is not None:
            if m:
                raise RestoreError("z was given without y")
            y = ()
        try:
            given = {"x": _point_vector("x", x, n)}
            for name, values, size in (("y", y, m), ("z", z, n), ("c", c, m)):
                if values is not None:
                    given[name] = _point_vector(name, values, size)
        except InvalidProblem as error:
            raise RestoreError(
                f"this is not a solution of the reduced problem ({m} rows, {n} columns): {error}"
            ) from None
        if "y" not in given or not self._restorer.restores_duals:
            return _Given(given["x"], None, None, given.get("c"))
        y_sign, z_sign = signs_of(self.control)
        point = _Given(given["x"], signed(given["y"], y_sign), None, given.get("c"))
        if "z" in given:
            return point._replace(z=signed(given["z"], z_sign))
        return point._replace(z=implied_z(self._untouched_reduced(), point.x, point.y))

    def _checked_basis(self, basis: Basis) -> NDArray[np.int8]:
        if self._reduction.lacks:
            raise RestoreError(f"{self._reduction.lacks} cannot restore a basis")
        if self._reduction.is_folded:
            raise RestoreError(
                "a basis cannot be restored through folded symmetry: set symmetry_freq to 0"
            )
        if self._original.H.data.size:
            raise RestoreError("only an LP has a basis to restore, and this problem has an H")
        try:
            check_fit(basis, self.row_map.size, self.column_map.size)
            return joined(basis, self._untouched_reduced())
        except InvalidProblem as error:
            raise RestoreError(f"this is not a basis of the reduced problem: {error}") from None

    def _restore_point(self, given: _Given, basis: Basis | None) -> Solution:
        (x, y, z, c), control = given, self.control
        statuses = None if basis is None else self._checked_basis(basis)
        if statuses is not None and y is None:
            # The duals decide which of a degenerate vertex's bases is optimal.
            reduced = self._untouched_reduced()
            y = multipliers_of(reduced, statuses)
            z = implied_z(reduced, x, y)
        solution = self._measured(*self._restorer.point(x, y, z, statuses, c))
        solution = in_sense_of(self._original, with_signs(solution, signs_of(control)))
        if control.get_y and control.get_z:
            return solution
        y, z = solution.y if control.get_y else None, solution.z if control.get_z else None
        return replace(solution, y=y, z=z)

    def _measured(
        self, x: Vector, y: Vector | None, z: Vector | None, basis: Basis | None
    ) -> Solution:
        """The point on the minimisation, without its noise if only that makes it fail."""
        problem, limits = self._minimization, Tolerances.all(usual_tolerance(self.dtype))
        solution, fault, *_ = check(problem, x, y, z, limits, basis)
        is_near = max(solution.residuals.primal, solution.residuals.dual or 0.0) <= limits.primal
        if fault and is_near and not self._reduction.lacks:
            tidy = check(problem, *without_noise(problem, x, y), limits, basis)
            return solution if tidy.fault else tidy.solution
        return solution

    @cached_property
    def _minimization(self) -> Problem:
        return self._original.as_minimization()


def restorer_of(presolved: Presolved) -> Restorer:
    """For the rest of the package."""
    return presolved._restorer


# `restore` without its warning, for callers that judge the residuals themselves.
restore_quietly = Presolved._restore


def _point_vector(name: str, values: ArrayLike, size: int) -> Vector:
    if np.isscalar(values) and size > 1:
        raise InvalidProblem(f"{name} is one number")
    return finite_vector(name, values, size)
