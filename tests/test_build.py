"""The build's own logic. CI exercises the compilation itself."""

import importlib
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import galahad_presolve as gp

ROOT = Path(__file__).parents[1]
UNPACKED = ROOT / "build/release/galahad"
SOURCE = {"a.F90": "one\ntwo\nthree\nfour\n"}


@pytest.fixture
def vendor(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "vendor")
    return importlib.import_module


@pytest.fixture
def corrected(vendor, tmp_path):
    def apply(**fixes):
        for name, text in fixes.items():
            (tmp_path / f"{name}.fix").write_bytes(text.encode())
        correct = vendor("correct")
        return correct.apply_hunks(SOURCE, correct.read_hunks(tmp_path))["a.F90"].split()

    return apply


def test_hunks_address_the_pinned_lines(corrected):
    first = "# Why.\n\n@@ a.F90 after 0\nA\nB\n@@ a.F90 delete 1\n@@ a.F90 replace 3-4\n#C\n"
    assert corrected(first=first) == ["A", "B", "two", "#C"]


def test_insertions_keep_file_order_and_may_touch_a_replacement(corrected):
    lines = corrected(
        b="@@ a.F90 after 3\nB\n@@ a.F90 replace 2-3\nX\n",
        a="@@ a.F90 after 3\nA\n",
        c="@@ a.F90 after 1\nC",
    )
    assert lines == ["one", "C", "X", "A", "B", "four"]


def test_a_correction_saved_on_windows_reads_the_same(corrected):
    assert corrected(a="\ufeff# Why.\r\n@@ a.F90 replace 2-4\r\nX\r\n") == ["one", "X"]


@pytest.mark.parametrize("other", ["replace 3-4\nY", "delete 1-2", "after 2\nY", "replace 2-3\nY"])
def test_overlapping_corrections_are_refused(vendor, corrected, other):
    with pytest.raises(vendor("correct").CorrectionError, match=r"fix:1 and \w.fix:1 overlap"):
        corrected(a="@@ a.F90 replace 2-3\nX\n", b=f"@@ a.F90 {other}\n")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# Only prose.\n", "no hunk"),
        ("Prose\n@@ a.F90 delete 1\n", "a.fix:1: lines before the first hunk"),
        ("@@ a.F90 change 1\nX\n", "a.fix:1: expected"),
        ("@@ a.F90 after 1-2\nX\n", "a.fix:1: expected"),
        ("@@ a.F90 delete 3-2\n", "not a range"),
        ("@@ a.F90 delete 0\n", "not a range"),
        ("@@ a.F90 delete 4-5\n", "only 4 lines"),
        ("@@ a.F90 delete 1\nX\n", "takes no lines"),
        ("@@ a.F90 replace 1\n\n", "needs at least one line"),
        ("@@ b.F90 delete 1\n", "not one of the pinned sources"),
        ("@@ hsl_zd11r.f90 delete 1\n", "allows no change"),
    ],
)
def test_a_malformed_correction_is_refused(vendor, corrected, text, message):
    with pytest.raises(vendor("correct").CorrectionError, match=message):
        corrected(a=text)


def test_the_download_looks_where_pip_would(vendor):
    search_places = vendor("fetch").search_places
    settings = {"index-url": "file:///main", "extra-index-url": "file:///more", "find-links": "/w"}
    assert search_places(settings) == [
        ["--find-link=/w"],
        ["--index-url=file:///more"],
        ["--index-url=file:///main"],
    ]
    assert search_places({**settings, "no-index": "true"}) == [["--find-link=/w"]]
    assert search_places({}) == [[]]


def build_script(*arguments):
    command = [ROOT / "build_galahad.sh", *arguments]
    environment = {**os.environ, "PYTHON": sys.executable}
    return subprocess.run(command, env=environment, capture_output=True, text=True)


def test_help_names_every_option():
    options = set(re.findall(r"^ +(--[a-z-]+)\)", (ROOT / "build_galahad.sh").read_text(), re.M))
    assert "--engine" in options
    assert options <= set(build_script("--help").stdout.split())


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--precision", "quad"], "single or double, not 'quad'"),
        (["--integers=16"], "32 or 64, not '16'"),
        (["--jobs", "0"], "positive number"),
        (["--output"], "--output needs a value"),
        (["--output", "--debug"], "--output needs a value"),
        (["--fast"], "unknown option '--fast'"),
    ],
)
def test_a_bad_option_is_refused(arguments, message):
    finished = build_script(*arguments)
    assert finished.returncode == 2
    assert message in finished.stderr


def test_an_archive_with_another_hash_is_refused(tmp_path):
    pytest.importorskip("mesonbuild")
    (tmp_path / "other.tar.gz").write_bytes(b"not GALAHAD")
    finished = build_script("--source", tmp_path / "other.tar.gz", "--build-dir", tmp_path / "b")
    assert finished.returncode == 1
    assert "its SHA-256 is" in finished.stderr
    assert not (tmp_path / "b/galahad").exists()


