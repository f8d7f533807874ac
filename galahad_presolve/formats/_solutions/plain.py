"""Lines of name and value, as Gurobi and SCIP write them."""

from __future__ import annotations

import math
import re

from .._table import Malformed, number, quote
from .stated import UNKNOWN_FORMAT, Stated, content_lines, finite

_OBJECTIVE = re.compile(r"(?:#\s*objective value\s*=|objective value:|=obj=)\s*(\S+)", re.I)
_NO_SOLUTION = re.compile(r"no solution available|=infeas=|solution status:\s*(inf|unb).*", re.I)
# SCIP moves a quadratic objective into a constraint, with a variable of its own.
_SCIP_VARIABLES = ("qmatrixvar", "quadobjvar")


def parse_plain(text: str) -> Stated:
    stated = Stated(omits_zeros=True, recognised=False)
    for line, content in content_lines(text):
        if _NO_SOLUTION.fullmatch(content):
            raise Malformed(line, f"the solver found no solution: {quote(content)}")
        if objective := _OBJECTIVE.fullmatch(content):
            stated.objective, stated.recognised = finite(objective[1], line), True
        elif not content.lower().startswith(("#", "solution status:")):
            by_scip = content.endswith(")") and "(obj:" in content
            if by_scip:
                content = content.rpartition("(obj:")[0]
            words = content.rsplit(None, 1)
            if len(words) != 2 or not (stated.recognised or stated.x.by_name or _is_real(words[1])):
                cause = f"expected a name and a value, but found {quote(content)}"
                raise Malformed(
                    line, cause if stated.recognised else f"{cause}, so {UNKNOWN_FORMAT}"
                )
            if not (by_scip and words[0] in _SCIP_VARIABLES):
                stated.x.add(words[0], words[1], line)
    return stated


def _is_real(word: str) -> bool:
    return word.lower().lstrip("+-") == "nan" or not math.isnan(
        number(word.encode(errors="replace"))
    )
