"""Format 1: GALAHAD's working state.

The upstream engine still writes it, since its restore needs that state. All else here only serves
the archives of the corrected engine that release 0.1.0 wrote.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._native.reduction import Reduction
from ..._native.state import State
from ..._native.upstream import UpstreamReduction
from ...errors import InvalidArchive, PresolveError
from ...problem import Problem
from ..requirements import require
from .layout import Parts, Shape
from .native import check_parts, put_upstream_together, take_upstream_apart
from .replay import ReplayedReduction


def take_apart(reduction: Reduction) -> tuple[dict[str, int], Parts]:
    """The header's `shape`, and the state."""
    if isinstance(reduction, ReplayedReduction):
        return reduction.shape._asdict(), reduction.parts
    assert isinstance(reduction, UpstreamReduction)
    with reduction.whole_state() as state:
        shape, parts = take_upstream_apart(state)
        try:
            check_parts(state, shape, parts)
        except InvalidArchive as error:
            raise PresolveError("the upstream engine left an unsound state") from error
    return shape._asdict(), parts


def put_together(
    state: State, original: Problem, sizes: Any, parts: Parts, transformations: int
) -> Reduction:
    shape = Shape(**sizes)
    require(all(type(k) is int and k >= 0 for k in shape), "the header", "has a bad number")
    require(transformations <= shape.records, "the header", "has a bad status")
    # Entries that are too small for single precision may have gone.
    lower_triangle = (original.H.nnz + int(np.count_nonzero(original.H.diagonal()))) // 2
    fits = (original.n, original.m) == shape[:2] and shape.a_ne <= original.A.nnz
    require(fits and shape.h_ne <= lower_triangle, "the problem", "has other sizes")
    parts = check_parts(state, shape, parts)
    if state.library.engine == "corrected":
        return ReplayedReduction(state, shape, parts)
    put_upstream_together(state, shape, parts, transformations)
    return UpstreamReduction(state)
