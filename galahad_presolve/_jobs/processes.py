"""For doing a job in one process while another one watches it."""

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


def fill_closed_descriptors() -> None:
    """If stdin, stdout or stderr is closed, the next file or pipe would be taken for it."""
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        os.set_inheritable(descriptor, True)
    os.close(descriptor)


def flush_logs() -> None:
    with suppress(OSError):
        sys.stdout.flush()
    ctypes.CDLL(None).fflush(None)
