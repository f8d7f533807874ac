"""The names that we write are ones that other programs take. Absent programs are skipped."""

import random
import re
import string

import numpy as np
import pytest

import galahad_presolve as gp
from galahad_presolve.formats import read_solution

from .other_readers import READERS
from .samples import assert_same, plan

KEYWORDS = [
    *["min", "Maximize", "subject", "SubjectTo", "suchthat", "st", "s.t.", "bounds", "free"],
    *["gen", "gens", "ints", "bin", "bins", "s.c.", "s.i.", "p.i.", "range", "Ranges", "end"],
    *["inf", "Infinity", "nan", "sos", "semi"],
]
MISREAD = [
    *["e", "E", "e1", "E2", "e10x", "eel", "e.1", "é1", "a|b", "{}", ")", "{x", "!?", "_", ""],
    *["café", "cafe", "小麦", "2x", ".5", "a b", "a:b", "a\\b", "x[1]", "x(1)", "$x", "*x"],
    *["x" * 240, "x" * 256, "é" * 200, "小" * 300, "-" * 300 + "x", *KEYWORDS],
]
TAKEN = ["energy", "Export", "inflow", "nano", "x(1,a)", "a.b", "_1", "x{1}", "stock", "x'"]
PIECES = [*string.punctuation, *"eeEEdDxy0129 é小", "inf", "st", "free", "end"]


def generated(seed, count=120):
    chance = random.Random(seed)
    return ["".join(chance.choices(PIECES, k=chance.randint(1, 4))) for _ in range(count)]


NAME_SETS = {"known": MISREAD + TAKEN} | {f"seed {seed}": generated(seed) for seed in range(6)}


def ring(names):
    """An LP with rows and bounds of each kind, and each name first, inside and last in a sum."""
    size, rng = len(names), np.random.default_rng(0)
    A = sum(np.roll(np.diag(rng.integers(1, 4, size)), shift, axis=1) for shift in range(3))
    kind = np.arange(size) % 5
    c_l = A.sum(axis=1) - 1.0
    c_u = np.choose(kind, [np.inf, c_l + 1.5, np.inf, c_l + 2, np.inf])
    x_l = np.choose(kind, [0, -np.inf, 0.5, 1, -2])
    x_u = np.choose(kind, [2, np.inf, np.inf, 1, 3])
    g = A.T @ rng.integers(1, 4, size)
    return gp.Problem(g, A, c_l, c_u, x_l, x_u, name="my café", row_names=names, column_names=names)


def written(path, kind, names):
    """The names that the file has, in the problem's order."""
    labels = r"(?m)^ (\S+):" if path.suffix == ".lp" else r"(?m)^ [NELG]  (\S+)$"
    text = path.read_text("utf-8")
    if kind == "row":
        return re.findall(labels, text)[1:]
    path.with_stem("bare").write_text(re.sub(r"(?m)^. original .*\n", "", text), "utf-8")
    return list(gp.read(path.with_stem("bare")).column_names[: len(names)])


@pytest.mark.parametrize("names", NAME_SETS.values(), ids=NAME_SETS)
def test_names_in_lp_files_follow_every_solvers_manual(tmp_path, names):
    gp.write(problem := ring(names), path := tmp_path / "a.lp")
    for kind in ("row", "column"):
        found = written(path, kind, names)
        assert len(set(found)) == len(names)
        for name in found:
            assert re.fullmatch(r"""[A-Za-z0-9!"#$%&(),.;?@_`'{}~]{1,255}""", name)
            assert re.search("[A-Za-z0-9]", name)
            assert not re.match(r"[0-9.,(){}]|[eE]($|[eE]|[^A-Za-z])", name)
            assert name.lower() not in map(str.lower, KEYWORDS)
    assert_same(gp.read(path), problem)


def test_names_that_all_take_are_kept_and_others_stay_legible(tmp_path):
    changes = {"e": "_e", "eel": "_eel", "a|b": "a_b", "Köln": "Koln", "麦": "u9ea6", "{}": "n{}"}
    gp.write(ring(names := [*TAKEN, *changes]), path := tmp_path / "a.lp")
    assert written(path, "column", names) == [*TAKEN, *changes.values()]


@pytest.mark.parametrize("names", NAME_SETS.values(), ids=NAME_SETS)
@pytest.mark.parametrize("suffix", ["lp", "mps"])
@pytest.mark.parametrize("program", READERS)
def test_other_programs_read_the_same_model(tmp_path, program, suffix, names):
    gp.write(problem := ring(names), path := tmp_path / f"a.{suffix}")
    optimum, rows, columns = READERS[program](path)
    assert optimum == pytest.approx(gp.solve(problem).objective)
    assert set(written(path, "row", names)) <= set(rows)
    assert set(written(path, "column", names)) <= set(columns)


@pytest.mark.parametrize("names", ["cafe(1) _e a_b", "café(1) e a|b"], ids=["today", "before 0.3"])
def test_a_solution_under_the_names_of_our_lp_file(tmp_path, names):
    lines = (f"{name} {value}\n" for value, name in enumerate(names.split(), 1))
    (tmp_path / "a.sol").write_text("".join(lines), "utf-8")
    problem = plan(column_names=["café[1]", "e", "a|b"])
    assert read_solution(problem, tmp_path / "a.sol").x.tolist() == [1, 2, 3]
