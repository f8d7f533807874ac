import json
import os
import shutil
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest

import galahad_presolve as gp
from galahad_presolve.batch import allotment, run_batch
from galahad_presolve.batch.supervisor import shared_supervisor
from tests.systems import NO_FILE, SIGKILL, has_ended

from . import troubled
from .samples import COMMAND, ENVIRONMENT, numbered, outcomes, run, summary

ALL = [0, 1, 2, 3, 4]


@pytest.fixture(scope="module")
def executor():
    """Its worker process stays alive from one batch to the next, which saves time."""
    with ThreadPoolExecutor(1) as threads:
        yield threads
    shared_supervisor.close()


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def redone(models, out, executor):
    """Run a batch, and name the models that were not kept from an earlier one."""

    def redone(inputs=models, folder=out, **keywords):
        steps = []
        run_batch(inputs, folder, executor=executor, progress=steps.append, **keywords)
        return sorted(Path(step.result["file"]).stem for step in steps if not step.resumed)

    return redone


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_files_folders_and_lists_with_equal_names_and_bad_files(cli, models, out):
    for folder, k in (("a", 7), ("b", 8)):
        Path(folder).mkdir()
        gp.write(numbered(k), f"{folder}/0.MPS.gz")
    (models / "2.mps").write_text("NAME\nROWS\n")
    (models / "notes.txt").write_text("not a model")
    Path("b/list.txt").write_text('# mine\r\n"0.MPS.gz"\r\n\r\nzz.mps\r\nmodels/1.mps', "utf-16")
    done = cli("batch", models, "a/0.MPS.gz", "--list", "b/list.txt", "-o", out, "-j", 2, "--json")
    assert outcomes(out) == [7, 8, 0, 1, "bad_input", 3, 4, "bad_input"]
    assert "truncated" in summary(out)[4]["message"]
    assert NO_FILE in summary(out)[7]["message"]
    assert (done.exit_code, json.loads(done.stdout)["statuses"]["optimal"]) == (1, 6)
    assert [line.split()[0] for line in done.stderr.splitlines()] == [
        f"[{k}/8]" for k in range(1, 9)
    ]
    for row in summary(out)[:2]:
        assert row["objective"] in (out / row["folder"] / "solution.csv").read_text()


def test_each_kind_of_trouble_costs_one_model(models, out, tmp_path):
    options = {"model0": "crash", "model1": "exit", "model3": "memory"}
    run_batch(models, out, jobs=1, solver=troubled.solver, options=options, memory_limit=300 << 20)
    assert outcomes(out) == ["crashed", "crashed", 2, "memory_limit", 4]
    messages = [row["message"] for row in summary(out)]
    assert "Segmentation fault" in messages[0]
    assert "code 7" in messages[1]
    assert "300 MiB" in messages[3]
    assert "troubled.py" in (out / summary(out)[0]["folder"] / "log.txt").read_text()


def test_a_time_limit_stands_until_it_is_changed(redone, out, tmp_path):
    options = {"model4": "hang", "pid_file": str(tmp_path / "pid")}
    keywords = {"solver": troubled.solver, "options": options}
    redone(time_limit=3, **keywords)
    assert outcomes(out) == [0, 1, 2, 3, "time_limit"]
    assert redone(time_limit=3, **keywords) == []
    assert redone(time_limit=0.1, **keywords) == ["4"]


@pytest.mark.parametrize("worker_too", [False, True], ids=["Ctrl-Z", "scheduler"])
def test_a_suspension_is_not_charged_to_the_model(models, out, tmp_path, worker_too):
    pid_file, limit = tmp_path / "pid", 3
    script = (
        "import sys, tests.files.troubled as t, galahad_presolve.batch as b;"
        f"b.run_batch(*sys.argv[1:3], solver=t.solver, time_limit={limit},"
        "options={'every': 'wait', 'pid_file': sys.argv[3]})"
    )
    command = [sys.executable, "-c", script, models / "2.mps", out, pid_file]
    with subprocess.Popen(command, env=ENVIRONMENT):
        wait_until(lambda: pid_file.exists() and pid_file.read_text())
        worker = psutil.Process(int(pid_file.read_text()))
        suspended = [worker.ppid()] + [worker.pid] * worker_too
        for pid in suspended:
            psutil.Process(pid).suspend()
        pid_file.unlink()
        time.sleep(limit + 0.1)
        for pid in suspended:
            psutil.Process(pid).resume()
    assert outcomes(out) == [2]


