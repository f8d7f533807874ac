"""Choose a model file's format by its extension."""

from __future__ import annotations

import os
import re
from dataclasses import replace

from .._base.files import (
    MAX_FLOWING_LINE_BYTES,
    PathOrStream,
    Stream,
    TextFile,
    format_suffix,
    open_text,
    write_text,
)
from ..errors import InvalidProblem
from ..problem import Problem, trusted_problem
from ._table import Malformed
from .lp_reader import parse_lp
from .lp_writer import format_lp
from .mps_reader import parse_mps
from .mps_writer import format_mps
from .qplib import is_problem_type, parse_qplib

MODEL_SUFFIXES = (".mps", ".qps", ".lp", ".qplib")
_PARSERS = {".lp": parse_lp, ".qplib": parse_qplib}
_NO_COMMENT = re.compile(rb"^[ \t]*([^\s*\\!%#].*)", re.MULTILINE)
_LP_SENSE = re.compile(rb"(?:min|max)(?:imi[sz]e|imum)?\b", re.IGNORECASE)
_LP_SECTION = re.compile(rb"(?:subject\s+to|such\s+that|s\.?t|bounds?)\b", re.IGNORECASE)


def read(path: PathOrStream, *, relax_integers: bool = False) -> Problem:
    """Read an LP (.lp), QPLIB (.qplib) or MPS (any other extension) file, packed or not.

    Integer variables are refused, unless `relax_integers` makes them continuous.
    """
    try:
        with open_text(path) as file:
            suffix = format_suffix(path)
            if not suffix and (isinstance(path, Stream) or not os.path.isfile(path)):
                suffix = _suffix_by_content(file)
            return _PARSERS.get(suffix, parse_mps)(file, relax_integers)
    except Malformed as fault:
        raise InvalidProblem(fault.describe(path)) from None
    except InvalidProblem as error:
        if str(error).startswith(f"{path}: "):
            raise
        raise InvalidProblem(f"{path}: {error}") from None


def _suffix_by_content(file: TextFile) -> str:
    """A pipe has no extension, so its first lines that are no comments tell."""
    lines = (
        found[1]
        for block in file.blocks(MAX_FLOWING_LINE_BYTES)
        for found in _NO_COMMENT.finditer(block)
    )
    first, second = next(lines, b""), next(lines, b"")
    if _LP_SENSE.match(first):
        return ".lp"
    if second and is_problem_type(second.split()[0]):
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
