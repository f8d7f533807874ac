"""Trouble, each kind in one line."""

from __future__ import annotations

import errno

from .._base.system.processes import fault_of

DISK_FULL = "the disk is full"
_SIGKILL = 9


def one_line(message: object) -> str:
    return " ".join(str(message).split())


def describe_os_error(error: OSError, name: str | None) -> str:
    cause = f"{name}: {error.strerror}" if error.filename else error.strerror or str(error)
    return f"{DISK_FULL}: {cause}" if error.errno in (errno.ENOSPC, errno.EDQUOT) else cause


def cause_of_death(code: int) -> str:
    if not (fault := fault_of(code)):
        return f"the process exited with code {code}"
    hint = ", as when memory runs out" if code == -_SIGKILL else ""
    cause = f"signal {-code}" if code < 0 else f"exception 0x{code:X}"
    return f"the process died of {cause} ({fault}){hint}"
