"""The solution files of GLPK: `glpsol -w`, and the report of `glpsol -o`."""

from __future__ import annotations

import re

from ...basis import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from .._table import Malformed, quote
from .stated import Stated, Values, content_lines, finite

PLAIN_START = re.compile(
    r"\s*(?:c(?:[ \t].*)?\n\s*)*+s[ \t]+(?:bas|ipt|mip)[ \t]+\d+[ \t]+\d+[ \t]"
)
REPORT_START = re.compile(r"\s*Problem:.*\nRows:.*\nColumns:")

_STATUSES = {"b": BASIC, "l": AT_LOWER, "u": AT_UPPER, "f": AT_ZERO, "s": AT_LOWER}
_WORDS = {"bas": 5, "ipt": 4, "mip": 3}  # in the line of a row or a column
_REPORT_ENTRY = re.compile(r" *\d+ (\S+)")
_STATUS, _ACTIVITY, _MARGINAL = slice(20, 22), slice(23, 36), slice(65, None)


def parse_glpk(text: str) -> Stated:
    lines = ((line, content.split()) for line, content in content_lines(text) if content.split())
    line, summary = next(found for found in lines if found[1][:1] != ["c"])
    kind, states = summary[1], summary[4:-1]
    if len(states) != (2 if kind == "bas" else 1):
        raise Malformed(line, "expected the sizes, the status and the objective")
    if states[0] not in ("f", "o") or states[-1] == "n":
        raise Malformed(line, f"GLPK found no solution: its status is {quote(' '.join(states))}")
    parts = {mark: (Values(), Values(), Values()) for mark in "ij"}
    objective = finite(summary[-1], line)
    for line, words in lines:
        if words[:1] == ["e"]:
            break
        if words[:1] == ["c"]:
            continue
        if len(words) != _WORDS[kind] or words[0] not in parts:
            raise Malformed(line, f"expected a row or a column, but found {quote(' '.join(words))}")
        values, duals, statuses = parts[words[0]]
        if words[1] != str(len(values.by_name) + 1):
            raise Malformed(
                line, f"expected number {len(values.by_name) + 1}, not {quote(words[1])}"
            )
        if kind == "bas":
            statuses.add(words[1], _status(words.pop(2), line), line)
        for target, word in zip((values, duals), words[2:], strict=False):
            target.add(words[1], word, line)
    else:
        raise Malformed(line, "the file is truncated: it does not finish with 'e o f'")
    stated = _stated(parts["i"], parts["j"], objective, kind)
    stated.by_position = True
    return stated


def parse_glpk_report(text: str) -> Stated:
    text = "\n".join(line.rstrip() for line in text.split("\n"))
    status = re.search(r"^Status: *(.*)\nObjective:.*?(\S+) \(M..imum\)$", text, re.MULTILINE)
    if not status or "\nEnd of output" not in text:
        raise Malformed(0, "GLPK's report is truncated, or lacks its status and objective")
    if status[1].split()[-1:] not in (["OPTIMAL"], ["NON-OPTIMAL"], ["FEASIBLE"]):
        raise Malformed(0, f"GLPK found no solution: its status is {quote(status[1])}")
    kind = "mip" if "INTEGER" in status[1] else "bas" if " St " in text else "ipt"
    parts: list[tuple[Values, Values, Values]] = []
    lines = enumerate(text.split("\n"), 1)
    for _, content in lines:
        if not content.startswith("------ "):
            continue
        parts.append((Values(), Values(), Values()))
        values, duals, statuses = parts[-1]
        for line, content in lines:
            if not (entry := _REPORT_ENTRY.match(content)):
                break
            if not content[entry.end() :].strip():  # a long name has a line to itself
                line, content = next(lines, (line, ""))
            cells = content.encode()  # GLPK pads by bytes
            state, value, dual = (
                cells[place].decode(errors="replace").strip()
                for place in (_STATUS, _ACTIVITY, _MARGINAL)
            )
            values.add(entry[1], value, line)
            duals.add(entry[1], "0" if dual in ("", "< eps") else dual, line)
            if kind == "bas":
                statuses.add(entry[1], _status(state[-1:].lower(), line), line)
    if len(parts) != 2:
        raise Malformed(0, "GLPK's report must have a table of rows and one of columns")
    stated = _stated(parts[0], parts[1], finite(status[2], 0), kind)
    stated.note = "GLPK's report keeps only six digits; glpsol -w writes fifteen"
    return stated


def _status(letter: str, line: int) -> int:
    if letter not in _STATUSES:
        raise Malformed(line, f"{quote(letter)} is not one of GLPK's statuses")
    return _STATUSES[letter]


def _stated(
    rows: tuple[Values, Values, Values], columns: tuple[Values, Values, Values],
    objective: float, kind: str,
) -> Stated:  # fmt: skip
    # GLPK takes the objective's right-hand side for the constant, where others take its negative.
    stated = Stated(columns[0], rows[0], objective=objective, may_negate_constant=True)
    if kind != "mip":
        stated.y, stated.z = rows[1], columns[1]
    if kind == "bas":
        stated.statuses = columns[2], rows[2]
    return stated
