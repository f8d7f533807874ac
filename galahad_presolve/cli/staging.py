"""A command's output files appear together, once all are complete, or not at all."""

from __future__ import annotations

import errno
import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from .._base.files import remove_partials
from .._base.system.files import copy_mode, is_broken_pipe, patiently, replace, require_replaceable
from ..errors import PresolveError
from .options import DASH
from .streams import stdout_is_closed
from .watch import signals_held

_LONGEST_TAIL = 40


@contextmanager
def staged(*targets: Path | None, dash: str = "") -> Iterator[list[Path | None]]:
    """A path to write in place of each target. `dash` is the extension that `-` stands for."""
    if DASH in targets and stdout_is_closed():
        raise PresolveError("stdout is closed, so name a file to write")
    drafts = {target: _draft_of(target, dash) for target in targets if target}
    try:
        yield [target and drafts[target] for target in targets]
        written = {target: draft for target, draft in drafts.items() if draft.exists()}
        streams = [target for target in written if _is_stream(target)]
        with signals_held():
            _put_in_place(
                {Path(os.path.realpath(t)): written[t] for t in written if t not in streams}
            )
        for target in streams:
            _pour(written[target], target)
    except (OSError, PresolveError) as error:
        for target, draft in drafts.items():
            _rename_in(error, str(draft), str(target))
        raise
    finally:
        with signals_held():
            for draft in drafts.values():
                with suppress(FileNotFoundError):
                    patiently(draft.unlink)
                remove_partials(draft)


def _is_stream(target: Path) -> bool:
    return target == DASH or (target.exists() and not target.is_file())


def _draft_of(target: Path, dash: str) -> Path:
    """Its name ends as the target's does, since that chooses the format."""
    tail = f"stdout{dash}" if target == DASH else target.name[-_LONGEST_TAIL:]
    folder = tempfile.gettempdir() if _is_stream(target) else Path(os.path.realpath(target)).parent
    return Path(folder, f".part-{os.urandom(6).hex()}-{tail}")


def _put_in_place(drafts: dict[Path, Path]) -> None:
    """If a program has opened a target meanwhile, all the files are kept under other names."""
    try:
        for target in drafts:
            require_replaceable(target)
    except PermissionError as error:
        prefix = f"new-{os.urandom(3).hex()}-"
        kept = {target.with_name(prefix + target.name): draft for target, draft in drafts.items()}
        _put_in_place(kept)
        raise PresolveError(
            f"{error.filename}: {error.strerror}; the results are in {', '.join(map(str, kept))}"
        ) from error
    for target, draft in drafts.items():
        if target.exists():
            copy_mode(target, draft)
        replace(draft, target)


def _pour(draft: Path, target: Path) -> None:
    with open(draft, "rb") as source:
        if target == DASH:
            try:
                shutil.copyfileobj(source, sys.stdout.buffer)
                sys.stdout.buffer.flush()
            except OSError as error:
                if is_broken_pipe(error):
                    raise BrokenPipeError(errno.EPIPE, error.strerror) from error
                raise
            return
        try:
            with open(target, "wb") as stream:
                shutil.copyfileobj(source, stream)
        except OSError as error:
            error.filename = str(target)
            raise


def _rename_in(error: OSError | PresolveError, draft: str, target: str) -> None:
    if isinstance(error, OSError):
        if error.filename == draft:
            error.filename = target
    else:
        error.args = (str(error).replace(draft, target),)
