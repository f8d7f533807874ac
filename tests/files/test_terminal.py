"""The commands as processes: pipes, a terminal, and signals."""

import json
import os
import re
import signal
import subprocess
import time
from contextlib import suppress

import numpy as np
import psutil
import pytest
import scipy.sparse as sp

import galahad_presolve as gp
from galahad_presolve.formats import read_solution
from galahad_presolve.solvers import NAMES
from tests.systems import SIGKILL, WINDOWS

from .samples import COMMAND, ENVIRONMENT, MPS, ROOT, outcomes, run

EXAMPLE = ROOT / "examples" / "production_plan.mps"
PATIENCE = 30  # seconds, of which the slow model would need many times more


@pytest.fixture(scope="module")
def slow_model(tmp_path_factory):
    """An LP with a random pattern, whose factors fill in."""
    rng, m, n = np.random.default_rng(0), 12_000, 24_000
    places = rng.integers(0, m, 6 * n), np.repeat(np.arange(n), 6)
    A = sp.csr_array((rng.normal(size=6 * n), places), shape=(m, n))
    b = A @ rng.random(n)
    path = tmp_path_factory.mktemp("slow") / "slow.mps"
    gp.write(gp.Problem(rng.random(n), A, b, b, x_l=0), path)
    return path


def start(*words, **keywords):
    return subprocess.Popen([*COMMAND, *map(str, words)], env=ENVIRONMENT, **keywords)


def start_solving(*words, **keywords):
    command = start("solve", *words, "--verbose", stderr=subprocess.PIPE, text=True, **keywords)
    assert any(line.endswith(" solving\n") for line in command.stderr)
    time.sleep(0.5)
    return command


def read_screen(screen, until=None):
    shown = b""
    with suppress(OSError):  # the terminal has no writer left
        while not (until and re.search(until, shown)) and (data := os.read(screen, 10_000)):
            shown += data
    return shown.decode()


def as_it_looks(shown):
    """The lines that stay on the screen, once carriage returns have done their work."""
    lines = []
    for line in shown.split("\n"):
        lines.append("")
        for piece in line.split("\r"):
            lines[-1] = piece + lines[-1][len(piece) :]
    return [line.rstrip() for line in lines if line.strip()]


@pytest.mark.parametrize("solver", NAMES)
def test_ctrl_c_stops_every_solver_and_writes_nothing(slow_model, tmp_path, solver):
    (tmp_path / "a.csv").write_text("earlier")
    words = slow_model, "--solver", solver, "-o", tmp_path / "a.csv"
    with start_solving(*words, process_group=0) as command:
        os.killpg(command.pid, signal.SIGINT)
        said = command.communicate(timeout=PATIENCE)[1]
    assert (command.returncode, "Traceback" in said) == (130, False)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"a.csv": "earlier"}


@pytest.mark.parametrize(
    ("number", "code"),
    [(signal.SIGINT, 130), (signal.SIGTERM, 143), (SIGKILL, 1 if WINDOWS else -9)],
    ids=["SIGINT", "SIGTERM", "SIGKILL"],
)
def test_the_solver_does_not_outlive_the_command(slow_model, number, code):
    with start_solving(slow_model, "--solver", "piqp") as command:
        command.send_signal(number)
        command.communicate(timeout=PATIENCE)  # until every process has let go of stderr
    assert command.returncode == code


def test_a_solver_that_dies_is_one_line(slow_model):
    with start_solving(slow_model) as command:
        psutil.Process(command.pid).children(recursive=True)[-1].kill()
        said = command.communicate(timeout=PATIENCE)[1]
    assert command.returncode == 1
    cause = "exited with code" if WINDOWS else "died of signal 9"
    assert said.splitlines()[-1].startswith(f"Error: the process {cause}")


@pytest.mark.parametrize("words", [("solve",), ("batch", "-o", "out")])
def test_a_terminal_shows_the_stage_and_the_time(slow_model, tmp_path, words):
    screen, terminal = os.openpty()
    with start(*words, slow_model, "--solver", "piqp", stderr=terminal, cwd=tmp_path) as command:
        os.close(terminal)
        shown = read_screen(screen, until=rb"(?s)(\d:\d\d)[^\r]* solving.*\r(?!\1)[^\r]* solving")
        command.send_signal(signal.SIGINT)
        shown += read_screen(screen)
    os.close(screen)
    assert command.returncode == 130
    assert len(set(re.findall(r"(\d:\d\d)[^\r]* solving", shown))) >= 2
    assert as_it_looks(shown)[-1] == "Error: interrupted"
    assert not any("solving" in line for line in as_it_looks(shown))


