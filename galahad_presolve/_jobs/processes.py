"""For a process that does a job while another one watches it."""

from __future__ import annotations

import ctypes
import fcntl
import os
import signal
import sys
from contextlib import suppress


def end_with(lifeline: int) -> None:
    """When the pipe's other end closes, SIGIO ends this process even inside a native call."""
    signal.signal(signal.SIGIO, signal.SIG_DFL)
    fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)


def flush_logs() -> None:
    with suppress(OSError):
        sys.stdout.flush()
    ctypes.CDLL(None).fflush(None)
