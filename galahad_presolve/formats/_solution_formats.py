"""Parse solution files into values by name, before any model is looked at."""

from __future__ import annotations

import csv
import io
import json
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ._cells import from_text
from ._table import Malformed, number, quote
from .solution_writer import CSV_HEADER, JSON_VERSION

_CSV_HEADER = re.compile(
    r"^(?=.*\bkind\b)(?=.*\bname\b)(?=.*\bvalue\b)[^#\n]*?([,;\t|])", re.IGNORECASE | re.MULTILINE
)
_HEADER_WITHIN = 4096  # characters: room for a title above it
_OBJECTIVE = re.compile(r"(?:#\s*objective value\s*=|objective value:|=obj=)\s*(\S+)", re.I)
_NO_SOLUTION = re.compile(r"no solution available|=infeas=|solution status:\s*(inf|unb).*", re.I)
# SCIP moves a quadratic objective into a constraint, with a variable of its own.
_SCIP_VARIABLES = ("qmatrixvar", "quadobjvar")


@dataclass
class Values:
    """Values by name, in the file's order, each with its line."""

    by_name: dict[str, tuple[float, int]] = field(default_factory=dict)

    def add(self, name: str, word: str, line: int) -> None:
        if name in self.by_name:
            raise Malformed(line, f"{quote(name)} is given twice")
        self.by_name[name] = _finite(word, line), line


@dataclass
class Stated:
    """What a solution file says. A part that it does not have is None."""

    x: Values = field(default_factory=Values)
    c: Values | None = None
    y: Values | None = None
    z: Values | None = None
    objective: float | None = None
    omits_zeros: bool = False


def parse_solution(text: str) -> Stated:
    """The format is told by the content, since every solver calls its files .sol."""
    start = text.lstrip()[:80].lower()
    if start.startswith("{"):
        return _json(text)
    if start.startswith(("model status", "# primal solution values")):
        return _highs(text)
    if header := _CSV_HEADER.search(text, 0, _HEADER_WITHIN):
        return _csv(text, header)
    if start.startswith("<"):
        raise Malformed(0, "XML solution files are not read; write lines of name and value")
    if start.split()[:2] == ["columns", "index"]:
        raise Malformed(0, "HiGHS's pretty style keeps only six digits; write style 0 (raw)")
    return _name_value(text)


def _finite(word: str, line: int) -> float:
    value = number(word.encode(errors="replace"))
    if not math.isfinite(value):
        raise Malformed(line, f"{quote(word)} is not a finite number")
    return value


def _lines(text: str) -> Iterator[tuple[int, str]]:
    for line, content in enumerate(text.split("\n"), 1):
        if content := content.strip(" \t\f\v"):
            yield line, content


def _name_and_value(content: str, line: int) -> list[str]:
    words = content.rsplit(None, 1)
    if len(words) != 2:
        raise Malformed(line, f"expected a name and a value, but found {quote(content)}")
    return words


def _name_value(text: str) -> Stated:
    stated = Stated(omits_zeros=True)
    for line, content in _lines(text):
        if _NO_SOLUTION.fullmatch(content):
            raise Malformed(line, f"the solver found no solution: {quote(content)}")
        if objective := _OBJECTIVE.fullmatch(content):
            stated.objective = _finite(objective[1], line)
        elif not content.lower().startswith(("#", "solution status:")):
            by_scip = content.endswith(")") and "(obj:" in content
            if by_scip:
                content = content.rpartition("(obj:")[0]
            name, word = _name_and_value(content, line)
            if not (by_scip and name in _SCIP_VARIABLES):
                stated.x.add(name, word, line)
    return stated


