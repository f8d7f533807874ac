"""Trouble, each kind in one line."""

from __future__ import annotations

import errno
import signal

DISK_FULL = "the disk is full"


def one_line(message: object) -> str:
    return " ".join(str(message).split())


def describe_os_error(error: OSError, name: str | None) -> str:
    cause = f"{name}: {error.strerror}" if error.filename else error.strerror or str(error)
    return f"{DISK_FULL}: {cause}" if error.errno in (errno.ENOSPC, errno.EDQUOT) else cause


def cause_of_death(code: int) -> str:
    if code >= 0:
        return f"the process exited with code {code}"
    hint = ", as when memory runs out" if code == -signal.SIGKILL else ""
    return f"the process died of signal {-code} ({signal.strsignal(-code)}){hint}"
