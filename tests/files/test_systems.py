"""Windows' habits. Most of these tests run everywhere, since folders move between systems."""

import json
import os
import shutil
import subprocess
import sys
import threading
from pathlib import Path

import psutil
import pytest

import galahad_presolve as gp
from galahad_presolve.batch import run_batch
from galahad_presolve.batch.store import Store
from tests.models import manual_example
from tests.systems import WINDOWS, has_ended

from .samples import COMMAND, ENVIRONMENT, MPS, ROOT, numbered, outcomes, run, summary

EXAMPLE = ROOT / "examples" / "production_plan.mps"
only_on_windows = pytest.mark.skipif(not WINDOWS, reason="only Windows has this habit")


@pytest.fixture
def awkward(tmp_path):
    """No one code page has all these letters."""
    (folder := tmp_path / "Zoë's 模型 и [планы] 100%").mkdir()
    return folder


def test_fortran_opens_a_path_of_any_letters(awkward, engine, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(awkward))
    lines = []
    log = type("Log", (), {"write": staticmethod(lines.append)})
    history = awkward / "история.sav"
    control = gp.Control(transf_buffer_size=2, transf_file_name=str(history), print_level=1)
    with gp.presolve(manual_example(), control, engine=engine, log=log) as presolved:
        assert history.stat().st_size > 0
        restored = presolved.restore([], [], [])
    assert restored.objective == pytest.approx(gp.solve(manual_example()).objective)
    assert len(lines) > 5
    assert not any("\r" in line for line in lines)
    assert set(awkward.iterdir()) <= {history}


def test_every_command_takes_a_path_of_any_letters(awkward):
    model, reduced, state, solved, restored = (
        awkward / f"план 1.{ending}" for ending in ("mps", "r.mps", "gpz", "r.csv", "csv")
    )
    shutil.copy(EXAMPLE, model)
    environment = ENVIRONMENT | dict.fromkeys(("TMP", "TMPDIR"), str(awkward))
    for words in (
        ("reduce", model, "-o", reduced, "--archive", state, "--verbose"),
        ("solve", reduced, "-o", solved),
        ("restore", state, solved, "-o", restored),
        ("validate", model),
        ("batch", model, "-o", awkward / "out"),
    ):
        done = subprocess.run([*COMMAND, *words], env=environment, capture_output=True)
        assert done.returncode == 0, done.stderr
    assert outcomes(awkward / "out") == [pytest.approx(14116532.0171)]
    assert len(list(awkward.iterdir())) == 6
    for path in (reduced, solved, restored, *awkward.glob("out/**/*.[cj]s*")):
        assert b"\r" not in path.read_bytes(), path


def test_a_name_that_the_output_cannot_encode_is_escaped(tmp_path):
    conflicting = gp.Problem([1], [[1]], c_u=-1, x_l=0, row_names=["容量"], column_names=["é"])
    gp.write(conflicting, tmp_path / "a.mps")
    environment = ENVIRONMENT | {"PYTHONIOENCODING": "cp1252"}
    command = [*COMMAND, "solve", tmp_path / "a.mps"]
    done = subprocess.run(command, env=environment, capture_output=True)
    assert (done.returncode, done.stderr) == (3, b"")
    assert rb"\u5bb9\u91cf" in done.stdout
    assert "é" in done.stdout.decode("cp1252")


@only_on_windows
def test_wildcards_are_expanded_and_brackets_are_not(models, tmp_path):
    assert run("batch", r"models\[12].mps", "-o", "out", cwd=tmp_path).returncode == 2
    gp.write(numbered(7), models / "[12].mps")
    assert run("batch", r"models\?.mps", r"m*\[*", "-o", "out", cwd=tmp_path).returncode == 0
    assert outcomes(tmp_path / "out") == [0, 1, 2, 3, 4, 7]


@only_on_windows
def test_a_model_is_one_model_in_any_case(models, tmp_path):
    assert run_batch([models / "1.mps", models / "1.MPS"], tmp_path / "out") == {"optimal": 1}
    assert summary(tmp_path / "out")[0]["file"] == str(models / "1.mps")


def test_the_folders_of_models_can_be_held_by_any_system(tmp_path):
    names = ["a.mps", "A.mps", "con.mps", "AUX.lp.gz", "com1.mps", "ab:c?.mps", "console.mps"]
    store = Store(tmp_path / "out")
    folders = [store.folder_of(os.path.join(tmp_path, "models", name)).name for name in names]
    assert len({folder.lower() for folder in folders}) == len(names)
    assert [folder[:-13] for folder in folders] == [
        *("a.mps", "A.mps", "_con.mps", "_AUX.lp.gz", "_com1.mps", "ab_c_.mps", "console.mps")
    ]


@pytest.mark.skipif(WINDOWS, reason="Windows cannot make such a folder")
def test_the_folder_that_an_earlier_release_named_for_a_device_is_kept(tmp_path):
    gp.write(numbered(2), model := tmp_path / "aux.mps")
    run_batch(model, tmp_path / "out")
    folder = tmp_path / "out" / summary(tmp_path / "out")[0]["folder"]
    folder.rename(folder.with_name(folder.name[1:]))
    steps = []
    run_batch(model, tmp_path / "out", progress=steps.append)
    assert ([step.resumed for step in steps], outcomes(tmp_path / "out")) == ([True], [2])


