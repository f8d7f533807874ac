"""The one loader of the libraries, and the declarations that the build leaves beside each."""

import shutil
import subprocess
import sys

import pytest

import galahad_presolve as gp
from galahad_presolve._native import loader


@pytest.fixture
def copied(tmp_path, monkeypatch):
    """The check's library and declarations, in a checkout of their own. Gives the declarations."""
    library = loader.library_path("check")
    for path in (library, library.with_suffix(".cffi")):
        shutil.copy(path, tmp_path)
    monkeypatch.setenv("GALAHAD_PRESOLVE_LIBRARY_DIR", str(tmp_path))
    monkeypatch.setattr(loader, "_CHECKOUT", tmp_path)
    return tmp_path / library.with_suffix(".cffi").name


def write_header(declarations, old, new):
    exec(declarations.read_bytes(), found := {})
    assert old in found["header"]
    header = declarations.parent / found["header_name"]
    header.parent.mkdir(parents=True)
    header.write_text(found["header"].replace(old, new), encoding="utf-8")


def test_a_library_that_is_older_than_its_header_is_refused(copied):
    write_header(copied, "double f;", "double f, more;")
    with pytest.raises(gp.PresolveError, match=r"check\.h has changed since.*build_galahad\.sh"):
        loader.load("check")


def test_a_new_comment_needs_no_build(copied):
    write_header(copied, "double f;", "double f; /* the\n constant */")
    assert loader.load("check")[1].PRIMAL == 0


@pytest.mark.parametrize("content", [None, b"", b"ffi = (", b"\0\0"])
def test_declarations_that_are_missing_or_damaged_are_named(copied, content):
    copied.unlink()
    if content is not None:
        copied.write_bytes(content)
    with pytest.raises(gp.PresolveError, match=r"check\.cffi, are missing or damaged"):
        loader.load("check")


def test_a_solve_parses_no_c():
    script = (
        "import sys, galahad_presolve as gp;"
        "print(gp.solve(gp.Problem([1, 1], [[1, 2]], c_l=1, x_l=0)).status, *sys.modules)"
    )
    status, *modules = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert status == "optimal"
    assert "pycparser" not in modules
