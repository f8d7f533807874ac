"""The third job for a whole folder: restore each reduced model whose solution has arrived."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Iterator
from contextlib import ExitStack, closing
from dataclasses import asdict
from functools import partial
from pathlib import Path
from time import perf_counter
from typing import Any

import numpy as np

from .._base.files import FilePath
from .._jobs.steps import OnStage, restore_and_judge
from ..archive import load
from ..errors import InvalidProblem, PresolveError
from ..formats import read_solution, write_solution
from ..result import Sizes
from ..solution import Solution
from .digests import digest_of
from .executors import as_finished, local_processes
from .folder import ModelFolder, archive_of, earlier_reductions
from .leftovers import is_leftover
from .records import RECORD_VERSION, Record, is_whole, result_of
from .run import Observer, Progress, summing_up
from .store import Store
from .summary import Summary, models_of
from .supervisor import Supervisor
from .task import TRIED_AGAIN

SOLUTION_NAMES = tuple(
    f"reduced{middle}.{kind}{packing}"
    for middle in ("", ".mps")
    for kind in ("sol", "slx", "xml", "json", "csv")
    for packing in ("", ".gz")
)
_BEST_FIRST = ("optimal", "feasible", "inaccurate")


def restore_folder(
    folder: FilePath,
    name: str | None,
    tolerance: float | None,
    jobs: int | None,
    observer: Observer,
) -> None:
    """`name` is that of the solution file in each model's folder, if it is not a usual one.

    The observer hears of every model. One without a solution has the status "waiting".
    """
    store = Store.existing(Path(folder))
    summary = Summary(store)
    summary.check_ours()
    if name is not None and (os.path.isabs(name) or ".." in Path(name).parts):
        raise InvalidProblem(f"{name} must be the name of a file in each model's folder")
    with ExitStack() as stack:
        stack.enter_context(store.locked())
        stack.enter_context(summing_up(summary, observer))
        supervisor = stack.enter_context(closing(Supervisor()))
        executor = stack.enter_context(local_processes(supervisor, jobs))
        models = models_of(store)
        names = (name,) if name else SOLUTION_NAMES

        def work(path: Path) -> tuple[Record, bool]:
            on_stage = partial(observer.stage, models[path][0])
            with supervisor.turn():
                return _restore(path, names, tolerance, supervisor, on_stage)

        observer.begun(len(models))
        finished = as_finished(executor, work, iter(models), jobs, summary.refresh)
        for done, (path, future) in enumerate(stack.enter_context(closing(finished)), 1):
            record, resumed = future.result()
            record = record | {"file": models[path][0], "folder": "/".join(path.parts[-2:])}
            observer.finished(
                Progress(done=done, total=len(models), result=record, resumed=resumed)
            )


def _restore(
    path: Path,
    names: tuple[str, ...],
    tolerance: float | None,
    supervisor: Supervisor,
    on_stage: OnStage,
) -> tuple[Record, bool]:
    if not path.is_dir():
        return _unrestored("not_reduced", "batch --reduce has not come to it")
    with ModelFolder.opened(path, supervisor.stopping) as folder:
        reduction, records = result_of("reduce", folder.records), folder.records
        # After a change to the model, a solution of what it was must not pass for its answer.
        if reduction is None or records[0]["sha256"] not in (None, reduction["sha256"]):
            return _unrestored("not_reduced", "batch --reduce has no result for it")
        if reduction["status"] != "reduced":
            return reduction, True
        present = _present(path, names, records) if reduction["reduced"]["columns"] else []
        solution = next((file for file in present if not is_leftover(file, path, reduction)), None)
        if solution is None and reduction["reduced"]["columns"]:
            if (held := result_of("restore", records)) and _still_holds(held, reduction, path):
                folder.resume(held)
                return held, True
            if present:
                stale = f"{present[0]} was there before the changed model was reduced; solve again"
                return {"status": "waiting", "message": stale, "warnings": [stale]}, False
            return _unrestored("waiting", f"there is no {path / names[0]}")
        deciding = solution and digest_of(solution), reduction["settings"], tolerance
        fingerprint = hashlib.sha256(repr(deciding).encode()).hexdigest()
        for record in records:
            if record["settings"] == fingerprint and _still_holds(record, reduction, path):
                folder.resume(record)
                return record, True
        order = partial(restore_model, list(_archives(path, reduction)), solution, tolerance)
        with folder.workspace() as work:
            record = {
                "version": RECORD_VERSION,
                "job": "restore",
                **{key: reduction[key] for key in ("file", "folder", "sha256")},
                **supervisor.run(order, work, on_stage),
                "reduction": reduction["settings"],
                "settings": fingerprint,
                "limits": {},
            }
            return folder.commit(work, record), False


def _unrestored(status: str, message: str) -> tuple[Record, bool]:
    return {"status": status, "message": message}, False


def _still_holds(record: Record, reduction: Record, path: Path) -> bool:
    return (
        record["sha256"] == reduction["sha256"]
        and record["status"] not in TRIED_AGAIN
        and is_whole(path, record)
    )


def _present(path: Path, names: tuple[str, ...], records: list[Record]) -> list[Path]:
    """The solution files, the newest first."""
    ours = {name for record in records for name in record["files"]}
    present = [path / name for name in names if name not in ours and (path / name).is_file()]
    return sorted(present, key=os.path.getmtime, reverse=True)


def _archives(path: Path, reduction: Record) -> Iterator[Path]:
    """Those of this version of the model, the newest first."""
    for place, record in [(path, reduction), *earlier_reductions(path)]:
        if record["sha256"] == reduction["sha256"] and record["outputs"]:
            yield archive_of(place, record)


def restore_model(
    archives: list[Path],
    solution: Path | None,
    tolerance: float | None,
    work: Path,
    on_stage: OnStage,
) -> dict[str, Any]:
    """Nothing says which reduced model a solver was given, so the original problem judges."""
    on_stage("restoring")
    started = perf_counter()
    tried, refusals = [], []
    for archive in archives:
        try:
            with load(archive) as presolved:
                problem, reduced = presolved.original, presolved.reduced
                if solution is None:  # presolve solved it outright
                    given = Solution.evaluate(reduced, [], np.zeros(reduced.m), [])
                else:
                    given = read_solution(reduced, solution)
                restored, outcome = restore_and_judge(presolved, given, tolerance)
        except (PresolveError, FileNotFoundError) as error:
            refusals.append(error)
            continue
        outcome |= {
            "original": asdict(Sizes.of(problem)),
            "reduced": asdict(Sizes.of(reduced)),
            "archive": archive.relative_to(work.parent).as_posix(),
        }
        cost = -restored.objective if problem.maximize else restored.objective
        tried.append(((_BEST_FIRST.index(outcome["status"]), cost), restored, outcome))
        if outcome["status"] == "optimal" or solution is None:
            break
    if not tried:
        raise refusals[0]
    _, restored, outcome = min(tried, key=lambda trial: trial[0])
    outcome["times"] = {"restore": perf_counter() - started}
    on_stage("writing")
    write_solution(problem, restored, work / "restored.csv")
    return outcome
