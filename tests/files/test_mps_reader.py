import csv
import re

import numpy as np
import pytest
import scipy.sparse as sp

import galahad_presolve as gp
from galahad_presolve.formats import _table

from .samples import FAULTS, MPS, assert_same, edited, plan

pytestmark = pytest.mark.native_checks

INF = np.inf
FREE = re.sub(r"(?<=\S) +", " ", MPS)


@pytest.fixture(autouse=True, params=[1, _table._BLOCK_BYTES], ids=["lines", "blocks"])
def block_size(request, monkeypatch):
    """With a block for each line, all that is carried between blocks is tested too."""
    monkeypatch.setattr(_table, "_BLOCK_BYTES", request.param)


def tiny(kind="L", rhs="", ranges="", bounds=""):
    return (
        f"NAME\nROWS\n N obj\n {kind} r\nCOLUMNS\n x obj 1 r 1\n"
        f"RHS\n{rhs}\nRANGES\n{ranges}\nBOUNDS\n{bounds}\nENDATA\n"
    )


SPELLINGS = {
    "fixed": MPS,
    "blank names": re.sub(r"(?m)^( {4}(.{8}).*\n) {4}\2", r"\1" + " " * 12, MPS),
    "free": FREE,
    "tabs": FREE.replace(" ", "\t"),
    "lower case": MPS.lower(),
    "at the margin": re.sub(r"(?m)^ +", "", FREE).replace("rhs", "RHS"),
    "all indented": re.sub(r"(?m)^", "  ", MPS),
    "blank lines": MPS.replace("\n", "\n \t\n\n"),
    "comments": "* a model\n" + MPS.replace("\n", "\n*ENDATA\n * ROWS 1 2\n*\n"),
    "dollar comments": edited(FREE, "wheat demand 1", "wheat demand 1 $ a b", "cost\n", "cost $\n"),
    "name on the next line": edited(FREE, "NAME plan", "NAME\n plan"),
    "no NAME": MPS.partition("\n")[2],
    "D exponents": edited(FREE, "1.5", "0.15D+01", "14", "1.4d1", "0.5", "+.5E0"),
    "no set names": edited(FREE, " rhs ", " ", " bnd ", " "),
    "set named once": edited(FREE, "rhs demand", "demand", "bnd oats", "oats"),
    "set named like a row": edited(FREE, " rhs ", " labour ", " bnd ", " wheat "),
    "idle bound value": edited(FREE, "MI bnd oats", "MI bnd oats 0"),
    "idle value, no set": edited(FREE, "MI bnd oats", "MI oats -1e30"),
    "several N rows": edited(
        FREE, " G demand", " N other\n G demand", "wheat demand 1", "wheat demand 1 other 7",
        "BOUNDS", " rhs other 3\nRANGES\n rng other 1 cost 2\nBOUNDS",
    ),
    "OBJNAME": edited(FREE, "ROWS\n", "OBJNAME\n cost\nROWS\n N first\n"),
    "column in two places": edited(FREE, "    wheat demand 1\n", "", "RHS", " wheat demand 1\nRHS"),
    "entries summed": edited(FREE, "wheat demand 1", "wheat demand 0.25 demand 0.75"),
    "explicit zero": edited(FREE, "wheat demand 1", "wheat demand 1 blend 0"),
    "lower triangle": edited(FREE, "wheat café 0.5", "café wheat 0.5"),
    "QMATRIX": edited(FREE, "QUADOBJ", "QMATRIX\n café wheat 0.5"),
    "QSECTION": edited(FREE, "QUADOBJ", "QSECTION cost"),
    "MIN": edited(MPS, "ROWS", "OBJSENSE\n    MIN\nROWS"),
    "1e30": edited(FREE, "MI bnd oats", "LO bnd oats -1e30\n UP bnd café 1e+30"),
    "Infinity": edited(FREE, "MI bnd oats", "LO bnd oats -Infinity\n UP bnd café inf"),
    "sections in any order": "".join(
        reversed(re.split(r"(?m)^(?=[A-Z])", MPS.removesuffix("ENDATA\n")))
    ) + "ENDATA\n",
    "notes after the end": MPS + "written by hand\nthanks\n",
}  # fmt: skip