@pytest.mark.skipif(not UNPACKED.is_dir(), reason="needs `make build`")
def test_the_code_of_corrections_lies_beside_them_unless_another_folder_is_named(tmp_path):
    shutil.copytree(UNPACKED, tmp_path / "b/galahad")
    for folder in ("beside", "apart"):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / f"{folder}.inc").write_text("CONTINUE\n")
    options = "--diff", "--build-dir", tmp_path / "b", "--corrections", tmp_path / "beside"
    assert re.findall(r"\w+\.inc", build_script(*options).stdout) == ["beside.inc"]
    apart = build_script(*options, "--correction-code", tmp_path / "apart")
    assert re.findall(r"\w+\.inc", apart.stdout) == ["apart.inc"]


def gfortran(version):
    return f"echo {version}"


def installer(folder, version):
    """The body of a package manager that puts a gfortran in the folder."""
    path = f'"{folder}/gfortran"'
    return f"mkdir -p \"{folder}\"; echo '{gfortran(version)}' > {path}; chmod +x {path}"


USER, ROOT_USER = {"id": "echo 1000"}, {"id": "echo 0"}
APT = installer("bin", 12)
CONDA = 'while [ "$1" != --prefix ]; do shift; done; ' + installer("$2/bin", 16)


@pytest.fixture
def machine(tmp_path):
    """Ask for gfortran in a checkout where PATH has only basic tools and the given scripts.

    Returns the version that the build would use, the messages, and the package managers called.
    """
    for folder in ("bin", "a checkout/scripts"):
        (tmp_path / folder).mkdir(parents=True)
    toolchain = shutil.copy(ROOT / "scripts/toolchain.sh", tmp_path / "a checkout/scripts")
    for tool in ("bash", "cat", "chmod", "dirname", "env", "mkdir", "rm", "sh", "touch", "uname"):
        (tmp_path / "bin" / tool).symlink_to(shutil.which(tool))

    def machine(programs, **variables):
        calls = tmp_path / "calls"
        calls.write_text("")
        for name, body in programs.items():
            log = "" if name in ("id", "gfortran") else f'echo {name} "$@" >> calls'
            (tmp_path / "bin" / name).write_text(f"#!/bin/sh\n{log}\n{body}\n")
            (tmp_path / "bin" / name).chmod(0o755)
        script = 'set -euo pipefail; source "$0"; require_gfortran; "${FC:-gfortran}"'
        finished = subprocess.run(
            ["bash", "-c", script, toolchain],
            cwd=tmp_path,
            env={"PATH": str(tmp_path / "bin"), **variables},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
        )
        assert (finished.returncode == 0) == bool(finished.stdout)
        return finished.stdout.strip(), finished.stderr, calls.read_text()

    return machine


@pytest.mark.parametrize(
    ("programs", "version", "called"),
    [
        (USER | {"gfortran": gfortran("11.4.0"), "conda": CONDA}, "11.4.0", set()),
        (USER | {"gfortran": gfortran("4.8.5"), "conda": CONDA}, "16", {"conda"}),
        (USER | {"apt-get": APT, "sudo": "exit 1", "micromamba": CONDA}, "16", {"micromamba"}),
        (USER | {"apt-get": APT, "sudo": 'shift; "$@"'}, "12", {"sudo", "apt-get"}),
        (ROOT_USER | {"apt-get": APT, "mamba": CONDA}, "12", {"apt-get"}),
        (ROOT_USER | {"apt-get": "exit 1", "mamba": CONDA}, "16", {"apt-get", "mamba"}),
        (ROOT_USER | {"dnf": installer("bin", 4), "mamba": CONDA}, "16", {"dnf", "mamba"}),
    ],
)
def test_gfortran_comes_from_where_this_user_can_get_it(machine, programs, version, called):
    found, _, calls = machine(programs)
    assert found == version
    assert {line.split()[0] for line in calls.splitlines()} == called


def test_conda_installs_into_the_checkout_once_even_if_it_is_a_shell_function(machine, tmp_path):
    found, _, calls = machine(USER | {"hidden": CONDA}, CONDA_EXE=str(tmp_path / "bin/hidden"))
    assert found == "16"
    assert f"--prefix {tmp_path}/a checkout/build/compilers --override-channels" in calls
    assert machine({}) == ("16", "", "")


def test_an_interrupted_installation_is_not_used(machine):
    found, messages, _ = machine(USER | {"conda": f"{CONDA}; exit 1"})
    assert not found
    assert "could not install the compilers" in messages
    found, _, calls = machine({"conda": CONDA})
    assert found == "16"
    assert calls.startswith("conda create")


@pytest.mark.parametrize(
    ("programs", "reason"),
    [
        ({"apt-get": APT, "sudo": "exit 1"}, r"try again:\n +sudo .*apt-get .* gfortran'"),
        ({"gfortran": gfortran("4.8.5")}, "gfortran 4.8.5 is too old"),
        ({}, "No known package manager"),
    ],
)
def test_without_any_way_to_gfortran_the_ways_are_named(machine, programs, reason):
    found, messages, _ = machine(USER | programs)
    assert not found
    assert re.search(reason, messages)
    assert "module load gcc" in messages
    assert "micromamba" in messages


def test_the_package_and_the_build_agree_on_versions(vendor):
    from galahad_presolve._native.installation import GALAHAD_VERSION

    assert f"  version: '{gp.__version__}'," in (ROOT / "meson.build").read_text()
    assert vendor("fetch").PIN["version"] == GALAHAD_VERSION
