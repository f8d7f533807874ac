"""Registering with a library that has no public way to add a solver."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from ..errors import SolverError


@contextmanager
def touching_tables(library: str, instead: str) -> Iterator[None]:
    """Around the use of a library's tables, which another version may have moved."""
    try:
        yield
    except (AttributeError, ImportError, LookupError, NameError, TypeError, ValueError) as error:
        version = getattr(sys.modules[library], "__version__", "")
        raise SolverError(
            f"galahad_presolve cannot be registered, since {library} {version} does not keep its "
            f"solvers where it used to ({error}). Use {instead} instead"
        ) from error
