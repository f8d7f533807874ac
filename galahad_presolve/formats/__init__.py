"""Model files and solution files."""

from __future__ import annotations

from .._files import FilePath, format_suffix, read_utf8, write_text
from ..errors import InvalidProblem
from ..problem import Problem
from ._table import Malformed
from .mps_reader import parse_mps
from .mps_writer import format_mps

__all__ = ["read", "write"]


def read(path: FilePath, *, relax_integers: bool = False) -> Problem:
    """Read a model file."""
    try:
        return parse_mps(read_utf8(path), relax_integers)
    except Malformed as fault:
        raise InvalidProblem(fault.describe(path)) from None


def write(problem: Problem, path: FilePath) -> None:
    """Write an MPS or QPS file, compressed if `path` ends in .gz, .bz2 or .xz."""
    if (suffix := format_suffix(path)) in (".lp", ".qplib"):
        raise InvalidProblem(f"{path}: {suffix} files are only read; write .mps or .qps")
    try:
        write_text(path, format_mps(problem))
    except Malformed as fault:
        raise InvalidProblem(fault.describe(path)) from None
