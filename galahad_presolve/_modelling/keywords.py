"""From a tool's one flat set of options to the solver and the keywords of `solve`."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from ..problem import Problem
from ..solve import solve
from ..solvers.adapter import default_for

_KEYWORDS_OF_SOLVE = frozenset(solve.__kwdefaults__ or ())
# The values of HiGHS's own option "solver", none of which is the name of one of our solvers.
_HIGHS_METHODS = ("choose", "simplex", "ipm", "ipx", "hipo", "pdlp", "hipdlp", "qpasm")


def keywords_from(given: Mapping[str, Any], problem: Problem, solver: Any = None) -> dict[str, Any]:
    """The solver and the keywords that `solve` has, with all others among the solver's `options`.

    The option "solver" overrides `solver`. So does "inner_solver", for the tools whose own keyword
    `solver` names this package.
    """
    others = dict(given)
    solver = others.pop("inner_solver", solver)
    if others.get("solver") in _HIGHS_METHODS:
        solver = solver or "highs"
    else:
        solver = others.pop("solver", solver)
    # A report's name is text, and a callable's options are its own affair.
    for name in (others.keys() & _KEYWORDS_OF_SOLVE if callable(solver) else others.keys()) - {
        "report"
    }:
        others[name] = _parsed(others[name])
    if not callable(solver) and str(solver or default_for(problem)).lower() != "highs":
        others.pop("threads", None)  # Frameworks always pass it, but only HiGHS has this option.
    ours = _KEYWORDS_OF_SOLVE & others.keys()
    if isinstance(others.get("presolve"), str):  # "on" or "off" is for HiGHS.
        ours -= {"presolve"}
    keywords = {name: others.pop(name) for name in sorted(ours)}
    return keywords | {"solver": solver, "options": {**(keywords.get("options") or {}), **others}}


def _parsed(value: Any) -> Any:
    """Options that were read from a file or a command line arrive as text."""
    if not isinstance(value, str):
        return value
    for kind in (int, float):
        with suppress(ValueError):
            return kind(value)
    return {"true": True, "false": False}.get(value.lower(), value)
