"""Choose a model file's format by its extension."""

from __future__ import annotations

import os
import re
from dataclasses import replace
from pathlib import Path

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
from ..problem import Problem
from ._table import Malformed
from .mps_reader import parse_mps
from .mps_writer import format_mps
from .qplib import is_problem_type, parse_qplib

MODEL_SUFFIXES = (".mps", ".qps", ".lp", ".qplib")
_NO_COMMENT = re.compile(rb"^[ \t]*([^\s*\\!%#].*)", re.MULTILINE)
_LP_SENSE = re.compile(rb"(?:min|max)(?:imi[sz]e|imum)?\b", re.IGNORECASE)


def read(path: PathOrStream, *, relax_integers: bool = False) -> Problem:
    """Read an LP (.lp), QPLIB (.qplib) or MPS (any other extension) file, packed or not.

    Integer variables are refused, unless `relax_integers` makes them continuous.
    """
    try:
        with open_text(path) as file:
            suffix = format_suffix(path)
            if not suffix and (isinstance(path, Stream) or not os.path.isfile(path)):
                suffix = _suffix_by_content(file)
            if suffix == ".lp":
                from .lp import parse_lp

                data = b"".join(file.blocks(MAX_FLOWING_LINE_BYTES))
                name = Path(file.name).name.partition(".")[0].encode(errors="replace").decode()
                return parse_lp(data, relax_integers, name)
            parse = parse_qplib if suffix == ".qplib" else parse_mps
            return parse(b"".join(file.blocks()), relax_integers)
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
    return ".qplib" if second and is_problem_type(second.split()[0]) else ".mps"


def write(problem: Problem, path: PathOrStream) -> None:
    """Write an MPS or QPS file, packed if `path` ends in .gz, .bz2 or .xz."""
    check_writable(path)
    problem = replace(problem)  # checks arrays that were changed in place
    try:
        write_text(path, format_mps(problem))
    except Malformed as fault:
        raise InvalidProblem(fault.describe(path)) from None


def check_writable(path: PathOrStream) -> None:
    if (suffix := format_suffix(path)) in (".lp", ".qplib"):
        raise InvalidProblem(f"{path}: {suffix} files are only read; write .mps or .qps")