@pytest.mark.parametrize("text", SPELLINGS.values(), ids=SPELLINGS)
def test_every_spelling_is_the_same_model(read, text):
    assert_same(read(text), plan())


@pytest.mark.parametrize(
    "sense", ["OBJSENSE MAX", "OBJSENSE\n    MAXIMIZE", "objsense\nmax", "OBJSENSE\tMaximize"]
)
@pytest.mark.parametrize("before", ["ROWS", "ENDATA", "NAME"])
def test_objsense_keeps_the_users_numbers(read, sense, before):
    assert_same(read(edited(MPS, before, f"{sense}\n{before}")), plan(maximize=True))


@pytest.mark.parametrize(
    ("kind", "width", "expected"),
    [
        *[("L", width, (2, 5)) for width in (3, -3)],
        *[("G", width, (5, 8)) for width in (3, -3)],
        ("E", 3, (5, 8)),
        ("E", -3, (2, 5)),
        ("L", 0, (5, 5)),
        ("E", 1e30, (5, INF)),
        ("E", -1e30, (-INF, 5)),
        ("G", 1e20, (5, INF)),
    ],
)
@pytest.mark.parametrize("label", ["", "rng", "r"])
def test_ranges(read, kind, width, expected, label):
    problem = read(tiny(kind, " b r 5", f" {label} r {width}"))
    assert (problem.c_l[0], problem.c_u[0]) == expected


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("", (0, INF)),
        ("UP -2", (-INF, -2)),
        ("UP 0", (0, 0)),
        ("LO -5,UP -2", (-5, -2)),
        ("UP -2,LO -5", (-5, -2)),
        ("LO 0,UP -2", (0, -2)),
        ("FX -3", (-3, -3)),
        ("FR", (-INF, INF)),
        ("MI", (-INF, INF)),
        ("UP 4,MI", (-INF, 4)),
        ("LO 1,PL", (1, INF)),
        ("UP 1,UP 2", (0, 2)),
        ("FR,LO 1", (1, INF)),
    ],
)
def test_bounds(read, lines, expected):
    text = "\n".join(f" {line[:2]} b x{line[2:]}" for line in lines.split(",") if line)
    problem = read(tiny(bounds=text))
    assert (problem.x_l[0], problem.x_u[0]) == expected


def test_only_the_first_set_counts(read):
    text = tiny("L", " a r 5\n b r 6\n obj 9", " a r 1\n b r 2", " UP a x 3\n UP b x 4\n LO a x 1")
    with pytest.warns(UserWarning, match="several sets") as caught:
        problem = read(text)
    assert len(caught) == 3
    assert [*problem.c_l, *problem.c_u, *problem.x_l, *problem.x_u, problem.f] == [4, 5, 1, 3, 0]


@pytest.mark.parametrize("encoding", ["utf-8", "latin-1", "utf-16"])
def test_blanks_in_fixed_names(read, encoding):
    text = edited(MPS, "wheat", "w 1 2", "labour", "la  b3", "café", "é $é", "rhs ", "b  1")
    expected = plan(row_names=["la  b3", "demand", "blend"], column_names=["w 1 2", "é $é", "oats"])
    assert_same(read(text.encode(encoding)), expected)


def test_a_blank_name_is_the_column_above(read):
    text = (FAULTS / "blank-column-name.mps").read_text()
    assert gp.solve(read(text)).objective == pytest.approx(8)
    marker = f"{'':14}'MARKER'{'':17}'INTORG'\n"
    text = edited(
        text, "    BEANS ", marker + "    BE ANS", "ENERGY", "EN RGY", "3.0\n", "3.0   $ a\n"
    )
    problem = read(text, relax_integers=True)
    assert (problem.column_names, problem.x_u.tolist()) == (("OATS", "BE ANS"), [np.inf, 1])
    assert problem.A.toarray().tolist() == [[1, 4], [3, 1]]
    with pytest.raises(gp.InvalidProblem, match="line 7: expected a column's name"):
        read(edited(text, "OATS", "    "), relax_integers=True)


