"""Keep the exceptions of signal handlers out of a solver's library.

Python runs a handler wherever it next runs Python code, which may be a solver's callback. The
solver would swallow the exception there, or report it as a failure of its own.
"""

from __future__ import annotations

import _signal  # type: ignore[import-not-found]  # `signal` takes 20 times as long, for its enums
import threading
from typing import Any

_NUMBERS = sorted(_signal.valid_signals())


class _Held(threading.local):
    errors: list[BaseException] | None = None


_held = _Held()


def stop_is_wanted() -> bool:
    """For a solver's callback: whether a handler has raised, as that of Ctrl-C does."""
    return bool(_held.errors)


class SignalsHeld:
    """Within this, handlers run as usual, but what they raise waits until the end."""

    def __enter__(self) -> None:
        self._handlers: dict[int, Any] = {}
        if _held.errors is not None or threading.current_thread() is not threading.main_thread():
            return
        found = zip(_NUMBERS, map(_signal.getsignal, _NUMBERS), strict=True)
        self._handlers = {number: handler for number, handler in found if callable(handler)}
        self._errors: list[BaseException] = []
        self._is_holding, self._stand_in = False, self._handle
        for number in self._handlers:
            _signal.signal(number, self._stand_in)
        if self._handlers:
            _held.errors, self._is_holding = self._errors, True

    def _handle(self, number: int, frame: Any) -> None:
        try:
            self._handlers[number](number, frame)
        except BaseException as error:
            if not self._is_holding:
                self._put_back()
                raise
            self._errors.append(error)

    def _put_back(self) -> None:
        _held.errors, self._is_holding = None, False
        for number, handler in self._handlers.items():
            if _signal.getsignal(number) is self._stand_in:  # a handler may have set another
                _signal.signal(number, handler)

    def __exit__(self, *_: object) -> None:
        if self._handlers:
            self._put_back()
            if self._errors:
                raise self._errors[0] from None
