"""What one run of PRESOLVE gave, in a form that can be compared bit for bit."""

from __future__ import annotations

import re
from typing import TypeAlias

import numpy as np

from .._base.arrays import Vector
from .._base.system.processes import fault_of, ran_out_of_time

# Integers and single-precision reals are held exactly as doubles. Indices start at 0.
Outputs: TypeAlias = dict[str, Vector]

TOO_SLOW = "it did not finish in time"


def differences(wrapper: Outputs, reference: Outputs) -> dict[str, str]:
    """How each output differs. Zeros of opposite sign differ, and equal NaNs do not."""
    found = {}
    for name in reference | wrapper:
        if name not in wrapper or name not in reference:
            found[name] = f"only the {'wrapper' if name in wrapper else 'reference'} has it"
            continue
        ours, theirs = wrapper[name], reference[name]
        if ours.size != theirs.size:
            found[name] = f"the wrapper has {ours.size} entries, the reference {theirs.size}"
        elif (places := np.flatnonzero(ours.view(np.uint64) != theirs.view(np.uint64))).size:
            first = places[0]
            found[name] = (
                f"{places.size} of {ours.size} entries differ, first at {first}: "
                f"the wrapper has {float(ours[first])!r}, the reference {float(theirs[first])!r}"
            )
    return found


def describe_exit(code: int, printed: str) -> str | None:
    """Why a process ended, or None if it ended well. A negative code is a signal."""
    if code == 0:
        return None
    if ran_out_of_time(code, printed):
        return TOO_SLOW
    if fault := fault_of(code):
        return fault
    if told := re.search(r"Program received signal \w+: (.*?)(?: - |\.)", printed):
        return told[1]  # on Windows, gfortran catches the fault and exits
    # A Fortran backtrace has only addresses; the cause is above it.
    lines = printed.split("Backtrace")[0].removesuffix("Error termination. ").strip().splitlines()
    return f"exit code {code}" + (f" ({lines[-1].strip()[:200]})" if lines else "")
