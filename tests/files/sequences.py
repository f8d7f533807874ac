"""Random histories of one batch folder, with what must hold of it after every step.

python -m tests.files.sequences FIRST_SEED LAST_SEED plays more of them than CI does.
"""

import hashlib
import json
import os
import random
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from unittest import mock

from click.testing import CliRunner

import galahad_presolve as gp
from galahad_presolve.batch import run_batch
from galahad_presolve.batch.store import Store
from galahad_presolve.batch.supervisor import shared_supervisor
from galahad_presolve.cli import main
from tests.systems import SIGKILL

from . import troubled
from .samples import COMMAND, ENVIRONMENT, numbered, summary

MODELS = 5
# Keywords of run_batch, and the same for the command if it can say them.
SETTINGS = [
    ({}, []),
    ({"solver": "piqp"}, ["--solver", "piqp"]),
    ({"reduce": True}, ["--reduce"]),
    (
        {"reduce": True, "control": gp.Control(max_nbr_passes=0)},
        ["--reduce", "--set", "max_nbr_passes=0"],
    ),
    ({"solver": troubled.solver, "options": {"every": "raise"}}, None),
    ({"solver": troubled.solver, "options": {"every": "give up"}}, None),
]


class Killed(BaseException):
    pass


@contextmanager
def dying_after(changes):
    """After so many changes to the disk, this process makes no more, not even to tidy up."""
    left = [changes]

    def guarded(function):
        def call(*arguments, **keywords):
            left[0] -= 1
            if left[0] < 0:
                raise Killed
            return function(*arguments, **keywords)

        return call

    with ExitStack() as stack, suppress(Killed):
        for name in ("rename", "replace", "unlink", "mkdir", "rmdir"):
            stack.enter_context(mock.patch.object(os, name, guarded(getattr(os, name))))
        yield


def digest(path):
    return hashlib.sha256(path.read_bytes()).hexdigest()


def objective_in(path):
    return round(float(path.read_text().splitlines()[1].split(",")[2]), 5)


