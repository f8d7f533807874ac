"""Parse solution files into values by name, before any model is looked at."""

from __future__ import annotations

from .._table import Malformed
from . import cbc, glpk, xpress
from .cplex import parse_cplex
from .documents import parse_json
from .highs import parse_highs
from .plain import parse_plain
from .stated import Stated
from .table import find_header, parse_csv


def parse_solution(text: str) -> Stated:
    """The format is told by the content, since every solver calls its files .sol."""
    start = text.lstrip()[:80].lower()
    if start.startswith("{"):
        return parse_json(text)
    if start.startswith(("<?xml", "<!", "<cplexsolution")):
        return parse_cplex(text)
    if xpress.START.match(text):
        return xpress.parse_xpress(text)
    if start.startswith(("model status", "# primal solution values")):
        return parse_highs(text)
    if first := cbc.FIRST_LINE.match(text):
        return cbc.parse_cbc(text, first)
    if glpk.PLAIN_START.match(text):
        return glpk.parse_glpk(text)
    if glpk.REPORT_START.match(text):
        return glpk.parse_glpk_report(text)
    if header := find_header(text):
        return parse_csv(text, header)
    if start.split()[:2] == ["columns", "index"]:
        raise Malformed(0, "HiGHS's pretty style keeps only six digits; write style 0 (raw)")
    return parse_plain(text)
