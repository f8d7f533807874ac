"""Names that every solver's reader takes as they are."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..problem import Problem

_LONGEST = 255  # bytes: the limit of CPLEX, Gurobi and GLPK
# Blanks split a field, and these first characters start a comment or a marker.
_UNSAFE = re.compile(r"[\s\x00-\x1f\x7f-\x9f\ud800-\udfff]|^[*$#']")


def names_of(problem: Problem) -> tuple[Sequence[str], Sequence[str]]:
    """The names of the rows and of the columns: R0, R1, ... and C0, C1, ... if there are none."""
    return (
        problem.row_names or [f"R{i}" for i in range(problem.m)],
        problem.column_names or [f"C{j}" for j in range(problem.n)],
    )


def portable(names: Sequence[str]) -> Sequence[str]:
    """Distinct names without blanks. A name that is already so is kept."""
    taken = set(names)
    lines = "\n" + "\n".join(names)
    if (
        len(taken) == len(names)
        and "" not in taken
        and max(map(len, names), default=0) <= _LONGEST // 4
        and not _UNSAFE.search("".join(names))
        and not re.search(r"\n[*$#']", lines)
    ):
        return names
    kept: dict[str, None] = {}
    for position, name in enumerate(names):
        safe = _UNSAFE.sub("_", name) or "_"
        if len(safe.encode()) > _LONGEST:
            safe = safe[: _LONGEST // 8]
        if safe != name or safe in kept:
            while safe in taken:
                safe += f"_{position}"
            taken.add(safe)
        kept[safe] = None
    return list(kept)
