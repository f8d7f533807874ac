"""Presolve, solve, restore and check, in one call."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from ._base.files import FilePath
from ._solving.driver import Driver
from ._solving.memory import Memory
from ._solving.settings import Settings
from ._solving.start import starting_point
from .control import Control
from .problem import Problem
from .result import Result
from .solution import Solution
from .solvers.protocol import Solver


def solve(
    problem: Problem,
    solver: str | Solver | None = None,
    *,
    control: Control | None = None,
    dtype: DTypeLike = np.float64,
    index_dtype: DTypeLike = np.int32,
    engine: str = "corrected",
    tolerance: float | None = None,
    time_limit: float | None = None,
    options: Mapping[str, Any] | None = None,
    warm_start: Solution | Result | ArrayLike | None = None,
    fallback: bool = True,
    report: FilePath | None = None,
    presolve: bool = True,
    vertex: bool = True,
    verbose: bool = False,
    progress: Callable[[str], object] | None = None,
) -> Result:
    """Presolve `problem`, solve what is left, restore the answer, and check it on `problem`.

    `solver` is "highs", "piqp", "clarabel", "osqp", "scs" or a callable, and gets `options`.
    "optimal" is returned only with residuals within `tolerance`, and "infeasible" or "unbounded"
    only with a certificate. If the check fails, the original problem is solved instead, unless
    `fallback` is off. `warm_start` is a point of `problem`. `report` names an HTML file to write.
    With `vertex` off, no basis is wanted, so no crossover is run to find one.
    `verbose` prints each attempt and the logs, and `progress` is told of each stage.
    """
    settings = Settings(problem, solver, dict(locals()))
    driver = Driver(settings, Memory(), starting_point(problem, warm_start, settings.control))
    return driver.solve(problem, problem.as_minimization())
