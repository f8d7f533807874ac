import sys

import pytest

from galahad_presolve._native.installation import reference_program
from galahad_presolve.validation.sandbox import Sandbox
from tests.systems import WINDOWS


@pytest.fixture(scope="module")
def sandbox():
    with Sandbox() as shared:
        yield shared


@pytest.fixture
def tamper_with_reference(tmp_path, monkeypatch):
    """Make the double_32 reference run some Python after the real program."""

    def tamper(code):
        real = reference_program("float64", "int32")
        fake = tmp_path / ("reference.bat" if WINDOWS else "reference")
        (tmp_path / "fake.py").write_text(
            "import os, pathlib, subprocess, sys\n"
            f"subprocess.check_call([{str(real)!r}, *sys.argv[1:]])\n"
            "result = pathlib.Path('result')\n"
            "def flip_last_bit(name):\n"
            "    data = bytearray(result.read_bytes())\n"
            "    data[data.index(name.ljust(16).encode()) + 24] ^= 1\n"
            "    result.write_bytes(data)\n"
            f"{code}\n",
            encoding="utf-8",
        )
        python = f'"{sys.executable}" -S "{tmp_path / "fake.py"}"'
        fake.write_text(f"@{python} %*\n" if WINDOWS else f'#!/bin/sh\nexec {python} "$@"\n')
        fake.chmod(0o755)
        monkeypatch.setattr(
            "galahad_presolve.validation.reference.reference_program", lambda *_: fake
        )

    return tamper