def test_fixed_names_padded_by_bytes(read):
    text = edited(MPS, "café      ", "éé é   ")
    assert_same(read(text), plan(column_names=["wheat", "éé é", "oats"]))


@pytest.mark.parametrize(
    "name", ["1", "1e5", "x" * 2000, "小麦", "RHS", "$x", "*x", "a\u00a0b", "ENDATA"]
)
def test_unusual_names(read, name):
    expected = plan(row_names=[name, "demand", "blend"], column_names=[name, "café", "oats"])
    assert_same(read(edited(FREE, "wheat", name, "labour", name)), expected)


def test_column_with_only_a_cost_and_model_with_no_objective(read):
    problem = read("ROWS\n N obj\nCOLUMNS\n x obj 2\n y obj 0\nENDATA")
    assert (problem.m, problem.g.tolist()) == (0, [2, 0])
    assert read("ROWS\n E r\nCOLUMNS\n x r 2\nENDATA").g.tolist() == [0]


@pytest.mark.parametrize("line", ["UP bnd weat 7", "UP weat 7", "FR bnd weat", "MI weat -1e30"])
def test_a_column_that_is_only_in_bounds_is_kept_with_a_warning(read, line):
    warning = r"column 'weat' occurs only in BOUNDS \(did you mean 'wheat'\?\)$"
    with pytest.warns(UserWarning, match=warning) as caught:
        problem = read(edited(FREE, "QUADOBJ", f" {line}\nQUADOBJ"))
    assert caught[0].filename.endswith("conftest.py")
    assert problem.column_names == ("wheat", "café", "oats", "weat")
    assert (problem.x_l[3], problem.x_u[3]) == ((0, 7) if "UP" in line else (-INF, INF))
    assert (problem.A.shape, problem.H.shape, problem.g[3]) == ((3, 4), (4, 4), 0)


def test_a_model_with_a_column_that_is_only_in_bounds_is_solved():
    with pytest.warns(UserWarning, match="'spare' occurs only in BOUNDS"):
        assert gp.solve(gp.read(FAULTS / "bounds-only-column.mps")).objective == pytest.approx(6)


def test_a_section_that_comes_early_keeps_its_line_numbers(read):
    with pytest.raises(gp.InvalidProblem, match="line 4: row 's' is not in ROWS"):
        read("RHS\n\n b r 1\n b s 1\nROWS\n E r\nCOLUMNS\n x r 2\nENDATA")


def test_tiny_entries_are_kept(read):
    assert read(edited(FREE, "wheat demand 1", "wheat demand 1e-300")).A[1, 0] == 1e-300


MARKED = edited(
    FREE,
    *("    wheat cost", " m 'MARKER' 'INTORG'\n wheat cost"),
    *("    oats cost", " m 'MARKER' 'INTEND'\n oats cost"),
)


