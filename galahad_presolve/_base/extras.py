"""Optional dependencies."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from ..errors import PresolveError

_PACKAGES = {"report": "matplotlib"}  # every other extra has the name of its package


class MissingExtra(PresolveError, ImportError):
    """An optional dependency is not installed."""


@contextmanager
def needs_extra(extra: str) -> Iterator[None]:
    """Around the imports of an optional dependency."""
    try:
        yield
    except ImportError as error:
        raise MissingExtra(f"{error}: pip install {_PACKAGES.get(extra, extra)}") from error
