"""Numbers as spreadsheets save them: with a decimal comma, or with marks between the thousands."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cached_property

from .._table import Malformed, quote

_DIGITS = r"(?:\d*|[1-9]\d{0,2}(?:[%s' \u2019\xa0\u202f]\d{3})+)"
_WITH_MARK = {
    mark: re.compile(rf"[-+]?{_DIGITS % other}(?:[{mark}]\d*)?(?:[eEdD][-+]?\d+)?")
    for mark, other in (".,", ",.")
}
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_PLAIN = re.compile(r"-?[0-9]*(?:\.(?![0-9]{3}\Z)[0-9]*)?(?:e[-+][0-9]+)?")  # as nearly all are
_GROUPING = "' \u2019\xa0\u202f"
_MEANINGS = {".": "point", ",": "comma"}


class Decimals:
    """1.200 may be 1.2 or 1200. A file's other numbers often tell, as 0,5 and 1.25 do."""

    def __init__(self, words: Iterable[str], delimiter: str) -> None:
        self._words, self._delimiter = words, delimiter
        self.doubt = ""  # a warning

    @cached_property
    def _shown(self) -> set[str]:
        """The decimal marks of the numbers that leave no doubt."""
        return {_own_mark(_signed(word)) for word in self._words} - {""}

    def plain(self, word: str, line: int) -> str:
        """The word with a decimal point and no other marks. What is no number stays as it is."""
        if _PLAIN.fullmatch(word):
            return word
        word = _signed(word)
        either = _EITHER.fullmatch(word)
        mark = self._mark_in(word, either[1], line) if either else _own_mark(word) or "."
        if not _WITH_MARK[mark].fullmatch(word):
            return word
        return word.translate(str.maketrans(mark, ".", _GROUPING + ".,".replace(mark, "")))

    def _mark_in(self, word: str, own: str, line: int) -> str:
        if len(self._shown) == 1:
            return next(iter(self._shown))
        # Commas separate the cells where the decimal mark is a point, and semicolons elsewhere.
        if not self._shown and (self._delimiter, own) in ((",", "."), (";", ",")):
            return own
        doubt = f"{quote(word)} may be {float(word.replace(',', '.')):g} or {word.replace(own, '')}"
        if not self._shown and own == "." and self._delimiter != ";":
            self.doubt = self.doubt or f"{doubt}, and is read as the first"
            return own
        raise Malformed(
            line,
            f"{doubt}, and the file's other numbers do not tell: leave out the marks between "
            f"thousands, or add a 0 at the end if that is a decimal {_MEANINGS[own]}",
        )


def _signed(word: str) -> str:
    return word.replace("\u2212", "-")


def _own_mark(word: str) -> str:
    """The decimal mark, if the word is a number with only one of the two."""
    if _PLAIN.fullmatch(word):
        return "." if "." in word else ""
    marks = [mark for mark, form in _WITH_MARK.items() if form.fullmatch(word)]
    return marks[0] if len(marks) == 1 else ""
