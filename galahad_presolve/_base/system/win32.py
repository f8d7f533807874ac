"""The few functions of Windows that the standard library does not offer."""

from __future__ import annotations

import ctypes
import sys

assert sys.platform == "win32"

from ctypes import wintypes  # noqa: E402

_kernel = ctypes.WinDLL("kernel32", use_last_error=True)
_kernel.CreateFileW.restype = _kernel.CreateJobObjectW.restype = wintypes.HANDLE
_kernel.OpenProcess.restype = wintypes.HANDLE

_READ_DATA, _OPEN_EXISTING, _SHARING_VIOLATION = 1, 3, 32
_EXTENDED_LIMITS, _KILL_ON_CLOSE = 9, 0x2000
_SET_QUOTA_AND_TERMINATE = 0x101
_NO_ERROR_BOXES = 0x3


class _JobLimits(ctypes.Structure):
    """JOBOBJECT_EXTENDED_LIMIT_INFORMATION on 64 bits, of which only the flags are set."""

    _fields_ = (
        ("times", ctypes.c_int64 * 2),
        ("flags", wintypes.DWORD),
        ("others", ctypes.c_int64 * 15),
    )


class Job:
    """Windows ends a process, and all that it starts, when this is closed or its owner dies."""

    def __init__(self, pid: int) -> None:
        self._handle = wintypes.HANDLE(_kernel.CreateJobObjectW(None, None))
        process = wintypes.HANDLE(_kernel.OpenProcess(_SET_QUOTA_AND_TERMINATE, False, pid))
        limits = _JobLimits(flags=_KILL_ON_CLOSE)
        # These fail if the process has already died, which its owner will find out.
        _kernel.SetInformationJobObject(
            self._handle, _EXTENDED_LIMITS, ctypes.byref(limits), ctypes.sizeof(limits)
        )
        _kernel.AssignProcessToJobObject(self._handle, process)
        _kernel.CloseHandle(process)

    def close(self) -> None:
        handle, self._handle = self._handle, wintypes.HANDLE()
        if handle:
            _kernel.CloseHandle(handle)


def is_open(path: str) -> bool:
    """Whether any program has the file open."""
    handle = _kernel.CreateFileW(path, _READ_DATA, 0, None, _OPEN_EXISTING, 0, None)
    if handle == wintypes.HANDLE(-1).value:
        return ctypes.get_last_error() == _SHARING_VIOLATION
    _kernel.CloseHandle(wintypes.HANDLE(handle))
    return False


def crash_quietly() -> None:
    """A crash is to end this process, and not to wait until someone closes a dialogue."""
    _kernel.SetErrorMode(_NO_ERROR_BOXES)