def test_a_suspension_that_an_earlier_release_charged_is_tried_again(redone, models, out):
    keywords = {"inputs": models / "2.mps", "time_limit": 1e-9}
    assert (redone(**keywords), outcomes(out), redone(**keywords)) == (["2"], ["time_limit"], [])
    path = out / summary(out)[0]["folder"] / "result.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | {"seconds": 600}))
    assert redone(**keywords) == ["2"]


def test_only_what_changed_is_done_again(redone, models, out, tmp_path):
    assert redone() == list("01234")
    first = (out / "summary.csv").read_bytes()
    (models / "0.mps").touch()
    assert redone() == []
    assert (out / "summary.csv").read_bytes() == first

    gp.write(numbered(9), models / "1.mps")
    (out / summary(out)[2]["folder"] / "solution.csv").unlink()
    (out / summary(out)[3]["folder"] / "result.json").write_text("{")
    assert redone() == list("123")
    assert outcomes(out) == [0, 9, 2, 3, 4]

    (moved := tmp_path / "moved").mkdir()
    for folder in (models, out):
        shutil.copytree(folder, moved / folder.name)
    assert redone(moved / "models", moved / "out") == []

    for change in ({"control": gp.Control(max_nbr_passes=3)}, {"solver": "piqp"}, {"reduce": True}):
        assert redone(**change) == list("01234")
        assert redone(**change) == []


def test_reduced_models_restore_and_are_never_taken_as_inputs(cli, redone, models):
    out = models / "out"
    redone(folder=out, reduce=True)
    assert redone(folder=out, reduce=True) == []
    assert outcomes(out) == ["reduced"] * 5
    folder = out / summary(out)[4]["folder"]
    cli("solve", folder / "reduced.mps", "-o", "a.csv")
    restored = json.loads(cli("restore", folder / "state.gpz", "a.csv", "--json").stdout)
    assert restored["objective"] == pytest.approx(4)


def test_a_model_with_txt_after_its_extension_is_found(models, out):
    (models / "0.mps").rename(models / "0.MPS.txt")
    (models / "notes.txt").write_text("not a model")
    assert run_batch(models, out, reduce=True) == {"reduced": 5}


def test_a_newer_release_s_results_are_left_alone(redone, out):
    redone()
    record = out / summary(out)[0]["folder"] / "result.json"
    record.write_text('{"version": 2}')
    with pytest.raises(gp.PresolveError, match="newer release"):
        redone()
    assert record.read_text() == '{"version": 2}'


@pytest.mark.parametrize("indices", [(0, 1, 2), (1, 2, 3)])
def test_shards_cover_the_models_once_and_merge(redone, out, indices):
    shares = [redone(shard=(index, 3)) for index in indices]
    assert sorted(shares) == [["0", "3"], ["1", "4"], ["2"]]
    assert sorted(outcomes(out)) == ALL
    for index in range(3):
        assert summary(out, f"shards/{index}-of-3.csv") == summary(out)[index::3]
    assert redone() == []


@pytest.mark.parametrize("name", ["shards", "shards/0-of-2.csv"])
def test_a_shard_does_not_overwrite_a_users_file(redone, out, name):
    (out / name).parent.mkdir(parents=True)
    (out / name).write_text("mine")
    with pytest.warns(UserWarning, match="0-of-2.csv is not written"):
        assert redone(shard=(0, 2)) == list("024")
    assert (out / name).read_text() == "mine"


