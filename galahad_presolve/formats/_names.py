"""Names that every solver's reader takes as they are, and the way back to the user's own."""

from __future__ import annotations

import json
import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._native.text import Names, Words, print_lines, texts_of
from ..problem import Problem, trusted_problem
from ._mps_sections import KEYWORDS
from ._pasted import INVISIBLE

_SUBSTITUTES = {"[": "(", "]": ")", "ß": "ss"}
_PRINTABLE = bytes(range(ord("!"), ord("~") + 1))


@dataclass(frozen=True)
class Spelling:
    """What a format takes as a name. What it does not mostly becomes an underscore."""

    unsafe: re.Pattern[str]  # a character, or an empty match that needs one in front
    longest: int = 255  # bytes: the limit of CPLEX, Gurobi and GLPK
    keywords: frozenset[str] = frozenset()  # in capitals
    # What to put in front of a name whose characters are safe, if its start matches the pattern.
    prefixes: tuple[tuple[re.Pattern[str], str], ...] = ()

    @cached_property
    def _plain(self) -> bytes:
        """The ASCII characters that are safe in the middle of a name."""
        return bytes(c for c in _PRINTABLE if not self.unsafe.search(f"a{chr(c)}a"))

    @cached_property
    def _plain_initial(self) -> bytes:
        """Those that are safe at its start, whatever follows."""
        return bytes(c for c in self._plain if self._safe(chr(c)) == chr(c))

    def _safe(self, name: str) -> str:
        safe = self.unsafe.sub(_substitute, unicodedata.normalize("NFC", name)) or "_"
        for pattern, prefix in self.prefixes:
            if pattern.match(safe):
                return prefix + safe
        return safe

    def keeps(self, words: Words) -> bool:
        """A quick look at a line for each name. False does not mean that one must change."""
        every = np.arange(len(words))
        others = words.text.translate(None, self._plain + b"\n")
        return bool(
            words.longest <= self.longest
            and words.lengths(slice(None)).all()
            and not self.unsafe.search("a" + others.decode())
            and (others.isascii() or unicodedata.is_normalized("NFC", words.text.decode()))
            and self._keeps_starts(words)
            and not (Names(*self.keywords).find_in_capitals(words, every) >= 0).any()
            and (Names().add(words, every) == every).all()
        )

    def _keeps_starts(self, words: Words) -> bool:
        doubtful = ~np.isin(words.initials(slice(None)), list(self._plain_initial))
        spans = words.spans[doubtful]
        # Each name's first bytes, or else its line feed. No rule looks further, and few differ.
        at = np.minimum(spans[:, :1] + np.arange(4), spans[:, 1:])
        starts = np.unique(np.frombuffer(words.text, np.uint8)[at].view("S4")).tolist()
        texts = (start.decode(errors="ignore").rstrip("\n") for start in starts)
        return all(self._safe(text) == text for text in texts)

    def changed(self, names: Sequence[str]) -> list[str]:
        taken = set(names)
        kept: dict[str, None] = {}
        for position, name in enumerate(names):
            safe = self._safe(name)
            if len(safe.encode()) > self.longest:
                safe = self._safe(safe[: self.longest // 8])
            if safe.upper() in self.keywords:
                safe += "_"
            if safe != name or safe in kept:
                while safe in taken:
                    safe += f"_{position}"
                taken.add(safe)
            kept[safe] = None
        return list(kept)


def _substitute(found: re.Match[str]) -> str:
    """A letter loses its accent, or else becomes its number in Unicode."""
    character = found[0]
    if character in _SUBSTITUTES or not character.isalnum():
        return _SUBSTITUTES.get(character, "_")
    bare = re.sub("[^A-Za-z0-9]", "", unicodedata.normalize("NFKD", character))
    return bare or f"u{ord(character):04x}"


# Blanks split a field, and these first characters start a comment or a marker. Our
# reader takes the rest for the marks of pasted text.
MPS_ROWS = Spelling(
    re.compile(rf"[\s\x00-\x1f\x7f-\x9f\ud800-\udfff]|^[*$#']|{INVISIBLE}|\u2212|^\u2013")
)
# A column's name starts its lines, where HiGHS takes these for headings.
MPS_COLUMNS = Spelling(MPS_ROWS.unsafe, keywords=frozenset([*KEYWORDS, "PWLNAM", "PWLCON"]))

_LP_KEYWORDS = (
    "MIN MINIMIZE MINIMISE MINIMUM MAX MAXIMIZE MAXIMISE MAXIMUM SUBJECT SUCH ST ST. S.T. LAZY "
    "USER BOUND BOUNDS FREE GEN GENERAL GENERALS GENCONS INT INTEGER INTEGERS BIN BINARY BINARIES "
    "SEMI SEMIS SOS PWL PWLOBJ SCENARIO END INF INFINITY NAN"
)
_XPRESS_KEYWORDS = "SUBJECTTO SUCHTHAT GENS INTS BINS S.C. S.I. P.I. G.C. RANGE RANGES"
# The characters are those of CPLEX's manual. GLPK too takes none beyond ASCII.
LP_NAMES = Spelling(
    re.compile(r"""[^A-Za-z0-9_!"#$%&(),.;?@`'{}~]"""),
    longest=240,  # leaves room for the start of a range's name
    keywords=frozenset(f"{_LP_KEYWORDS} {_XPRESS_KEYWORDS}".split()),
    prefixes=(
        (re.compile(r"[^A-Za-z0-9]*\Z"), "n"),  # Xpress refuses some names that are all punctuation
        (re.compile(r"[0-9.,;(){}#$]"), "_"),
        (re.compile(r"[eE](?![A-DF-Za-df-z])"), "_"),  # CPLEX takes "2 e + 3" for 2000
    ),
)
# Solutions that users have kept may be of LP files that were written before version 0.3.
FORMER_LP_NAMES = Spelling(
    re.compile(r"""^(?=[0-9.,;(\[#$])|[^\w!"#$%&(),.;?@`'{}|~]"""),
    longest=240,
    keywords=frozenset(_LP_KEYWORDS.split()),
)


@dataclass(frozen=True)
class Written:
    """The names of the rows or of the columns, as a file has them."""

    words: Words
    changes: dict[str, str]  # to the originals

    @classmethod
    def of(
        cls, names: Sequence[str] | None, count: int, letter: str, spelling: Spelling
    ) -> Written:
        """Names that are missing are the letter and a number."""
        if not names:
            text = print_lines(count, [letter, np.arange(float(count)), "\n"], point=False)
            return cls(Words.of_lines(bytes(text)), {})
        try:
            words = _words(names)
            if len(words) == count and spelling.keeps(words):
                return cls(words, {})
        except UnicodeEncodeError:  # half of a surrogate pair
            pass
        safe = spelling.changed(names)
        return cls(
            _words(safe), {new: old for new, old in zip(safe, names, strict=True) if new != old}
        )

    def __contains__(self, name: str) -> bool:
        line = name.encode() + b"\n"
        return self.words.text.startswith(line) or b"\n" + line in self.words.text

    def texts(self) -> list[str]:
        return texts_of(self.words.text)

    def comments(self, mark: str, kind: str) -> Iterator[str]:
        """The lines from which `OriginalNames` puts the originals back."""
        for name, original in self.changes.items():
            yield f"{mark} original {kind} {name} {json.dumps(original)}\n"


def _words(names: Sequence[str]) -> Words:
    return Words.of_lines("\n".join(names).encode() + b"\n")


def written_names(
    problem: Problem, rows: Spelling = MPS_ROWS, columns: Spelling = MPS_COLUMNS
) -> tuple[Written, Written]:
    return (
        Written.of(problem.row_names, problem.m, "R", rows),
        Written.of(problem.column_names, problem.n, "C", columns),
    )


def unused(name: str, taken: Written) -> str:
    while name in taken:
        name += "_"
    return name


def printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def names_of(problem: Problem) -> tuple[Sequence[str], Sequence[str]]:
    """The names of the rows and of the columns: R0, R1, ... and C0, C1, ... if there are none."""
    return (
        problem.row_names or [f"R{i}" for i in range(problem.m)],
        problem.column_names or [f"C{j}" for j in range(problem.n)],
    )


def portable(names: Sequence[str], spelling: Spelling = MPS_ROWS) -> Sequence[str]:
    """Distinct names without blanks. A name that is already so is kept."""
    written = Written.of(names, len(names), "", spelling)
    return written.texts() if written.changes else names


class OriginalNames:
    """Our writers keep, in comments, the names that they had to change."""

    def __init__(self, mark: bytes) -> None:
        self._mark = mark
        pattern = rb'^%s original (row|column) (\S+) (".*")$' % re.escape(mark)
        self._comment = re.compile(pattern, re.MULTILINE)
        self._originals: dict[str, dict[str, str]] = {"row": {}, "column": {}}

    def take(self, text: bytes) -> None:
        if self._mark not in text:
            return
        for kind, name, original in self._comment.findall(text):
            try:
                self._originals[kind.decode()][name.decode()] = json.loads(original)
            except ValueError:
                continue  # somebody else's comment

    def named(self, problem: Problem, rows: list[str], columns: list[str]) -> Problem:
        """The problem with these names of a file's, which need no checking."""
        row_names, column_names = (
            tuple(map(originals.get, names, names) if originals else names)
            for names, originals in zip((rows, columns), self._originals.values(), strict=True)
        )
        return trusted_problem(vars(problem), row_names=row_names, column_names=column_names)
