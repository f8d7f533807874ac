"""Complete a basis with native/engine/completion.F90."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from .._base.arrays import Matrix, Vector
from .library import Library


def complete(library: Library, A: Matrix, statuses: NDArray[np.int8], multipliers: Vector) -> bool:
    """Make as many variables basic as A has rows, in place. False if the basis is singular."""
    buffer, (m, n) = library.ffi.from_buffer, A.shape
    starts, columns = (np.ascontiguousarray(a, library.index_dtype) for a in (A.indptr, A.indices))
    problem = library.ffi.new("problem", (n, m, A.data.size))
    problem.a_ptr, problem.a_col, problem.a_val = buffer(starts), buffer(columns), buffer(A.data)
    status: int = library.complete_basis(problem, buffer(statuses), buffer(multipliers))
    if status < 0:
        raise MemoryError("there is no room to complete the basis")
    return status == 0