def test_a_batch_folder_names_its_models_alike_on_every_system(models, tmp_path):
    run_batch(models / "1.mps", out := tmp_path / "out", reduce=True)
    assert summary(out)[0]["folder"] == "results/1.mps-0af211a7c962"
    (request,) = out.glob("results/.requests/*")
    assert json.loads(request.read_bytes())["models"] == ["../models/1.mps"]


@only_on_windows
def test_a_file_that_is_open_for_a_moment_is_waited_for(tmp_path):
    gp.write(numbered(1), path := tmp_path / "a.mps")
    with open(path) as reader:
        threading.Timer(0.3, reader.close).start()
        gp.write(numbered(2), path)
    assert gp.solve(gp.read(path)).objective == pytest.approx(2)


@only_on_windows
def test_a_file_that_stays_open_is_named_and_left_whole(cli, models, tmp_path):
    Path("a.csv").write_text("earlier")
    with open("a.csv"):
        with pytest.raises(PermissionError, match=r"another program has it open.*a\.csv"):
            gp.formats.write_solution(numbered(1), gp.solve(numbered(1)).solution, "a.csv")
        done = cli("solve", "plan.mps", "-o", "a.csv")
    assert (done.exit_code, "another program has it open" in done.stderr) == (2, True)
    assert Path("a.csv").read_text() == "earlier"
    assert sorted(os.listdir()) == ["a.csv", "models", "plan.mps"]


@only_on_windows
def test_results_are_kept_if_their_target_is_opened_during_the_work(tmp_path):
    (target := tmp_path / "a.mps").write_text("earlier")
    words = "reduce", "-", "-o", target, "--archive", tmp_path / "a.gpz", "--verbose"
    pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, *words], env=ENVIRONMENT, **pipes) as command:
        assert b"reading" in command.stderr.readline()
        with open(target):
            said = command.communicate(MPS.encode())[1].decode()
    (reduced,), (archive,) = (list(tmp_path.glob(f"new-*-a.{kind}")) for kind in ("mps", "gpz"))
    assert (command.returncode, target.read_text()) == (1, "earlier")
    assert f"another program has it open; the results are in {archive}, {reduced}" in said
    assert gp.load(archive).reduced.n == gp.read(reduced).n


@only_on_windows
def test_a_summary_that_is_open_costs_no_result(cli, models):
    cli("batch", models / "0.mps", "-o", "out")
    with open("out/summary.csv"):
        done = cli("batch", models, "-o", "out", "-j1")
    assert done.exit_code != 0
    assert "summary.csv: another program has it open" in done.stderr
    assert (cli("summary", "out").exit_code, outcomes(Path("out"))) == (0, [0, 1, 2, 3, 4])


# The command as it runs where there is no fork. Once the file "stop" exists, it gets a Ctrl-C.
WITHOUT_FORK = """
import os, signal, sys, threading, time
from galahad_presolve.cli import main, watch

def press():
    while not os.path.exists("stop"):
        time.sleep(0.01)
    signal.raise_signal(signal.SIGINT)

watch.CAN_FORK, threading.active_count = False, lambda: 1
threading.Thread(target=press, daemon=True).start()
main()
"""


def without_fork(*words, **keywords):
    command = [sys.executable, "-c", WITHOUT_FORK, *words]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen(command, env=ENVIRONMENT, **pipes, **keywords)


def test_without_fork_a_command_reads_stdin_and_shows_logs_and_errors(tmp_path):
    with without_fork("solve", "-", "--json", "--verbose", cwd=tmp_path) as command:
        printed, said = command.communicate(EXAMPLE.read_bytes())
    assert json.loads(printed)["objective"] == pytest.approx(14116532.0171)
    assert 0 < said.index(b"transformations") < said.index(b"HiGHS")
    with without_fork("solve", "-", cwd=tmp_path) as command:
        said = command.communicate(b"")[1]
    assert (command.returncode, said.strip()) == (2, b"Error: stdin: the file is empty")


@pytest.mark.parametrize("words", [("solve", "-", "-o", "a.csv"), ("batch", "models", "-o", "out")])
def test_without_fork_ctrl_c_ends_the_command_and_its_workers(models, tmp_path, words):
    for k in range(5, 300):
        shutil.copy(models / "1.mps", models / f"{k}.mps")
    with without_fork(*words, "--verbose", cwd=tmp_path) as command:
        command.stderr.readline()
        children = psutil.Process(command.pid).children(recursive=True)
        (tmp_path / "stop").touch()
        said = command.stderr.read()
        assert (command.wait(), said.splitlines()[-1]) == (130, b"Error: interrupted")
    assert children
    assert all(has_ended(child.pid) for child in children)
    assert set(os.listdir(tmp_path)) - {"out"} == {"models", "stop"}


def test_a_process_that_leaves_a_problem_open_ends_well(engine):
    """Its finaliser calls the library while Python exits."""
    script = (
        "import galahad_presolve as gp;"
        f"gp.kept = gp.presolve(gp.read({str(EXAMPLE)!r}), engine={engine!r})"
    )
    done = subprocess.run([sys.executable, "-c", script], env=ENVIRONMENT, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
