"""Validation notices what it is there to notice, and survives it."""

import functools
import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

import galahad_presolve as gp
from galahad_presolve._native.loader import library_path
from galahad_presolve.cli import main
from galahad_presolve.validation.checks import validate_in
from galahad_presolve.validation.memory import environment_with_memory
from galahad_presolve.validation.outputs import differences
from tests.systems import CRASH, crash

MODEL = Path(__file__).parents[2] / "examples/production_plan.mps"


def command(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)))


@pytest.mark.parametrize("name", ["nbr_transforms", "f", "g", "A_val", "restored_x", "restored_y"])
def test_a_planted_one_bit_difference_is_caught(sandbox, tamper_with_reference, name):
    tamper_with_reference(f"flip_last_bit({name!r})")
    validation = validate_in(sandbox, gp.read(MODEL))
    assert validation.verdict == "different"
    assert list(validation.differences) == [name]
    assert validation.differences[name].startswith("1 of ")


def test_the_comparison_is_of_bits():
    def differs(ours, theirs):
        return bool(differences({"v": np.array(ours)}, {"v": np.array(theirs)}))

    assert differs([0.0], [-0.0])
    assert differs([1.0], [1.0, 1.0])
    assert not differs([np.nan, np.inf], [np.nan, np.inf])
    assert differences({}, {"v": np.zeros(1)}) == {"v": "only the reference has it"}


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        (f"import faulthandler; faulthandler.{CRASH}()", "Segmentation fault"),
        ("sys.exit('At line 7')", "exit code 1 (At line 7)"),
        ("result.write_bytes(result.read_bytes()[:20])", "stopped inside PRESOLVE_apply"),
        ("result.write_bytes(result.read_bytes().split(b'restore_')[0])", "PRESOLVE_restore"),
        ("import time; time.sleep(10)", "did not finish in time"),
    ],
)
def test_a_crash_of_the_reference_is_reported(sandbox, tamper_with_reference, example, code, cause):
    tamper_with_reference(code)
    validation = validate_in(sandbox, example, timeout=2 if "sleep" in code else 60)
    assert validation.verdict == "crashed"
    assert cause in validation.reference_crash
    assert cause in str(validation)


def test_a_real_crash_of_galahad_is_reported(sandbox):
    # With neither A nor H, GALAHAD 5.5.3 reads an array that it has not allocated.
    validation = validate_in(sandbox, gp.Problem([1, 2], x_l=0))
    assert validation.reference_crash == "Segmentation fault"
    assert not validation.identical
    assert validation.corrected.objective == 0


def job_that_ends(how):
    yield "before"
    if how == "segfault":
        crash()
    if how == "stop":
        os._exit(0)
    if how == "raise":
        raise gp.InvalidProblem("bad")


def test_the_sandbox_outlives_its_jobs(sandbox):
    def run(how):
        return sandbox.run(functools.partial(job_that_ends, how))

    assert run("segfault") == (["before"], "Segmentation fault")
    assert run("stop") == (["before"], "it stopped inside PRESOLVE")
    with pytest.raises(gp.InvalidProblem, match="bad"):
        run("raise")
    assert run("well") == (["before"], None)


def test_dependence_on_unset_memory_is_named(sandbox, tamper_with_reference, example):
    assert validate_in(sandbox, example).uninitialized == ()
    tamper_with_reference("if os.environ['MALLOC_PERTURB_'] != '255': flip_last_bit('restored_z')")
    validation = validate_in(sandbox, example)
    assert validation.uninitialized == ("restored_z",)
    assert "uninitialised memory" in str(validation)


def test_new_memory_holds_the_chosen_byte():
    code = (
        "import ctypes as c; lib = c.CDLL(None); lib.malloc.restype = c.c_void_p\n"
        "lib.free(c.c_void_p(lib.malloc(40))); print(c.string_at(lib.malloc(40), 40).hex())"
    )
    printed = subprocess.check_output(
        [sys.executable, "-c", code], env=environment_with_memory(0x7F)
    )
    assert printed.strip() == b"7f" * 40


