"""The order of a reduced problem: section 4 of the manual."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .problem import Problem


@dataclass(frozen=True)
class StandardForm:
    """The indices of each class, in order.

    `diagonal` gives the start of each class of `variables`: those with an entry on the diagonal
    of H.
    """

    variables: Mapping[str, range]
    diagonal: Mapping[str, range]
    constraints: Mapping[str, range]

    @classmethod
    def of(cls, reduced: Problem) -> StandardForm:
        """Count the classes of a problem that PRESOLVE has ordered."""
        below, above = np.isfinite(reduced.x_l), np.isfinite(reduced.x_u)
        columns = {
            "free": ~below & ~above,
            "non_negativity": ~above & (reduced.x_l == 0),
            "lower": ~above & below & (reduced.x_l != 0),
            "range": below & above,
            "upper": ~below & above & (reduced.x_u != 0),
            "non_positivity": ~below & (reduced.x_u == 0),
        }
        below, above = np.isfinite(reduced.c_l), np.isfinite(reduced.c_u)
        rows = {
            "equality": reduced.c_l == reduced.c_u,
            "lower": below & ~above,
            "range": below & above & (reduced.c_l != reduced.c_u),
            "upper": ~below & above,
            "free": ~below & ~above,
        }
        variables = _ranges(columns)
        curved = reduced.H.diagonal() != 0
        diagonal = {
            name: variables[name][: np.count_nonzero(members & curved)]
            for name, members in columns.items()
        }
        return cls(variables, diagonal, _ranges(rows))


def _ranges(classes: dict[str, NDArray[np.bool_]]) -> dict[str, range]:
    ranges = {}
    start = 0
    for name, members in classes.items():
        ranges[name] = range(start, start := start + int(np.count_nonzero(members)))
    return ranges
