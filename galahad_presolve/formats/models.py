"""Choose a model file's format by its extension or its content."""

from __future__ import annotations

import re
from dataclasses import replace

from .._base.files import (
    MAX_FLOWING_LINE_BYTES,
    PathOrStream,
    TextFile,
    format_suffix,
    open_text,
    write_text,
)
from ..errors import InvalidProblem
from ..problem import Problem, trusted_problem
from ._lp_text import refuse_lp_solve
from ._pasted import ComposedFile, fields_as_typed
from ._table import Malformed
from .lp_reader import parse_lp
from .lp_writer import format_lp
from .mps_reader import parse_mps
from .mps_writer import format_mps
from .qplib import is_problem_type, parse_qplib

_PARSERS = {".mps": parse_mps, ".qps": parse_mps, ".lp": parse_lp, ".qplib": parse_qplib}
MODEL_SUFFIXES = tuple(_PARSERS)
_NO_COMMENT = re.compile(rb"^[ \t]*([^\s*\\!%#].*)", re.MULTILINE)
_LP_SENSE = re.compile(rb"(?:min|max)(?:imi[sz]e|imum)?\b", re.IGNORECASE)
_LP_SECTION = re.compile(rb"(?:subject\s+to|such\s+that|s\.?t|bounds?)\b", re.IGNORECASE)


def read(path: PathOrStream, *, relax_integers: bool = False) -> Problem:
    """Read an MPS (.mps, .qps), LP (.lp) or QPLIB (.qplib) file, packed or not.

    With any other extension, the content tells. An integer variable is refused, unless it is fixed
    or `relax_integers` makes it continuous.
    """
    try:
        with open_text(path) as opened:
            file = ComposedFile(**vars(opened))
            suffix = format_suffix(path)
            parse = _PARSERS[suffix if suffix in _PARSERS else _suffix_by_content(file)]
            try:
                return file.as_spelt(parse(file, relax_integers))
            except Malformed:
                refuse_lp_solve(file)
                raise
    except Malformed as fault:
        raise InvalidProblem(fault.describe(path)) from None
    except InvalidProblem as error:
        if str(error).startswith(f"{path}: "):
            raise
        raise InvalidProblem(f"{path}: {error}") from None


def _suffix_by_content(file: TextFile) -> str:
    """For a pipe, or a name such as plan.lp.txt, the first lines that are no comments tell."""
    lines = (
        found[1]
        for block in file.blocks(MAX_FLOWING_LINE_BYTES)
        for found in _NO_COMMENT.finditer(fields_as_typed(block))
    )
    first, second = next(lines, b""), next(lines, b"")
    if _LP_SENSE.match(first):
        return ".lp"
    if second and is_problem_type(second.split()[0]) and first.upper().split() != [b"NAME"]:
        return ".qplib"
    return ".lp" if _LP_SECTION.match(first) else ".mps"


def write(problem: Problem, path: PathOrStream) -> None:
    """Write an LP (.lp) or MPS (any other extension) file, packed by .gz, .bz2 or .xz."""
    check_writable(path)
    # Arrays may have been changed in place, so they are checked again. Names cannot have been.
    checked = replace(problem, row_names=None, column_names=None)
    names = {"row_names": problem.row_names, "column_names": problem.column_names}
    problem = trusted_problem(vars(checked), **names)
    try:
        write_text(path, (format_lp if format_suffix(path) == ".lp" else format_mps)(problem))
    except Malformed as fault:
        raise InvalidProblem(fault.describe(path)) from None


def check_writable(path: PathOrStream) -> None:
    if format_suffix(path) == ".qplib":
        raise InvalidProblem(f"{path}: .qplib files are only read; write .mps, .qps or .lp")
