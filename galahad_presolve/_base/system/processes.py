"""For doing a job in one process while another one watches it."""

from __future__ import annotations

import ctypes
import faulthandler
import os
import pickle
import re
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from multiprocessing import Pipe
from pathlib import Path
from typing import Any, TypeAlias

if sys.platform == "win32":
    from multiprocessing.connection import PipeConnection as _Connection

    from . import win32
else:
    import fcntl
    from multiprocessing.connection import Connection as _Connection

Channel: TypeAlias = "_Connection[Any, Any]"

# Windows has no fork, and macOS's own libraries, its BLAS among them, do not survive one.
CAN_FORK = sys.platform == "linux"
# What asks a command to stop, besides Ctrl-C: a scheduler's SIGTERM, or Ctrl-Break.
STOP_SIGNAL = signal.Signals["SIGBREAK" if sys.platform == "win32" else "SIGTERM"]

_LINE_BUFFERED, _UNBUFFERED_ON_WINDOWS = 1, 4  # _IOLBF and _IONBF
_WINDOWS_FAULTS = {
    0xC0000005: "Segmentation fault",
    0xC0000017: "Out of memory",
    0xC000001D: "Illegal instruction",
    0xC0000094: "Division by zero",
    0xC00000FD: "Stack overflow",
    0xC0000374: "Heap corruption",
    0xC0000409: "Aborted",
}
# Not multiprocessing, which would import the caller's script again.
_START = (
    "import sys; sys.path[:] = sys.argv[5:]; "
    f"import {__name__} as processes; processes._be_the_child(*sys.argv[1:5])"
)


class Child:
    """A new Python process that calls `serve` with the other end of `channel`.

    It does not hear Ctrl-C, and it does not outlive this process, however that ends.
    """

    def __init__(
        self, serve: Callable[[Channel], object], environment: Mapping[str, str], **streams: Any
    ) -> None:
        self.channel, channel = Pipe()
        apart: dict[str, Any]
        with ExitStack() as stack:
            stack.enter_context(channel)
            if sys.platform == "win32":
                # A venv's python.exe only starts the real one, whose memory is to be measured.
                python = getattr(sys, "_base_executable", sys.executable)
                if python != sys.executable:
                    environment = {**environment, "__PYVENV_LAUNCHER__": sys.executable}
                ends = [channel.fileno(), 0]
                os.set_handle_inheritable(ends[0], True)
                apart = {
                    "startupinfo": subprocess.STARTUPINFO(
                        lpAttributeList={"handle_list": ends[:1]}
                    ),
                    "creationflags": subprocess.CREATE_NEW_PROCESS_GROUP,
                }
            else:
                lifeline, self._lifeline = Pipe(duplex=False)
                python = sys.executable
                ends = [channel.fileno(), stack.enter_context(lifeline).fileno()]
                # Outside the terminal's process group, a read from it would stop the child.
                self._is_leader = streams.get("stdin") is not None
                apart = {"pass_fds": ends, "process_group": 0 if self._is_leader else None}
            paths = [*map(os.path.abspath, sys.path), str(Path(__file__).parents[3])]
            words = [serve.__module__, serve.__name__, *map(str, ends), *paths]
            self.process = subprocess.Popen(
                [python, "-P", "-c", _START, *words], env=environment, **apart, **streams
            )
        if sys.platform == "win32":
            self._lifeline = win32.Job(self.process.pid)

    @property
    def alive(self) -> bool:
        return self.process.poll() is None

    def peak_bytes(self) -> int:
        """Resident memory, as schedulers count it. A limit on address space would trip BLAS."""
        if sys.platform == "linux":
            try:
                with open(f"/proc/{self.process.pid}/status", "rb", buffering=0) as file:
                    status = file.read()
            except OSError:
                return 0
            # Some sandboxes report no peak.
            return max(map(int, re.findall(rb"Vm(?:HWM|RSS):\s*(\d+)", status)), default=0) << 10
        else:
            import psutil

            try:
                memory = psutil.Process(self.process.pid).memory_info()
            except psutil.Error:
                return 0
            return int(getattr(memory, "peak_wset", memory.rss))  # macOS reports no peak

    def end(self) -> int:
        """End it and what it has started. One that is already on its way out keeps its code."""
        if sys.platform != "win32" and self._is_leader and self.alive:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self.process.pid, signal.SIGKILL)
        self.process.kill()
        code = self.process.wait()
        self.disown()
        return code

    def disown(self) -> None:
        self.channel.close()
        self._lifeline.close()


