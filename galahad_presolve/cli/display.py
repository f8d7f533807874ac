"""What the commands on a batch's folder say while they run, and when they end."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from .._jobs.statuses import is_answer
from ..batch.folder import log_of
from ..batch.run import Observer, Progress
from ..batch.summary import Tally
from .output import printable, warn
from .status import StatusLine

_BAR_WIDTH = 20


def counted(counts: Mapping[str, int]) -> str:
    return ", ".join(f"{count} {status}" for status, count in Counter(counts).most_common())


def unfinished(tally: Tally) -> str:
    """What is left to do in the whole folder, if anything."""
    pending, total = tally.statuses["pending"], tally.statuses.total()
    counts = {"pending": pending, "outdated": tally.outdated}
    parts = [f"{count} {what}" for what, count in counts.items() if count]
    return f"{' and '.join(parts)} of {total} in the folder" if parts else ""


def folder_json(folder: Path, counts: Counter[str], tally: Tally) -> dict[str, Any]:
    return {
        "models": counts.total(),
        "statuses": dict(counts),
        "pending": tally.statuses["pending"],
        "outdated": tally.outdated,
        "summary": str(folder / "summary.csv"),
    }


def _warnings(step: Progress) -> Iterator[str]:
    model = step.result["file"]
    for warning in () if step.resumed else step.result.get("warnings", ()):
        yield f"Warning: {'' if model in warning else model + ': '}{warning}"


class Display(Observer):
    """One line that is redrawn on a terminal; one line for each model in a log."""

    def __init__(self, folder: Path, verbose: bool = False) -> None:
        self._folder, self._verbose = folder, verbose
        self._status = StatusLine()
        self._total = 0
        self._running: dict[str, str] = {}
        self.counts: Counter[str] = Counter()
        self.waiting: list[dict[str, str]] = []
        self.tally = Tally()

    @contextmanager
    def shown(self) -> Iterator[None]:
        try:
            with self._status.ticking():
                self._status.show("starting")
                yield
        except (SystemExit, KeyboardInterrupt):
            left = unfinished(self.tally)
            warn(f"Stopped{left and ', with '}{left}. The same command goes on from here.")
            raise

    def begun(self, total: int) -> None:
        self._total = total
        self._draw()

    def stage(self, model: str, stage: str) -> None:
        self._running[model] = stage
        if self.counts:  # thousands of small models would flood the terminal
            self._status.prepare(self._line())
        else:
            self._draw()

    def finished(self, step: Progress) -> None:
        record = step.result
        status = record["status"]
        self._running.pop(record["file"], None)
        self.counts[status] += 1
        if status in ("waiting", "not_reduced"):
            keys = "file", "folder", "status", "message"
            self.waiting.append({key: record[key] for key in keys})
            lines = list(_warnings(step))
        else:
            lines = [*self._lines(step), *_warnings(step)]
        if lines:
            with self._status.hidden():
                warn("\n".join(lines))
        self._draw()

    def summed_up(self, tally: Tally) -> None:
        self.tally = tally

    def _lines(self, step: Progress) -> Iterator[str]:
        record = step.result
        status = record["status"]
        if self._verbose and not step.resumed and (log := log_of(record)):
            with suppress(OSError):
                text = (self._folder / record["folder"] / log).read_text("utf-8", "replace")
                yield text.expandtabs().rstrip("\n")
        if self._verbose or not (self._status.on_terminal and is_answer(status)):
            note = "kept from an earlier run" if step.resumed else f"{record['seconds']:.2f} s"
            cause = "" if is_answer(status) else f": {record['message']}"
            yield f"[{step.done}/{step.total}] {record['file']}: {status} ({note}){cause}"

    def _draw(self) -> None:
        self._status.show(self._line())

    def _line(self) -> str:
        counts = self.counts.copy()
        done = counts.total()
        bar = ("#" * (_BAR_WIDTH * done // max(self._total, 1))).ljust(_BAR_WIDTH, ".")
        if len(counts) > 2:  # leave room for the stage
            failed = sum(count for status, count in counts.items() if not is_answer(status))
            counts = +Counter(answered=done - failed, unanswered=failed)
        parts = [f"{bar} [{done}/{self._total}] {counted(counts)}".rstrip()]
        for model, stage in list(self._running.copy().items())[:1]:  # the one that began first
            parts.append(f"{stage} {os.path.basename(model)}")
        return " | ".join(parts)

    def closing_line(self, nothing: str) -> str:
        summary = self._folder / "summary.csv"
        parts = counted(self.counts) or nothing, unfinished(self.tally), f"see {summary}"
        return printable("; ".join(filter(None, parts)))

    def as_json(self) -> dict[str, Any]:
        return folder_json(self._folder, self.counts, self.tally)
