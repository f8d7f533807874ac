"""Specification files: section 2.6 of the manual."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from enum import IntEnum

import numpy as np

from .._base.files import FilePath, read_text, write_text
from ..control import ALL_FIELDS, Control, parse_setting
from ..errors import InvalidControl

_COMMENT = re.compile(r"[!*].*")


def read_specfile(path: FilePath, base: Control) -> Control:
    """`base` with the changes in the file's first PRESOLVE block."""
    try:
        text = read_text(path, InvalidControl)
    except OSError as error:
        raise InvalidControl(f"cannot read the specfile {path}: {error.strerror}") from error
    changes = {}
    lines = {}
    for number, keyword, value in _commands(path, text):
        try:
            name, changes[name] = parse_setting(keyword, value)
        except InvalidControl as error:
            raise InvalidControl(f"{path}, line {number}: {error}", error.inform) from None
        lines[name] = number
    try:
        return replace(base, **changes)
    except InvalidControl as error:
        number = lines.get("final_c_bounds") or lines["final_x_bounds"]
        raise InvalidControl(f"{path}, line {number}: {error}") from None


def _commands(path: FilePath, text: str) -> Iterator[tuple[int, str, str]]:
    opened = None
    for number, line in enumerate(text.split("\n"), 1):
        words = _COMMENT.sub("", line).split()
        head = [word.upper() for word in words[:2]]
        if opened is None:
            opened = number if head == ["BEGIN", "PRESOLVE"] else None
        elif head[:1] == ["END"]:
            return
        elif head[:1] == ["BEGIN"]:
            break
        elif len(words) > 2:
            raise InvalidControl(
                f"{path}, line {number}: {words[0][:100]} takes one value with no blank in it"
            )
        elif words:
            yield number, words[0], "".join(words[1:])
    if opened is None:
        raise InvalidControl(f"{path} has no line BEGIN PRESOLVE")
    raise InvalidControl(f"{path}, line {opened}: this BEGIN PRESOLVE has no END")


def write_specfile(control: Control, path: FilePath) -> None:
    """Write every control that is not None."""
    if re.search(r"[\s!*]", control.transf_file_name or ""):
        raise InvalidControl("a specfile cannot hold a transf_file_name with a blank, ! or *")
    commands = [
        f"  {ALL_FIELDS[name].metadata['keyword']:<44} {_spelled(value)}\n"
        for name, value in vars(control).items()
        if value is not None
    ]
    write_text(path, ["BEGIN PRESOLVE SPECIFICATION\n", *commands, "END PRESOLVE SPECIFICATION\n"])


def _spelled(value: object) -> str:
    if isinstance(value, IntEnum):
        return value.name  # GALAHAD reads only some of the numbers
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):  # GALAHAD reads a real without a point as a tenth of itself
        return np.format_float_scientific(value, trim="0")
    return str(value)
