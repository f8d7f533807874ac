"""A line at the foot of a terminal that says what is going on, and for how long."""

from __future__ import annotations

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from time import monotonic

from .output import printable

_USUAL_WIDTH = 80


def clock(seconds: float) -> str:
    minutes, second = divmod(int(seconds), 60)
    hours, minute = divmod(minutes, 60)
    return f"{hours}:{minute:02}:{second:02}" if hours else f"{minute}:{second:02}"


class StatusLine:
    """It shows nothing unless stderr is a terminal. Any thread may use it."""

    def __init__(self) -> None:
        self.on_terminal = sys.stderr.isatty()
        self._started = monotonic()
        self._lock = threading.RLock()
        self._text = self._shown = ""

    @property
    def elapsed(self) -> str:
        return clock(monotonic() - self._started)

    def prepare(self, text: str) -> None:
        """For the next tick to draw."""
        self._text = text

    def show(self, text: str | None = None) -> None:
        """Draw `text`, or else the last one, after the time so far."""
        with self._lock:
            self._text = self._text if text is None else text
            if self.on_terminal and self._text:
                # Escapes are one column wide, so the line never wraps.
                plain = printable(self._text).encode("ascii", "backslashreplace").decode()
                line = f"{self.elapsed} {plain}".replace("\n", " ")[: _width() - 1]
                if line != self._shown:
                    _write(f"\r{line.ljust(len(self._shown))}")
                    self._shown = line

    @contextmanager
    def hidden(self) -> Iterator[None]:
        """For printing whole lines above it."""
        with self._lock:
            if self._shown:
                _write(f"\r{' ' * (len(self._shown) + len('^C'))}"[: _width()] + "\r")
                self._shown = ""
            yield
            self.show()

    def close(self) -> None:
        with self.hidden():
            self._text = ""

    @contextmanager
    def ticking(self) -> Iterator[None]:
        """Keep the time moving while the caller waits."""
        done = threading.Event()

        def tick() -> None:
            while not done.wait(0.25):
                self.show()

        if self.on_terminal:
            threading.Thread(target=tick, daemon=True).start()
        try:
            yield
        finally:
            done.set()
            self.close()


def _write(text: str) -> None:
    with suppress(OSError):  # the terminal has gone, and the work goes on
        sys.stderr.write(text)
        sys.stderr.flush()


def _width() -> int:
    try:
        return os.get_terminal_size(sys.stderr.fileno()).columns or _USUAL_WIDTH
    except OSError:
        return _USUAL_WIDTH
