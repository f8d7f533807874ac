"""The kinds of value that a control takes: checking them, and reading them from text."""

from __future__ import annotations

import numbers
import os
import re
from dataclasses import dataclass
from enum import IntEnum
from typing import Protocol

import numpy as np

_INTEGER = re.compile(r"[+-]?[0-9]{1,30}")
# Fortran writes the exponent with E, D or Q, or with its sign alone.
_REAL = re.compile(r"([+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+))(?:[EDQ]([+-]?[0-9]+)|([+-][0-9]+))?")
_TRUE = ("", "ON", "TRUE", ".TRUE.", "T", "YES", "Y")
_FALSE = ("OFF", "FALSE", ".FALSE.", "F", "NO", "N")


class Rule(Protocol):
    """`str(rule)` says what is allowed."""

    def check(self, value: object) -> object:
        """The value in its normal form, or None if it is not allowed."""

    def parse(self, text: str) -> object:
        """The value that the text spells, unchecked, or None."""


def _whole(value: object) -> int | None:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        return None
    return int(value)


@dataclass(frozen=True)
class Integer:
    lowest: int = 0
    highest: int = 2**31 - 2

    def check(self, value: object) -> int | None:
        number = _whole(value)
        return number if number is not None and self.lowest <= number <= self.highest else None

    def parse(self, text: str) -> int | None:
        return int(text) if _INTEGER.fullmatch(text) else None

    def __str__(self) -> str:
        return f"an integer from {self.lowest} to {self.highest}"


class Unit(Integer):
    def check(self, value: object) -> int | None:
        number = _whole(value)
        return number if number in (0, 6) else None

    def __str__(self) -> str:
        return "6 (standard output) or 0 (standard error)"


@dataclass(frozen=True)
class Real:
    lowest: float = 0.0
    highest: float = 1e30

    def check(self, value: object) -> float | None:
        if not isinstance(value, numbers.Real) or isinstance(value, bool):
            return None
        return None if value < self.lowest or not value <= self.highest else float(value)

    def parse(self, text: str) -> float | None:
        match = _REAL.fullmatch(text.upper())
        return float(f"{match[1]}e{match[2] or match[3] or 0}") if match else None

    def __str__(self) -> str:
        return f"a number from {self.lowest:g} to {self.highest:g}"


class Logical:
    def check(self, value: object) -> bool | None:
        return bool(value) if isinstance(value, bool | np.bool_) else None

    def parse(self, text: str) -> bool | None:
        return text.upper() in _TRUE if text.upper() in _TRUE + _FALSE else None

    def __str__(self) -> str:
        return "true or false"


@dataclass(frozen=True)
class Choice:
    options: type[IntEnum]

    def check(self, value: object) -> IntEnum | None:
        if isinstance(value, str):
            return self.options.__members__.get(value.upper())
        if isinstance(value, IntEnum) and not isinstance(value, self.options):
            return None
        return next((option for option in self.options if option == _whole(value)), None)

    def parse(self, text: str) -> int | str:
        return int(text) if _INTEGER.fullmatch(text) else text

    def __str__(self) -> str:
        return " or ".join(f"{option.name} ({option.value})" for option in self.options)


class FileName:
    def check(self, value: object) -> str | None:
        name = os.fsdecode(value) if isinstance(value, str | os.PathLike) else ""
        return name if name and "\0" not in name else None

    def parse(self, text: str) -> str:
        return text

    def __str__(self) -> str:
        return "the path of a file"
