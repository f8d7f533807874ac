"""Write a solution under its problem's names, as CSV, JSON or lines of name and value."""

from __future__ import annotations

import json
import math
import re
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from itertools import chain, repeat
from typing import Any

from .._base.arrays import Vector
from .._base.files import PathOrStream, format_suffix, write_text
from ..errors import InvalidProblem
from ..problem import Problem
from ..solution import Solution
from ._cells import csv_lines
from ._names import MPS_COLUMNS, names_of, portable

JSON_VERSION = 1
CSV_HEADER = ("kind", "name", "value", "dual")
# Extensions that promise something which CSV is not.
_OTHER_FORMAT = re.compile(
    r"\.(xls[xmb]?|ods|numbers|parquet|feather|arrow|h5|hdf5|nc|np[yz]|mat|pkl|pickle|db|sqlite"
    r"|xml|slx|html?|pdf|docx|ya?ml|toml|zip|zst|7z|tar|mps|qps|lp|qplib|bas|gpz)"
)


def write_solution(problem: Problem, solution: Solution, path: PathOrStream) -> None:
    """Write JSON (.json), `name value` lines (.sol, primal only), or else CSV."""
    if (solution.x.size, solution.c.size) != (problem.n, problem.m):
        raise InvalidProblem(
            f"the solution has {solution.x.size} columns and {solution.c.size} rows, "
            f"but the problem has {problem.n} and {problem.m}"
        )
    formats = {".json": _json_lines, ".sol": _name_value_lines}
    suffix = format_suffix(path)
    write_text(path, formats.get(suffix, solution_csv)(problem, solution))
    if _OTHER_FORMAT.fullmatch(suffix):
        message = f"the solution is written as CSV, not as {suffix}: name it .csv, .json or .sol"
        warnings.warn(message, stacklevel=2)


def distinct(names: Sequence[str]) -> Sequence[str]:
    """The names themselves, unless some are equal."""
    return names if len(set(names)) == len(names) else portable(names)


def solution_csv(problem: Problem, solution: Solution) -> Iterator[str]:
    rows, columns = map(distinct, names_of(problem))

    def part(kind: str, names: Sequence[str], values: Vector, duals: Vector | None) -> Any:
        multipliers = repeat(None) if duals is None else duals.tolist()
        return zip(repeat(kind), names, values.tolist(), multipliers)

    return csv_lines(
        chain(
            [CSV_HEADER, ("objective", "", solution.objective, None)],
            part("column", columns, solution.x, solution.z),
            part("row", rows, solution.c, solution.y),
        )
    )


def solution_summary(solution: Solution) -> dict[str, Any]:
    """The objective and the residuals, as strict JSON can hold them."""
    residuals = {name: _finite(value) for name, value in asdict(solution.residuals).items()}
    return {"objective": _finite(solution.objective), "residuals": residuals}


def solution_json(problem: Problem, solution: Solution) -> dict[str, Any]:
    rows, columns = map(distinct, names_of(problem))

    def named(names: Sequence[str], values: Vector | None) -> dict[str, float | None] | None:
        if values is None:
            return None
        return dict(zip(names, map(_finite, values.tolist()), strict=True))

    return {
        "version": JSON_VERSION,
        **solution_summary(solution),
        "x": named(columns, solution.x),
        "z": named(columns, solution.z),
        "c": named(rows, solution.c),
        "y": named(rows, solution.y),
    }


def _finite(value: float | None) -> float | None:
    return value if value is not None and math.isfinite(value) else None


def _json_lines(problem: Problem, solution: Solution) -> Iterator[str]:
    yield json.dumps(solution_json(problem, solution), indent=1, ensure_ascii=False) + "\n"


def _name_value_lines(problem: Problem, solution: Solution) -> Iterator[str]:
    yield f"# Objective value = {solution.objective!r}\n"
    for name, value in zip(
        portable(names_of(problem)[1], MPS_COLUMNS), solution.x.tolist(), strict=True
    ):
        yield f"{name} {value!r}\n"
