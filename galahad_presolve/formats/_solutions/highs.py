"""HiGHS's solution files in its raw and sparse styles, and its basis files."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress

from .._table import Malformed, quote
from .stated import NONBASIC, Stated, Values, content_lines, finite, name_and_value

BASIS_START = re.compile(r"HiGHS(?:_basis_file)? v(\d+)")


def parse_highs(text: str) -> Stated:
    stated = Stated()
    lines = content_lines(text)
    status = ""

    def take(what: str) -> tuple[int, str]:
        if (found := next(lines, None)) is None:
            raise Malformed(text.count("\n"), f"the file is truncated: it ends before {what}")
        return found

    def values(kind: str) -> Values:
        line, content = take(f"# {kind}")
        if objective := re.fullmatch(r"objective\s+(\S+)", content, re.IGNORECASE):
            stated.objective = finite(objective[1], line)
            line, content = take(f"# {kind}")
        heading = re.fullmatch(rf"#\s*{kind}\s+(-?)(\d{{1,18}})(\s+sparse)?", content, re.I)
        if not heading:
            raise Malformed(line, f"expected '# {kind}' and a count, but found {quote(content)}")
        stated.omits_zeros |= bool(heading[1] or heading[3])
        found = Values()
        for _ in range(int(heading[2])):
            line, content = take(f"all {heading[2]} {kind.lower()}")
            if stated.omits_zeros:  # the sparse style ends each line with the column's index
                content = name_and_value(content, line)[0]
            name, word = name_and_value(content, line)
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
        if next(lines, (0, ""))[1] == "# Basis":
            with suppress(Malformed):  # the solution is whole without it
                statuses, by_position = parse_highs_basis(lines)
                stated.statuses = _named_like(stated, statuses) if by_position else statuses
    return stated


def _named_like(stated: Stated, statuses: tuple[Values, Values]) -> tuple[Values, Values]:
    columns, rows = (
        Values(dict(zip(named.by_name, numbered.by_name.values(), strict=False)))
        for named, numbered in zip((stated.x, stated.c or Values()), statuses, strict=True)
    )
    return columns, rows


def parse_highs_basis(lines: Iterator[tuple[int, str]]) -> tuple[tuple[Values, Values], bool]:
    """The columns' and the rows' statuses, and whether they go by position (version 1)."""

    def take() -> tuple[int, str]:
        if (found := next(lines, None)) is None:
            raise Malformed(0, "the file is truncated: it ends before the last status")
        return found

    def statuses(kind: str) -> Values:
        line, content = take()
        if not (heading := re.fullmatch(rf"#\s*{kind}\s+(\d{{1,18}})", content)):
            raise Malformed(line, f"expected '# {kind}' and a count, but found {quote(content)}")
        found = Values()
        while len(found.by_name) < int(heading[1]):
            line, content = take()
            numbered = enumerate(content.split(), len(found.by_name) + 1)
            for name, word in numbered if by_position else [name_and_value(content, line)]:
                if word not in map(str, range(NONBASIC + 1)):
                    raise Malformed(line, f"{quote(word)} is not a status from 0 to {NONBASIC}")
                found.add(str(name), word, line)
        return found

    line, content = take()
    if not (start := BASIS_START.fullmatch(content)) or start[1] not in ("1", "2"):
        raise Malformed(line, f"expected version 1 or 2 of HiGHS's basis, not {quote(content)}")
    by_position = start[1] == "1"
    line, content = take()
    if content != "Valid":
        raise Malformed(line, f"HiGHS had no basis: the file says {quote(content)}")
    return (statuses("Columns"), statuses("Rows")), by_position
