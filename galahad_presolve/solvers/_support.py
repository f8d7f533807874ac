"""Small things that the adapters share."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np
import scipy.sparse as sp

from ..errors import PresolveError, SolverError


class Deadline:
    """A time limit, in seconds from now, that several steps draw on."""

    def __init__(self, seconds: float | None) -> None:
        self._end = math.inf if seconds is None else time.perf_counter() + seconds

    @property
    def passed(self) -> bool:
        return time.perf_counter() >= self._end

    @property
    def left(self) -> float | None:
        """Seconds left, or None without a limit. Never 0, which some solvers read as no limit."""
        return None if self._end == math.inf else max(self._end - time.perf_counter(), 1e-9)


class MissingExtra(PresolveError, ImportError):
    """An optional dependency is not installed."""


@contextmanager
def needs_extra(extra: str) -> Iterator[None]:
    """Around the imports of an optional dependency."""
    try:
        yield
    except ImportError as error:
        raise MissingExtra(f"{error}: pip install 'galahad-presolve[{extra}]'") from error


def by_columns(matrix: Any) -> sp.csc_matrix[np.float64]:
    """The one sparse type that every solver's bindings accept."""
    return sp.csc_matrix(matrix)


def upper_triangle(matrix: Any) -> sp.csc_matrix[np.float64]:
    return by_columns(sp.triu(matrix) if matrix.nnz else matrix)


def set_attributes(solver: str, settings: object, options: Mapping[str, Any]) -> None:
    """Copy options to a solver's settings object. A member of an enum may be given by name."""
    for name, value in options.items():
        if not hasattr(settings, name):
            raise SolverError(f"{solver} has no option {name!r}")
        members = getattr(type(getattr(settings, name)), "__members__", {})
        try:
            setattr(settings, name, members.get(value, value) if members else value)
        except (TypeError, ValueError, OverflowError) as error:
            raise SolverError(f"{solver} does not accept {name}={value!r}") from error