@pytest.mark.parametrize(
    "stop", [signal.SIGTERM, SIGKILL, signal.SIGINT], ids=["SIGTERM", "SIGKILL", "SIGINT"]
)
def test_a_stopped_batch_resumes(models, out, stop):
    count = 150
    for k in range(5, count):
        gp.write(numbered(k), models / f"{k}.mps")
    command = [*COMMAND, "batch", models, "-o", out, "-j", "1"]
    with subprocess.Popen(command, env=ENVIRONMENT, stderr=subprocess.PIPE) as batch:
        for _ in range(3):
            batch.stderr.readline()
        batch.send_signal(stop)
        assert b"Traceback" not in batch.stderr.read()
    finished = {path: path.stat().st_mtime_ns for path in out.glob("results/*/result.json")}
    assert 3 <= len(finished) < count
    if stop != SIGKILL:
        assert batch.returncode == 128 + stop
        assert outcomes(out).count("pending") == count - len(finished)

    assert run(*command[3:]).returncode == 0
    assert sorted(outcomes(out)) == list(range(count))
    assert finished == {path: path.stat().st_mtime_ns for path in finished}
    assert not list(out.rglob("*.part"))


def test_a_busy_folder_is_refused_and_a_killed_batch_leaves_no_worker(models, out, tmp_path):
    pid_file = tmp_path / "pid"
    script = (
        "import sys, tests.files.troubled as t, galahad_presolve.batch as b;"
        "b.run_batch(*sys.argv[1:3], solver=t.solver,"
        "options={'model0': 'hang', 'pid_file': sys.argv[3]})"
    )
    command = [sys.executable, "-c", script, models / "0.mps", out, pid_file]
    with subprocess.Popen(command, env=ENVIRONMENT) as batch:
        try:
            wait_until(lambda: pid_file.exists() and pid_file.read_text())
            with pytest.raises(gp.PresolveError, match="another batch is writing"):
                run_batch(models, out, shard=(1, 2))
        finally:
            batch.kill()

    wait_until(lambda: has_ended(int(pid_file.read_text())))


def test_a_terminal_gets_a_bar(models, out):
    screen, terminal = os.openpty()
    command = [*COMMAND, "batch", models, "-o", out, "-j", "1"]
    subprocess.run(command, env=ENVIRONMENT, stderr=terminal, check=True)
    shown = os.read(screen, 10_000).decode()
    os.close(screen), os.close(terminal)
    assert "########............ [2/5] 2 optimal" in shown
    assert "\n" not in shown


def test_settings_that_would_fail_every_model_are_refused_at_once(models, out):
    for keywords in ({"solver": lambda *_: None}, {"solver": "x"}, {"engine": "x"}, {"jobs": 0}):
        with pytest.raises(gp.PresolveError):
            run_batch(models, out, **keywords)
    assert not out.exists()


@pytest.mark.parametrize(
    ("variables", "quota", "expected"),
    [
        ({}, "max 100000", 8),
        ({"SLURM_CPUS_PER_TASK": "3", "SLURM_CPUS_ON_NODE": "6"}, "max 100000", 3),
        ({"SLURM_CPUS_ON_NODE": "64"}, "max 100000", 8),
        ({"NSLOTS": "many"}, "150000 100000", 2),
    ],
)
def test_jobs_follow_the_allotment(monkeypatch, tmp_path, variables, quota, expected):
    (tmp_path / "membership").write_text("0::/job/step\n")
    (tmp_path / "job").mkdir()
    (tmp_path / "job" / "cpu.max").write_text(quota)
    monkeypatch.setattr(allotment, "_CGROUPS", tmp_path)
    monkeypatch.setattr(allotment, "_MEMBERSHIP", tmp_path / "membership")
    monkeypatch.setattr(os, "environ", variables)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(8), raising=False)
    assert allotment.allotted_cpus() == expected
