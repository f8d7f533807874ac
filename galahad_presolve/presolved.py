"""A reduced problem, with all that is needed to map its solutions back."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._base.arrays import Vector, finite_vector, product, transposed_product
from ._base.tables import html_table
from ._check.noise import without_noise
from ._native.bases import completed, joined, reduced_basis
from ._native.diagnosis import native_error
from ._native.reduction import History, Reduction
from .basis import Basis, check_fit
from .choices import InactiveMultiplier
from .components import DualBounds, Point, Restored
from .control import Control
from .errors import AccuracyWarning, InvalidProblem, RestoreError
from .history import Fate, Fates
from .inform import Inform
from .problem import Problem, copy_of, sizes_of
from .solution import Solution, usual_tolerance
from .standard_form import StandardForm

# Restore warns if its solution fails the check, and the one given passed or was this much better.
_WARNING_GROWTH = 100.0


class Presolved:
    """What `presolve` and `load` return. Close it, or use `with`, to free its memory early."""

    def __init__(
        self, original: Problem, reduction: Reduction, inform: Inform, inputs: dict[str, Vector]
    ) -> None:
        self._original = original
        self._reduction = reduction
        self._inputs = inputs
        self.inform = inform
        self.control: Control = reduction.state.control
        library = reduction.state.library
        self.engine, self.dtype, self.index_dtype = (
            library.engine,
            library.dtype,
            library.index_dtype,
        )
        self.reduced, self.row_map, self.column_map = reduction.reduced(original)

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
            before = self._evaluate(self._untouched_reduced(), given).residuals.error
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
        """`restore` without the warning, for callers that judge the residuals themselves."""
        return self._restore_point(self._checked_point(x, y, z, None), basis)

    def restore_certificate(
        self, *, y: ArrayLike | None = None, x: ArrayLike | None = None
    ) -> Vector:
        """Map a proof that `reduced` has no solution to one for `original`.

        That is y, positive at a lower bound, if it is infeasible, or a ray x if it is unbounded.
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
        restored = np.empty(self._original.m if x is None else self._original.n)
        self._reduction.restore_certificate({name: given}, {name: restored})
        return restored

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
                bounds = np.full(size, self._inputs.get(side, absent))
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
        full_x, y_sign = _point_vector("x", x, original.n), int(self.control.y_sign)
        has_duals = y is not None or (z is not None and not original.m)
        full_y = np.zeros(original.m) if y is None else _point_vector("y", y, original.m)
        full_y *= -y_sign if original.maximize else y_sign
        if z is not None:
            _point_vector("z", z, original.n)
        self._reduction.advance(original, full_x, full_y)
        start = np.clip(full_x[self.column_map], reduced.x_l, reduced.x_u)
        values, multipliers = product(reduced.A, start), y_sign * full_y[self.row_map]
        duals = self._implied_z(reduced, start, multipliers)
        if basis is not None:
            check_fit(basis, original.m, original.n)
            kept = np.concatenate((basis.columns[self.column_map], basis.rows[self.row_map]))
            sizes = np.abs(np.concatenate((duals, multipliers))) * has_duals
            basis = reduced_basis(reduced, kept, np.concatenate((start, values)), sizes)
        point = Point(start, values, multipliers, duals, reduced.objective(start), basis)
        return point if has_duals else replace(point, y=None, z=None)

    def summary(self) -> dict[str, int]:
        """The number of transformations of each kind, the commonest first."""
        return self._history.summary()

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
    ) -> dict[str, Vector]:
        n, m, control = self.column_map.size, self.row_map.size, self.control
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
        if not (control.dual_transformations and (control.get_y or control.get_z)):
            return {name: given[name] for name in "xc" if name in given}
        if "y" in given and "z" not in given:
            given["z"] = self._implied_z(self._untouched_reduced(), given["x"], given["y"])
        return given

    def _implied_z(self, reduced: Problem, x: Vector, y: Vector) -> Vector:
        y_sign, z_sign = int(self.control.y_sign), int(self.control.z_sign)
        z: Vector = z_sign * (reduced.H @ x + reduced.g - y_sign * transposed_product(reduced.A, y))
        return z

    def _checked_basis(self, basis: Basis) -> NDArray[np.int8]:
        if self._reduction.lacks:
            raise RestoreError(f"{self._reduction.lacks} cannot restore a basis")
        if self._original.H.data.size:
            raise RestoreError("only an LP has a basis to restore, and this problem has an H")
        try:
            check_fit(basis, self.row_map.size, self.column_map.size)
            return joined(basis, self._untouched_reduced())
        except InvalidProblem as error:
            raise RestoreError(f"this is not a basis of the reduced problem: {error}") from None

    def _restore_point(self, given: dict[str, Vector], basis: Basis | None) -> Solution:
        original, control = self._original, self.control
        restored: dict[str, Any] = {"x": np.empty(original.n)}
        statuses = {}
        if basis is not None:
            statuses["basis"] = self._checked_basis(basis)
            restored["basis"] = np.empty(original.n + original.m, np.int8)
            if "y" not in given:  # the duals decide which of a degenerate vertex's bases is optimal
                from ._native.completion import multipliers_of

                y = multipliers_of(self._untouched_reduced(), statuses["basis"])
                given = self._checked_point(given["x"], control.y_sign * y, None, given.get("c"))
        if "y" in given:
            restored.update(y=np.empty(original.m), z=np.empty(original.n))
        inform = self._reduction.restore({**given, **statuses}, restored)
        if inform.status < 0:
            raise native_error(inform, original, RestoreError)
        if basis is not None:
            basis = self._completed_basis(restored)
        if "y" in restored and not self._reduction.clears_inactive:
            self._clear_inactive(restored)
        if original.maximize:
            restored.update({name: 0.0 - restored[name] for name in "yz" if name in restored})
        restored, solution = self._measured(restored)
        if basis is not None:
            solution = replace(solution, basis=basis)
        if control.y_sign == control.z_sign == 1 and control.get_y and control.get_z:
            return solution
        return replace(
            solution,
            y=restored.get("y") if control.get_y else None,
            z=restored.get("z") if control.get_z else None,
        )

    def _measured(self, point: dict[str, Vector]) -> tuple[dict[str, Vector], Solution]:
        """The point on the original, without its rounding noise if only that makes it fail."""
        original, control, tolerance = self._original, self.control, usual_tolerance(self.dtype)
        solution = self._evaluate(original, point)
        residuals = solution.residuals
        is_near = max(residuals.primal, residuals.dual or 0.0) <= tolerance < residuals.error
        if is_near and not self._reduction.lacks:
            tidy = without_noise(original, point, control.y_sign, control.z_sign)
            if tidy and (mended := self._evaluate(original, tidy)).residuals.error <= tolerance:
                return tidy, mended
        return point, solution

    def _completed_basis(self, restored: dict[str, Any]) -> Basis:
        """Completing a basis may change the multipliers, to others that are optimal too."""
        original, y_sign, z_sign = self._original, self.control.y_sign, self.control.z_sign
        if "y" not in restored:
            return completed(original, restored["basis"], np.zeros(original.n + original.m))
        multipliers = np.concatenate((z_sign * restored["z"], y_sign * restored["y"]))
        basis = completed(original, restored["basis"], multipliers)
        restored.update(z=z_sign * multipliers[: original.n], y=y_sign * multipliers[original.n :])
        return basis

    def _clear_inactive(self, point: dict[str, Vector]) -> None:
        """What is inactive is judged by c_accuracy, which is how well the solver met the bounds."""
        original, control = self._original, self.control
        for name, choice in (("z", control.inactive_z), ("y", control.inactive_y)):
            if choice == InactiveMultiplier.FORCE_TO_ZERO:
                values, lower, upper = point["x"], original.x_l, original.x_u
                if name == "y":
                    values, lower, upper = product(original.A, values), original.c_l, original.c_u
                room = np.minimum(values - lower, upper - values) / np.maximum(1, np.abs(values))
                assert control.c_accuracy is not None
                point[name][room > control.c_accuracy] = 0

    def _evaluate(self, problem: Problem, point: dict[str, Vector]) -> Solution:
        y, z = point.get("y"), point.get("z")
        if y is not None and self.control.y_sign < 0:
            y = -y
        if z is not None and self.control.z_sign < 0:
            z = -z
        return Solution._evaluate(problem, point["x"], y, z)


def _point_vector(name: str, values: ArrayLike, size: int) -> Vector:
    if np.isscalar(values) and size > 1:
        raise InvalidProblem(f"{name} is one number")
    return finite_vector(name, values, size)