def test_the_engines_are_shown_side_by_side():
    # A separable quadratic at its upper bound, to which upstream gives z = 0.
    problem = gp.Problem([-4, 1], [[0, 1]], c_l=1, x_l=0, x_u=[1, 5], H=np.diag([1.0, 0.0]))
    validation = gp.validate(problem)
    assert validation.identical
    assert validation.upstream.residuals.dual > 0.1
    assert validation.corrected.residuals.worst < 1e-9


@pytest.mark.parametrize("rows", [0, 2])
def test_both_sides_answer_a_model_without_variables_with_the_same_status(sandbox, rows):
    validation = validate_in(sandbox, gp.Problem([], np.zeros((rows, 0)), c_u=1, f=3))
    assert (validation.verdict, validation.upstream.status) == ("identical", gp.Status.WRONG_N)
    assert "status" in validation.compared


def test_the_users_folder_and_history_file_are_left_alone(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    (history := tmp_path / "mine.sav").write_text("mine")
    control = gp.Control(transf_buffer_size=5, transf_file_name=str(history), print_level=2)
    assert gp.validate(gp.read(MODEL), control).identical
    assert list(tmp_path.iterdir()) == [history]
    assert history.read_text() == "mine"
    assert capfd.readouterr() == ("", "")


def test_bad_input_is_an_error_and_not_a_finding(sandbox, example):
    with pytest.raises(gp.InvalidProblem, match="too large for float32"):
        validate_in(sandbox, gp.Problem([1e60], x_l=0), dtype=np.float32)
    with pytest.raises(gp.InvalidProblem, match="must be a Problem"):
        validate_in(sandbox, "model.mps")
    with pytest.raises(gp.InvalidControl, match="time_limit"):
        validate_in(sandbox, example, time_limit=float("nan"))
    with pytest.raises(gp.SolverError, match="simplex"):
        validate_in(sandbox, example, solver="simplex")


def test_the_command_takes_files_controls_and_a_variant():
    finished = command(
        "validate", MODEL, MODEL, "--precision=single", "--set=max_nbr_transforms=9", "--json"
    )
    assert finished.exit_code == 0
    reports = json.loads(finished.stdout)
    assert [report["verdict"] for report in reports] == ["identical"] * 2
    assert 0 < reports[0]["upstream"]["nbr_transforms"] <= 9


def test_the_command_fails_on_a_difference(tamper_with_reference):
    tamper_with_reference("flip_last_bit('g')")
    finished = command("validate", MODEL)
    assert finished.exit_code == 1
    assert "  g: 1 of " in finished.stdout


def test_a_bad_file_does_not_stop_the_others(tmp_path):
    (bad := tmp_path / "bad.mps").write_text("nonsense\n")
    finished = command("validate", bad, MODEL)
    assert finished.exit_code == 2
    assert "bad.mps" in finished.stderr
    assert finished.stdout.endswith("1 invalid, 1 identical\n")


def test_info_finds_every_library():
    finished = command("info", "--json")
    assert finished.exit_code == 0
    variants = json.loads(finished.stdout)["variants"]
    assert [state for states in variants.values() for state in states.values()] == ["ok"] * 12


def test_info_says_what_is_missing_or_damaged(tmp_path):
    (tmp_path / library_path("upstream_single_32").name).write_text("not a library")
    finished = subprocess.run(
        [sys.executable, "-m", "galahad_presolve", "info"],
        cwd=MODEL.parents[1],
        env={**os.environ, "GALAHAD_PRESOLVE_LIBRARY_DIR": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert finished.returncode == 1
    assert "corrected missing, upstream missing, reference missing" in finished.stdout
    assert "corrected missing, upstream cannot load" in finished.stdout
