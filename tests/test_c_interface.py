"""What the libraries offer to a C program."""

import itertools
import shutil
import subprocess
from pathlib import Path

import pytest

from galahad_presolve._native.library import ENGINES
from galahad_presolve._native.loader import library_folder, library_path

ROOT = Path(__file__).parents[1]
HEADERS = ROOT / "build/release/galahad/include"
LIBRARIES = list(itertools.product(ENGINES, ["single", "double"], [32, 64]))
EXPECTED = """\
max_nbr_passes 7
import 0
size 2 1
transform 0
f 5
c_l 2
restore 0
x 1 1 2 1
y 1 1
transformed yes
"""


def library(engine, precision, integers):
    return library_path(f"{engine}_{precision}_{integers}")


def symbols(path, *options):
    listing = subprocess.check_output(["nm", "--defined-only", *options, path], text=True)
    return [line.split()[1:] for line in listing.splitlines()]


@pytest.mark.skipif(not (HEADERS.is_dir() and shutil.which("gcc")), reason="needs `make build`")
@pytest.mark.parametrize(("engine", "precision", "integers"), LIBRARIES)
def test_c_program_uses_galahads_seven_functions(tmp_path, engine, precision, integers):
    defines = ["-DREAL_32"] * (precision == "single") + ["-DINTEGER_64"] * (integers == 64)
    source = ROOT / "tests/native/seven_functions.c"
    linking = [library(engine, precision, integers), f"-Wl,-rpath,{library_folder()}"]
    subprocess.run(
        ["gcc", *defines, f"-I{HEADERS}", source, *linking, "-o", tmp_path / "program"], check=True
    )
    (tmp_path / "run.spc").write_text("BEGIN PRESOLVE\n maximum-number-of-passes 7\nEND\n")
    printed = subprocess.check_output([tmp_path / "program", "run.spc"], cwd=tmp_path, text=True)
    assert printed == EXPECTED


@pytest.mark.skipif(not shutil.which("nm"), reason="needs binutils")
@pytest.mark.parametrize(("engine", "precision", "integers"), LIBRARIES)
def test_only_c_functions_are_exported(engine, precision, integers):
    names = [name for _, name in symbols(library(engine, precision, integers), "--dynamic")]
    assert len(names) >= 7
    assert [name for name in names if not name.startswith("presolve_")] == []


@pytest.mark.skipif(not shutil.which("nm"), reason="needs binutils")
def test_corrected_engine_has_no_variable_that_threads_would_share():
    def variables(engine):
        # The compiler and the linker keep some constants in writable sections.
        constants = ("jumptable.", "completed.", "__vtab_", "__def_init_")
        return [
            name
            for kind, name in symbols(library(engine, "double", 32))
            if kind in "bBdD"
            and ("_MOD_" in name or not name.startswith("_"))
            and not any(marker in name for marker in constants)
        ]

    assert "__galahad_presolve_double_MOD_accuracy" in variables("upstream")
    assert variables("corrected") == []