@pytest.mark.parametrize(
    ("text", "x_u"),
    [
        (MARKED, [3, 1, 5]),
        (edited(FREE, "UP bnd wheat 3", "UI bnd wheat 3"), [3, INF, 5]),
        (edited(FREE, "UP bnd wheat 3", "LI bnd wheat 0"), [INF, INF, 5]),
        (edited(FREE, "UP bnd wheat 3", "BV bnd wheat"), [1, INF, 5]),
    ],
)
def test_integers_are_refused_or_relaxed(read, text, x_u):
    with pytest.raises(gp.InvalidProblem, match=r"line \d+: column 'wheat' is an integer"):
        read(text)
    assert_same(read(text, relax_integers=True), plan(x_u=x_u))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (" L labour", " X labour", "line 4: 'X' is not a row type"),
        (" G demand", " G labour", "line 5: row 'labour' is defined twice"),
        ("wheat demand 1", "wheat demnd 1", "line 9: row 'demnd' is not in ROWS"),
        ("wheat demand 1", "wheat demand", "line 9: expected a column's name"),
        ("wheat demand 1", "wheat demand 1,5", "line 9: '1,5' is not a number"),
        ("wheat demand 1", "wheat demand 1_0", "line 9: '1_0' is not a number"),
        ("wheat demand 1", "wheat demand nan", "line 9: 'nan' is not a number"),
        ("wheat demand 1", "wheat demand 1e999", "line 9: '1e999' is not a finite number"),
        ("demand 4", "labour 4", "line 15: row 'labour' has two values in RHS"),
        ("demand 4", "demand 1e30", "line 15: row 'demand' cannot have the right-hand side"),
        ("UP bnd wheat 3", "UP wheat", "line 17: expected a bound's type"),
        ("UP bnd wheat 3", "XX bnd wheat 3", "line 17: 'XX' is not a bound type"),
        ("UP bnd wheat 3", "LO bnd wheat 1e30", "line 17: column 'wheat' has an infinite bound"),
        ("UP bnd wheat 3", "SC bnd wheat 3", "line 17: bound type 'SC' (a semi-continuous"),
        ("QUADOBJ", "QMATRIX", "line 20: QMATRIX must list both triangles"),
        ("QUADOBJ", "QCMATRIX labour", "line 20: section QCMATRIX (quadratic constraints)"),
        ("QUADOBJ", "QSECTION labour", "line 20: QSECTION 'labour' (a quadratic constraint)"),
        ("QUADOBJ", "SOS", "line 20: section SOS"),
        ("QUADOBJ", "CSECTION k 0.0 QUAD", "line 20: section CSECTION"),
        ("QUADOBJ", "INDICATORS", "line 20: section INDICATORS"),
        ("QUADOBJ", "BRANCH", "line 20: 'BRANCH' is neither a known section"),
        ("QUADOBJ", "RHS", "line 20: section RHS appears twice"),
        ("QUADOBJ", "ENDATA\nQUADOBJ", "line 21: section QUADOBJ comes after ENDATA"),
        ("RHS", " s 'MARKER' 'SOSORG'\nRHS", "line 13: marker 'SOSORG' is not supported"),
        ("ROWS", "OBJSENSE\n UP\nROWS", "line 2: OBJSENSE must be MIN or MAX"),
        ("ROWS", "OBJNAME labour\nROWS", "line 2: OBJNAME 'labour' is no N row"),
        ("NAME plan", "<html> <body>", "line 1: an MPS file starts with NAME or ROWS"),
    ],
)
def test_a_fault_is_given_with_its_line_and_cause(read, old, new, message):
    with pytest.raises(gp.InvalidProblem, match=re.escape(f"model.mps, {message}")):
        read(edited(FREE, old, new), relax_integers=True)


def test_a_fault_in_a_fixed_file_is_not_blamed_on_its_blanks(read):
    with pytest.raises(gp.InvalidProblem, match="line 17: 'x' is not a number"):
        read(edited(MPS, "labour", "la our", "   3\n", "   x\n"))


def test_every_truncation_is_refused(read):
    for end in range(len("NAME"), len(MPS) - 1):
        with pytest.raises(gp.InvalidProblem, match="truncated"):
            read(MPS[:end])


@pytest.mark.filterwarnings("ignore:BOUNDS has several sets")
@pytest.mark.parametrize("block_size", [None])
def test_corpus_sizes(block_size, corpus):
    with open(corpus / "expected.csv") as table:
        for row in csv.DictReader(table):
            problem = gp.read(corpus / row["file"])
            sizes = problem.m, problem.n, problem.A.nnz, sp.tril(problem.H).nnz
            assert sizes == tuple(int(row[k]) for k in ("rows", "columns", "nnz_A", "nnz_H_lower"))