class History:
    def __init__(self, seed, root):
        self.random, self.out = random.Random(seed), root / "out"
        (root / "models").mkdir()
        self.models = [root / "models" / f"{k}.mps" for k in range(MODELS)]
        self.value = {model: k for k, model in enumerate(self.models)}
        self.values = {model: {k} for model, k in self.value.items()}
        for model, k in self.value.items():
            gp.write(numbered(k), model)
        self.given, self.solved, self.archives, self.users_files = set(), set(), set(), {}
        self.standing = {}  # (model, whether reduced): the settings and value of its last answer
        self.seen = Counter()

    def folder(self, model):
        return Store(self.out).folder_of(str(model))

    def choose(self, settings):
        inputs = self.random.choice([self.models, self.random.sample(self.models, 2)])
        count = self.random.choice([1, 1, 2, 3])
        return inputs, self.random.choice(settings), (self.random.randrange(count), count)

    def run(self, inputs, keywords, shard):
        def note(step):
            model, status = Path(step.result["file"]), step.result["status"]
            key, now = (model, "reduce" in keywords), (keywords, self.value[model])
            if model.exists() and self.standing.get(key) == now:
                assert step.resumed, f"{model} was done again"
            if status in ("optimal", "reduced"):
                self.standing[key] = now
            elif step.result["outputs"]:  # a mere point, of a model that has changed or had none
                assert self.standing.pop(key, (None, None))[1] != self.value[model]
            if status == "optimal":
                self.solved.add(model)
                assert objective_in(self.folder(model) / "solution.csv") == self.value[model]
            self.seen["resumed" if step.resumed else status] += 1

        with ThreadPoolExecutor(1) as threads:
            run_batch(inputs, self.out, executor=threads, shard=shard, progress=note, **keywords)

    def whole_run(self):
        inputs, (keywords, _), shard = self.choose(SETTINGS)
        self.run(inputs, keywords, shard)
        self.given.update(inputs)
        self.check_summary()

    def run_with_a_missing_model(self):
        model = self.random.choice(self.models)
        model.rename(away := model.with_suffix(".away"))
        self.run(self.models, self.random.choice(SETTINGS)[0], (0, 1))
        away.rename(model)
        self.given.update(self.models)
        self.check_summary()

    def run_cut_at_a_change(self):
        inputs, (keywords, _), shard = self.choose(SETTINGS)
        with dying_after(self.random.randrange(40)):
            self.run(inputs, keywords, shard)
        self.after_a_kill(keywords)

    def run_killed_by_a_signal(self):
        inputs, (keywords, words), (index, count) = self.choose(SETTINGS[:4])
        command = [*COMMAND, "batch", *inputs, "-o", self.out, "-j2", f"--shard={index}/{count}"]
        pipes = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
        with subprocess.Popen([*command, *words], env=ENVIRONMENT, **pipes) as batch:
            batch.stderr.readline()
            time.sleep(self.random.random() ** 2 / 20)
            batch.send_signal(self.random.choice([SIGKILL] * 3 + [signal.SIGTERM]))
            assert b"Traceback" not in batch.stderr.read()
        self.seen["signalled in time"] += batch.returncode != 0
        self.given.update(inputs)
        self.after_a_kill(keywords)

    def after_a_kill(self, keywords):
        """The run may have got further than it told us."""
        for key, known in list(self.standing.items()):
            if key[1] == ("reduce" in keywords) and known != (keywords, self.value[key[0]]):
                del self.standing[key]
        self.check_files()
        if (
            CliRunner().invoke(main, ["summary", str(self.out)], catch_exceptions=False).exit_code
            < 2
        ):
            self.given.update(Path(row["file"]) for row in summary(self.out))
            self.check_summary()

    def change_a_model(self):
        model = self.random.choice(self.models)
        self.value[model] = self.random.randrange(10, 13)
        self.values[model].add(self.value[model])
        gp.write(numbered(self.value[model]), model)

    def leave_a_file(self):
        folder = self.folder(self.random.choice(self.models))
        path = folder / self.random.choice(["reduced.sol", "notes.txt", "mine/log.txt"])
        if folder.exists():
            path.parent.mkdir(exist_ok=True)
            path.write_text(text := str(self.random.random()))
            self.users_files[path] = text

    def delete_a_result(self):
        folder = self.folder(model := self.random.choice(self.models))
        shutil.rmtree(folder, ignore_errors=True)
        self.solved.discard(model)
        self.archives = {pair for pair in self.archives if pair[0] != model}
        self.users_files = {p: t for p, t in self.users_files.items() if folder not in p.parents}
        self.standing = {key: known for key, known in self.standing.items() if key[0] != model}

    def check_files(self):
        for path, text in self.users_files.items():
            assert path.read_text() == text
        for model in self.solved:
            assert (self.folder(model) / "solution.csv").exists()
        present = {(m, digest(path)) for m in self.models for path in self.folder(m).rglob("*.gpz")}
        assert self.archives <= present
        for model in self.models:
            if (archive := self.folder(model) / "state.gpz").exists():
                self.archives.add((model, digest(archive)))

    def check_summary(self):
        rows = summary(self.out)
        assert [Path(row["file"]) for row in rows] == sorted(self.given)
        for row in rows:
            folder = self.folder(model := Path(row["file"]))
            if not (folder / "result.json").exists() or list(folder.glob(".work-*/.plan.json")):
                assert row["status"] == "pending"
                self.seen["pending"] += 1
                continue
            assert row["status"] == json.loads((folder / "result.json").read_text())["status"]
            if row["status"] == "optimal":
                assert objective_in(folder / "solution.csv") == round(float(row["objective"]), 5)
                assert objective_in(folder / "solution.csv") in self.values[model]
            if row["status"] == "reduced":
                with gp.load(folder / "state.gpz") as presolved:
                    assert presolved.reduced.f == gp.read(folder / "reduced.mps").f


def play(seed, root, steps, signals):
    """Returns a count of what happened. `signals` of the steps kill a real process."""
    history = History(seed, root)
    weights = {
        history.whole_run: 4,
        history.run_cut_at_a_change: 5,
        history.run_with_a_missing_model: 1,
        history.change_a_model: 2,
        history.leave_a_file: 2,
        history.delete_a_result: 1,
    }
    chosen = history.random.choices(list(weights), list(weights.values()), k=steps - signals)
    chosen += [history.run_killed_by_a_signal] * signals
    history.random.shuffle(chosen)
    for step in chosen:
        step()
        history.check_files()
        history.seen[step.__name__] += 1
    history.run(history.models, {}, (0, 1))
    history.check_files()
    assert [(row["status"], row["note"]) for row in summary(history.out)] == [
        ("optimal", "")
    ] * MODELS
    assert not list(history.out.glob("results/*/.work-*"))
    return history.seen


if __name__ == "__main__":
    total = Counter()
    for seed in range(int(sys.argv[1]), int(sys.argv[2]) + 1):
        print(seed, end=" ", flush=True)
        with tempfile.TemporaryDirectory() as scratch:
            total += play(seed, Path(scratch).resolve(), steps=40, signals=2)
    shared_supervisor.close()
    print(dict(total))
