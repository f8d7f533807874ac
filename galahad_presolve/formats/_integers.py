"""The refusal of integer variables, which every format words alike."""

from __future__ import annotations

from typing import Any

import numpy as np

from ._table import Malformed, quote


def integers_refused(line: int | np.integer[Any], column: bytes | str) -> Malformed:
    return Malformed(
        line,
        f"column {quote(column)} is an integer variable, and PRESOLVE takes continuous ones only; "
        "ask for the relaxation with --relax-integers or relax_integers=True",
    )
