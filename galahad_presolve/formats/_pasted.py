"""Characters that look like others, as word processors, web pages and macOS leave them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from unicodedata import is_normalized, normalize

from .._base.files import MAX_LINE_BYTES, TextFile
from ..problem import Problem, trusted_problem

_BLANKS = "[\x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]"
INVISIBLE = "[\xad\u200b\u200e\u200f\u2060\ufeff]"
# Only as the sign of a number or of its exponent, so that a name keeps its dashes.
_MINUS = r"(?<!\S)[\u2212\u2013](?=[\d.]|[Ii][Nn][Ff])|(?<=[\d.][eEdD])\u2212(?=\d+(?!\S))"

_ANY_PASTED = re.compile("[\x85\xa0\xad\u1680\u2000-\u2265\u3000\ufeff]")  # for a quick look
_IN_ANY_FORMAT = [(re.compile(_BLANKS), " "), (re.compile(INVISIBLE), "")]
_IN_FIELDS = [*_IN_ANY_FORMAT, (re.compile(_MINUS), "-")]
_IN_EXPRESSIONS = [
    *_IN_ANY_FORMAT,
    (re.compile("\u2212|(?<![^\\s:<=>])[\u2010-\u2014]"), "-"),
    (re.compile("\u2264"), "<="),
    (re.compile("\u2265"), ">="),
]


def fields_as_typed(block: bytes) -> bytes:
    """For formats in which blanks separate names and numbers."""
    return _replaced(block, _IN_FIELDS)


def expressions_as_typed(block: bytes) -> bytes:
    """For the LP format."""
    return _replaced(block, _IN_EXPRESSIONS)


def _replaced(block: bytes, rules: list[tuple[re.Pattern[str], str]]) -> bytes:
    if block.isascii():
        return block
    text = block.decode()
    if not _ANY_PASTED.search(text):
        return block
    for pasted, typed in rules:
        text = pasted.sub(typed, text)
    return text.encode()


@dataclass(frozen=True)
class ComposedFile(TextFile):
    """Unicode spells é as one character (NFC) or as e and an accent (NFD). This gives NFC."""

    _broken_forms: set[str] = field(default_factory=set)

    def blocks(self, max_line: int = MAX_LINE_BYTES) -> Iterator[bytes]:
        for block in super().blocks(max_line):
            if not block.isascii():
                text = block.decode()
                if "NFD" not in self._broken_forms and not is_normalized("NFD", text):
                    self._broken_forms.add("NFD")
                if not is_normalized("NFC", text):
                    self._broken_forms.add("NFC")
                    block = normalize("NFC", text).encode()
            yield block

    def as_spelt(self, problem: Problem) -> Problem:
        """The problem that was read. If the file is NFD throughout, so are its names."""
        if self._broken_forms != {"NFC"}:
            return problem
        rows, columns = (
            names and tuple(normalize("NFD", name) for name in names)
            for names in (problem.row_names, problem.column_names)
        )
        return trusted_problem(vars(problem), row_names=rows, column_names=columns)