def _highs(text: str) -> Stated:
    stated = Stated()
    lines = _lines(text)
    status = ""

    def take(what: str) -> tuple[int, str]:
        if (found := next(lines, None)) is None:
            raise Malformed(text.count("\n"), f"the file is truncated: it ends before {what}")
        return found

    def values(kind: str) -> Values:
        line, content = take(f"# {kind}")
        if objective := re.fullmatch(r"objective\s+(\S+)", content, re.IGNORECASE):
            stated.objective = _finite(objective[1], line)
            line, content = take(f"# {kind}")
        heading = re.fullmatch(rf"#\s*{kind}\s+(-?)(\d{{1,18}})(\s+sparse)?", content, re.I)
        if not heading:
            raise Malformed(line, f"expected '# {kind}' and a count, but found {quote(content)}")
        stated.omits_zeros |= bool(heading[1] or heading[3])
        found = Values()
        for _ in range(int(heading[2])):
            line, content = take(f"all {heading[2]} {kind.lower()}")
            if stated.omits_zeros:  # the sparse style ends each line with the column's index
                content = _name_and_value(content, line)[0]
            name, word = _name_and_value(content, line)
            found.add(name, word, line)
        return found

    def present(part: str) -> bool:
        line, content = take(f"the {part} values")
        if content.lower().split() != ["#", part, "solution", "values"]:
            raise Malformed(line, f"expected the {part} values, but found {quote(content)}")
        line, content = take(f"the {part} values")
        if content.lower() not in ("none", "feasible", "infeasible"):
            raise Malformed(line, f"expected Feasible, Infeasible or None, not {quote(content)}")
        return content.lower() != "none"

    if text.lstrip()[:1] != "#":
        status = take("the status")[1].partition(":")[2].strip() or take("the status")[1]
    if status.lower() == "empty":  # presolve left nothing to solve
        return Stated(y=Values(), z=Values())
    if re.search("infeasible|unbounded", status, re.IGNORECASE) or not present("primal"):
        raise Malformed(0, f"HiGHS found no solution: its status is {quote(status)}")
    stated.x = values("Columns")
    if not stated.omits_zeros:
        stated.c = values("Rows")
        if present("dual"):
            stated.z, stated.y = values("Columns"), values("Rows")
    return stated


def _csv(text: str, header: re.Match[str]) -> Stated:
    delimiter = header[1]
    before = text.count("\n", 0, header.start())
    reader = csv.reader(
        io.StringIO(text[header.start() :]), delimiter=delimiter, skipinitialspace=True
    )
    stated = Stated()
    parts = {"column": (stated.x, Values()), "row": (Values(), Values())}
    try:
        titles = [title.strip().lower() for title in next(reader)]
        if not {"kind", "name", "value"} <= set(titles):
            raise Malformed(before + 1, f"the header must be {','.join(CSV_HEADER)}")
        for cells in reader:
            line = before + reader.line_num
            if not "".join(cells).strip():
                continue
            if "".join(cells[len(titles) :]).strip():
                raise Malformed(line, "the line has more cells than the header")
            row = dict(zip(titles, cells, strict=False))
            kind, value, dual = (row.get(title, "").strip() for title in ("kind", "value", "dual"))
            if delimiter == ";":  # as spreadsheets save where the comma is the decimal mark
                value, dual = value.replace(",", "."), dual.replace(",", ".")
            if kind.lower() == "objective":
                stated.objective = _finite(value, line)
                continue
            if kind.lower() not in parts:
                raise Malformed(line, f"kind {quote(kind)} is not objective, column or row")
            for target, word in zip(parts[kind.lower()], (value, dual), strict=True):
                if word or target is stated.x:
                    target.add(from_text(row.get("name", "")), word, line)
    except csv.Error as error:
        raise Malformed(before + reader.line_num, str(error)) from None
    (_, z), (c, y) = parts.values()
    stated.c, stated.y, stated.z = (part if part.by_name else None for part in (c, y, z))
    return stated


def _json(text: str) -> Stated:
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
    if document.get("version", JSON_VERSION) != JSON_VERSION:
        raise Malformed(0, f"this release reads version {JSON_VERSION} of the JSON solution only")

    def word(value: object) -> str:
        return value if isinstance(value, str) else json.dumps(value)

    def values(key: str) -> Values | None:
        if document.get(key) is None:
            return None
        if not isinstance(document[key], dict):
            raise Malformed(0, f'"{key}" must map names to values')
        found = Values()
        for name, value in document[key].items():
            found.add(name, word(value), 0)
        return found

    if (x := values("x")) is None:
        raise Malformed(0, 'the JSON has no "x"')
    objective = document.get("objective")
    objective = None if objective is None else _finite(word(objective), 0)
    return Stated(x, values("c"), values("y"), values("z"), objective)
