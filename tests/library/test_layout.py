"""The structs that Python declares, against the C compiler's view of the headers."""

import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

from galahad_presolve._native.library import load_library

ROOT = Path(__file__).parents[2]
HEADERS = ROOT / "build/release/galahad/include"
STRUCTS = ["control_type", "inform_type", "ext_problem", "ext_options"]


@pytest.mark.skipif(not (HEADERS.is_dir() and shutil.which("gcc")), reason="needs `make build`")
def test_the_layouts_agree(variant):
    ffi = load_library(**variant).ffi
    source = ["#include <stddef.h>", '#include "presolve_ext.h"']
    for name in (f"struct presolve_{struct}" for struct in STRUCTS):
        facts = [f"sizeof({name}) == {ffi.sizeof(name)}"]
        for member, field in ffi.typeof(name).fields:
            facts.append(f"offsetof({name}, {member}) == {field.offset}")
            facts.append(f"sizeof((({name} *) 0)->{member}) == {ffi.sizeof(field.type)}")
        source += [f'_Static_assert({fact}, "{fact}");' for fact in facts]
    flags = ["-DREAL_32"] * (variant["dtype"] is np.float32)
    flags += ["-DINTEGER_64"] * (variant["index_dtype"] is np.int64)
    includes = [f"-I{HEADERS}", f"-I{ROOT / 'native/interface'}"]
    run = subprocess.run(
        ["gcc", "-fsyntax-only", "-xc", *flags, *includes, "-"],
        input="\n".join(source),
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stderr
