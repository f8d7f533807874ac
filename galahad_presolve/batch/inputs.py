"""Find a batch's models."""

from __future__ import annotations

import errno
import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from .._base.files import FilePath, PathOrStream, Stream, format_suffix, read_text
from .._base.system.files import absolute_as_stored
from ..errors import InvalidProblem
from ..formats.models import MODEL_SUFFIXES
from .store import is_results_folder


def listed_in(path: PathOrStream) -> list[Path]:
    """The paths in a list: one on each line, from the current folder or else from the list's."""
    paths = []
    for line in read_text(path).split("\n"):
        if (line := line.strip()) and not line.startswith("#"):
            line = line[1:-1] if line[0] == line[-1] == '"' else line
            named = Path(os.fsdecode(line.encode()))  # whatever the locale
            beside = named if isinstance(path, Stream) else Path(path).parent / named
            paths.append(beside if not os.path.exists(named) and os.path.exists(beside) else named)
    return paths


def find_models(inputs: Iterable[FilePath]) -> list[str]:
    """Absolute paths, sorted and each once. A missing file stays in, to be recorded as such."""
    found = {
        absolute_as_stored(path) for given in inputs for path in _models_under(os.fspath(given))
    }
    if not found:
        raise InvalidProblem(f"the inputs hold no model file ({', '.join(MODEL_SUFFIXES)})")
    models = sorted(found)
    if not any(map(os.path.exists, models)):
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), models[0])
    return models


def _models_under(path: str) -> Iterator[str]:
    if not os.path.isdir(path):
        yield path
        return

    def refuse(error: OSError) -> None:
        raise error

    visited = set()
    for folder, subfolders, names in os.walk(path, onerror=refuse, followlinks=True):
        if (real := os.path.realpath(folder)) in visited:
            subfolders.clear()
            continue
        visited.add(real)
        subfolders[:] = [
            name
            for name in subfolders
            if not name.startswith(".") and not is_results_folder(Path(folder, name))
        ]
        for name in names:
            if not name.startswith(".") and _is_model(name):
                yield os.path.join(folder, name)


def _is_model(name: str) -> bool:
    """Browsers and editors add .txt to an extension that they do not know."""
    return format_suffix(name.lower().removesuffix(".txt")) in MODEL_SUFFIXES
