"""No invalid access, no use of uninitialised memory and no leak, over presolve and restore."""

import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

import galahad_presolve as gp
from galahad_presolve._native.library import load_library
from tests.planted import infeasible_problem, planted_problem, unbounded_problem

ROOT = Path(__file__).parents[2]
HEADERS = ROOT / "build/release/galahad/include"


def as_bytes(problem):
    """The layout that round_trip.c reads."""
    A, H = problem.A, problem.H
    integers = [problem.n, problem.m, A.nnz, H.nnz], A.indptr, A.indices, H.indptr, H.indices
    reals = A.data, H.data, problem.g, problem.c_l, problem.c_u, problem.x_l, problem.x_u
    return np.concatenate(integers).astype(np.int32).tobytes() + np.concatenate(reals).tobytes()


@pytest.mark.skipif(
    not (HEADERS.is_dir() and shutil.which("gcc") and shutil.which("valgrind")),
    reason="needs `make build` and Valgrind",
)
def test_valgrind_finds_nothing(tmp_path):
    solvable = [
        *map(gp.read, sorted(ROOT.glob("tests/cases/*ps"))),
        *(planted_problem(seed).problem for seed in range(300)),
        gp.read(ROOT / "examples/production_plan.mps"),
    ]
    others = [make(seed) for make in (infeasible_problem, unbounded_problem) for seed in range(30)]
    (tmp_path / "problems").write_bytes(b"".join(map(as_bytes, solvable + others)))
    library, program = load_library().path, tmp_path / "round_trip"
    includes = f"-I{HEADERS}", f"-I{ROOT / 'native/interface'}"
    source, rpath = ROOT / "tests/native/round_trip.c", f"-Wl,-rpath,{library.parent}"
    subprocess.run(["gcc", *includes, source, library, rpath, "-o", program], check=True)

    valgrind = "valgrind", "--quiet", "--leak-check=full", "--error-exitcode=9"
    finished = subprocess.run(
        [*valgrind, program, "problems"], cwd=tmp_path, capture_output=True, text=True
    )
    assert (finished.returncode, finished.stderr) == (0, "")
    assert int(finished.stdout.split()[0]) >= len(solvable)