def _be_the_child(module: str, function: str, channel: str, lifeline: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform == "win32":
        signal.signal(STOP_SIGNAL, signal.SIG_IGN)  # Ctrl-Break goes to all of a console
        os.set_handle_inheritable(int(channel), False)
        win32.crash_quietly()
    else:
        os.set_inheritable(int(channel), False)
        end_with(int(lifeline))
    __import__(module)
    with _Connection(int(channel)) as parent, suppress(EOFError, ConnectionError):
        getattr(sys.modules[module], function)(parent)


def pickled_whole(function: Callable[..., object]) -> bytes:
    """For a closure that cannot be handed over by a fork."""
    import cloudpickle

    return bytes(cloudpickle.dumps(function, pickle.HIGHEST_PROTOCOL))


def end_with(lifeline: int) -> None:
    """End this process when the pipe's other end closes."""
    if sys.platform == "linux":  # SIGIO does it even inside a native call
        signal.signal(signal.SIGIO, signal.SIG_DFL)
        fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
    else:  # macOS ignores SIGIO

        def wait() -> None:
            os.read(lifeline, 1)
            os._exit(1)

        threading.Thread(target=wait, daemon=True).start()


def fork() -> int:
    """Only where `CAN_FORK`."""
    if sys.platform == "win32":
        raise OSError("Windows cannot fork")
    else:
        return os.fork()


def after_fork(forget: Callable[[], object]) -> None:
    if sys.platform != "win32":
        os.register_at_fork(after_in_child=forget)


def be_first_to_go() -> None:
    """If memory runs out, Linux is to kill this process and not the one that watches it."""
    if sys.platform == "linux":
        with suppress(OSError):
            Path("/proc/self/oom_score_adj").write_text("1000")


@contextmanager
def ended_after(seconds: float) -> Iterator[None]:
    """End this process if it takes longer, even inside a native call. See `ran_out_of_time`."""
    if sys.platform == "win32":
        faulthandler.dump_traceback_later(min(seconds, 1e6), file=2, exit=True)
    else:
        signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    finally:
        if sys.platform == "win32":
            faulthandler.cancel_dump_traceback_later()
        else:
            signal.setitimer(signal.ITIMER_REAL, 0)


def ran_out_of_time(code: int, printed: str) -> bool:
    if sys.platform == "win32":
        return code == 1 and "Timeout (" in printed
    else:
        return code == -signal.SIGALRM


def fault_of(code: int) -> str | None:
    """The name of the signal, or of Windows' exception, that an exit code stands for."""
    return signal.strsignal(-code) if code < 0 else _WINDOWS_FAULTS.get(code)


def fill_closed_descriptors() -> None:
    """If stdin, stdout or stderr is closed, the next file or pipe would be taken for it."""
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        os.set_inheritable(descriptor, True)
    os.close(descriptor)


# The C library through which Python and the solvers print.
_libc = ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None)


def flush_logs() -> None:
    with suppress(OSError):
        sys.stdout.flush()
    _libc.fflush(None)


def print_by_lines() -> None:
    """C holds back what it prints to a pipe or a file, and a solver's log is wanted as it comes."""
    if sys.platform == "win32":
        stream_of = _libc["__acrt_iob_func"]
        stream_of.restype = ctypes.c_void_p
        stdout = ctypes.c_void_p(stream_of(1))
        _libc.setvbuf(stdout, None, _UNBUFFERED_ON_WINDOWS, ctypes.c_size_t(0))
    else:
        with suppress(ValueError):
            name = "__stdoutp" if sys.platform == "darwin" else "stdout"
            stdout = ctypes.c_void_p.in_dll(_libc, name)
            _libc.setvbuf(stdout, None, _LINE_BUFFERED, ctypes.c_size_t(0))
