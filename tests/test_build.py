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


@pytest.mark.parametrize("succeeds", [True, False])
def test_a_missing_gfortran_is_installed_or_the_command_is_printed(tmp_path, succeeds):
    for tool in ("env", "sh"):
        (tmp_path / tool).symlink_to(shutil.which(tool))
    fakes = {"id": "echo 0", "apt-get": f'echo "$@" >> calls; exit {int(not succeeds)}'}
    for name, body in fakes.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{body}\n")
        (tmp_path / name).chmod(0o755)
    shell = [shutil.which("bash"), "-c", 'source "$0"; require_gfortran']
    finished = subprocess.run(
        [*shell, ROOT / "scripts/toolchain.sh"],
        cwd=tmp_path,
        env={"PATH": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert "gfortran is missing" in finished.stderr
    assert (finished.returncode == 0) == succeeds
    if succeeds:
        assert re.search(r"^install .* gfortran$", (tmp_path / "calls").read_text(), re.M)
    else:
        assert re.search(r"try again:\n +apt-get .* gfortran$", finished.stderr)


def test_the_package_and_the_build_agree_on_versions(vendor):
    from galahad_presolve._native.installation import GALAHAD_VERSION

    assert f"  version: '{gp.__version__}'," in (ROOT / "meson.build").read_text()
    assert vendor("fetch").PIN["version"] == GALAHAD_VERSION