def test_logs_on_a_terminal_are_not_mixed_with_the_status(tmp_path):
    screen, terminal = os.openpty()
    words = "reduce", EXAMPLE, "-o", tmp_path / "a.mps", "--set", "print_level=1"
    with start(*words, stderr=terminal, stdout=subprocess.DEVNULL):
        os.close(terminal)
        shown = read_screen(screen)
    os.close(screen)
    assert all(f" {stage}" in shown for stage in ("reading", "presolving", "writing"))
    assert as_it_looks(shown) == as_it_looks(run(*words).stderr)


@pytest.mark.parametrize("words", [("solve",), ("batch", "-o", "out")])
def test_verbose_shows_the_passes_and_then_the_solvers_log(tmp_path, words):
    done = run(*words, EXAMPLE, "--verbose", "--json", cwd=tmp_path)
    assert json.loads(done.stdout)
    assert 0 < done.stderr.index("transformations") < done.stderr.index("HiGHS")


def test_the_three_jobs_work_through_pipes(tmp_path):
    text, state = EXAMPLE.read_text(), tmp_path / "state.gpz"
    reduced = run("reduce", "-", "-o", "-", "--archive", state, input=text, cwd=tmp_path)
    solved = run("solve", "-", "-o", "-", "--verbose", input=reduced.stdout, cwd=tmp_path)
    restored = run("restore", state, "-", "-o", "-", "--json", input=solved.stdout, cwd=tmp_path)
    assert reduced.stderr.split()[:2] == ["status", "reduced"]
    assert json.loads(restored.stdout)["objective"] == pytest.approx(14116532.0171)
    assert list(tmp_path.iterdir()) == [state]


def test_a_closed_pipe_ends_the_command_quietly():
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with start("solve", EXAMPLE, "-o", "-", **pipes) as command:
        command.stdout.close()
        assert command.stderr.read() == b""


def redirected(redirection, *words, **keywords):
    command = ["bash", "-c", f'exec "$@" {redirection}', "-", *COMMAND, *map(str, words)]
    return subprocess.run(command, env=ENVIRONMENT, stderr=subprocess.PIPE, text=True, **keywords)


@pytest.mark.parametrize("redirection", ["2>&-", ">&-", "<&- >&- 2>&-", "2>/dev/full", "2>&1"])
def test_the_work_is_done_though_nobody_reads(models, tmp_path, redirection):
    """Unless it is redirected, stdout is a pipe whose reader has gone, as `head` does."""
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as stdout:
        for words in (
            ("solve", EXAMPLE, "-o", "a.csv", "--verbose"),
            ("batch", models, "-o", "out", "--reduce", "-j1"),
        ):
            done = redirected(redirection, *words, cwd=tmp_path, stdout=stdout)
            assert (done.returncode, "Traceback" in done.stderr) == (0, False)
    solution = read_solution(gp.read(EXAMPLE), tmp_path / "a.csv")
    assert solution.objective == pytest.approx(14116532.0171)
    assert outcomes(tmp_path / "out") == ["reduced"] * 5


@pytest.mark.parametrize(
    ("redirection", "words", "code", "message"),
    [
        (">&-", (EXAMPLE, "-o", "-"), 1, "stdout is closed, so name a file to write"),
        ("<&-", ("-",), 2, "stdin: the file is empty"),
    ],
)
def test_a_closed_stream_cannot_stand_for_a_file(redirection, words, code, message):
    done = redirected(redirection, "solve", *words)
    assert (done.returncode, done.stderr) == (code, f"Error: {message}\n")


def test_outputs_appear_together_or_not_at_all(tmp_path):
    """The archive fits under the limit on a file's size, and the report does not."""
    (tmp_path / "plan.mps").write_text(MPS, encoding="utf-8")
    (tmp_path / "a.gpz").write_text("earlier")
    words = ["reduce", "plan.mps", "-o", "a.mps", "--archive", "a.gpz", "--report", "a.html"]
    limited = ["bash", "-c", 'ulimit -f 40; exec "$@"', "-", *COMMAND, *words]
    done = subprocess.run(limited, cwd=tmp_path, env=ENVIRONMENT, capture_output=True, text=True)
    assert (done.returncode, done.stderr.splitlines()[-1]) == (1, "Error: a.html: File too large")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.gpz", "plan.mps"]
    assert (tmp_path / "a.gpz").read_text() == "earlier"
