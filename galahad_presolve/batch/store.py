"""The output folder: where each model's folder is, and which models it has been given."""

from __future__ import annotations

import hashlib
import json
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from .._base.files import write_text
from .._base.system.files import byte_lock, is_device_name, patiently, portable_path
from ..errors import InvalidProblem, PresolveError

_MARKER = ".galahad-presolve"


def is_results_folder(path: Path) -> bool:
    """Reduced models in there are outputs, which a search for inputs must pass by."""
    return os.path.exists(path / _MARKER)


class Request(NamedTuple):
    """The models that a run was given, those of its other shards too, and its fingerprint."""

    settings: str | None
    models: list[str]


class Store:
    """Models are known by their paths from here, so that they and the results can move together."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder.resolve()
        self.results = self.folder / "results"
        self._requests = self.results / ".requests"

    @classmethod
    def existing(cls, folder: Path) -> Store:
        if not is_results_folder(folder / "results"):
            raise InvalidProblem(f"{folder} is not the output folder of a batch")
        return cls(folder)

    def create(self, models: Iterable[str]) -> None:
        inside = os.path.join(self.results, "")
        if not is_results_folder(self.results) and any(m.startswith(inside) for m in models):
            raise InvalidProblem(f"{self.results} holds models; name another output folder")
        self.results.mkdir(parents=True, exist_ok=True)
        (self.results / _MARKER).touch()

    def folder_of(self, model: str) -> Path:
        digest = hashlib.sha256(os.fsencode(portable_path(model, self.folder))).hexdigest()
        stem = re.sub(r"[^\w.-]", "_", os.path.basename(model))[:40]
        name = f"{stem}-{digest[:12]}"
        # Windows could not hold the folder of aux.mps. An earlier release may have made it, though.
        if is_device_name(name) and not (self.results / name).is_dir():
            name = f"_{name}"
        return self.results / name

    def model_folders(self) -> list[Path]:
        names = sorted(os.listdir(self.results))
        return [self.results / name for name in names if re.search(r"-[0-9a-f]{12}\Z", name)]

    @contextmanager
    def locked(self, shard: tuple[int, int] = (0, 1)) -> Iterator[None]:
        """Shard I of N, with I from 0, locks a byte of one file. A whole batch locks them all."""
        index, count = shard
        with byte_lock(self.results / _MARKER, index if count > 1 else None) as try_to_lock:
            if not try_to_lock():
                raise PresolveError(
                    f"another batch is writing to {self.folder}; "
                    "to share the work, use --shard or --mpi"
                )
            yield

    def requests(self) -> dict[Path, Request]:
        """The runs that still matter, oldest first."""
        while True:
            with suppress(FileNotFoundError):  # it has just been superseded
                paths = sorted(self._requests.glob("[0-9]*.json"))
                found = {path: self._read_request(path) for path in paths if path.is_file()}
                if paths == sorted(self._requests.glob("[0-9]*.json")):
                    return {path: request for path, request in found.items() if request}

    def _read_request(self, path: Path) -> Request | None:
        try:
            stored = json.loads(patiently(path.read_bytes))
            models = [os.path.normpath(os.path.join(self.folder, m)) for m in stored["models"]]
            return Request(stored["settings"], models)
        except (ValueError, TypeError, KeyError):
            return None

    def register(self, request: Request) -> bool:
        """Note a run's request, unless another shard has just done so. Needs no lock."""
        earlier = self.requests()
        latest = max(earlier, default=None)
        if latest and earlier[latest] == request:
            return False
        number = int(latest.name[:9]) + 1 if latest else 1
        models = [portable_path(model, self.folder) for model in request.models]
        self._requests.mkdir(exist_ok=True)
        write_text(
            self._requests / f"{number:09}-{os.urandom(4).hex()}.json",
            [json.dumps({"settings": request.settings, "models": models})],
        )
        given = set(request.models)
        for path, superseded in earlier.items():
            if given.issuperset(superseded.models):
                with suppress(FileNotFoundError):
                    patiently(os.unlink, path)
        return True
