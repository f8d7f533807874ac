"""An LP file's text before the grammar sees it: its dialect, and the comments at the top."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import chain

from .._base.encodings import count_lines
from .._base.files import MAX_FLOWING_LINE_BYTES, TextFile
from ._pasted import expressions_as_typed
from ._table import Malformed, numbered
from .lp_writer import CONSTANT_NOTE, RANGE_NOTE

_CONTENT = re.compile(rb"^[ \t]*[^\s\\]", re.MULTILINE)
_BY_GUROBI = b"\\ LP format - for model browsing."
# How CPLEX, HiGHS, SCIP, PuLP, Pyomo and our own writer begin.
_BY_A_PROGRAM = re.compile(
    rb"^\\(?: ?Problem name:|ENCODING=| File written by| SCIP |\*)", re.MULTILINE
)
_NAME = re.compile(rb"^\\ Problem name:(.*)", re.MULTILINE)
_RANGE_NOTE = re.compile(rb"^\\ %s$" % RANGE_NOTE.format("(Rg_*)").encode(), re.MULTILINE)
_CONSTANT_NOTE = re.compile(rb"^\\ %s$" % CONSTANT_NOTE.format(r"(\w+)").encode(), re.MULTILINE)
# In lp_solve's format, comments are as in C, and a semicolon ends each statement.
_C_COMMENTS = rb"(?:\s|//.*|/\*(?s:.*?)\*/)*+"
_BY_LP_SOLVE = re.compile(
    rb"%s(?:min|max)\w*\s*:[^;<>=]*;|\s*/[/*](?s:.*?);\s*$" % _C_COMMENTS,
    re.IGNORECASE | re.MULTILINE,
)
_LP_SOLVE_WITHIN = 1 << 20  # bytes


def refuse_lp_solve(file: TextFile) -> None:
    """For a file that could not be read: lp_solve has a format of its own with the name LP."""
    start = b""
    for block in file.blocks(MAX_FLOWING_LINE_BYTES):
        if len(start := start + block) > _LP_SOLVE_WITHIN:
            break
    if _BY_LP_SOLVE.match(start):
        raise Malformed(
            0,
            "this is lp_solve's LP format, and only that of CPLEX and Gurobi is read: "
            "convert it with lp_solve MODEL.lp -parse_only -wfmps MODEL.mps",
        )


def line_of(file: TextFile, name: str) -> int:
    """The first line that has this name outside a comment, or 0."""
    word = re.compile(rb"(?<![A-Za-z_])%s(?![^\s<=>+*^\]\\-])" % re.escape(name.encode()))
    for text, first in numbered(map(expressions_as_typed, file.blocks(MAX_FLOWING_LINE_BYTES))):
        for line, content in enumerate(text.split(b"\n"), first):
            if word.search(content.partition(b"\\")[0]):
                return line
    return 0


def top_comments(blocks: Iterator[bytes]) -> tuple[Comments, Iterator[bytes]]:
    """What they say, and the text that follows them."""
    comments = Comments()
    for block in blocks:
        content = None if block.isspace() else _CONTENT.search(block)
        start = content.start() if content else len(block)
        comments.take(block[:start])
        if content:
            return comments, chain([block[start:]], blocks)
    raise Malformed(0, "the file is empty")


class Comments:
    def __init__(self) -> None:
        self.lines = 0
        self.by_gurobi = self.by_a_program = False
        self.name: str | None = None
        self.range_prefix: str | None = None
        self.constant: bytes | None = None

    def take(self, text: bytes) -> None:
        self.lines += count_lines(text)
        if b"\\" not in text:
            return
        self.by_gurobi |= text.startswith(_BY_GUROBI) or b"\n" + _BY_GUROBI in text
        self.by_a_program |= self.by_gurobi or bool(_BY_A_PROGRAM.search(text))
        if found := _NAME.search(text):
            self.name = found[1].decode().strip()
        if found := _RANGE_NOTE.search(text):
            self.range_prefix = found[1].decode()
        if found := _CONSTANT_NOTE.search(text):
            self.constant = found[1]
