"""Choose a model file's format by its extension."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from .._base.files import MAX_FLOWING_LINE_BYTES, FilePath, format_suffix, read_utf8, write_text
from ..errors import InvalidProblem
from ..problem import Problem
from ._table import Malformed
from .mps_reader import parse_mps
from .mps_writer import format_mps
from .qplib import parse_qplib

MODEL_SUFFIXES = (".mps", ".qps", ".lp", ".qplib")


def read(path: FilePath, *, relax_integers: bool = False) -> Problem:
    """Read a CPLEX LP (.lp), QPLIB (.qplib) or MPS (any other extension) file, packed or not.

    Integer variables are refused, unless `relax_integers` makes them continuous.
    """
    suffix = format_suffix(path)
    try:
        if suffix == ".lp":
            from .lp import parse_lp

            data = read_utf8(path, max_line=MAX_FLOWING_LINE_BYTES)
            name = Path(path).name.partition(".")[0].encode(errors="replace").decode()
            return parse_lp(data, relax_integers, name)
        parse = parse_qplib if suffix == ".qplib" else parse_mps
        return parse(read_utf8(path), relax_integers)
    except Malformed as fault:
        raise InvalidProblem(fault.describe(path)) from None
    except InvalidProblem as error:
        if str(error).startswith(f"{path}: "):
            raise
        raise InvalidProblem(f"{path}: {error}") from None


def write(problem: Problem, path: FilePath) -> None:
    """Write an MPS or QPS file, packed if `path` ends in .gz, .bz2 or .xz."""
    check_writable(path)
    problem = replace(problem)  # checks arrays that were changed in place
    try:
        write_text(path, format_mps(problem))
    except Malformed as fault:
        raise InvalidProblem(fault.describe(path)) from None


def check_writable(path: FilePath) -> None:
    if (suffix := format_suffix(path)) in (".lp", ".qplib"):
        raise InvalidProblem(f"{path}: {suffix} files are only read; write .mps or .qps")
