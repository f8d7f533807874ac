"""Any bytes give a result or our own error. FUZZ_ROUNDS asks for a longer run."""

import contextlib
import gzip
import os
import random
import re

import pytest

import galahad_presolve as gp
from galahad_presolve.formats import read_basis, read_solution

from .samples import FAULTS, LP, MPS, TEXTS, WRITTEN, edited, plan
from .test_solution_files import SCIP, solved_by_highs, written
from .test_solvers_files import FARM

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 400))
WORDS = [
    *b"nan inf -inf 1e999 1e308 -1e30 0 -1 1e-400 999999999999999999999 1_0 0x1 1D 1e+".split(),
    *b"ROWS COLUMNS RHS RANGES BOUNDS QMATRIX QSECTION OBJSENSE OBJNAME ENDATA End free".split(),
    *b"N E FR MI BV FX 'MARKER' 'INTORG' $ * # [ ] ^ : <= = { } \" ' , ; null \\ \\ud800".split(),
    *(b"\n", b"\r", b"\t", b"\v", b" ", b"\0", b"\xff", b"\xc3", b"\x85", b"9" * 5000),
]

pytestmark = [
    pytest.mark.native_checks,
    pytest.mark.filterwarnings(
        "error", "ignore:.*(several sets|occurs only in|six digits|one name)"
    ),
]


def mutations(data, words=WORDS):
    rng = random.Random(ROUNDS)
    for _ in range(ROUNDS):
        parts = re.split(rb"(\s+|,)", data) if rng.random() < 0.8 else data.splitlines(True)
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(parts))
            parts[at] = rng.choice(
                [
                    *(b"", parts[at] * 2, parts[at][:-1], rng.randbytes(1)),
                    *(rng.choice(words), parts[at] + rng.choice(words), *rng.choices(parts, k=2)),
                ]
            )
        yield b"".join(parts)


MODELS = {
    **{name: text.encode() for name, text in TEXTS.items()},
    "blanks.mps": edited(MPS, "wheat", "w  at", "BOUNDS", "RANGES\n    blend 2\nBOUNDS").encode(),
    "plan.mps.gz": gzip.compress(MPS.encode(), mtime=0),
    "gurobi.lp": (WRITTEN / "gurobi.lp").read_bytes(),
    "continued.mps": (FAULTS / "blank-column-name.mps").read_bytes(),
    "wide.mps": MPS.encode("utf-16"),
}


@pytest.mark.parametrize("name", MODELS)
def test_models(read, name):
    refused = 0
    for data in mutations(MODELS[name]):
        try:
            read(data, name, relax_integers=len(data) % 2 == 0)
        except gp.InvalidProblem as error:
            assert name in str(error)
            refused += 1
    assert 0 < refused < ROUNDS


def test_typed_arithmetic(read):
    words = [*map(str.encode, "\xd7\xb7\xb2\u2013;,()"), b"/2", b"\nMaximize\n", b"\nst\n"]
    accepted = 0
    for data in mutations(LP.encode(), words):
        with contextlib.suppress(gp.InvalidProblem):
            accepted += read(data, "a.lp").m == 3
    assert 0 < accepted < ROUNDS


@pytest.mark.parametrize("kind", ["highs", "scip", "csv", "json"])
def test_solutions(tmp_path, kind):
    path = solved_by_highs(tmp_path, plan()) if kind == "highs" else written(tmp_path, f"a.{kind}")
    accepted = 0
    for data in mutations(SCIP.encode() if kind == "scip" else path.read_bytes()):
        path.write_bytes(data)
        with contextlib.suppress(gp.InvalidProblem):
            accepted += read_solution(plan(), path).x.size == 3
    assert 0 < accepted < ROUNDS


SOLUTIONS = "gurobi-detail.json cbc-all.sol glpk.sol glpk.txt cplex.sol xpress-all.slx"


@pytest.mark.parametrize("name", [*SOLUTIONS.split(), "gurobi.bas", "cbc.bas"])
def test_other_solvers_files(tmp_path, name):
    reader = read_basis if name.endswith(".bas") else read_solution
    accepted = 0
    for data in mutations((WRITTEN / name).read_bytes()):
        (tmp_path / name).write_bytes(data)
        with contextlib.suppress(gp.InvalidProblem):
            accepted += reader(FARM, tmp_path / name) is not None
    assert 0 < accepted < ROUNDS
