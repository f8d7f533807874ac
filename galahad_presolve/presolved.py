"""A reduced problem, with all that is needed to map its solutions back."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from ._base.arrays import Vector, finite_vector, transposed_product
from ._base.tables import html_table
from ._native.diagnosis import native_error
from ._native.reduction import Reduction
from .components import DualBounds, Point, Restored
from .control import Control
from .errors import AccuracyWarning, InvalidProblem, RestoreError
from .history import Fate, Fates, History
from .inform import Inform
from .problem import Problem, copy_of, sizes_of
from .solution import Solution, usual_tolerance
from .standard_form import StandardForm

# Restore warns about a residual above its precision's tolerance that has also grown this much.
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
    ) -> Solution:
        """Map a solution of `reduced` to one of `original`, and measure it there.

        Without y, only x is restored. A missing z or c is computed.
        """
        given = self._checked_point(x, y, z, c)
        solution = self._restore_point(given)
        worst = solution.residuals.worst
        if worst > usual_tolerance(self.dtype):
            before = self._evaluate(self._untouched_reduced(), given).residuals.worst
            if worst > _WARNING_GROWTH * before:
                message = (
                    f"the restored solution has a residual of {worst:.1e}, "
                    f"but the one given had at most {before:.1e}"
                )
                warnings.warn(message, AccuracyWarning, stacklevel=2)
        return solution

    def _restore(
        self, x: ArrayLike, y: ArrayLike | None = None, z: ArrayLike | None = None
    ) -> Solution:
        """`restore` without the warning, for callers that judge the residuals themselves."""
        return self._restore_point(self._checked_point(x, y, z, None))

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
        self, x: ArrayLike, y: ArrayLike | None = None, z: ArrayLike | None = None
    ) -> Point:
        """Map a point of `original` to one of `reduced`, within its bounds on x.

        The reduced z follows from x and y, so `z` is only checked.
        """
        original, reduced = self._original, self._untouched_reduced()
        full_x = _point_vector("x", x, original.n)
        self._history.advance_x(full_x)
        start = np.clip(full_x[self.column_map], reduced.x_l, reduced.x_u)
        if z is not None:
            _point_vector("z", z, original.n)
        multipliers = duals = None
        if y is not None or (z is not None and not original.m):
            y_sign = int(self.control.y_sign)
            full_y = _point_vector("y", () if y is None else y, original.m)
            full_y *= -y_sign if original.maximize else y_sign
            self._history.advance_y(full_y)
            multipliers = y_sign * full_y[self.row_map]
            duals = self._implied_z(reduced, start, multipliers)
        return Point(start, reduced.A @ start, multipliers, duals, reduced.objective(start))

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
        return History(self._original, self._reduction)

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

    def _restore_point(self, given: dict[str, Vector]) -> Solution:
        original, control = self._original, self.control
        restored = {"x": np.empty(original.n)}
        if "y" in given:
            restored.update(y=np.empty(original.m), z=np.empty(original.n))
        inform = self._reduction.restore(given, restored)
        if inform.status < 0:
            raise native_error(inform, original, RestoreError)
        if original.maximize:
            restored.update({name: 0.0 - restored[name] for name in "yz" if name in restored})
        solution = self._evaluate(original, restored)
        if control.y_sign == control.z_sign == 1 and control.get_y and control.get_z:
            return solution
        return replace(
            solution,
            y=restored.get("y") if control.get_y else None,
            z=restored.get("z") if control.get_z else None,
        )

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
