"""Presolve, solve and restore through the public interface. This runs in the sandbox."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._base.system.processes import ended_after
from .._check.convexity import is_convex
from ..control import Control
from ..errors import AccuracyWarning, PresolveError, SolverError
from ..inform import Status
from ..presolved import Presolved
from ..presolver import presolve
from ..problem import Problem
from ..result import Sizes
from ..solvers import run
from .findings import EngineRun
from .outputs import Outputs


@dataclass(frozen=True)
class Progress:
    """All that is known so far, and the step that comes next."""

    step: str
    run: EngineRun
    outputs: Outputs
    point: Outputs | None = None


@dataclass(frozen=True)
class WrapperJob:
    problem: Problem
    control: Control
    dtype: np.dtype[Any]
    index_dtype: np.dtype[Any]
    engine: str
    solver: str | None
    time_limit: float
    timeout: float

    def __call__(self) -> Iterator[Progress]:
        yield Progress("presolve", EngineRun(), {})
        try:
            with ended_after(self.timeout):
                presolved = presolve(
                    self.problem,
                    self.control,
                    dtype=self.dtype,
                    index_dtype=self.index_dtype,
                    engine=self.engine,
                )
        except PresolveError as error:
            # A model without variables is a valid one, which GALAHAD answers with a status.
            if error.inform is None or (isinstance(error, ValueError) and self.problem.n):
                raise
            status, count = error.inform.status, error.inform.nbr_transforms
            outputs = _as_outputs(status=status, nbr_transforms=count)
            yield Progress("done", EngineRun(status, count), outputs)
            return
        with presolved:
            yield from self._solve_and_restore(presolved)

    def _solve_and_restore(self, presolved: Presolved) -> Iterator[Progress]:
        inform, outputs = presolved.inform, _reduced_outputs(presolved)
        found = EngineRun(inform.status, inform.nbr_transforms, Sizes.of(presolved.reduced))
        yield Progress("the solver", found, outputs)

        point, solver_status = self._reduced_point(presolved)
        found = replace(found, solver_status=solver_status)
        yield Progress("restore", found, outputs, point)

        try:
            with ended_after(self.timeout), warnings.catch_warnings():
                warnings.simplefilter("ignore", AccuracyWarning)
                solution = presolved.restore(point["x"], point["y"], point["z"], c=point["c"])
        except PresolveError as error:
            if error.inform is None:
                raise
            found = replace(found, restore_status=error.inform.status)
            outputs |= _as_outputs(restore_status=error.inform.status)
        else:
            found = replace(
                found,
                restore_status=Status(0),
                objective=solution.objective,
                residuals=solution.residuals,
            )
            outputs |= _as_outputs(restore_status=0, restored_x=solution.x)
            if solution.y is not None and solution.z is not None:
                outputs |= _as_outputs(restored_z=solution.z)
                outputs |= _as_outputs(restored_y=solution.y) if solution.y.size else {}
        yield Progress("done", found, outputs, point)

    def _reduced_point(self, presolved: Presolved) -> tuple[Outputs, str]:
        """A solution of the reduced problem, or else PRESOLVE's starting point."""
        control, start = presolved.control, presolved.start
        assert start.y is not None and start.z is not None
        x, y, z, status = start.x, start.y, start.z, "not run"
        if self.time_limit > 0 and not is_convex(presolved.reduced.H):
            status = "not run: H is not convex"
        elif self.time_limit > 0:
            try:
                with ended_after(self.time_limit + self.timeout):
                    outcome = run(presolved.reduced, self.solver, time_limit=self.time_limit)
            except SolverError as error:
                status = f"not run: {error}"
            else:
                status, solved = outcome.status, outcome.solution
                if solved is not None and solved.y is not None and solved.z is not None:
                    x, y, z = (
                        solved.x,
                        int(control.y_sign) * solved.y,
                        int(control.z_sign) * solved.z,
                    )
        if not control.dual_transformations:
            y, z = np.zeros_like(y), np.zeros_like(z)
        # Restore takes only finite numbers, which a failed solve need not give.
        largest = float(np.finfo(self.dtype).max)
        point = _as_outputs(x=x, c=np.asarray(presolved.reduced.A @ x), y=y, z=z)
        return {k: np.nan_to_num(v).clip(-largest, largest) for k, v in point.items()}, status


def _as_outputs(**values: ArrayLike) -> Outputs:
    return {name: np.array(value, np.float64, ndmin=1) for name, value in values.items()}


def _reduced_outputs(presolved: Presolved) -> Outputs:
    reduced, start, bounds = presolved.reduced, presolved.start, presolved.dual_bounds
    assert start.y is not None and start.z is not None
    outputs = _as_outputs(
        status=presolved.inform.status,
        nbr_transforms=presolved.inform.nbr_transforms,
        size=[reduced.n, reduced.m],
        f=reduced.f,
    )
    if reduced.n:
        H = reduced.H
        rows = np.repeat(np.arange(reduced.n), np.diff(H.indptr))
        lower = H.indices <= rows
        outputs |= _as_outputs(
            q=start.q,
            g=reduced.g,
            x_l=reduced.x_l,
            x_u=reduced.x_u,
            z_l=bounds.z_l,
            z_u=bounds.z_u,
            x=start.x,
            z=start.z,
            column_map=presolved.column_map,
            H_ptr=np.searchsorted(rows[lower], np.arange(reduced.n + 1)),
            H_col=H.indices[lower],
            H_val=H.data[lower],
        )
    if reduced.m:
        outputs |= _as_outputs(
            c_l=reduced.c_l,
            c_u=reduced.c_u,
            y_l=bounds.y_l,
            y_u=bounds.y_u,
            c=start.c,
            y=start.y,
            row_map=presolved.row_map,
            A_ptr=reduced.A.indptr,
            A_col=reduced.A.indices,
            A_val=reduced.A.data,
        )
    return outputs
