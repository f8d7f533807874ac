"""CPLEX's solution files, which are XML."""

from __future__ import annotations

import re
from contextlib import suppress
from typing import NamedTuple, NoReturn
from xml.parsers import expat

from ...basis import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from .._table import Malformed, quote
from .stated import UNKNOWN_FORMAT, Stated, Values, finite

_STATUSES = {"BS": BASIC, "LL": AT_LOWER, "UL": AT_UPPER}
_LEVELS_WITHOUT_ZEROS = ("3", "4")  # of the parameter WriteLevel


class _Element(NamedTuple):
    tag: str
    attributes: dict[str, str]
    line: int

    def get(self, key: str) -> str:
        if key not in self.attributes:
            raise Malformed(self.line, f"the {self.tag} has no {key}")
        return self.attributes[key]


def parse_cplex(text: str) -> Stated:
    elements = _elements(text)
    if elements[0].tag not in ("CPLEXSolution", "CPLEXSolutions"):
        raise Malformed(0, f"the XML is not a solution of CPLEX, so {UNKNOWN_FORMAT}")
    headers, columns, rows = (
        [element for element in elements if element.tag == tag]
        for tag in ("header", "variable", "constraint")
    )
    if len(headers) != 1:
        raise Malformed(0, f"the file must hold one solution, but holds {len(headers)}")
    (header,) = headers
    status = header.attributes.get("solutionStatusString", "")
    # "optimal with unscaled infeasibilities" is for the check to judge.
    if re.search(r"infeasible\b|unbounded", status):
        raise Malformed(0, f"CPLEX found no solution: its status is {quote(status)}")

    stated = Stated(_values(columns, "value"))
    stated.omits_zeros = header.attributes.get("writeLevel") in _LEVELS_WITHOUT_ZEROS
    if "objectiveValue" in header.attributes:
        stated.objective = finite(header.get("objectiveValue"), header.line)
    if _all_have(columns, "reducedCost") and _all_have(rows, "dual"):
        stated.y, stated.z = _values(rows, "dual"), _values(columns, "reducedCost")
    if _all_have(columns + rows, "status"):
        stated.statuses = _statuses(columns), _statuses(rows)
    return stated


def _elements(text: str) -> list[_Element]:
    """Entities can only be declared in a document type, so there must be none."""
    parser = expat.ParserCreate()
    found: list[_Element] = []

    def refuse(*_: object) -> NoReturn:
        cause = "XML with a DOCTYPE or entities is not read, and CPLEX writes neither"
        raise Malformed(parser.CurrentLineNumber, cause)

    def take(tag: str, attributes: dict[str, str]) -> None:
        found.append(_Element(tag, attributes, parser.CurrentLineNumber + blank_lines))

    # XML allows nothing before its declaration.
    content = text.lstrip()
    blank_lines = text.count("\n", 0, len(text) - len(content))
    parser.StartDoctypeDeclHandler, parser.StartElementHandler = refuse, take
    try:
        parser.Parse(content, True)
    except expat.ExpatError as error:
        cause = f"the XML is malformed or truncated: {expat.ErrorString(error.code)}"
        raise Malformed(error.lineno + blank_lines, cause) from None
    return found


def _all_have(elements: list[_Element], key: str) -> bool:
    return all(key in element.attributes for element in elements)


def _name(element: _Element) -> str:
    """Unless it is told otherwise, CPLEX takes the UTF-8 of a model's file for Latin-1."""
    name = element.get("name")
    with suppress(UnicodeError):
        return name.encode("latin-1").decode()
    return name


def _values(elements: list[_Element], key: str) -> Values:
    found = Values()
    for element in elements:
        found.add(_name(element), element.get(key), element.line)
    return found


def _statuses(elements: list[_Element]) -> Values:
    found = Values()
    for element in elements:
        found.add(_name(element), _STATUSES.get(element.get("status"), AT_ZERO), element.line)
    return found
