"""JSON solutions: ours and Gurobi's."""

from __future__ import annotations

import json
from typing import Any

from ...basis import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from .._table import Malformed, quote
from ..solution_writer import JSON_VERSION
from .stated import UNKNOWN_FORMAT, Stated, Values, finite

_GUROBI_FAILURES = {3.0: "infeasible", 4.0: "infeasible or unbounded", 5.0: "unbounded"}
_GUROBI_STATUSES = {0.0: BASIC, -1.0: AT_LOWER, -2.0: AT_UPPER, -3.0: AT_ZERO}


def parse_json(text: str) -> Stated:
    def distinct_keys(pairs: list[tuple[str, object]]) -> dict[str, object]:
        found: dict[str, object] = {}
        for name, value in pairs:
            if name in found:
                raise Malformed(0, f"{quote(name)} is given twice")
            found[name] = value
        return found

    try:
        document = json.loads(text, object_pairs_hook=distinct_keys, parse_int=float)
    except json.JSONDecodeError as error:
        raise Malformed(error.lineno, f"the JSON is malformed or truncated: {error.msg}") from None
    except RecursionError:
        raise Malformed(0, "the JSON is nested too deeply") from None
    return _gurobi(document) if "SolutionInfo" in document else _ours(document)


def _word(value: object) -> str:
    return value if isinstance(value, str) else json.dumps(value)


def _ours(document: dict[str, Any]) -> Stated:
    if document.get("version", JSON_VERSION) not in (JSON_VERSION, str(JSON_VERSION)):
        raise Malformed(0, f"this release reads version {JSON_VERSION} of the JSON solution only")

    def values(key: str) -> Values | None:
        if document.get(key) is None:
            return None
        if not isinstance(document[key], dict):
            raise Malformed(0, f'"{key}" must map names to values')
        found = Values()
        for name, value in document[key].items():
            found.add(name, _word(value), 0)
        return found

    if (x := values("x")) is None:
        raise Malformed(0, f'the JSON has no "x", so {UNKNOWN_FORMAT}')
    objective = document.get("objective")
    objective = None if objective is None else finite(_word(objective), 0)
    return Stated(x, values("c"), values("y"), values("z"), objective)


def _gurobi(document: dict[str, Any]) -> Stated:
    """Duals and the basis are there with JSONSolDetail=1. Old versions put numbers in quotes."""

    def values(part: str, key: str) -> Values | None:
        items = document.get(part, [])
        if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
            raise Malformed(0, f'"{part}" must be a list of objects')
        if not all(key in item for item in items):
            return None
        found = Values()
        for item in items:
            found.add(_gurobi_name(item), _word(item[key]), 0)
        return found

    summary = document["SolutionInfo"]
    if not isinstance(summary, dict):
        raise Malformed(0, '"SolutionInfo" must be an object')
    status = finite(_word(summary.get("Status", 0)), 0)
    if status in _GUROBI_FAILURES or "ObjVal" not in summary:
        said = _GUROBI_FAILURES.get(status, f"{status:g}")
        raise Malformed(0, f"Gurobi found no solution: its status is {said}")
    if (x := values("Vars", "X")) is None:
        raise Malformed(0, 'a variable has no "X"')
    stated = Stated(x, objective=finite(_word(summary["ObjVal"]), 0), omits_zeros=True)
    if "Constrs" in document:
        stated.y = values("Constrs", "Pi")
    if "Vars" in document and (stated.y is not None or "Constrs" not in document):
        stated.z = values("Vars", "RC")
    columns, rows = values("Vars", "VBasis"), values("Constrs", "CBasis")
    if columns is not None and rows is not None:
        stated.statuses = _gurobi_statuses(columns), _gurobi_statuses(rows)
    return stated


def _gurobi_name(item: dict[str, Any]) -> str:
    tags = item.get("VTag", item.get("CTag"))
    name = item.get(
        "VarName", item.get("ConstrName", tags[0] if isinstance(tags, list) and tags else tags)
    )
    if not isinstance(name, str):
        raise Malformed(0, "a variable or a constraint has neither a name nor a tag")
    return name


def _gurobi_statuses(given: Values) -> Values:
    return Values(
        {
            name: (_GUROBI_STATUSES.get(code, AT_ZERO), 0)
            for name, (code, _) in given.by_name.items()
        }
    )
