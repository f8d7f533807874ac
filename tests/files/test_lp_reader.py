import io
import re
import shutil
import subprocess
from itertools import permutations

import numpy as np
import pytest

import galahad_presolve as gp
from galahad_presolve._base import files
from galahad_presolve._native import text_lp

from .samples import FAULTS, LP, WRITTEN, assert_same, edited, plan

pytestmark = [pytest.mark.native_checks, pytest.mark.filterwarnings("error")]

INF = np.inf
BY_GUROBI = "\\ LP format - for model browsing. Use MPS format to capture full model detail.\n"


@pytest.fixture(autouse=True, params=["lines", "blocks"])
def block_size(request, monkeypatch):
    """With a block for each line, and little room, all that is carried over is tested too."""
    if request.param == "lines":
        monkeypatch.setattr(files, "_CHUNK_BYTES", 4)
        monkeypatch.setattr(text_lp, "_ROOM", 8)


@pytest.fixture
def read_lp(read):
    return lambda text, **keywords: read(text, "a.lp", **keywords)


UNCOMMENTED = LP.partition("\n")[2]
SPELLINGS = {
    "one line": UNCOMMENTED.replace("\n", " "),
    "a word to a line": UNCOMMENTED.replace(" ", "\n").replace("Subject\n", "Subject "),
    "no blanks": re.sub(r"(?<=[^ \nt]) | (?=[^\wT])", "", UNCOMMENTED).replace("- oats", "-oats"),
    "all indented": re.sub(r"(?m)^", "\t", LP),
    "none indented": re.sub(r"(?m)^ ", "", LP),
    "other keywords": edited(LP, "Minimize", "MIN", "Subject To", "s.t.", "Bounds", "bound"),
    "such that": edited(LP, "Subject To", "SUCH \t THAT", "End", "END"),
    "colons": edited(LP, "Subject To", "Subject To:", "Bounds", "Bounds:", "labour:", "labour :"),
    "comments": LP.replace("\n", " \\ End: x <= 1\n\\* Bounds *\\\n\n"),
    "other relations": edited(LP, "<= 14", "=< 14", ">= 4", "> 4", "= 1\n", "== 1\n"),
    "repeated terms": edited(LP, "2 café <=", "café + café <=", "1.5 wheat", "wheat + .5 wheat"),
    "repeated products": edited(LP, "wheat * café", "3 wheat * café - 2 café*wheat"),
    "constants": edited(LP, "2 café <= 14", "3 + 2 café - 1 <= 16", "+ 10", "+ 12 - 2"),
    "a constant first": edited(LP, "demand: wheat + café >= 4", "demand: 2 + wheat + café >= 6"),
    "several signs": edited(LP, "- oats =", "+ - oats =", "= 1\n", "= - -1\n"),
    "times": edited(LP, "2 café", "2 * café"),
    "exponents": edited(LP, "1.5 wheat", "15e-1wheat", "14", "1.4E+1", "2 café", "2.café"),
    "right side first": edited(LP, "wheat + 2 café <= 14", "14 >= wheat + 2 café"),
    "right side first, last": edited(LP, "café - oats = 1", "1 = café - oats"),
    "infinite sides": edited(LP, "labour:", "labour: -inf <=", "demand:", "demand: 1e30 >="),
    "brackets not halved": edited(LP, "[ 2 wheat^2 + wheat * café + café^2 ] / 2",
                                  "[ wheat ^ 2 + 0.5 wheat * café + 0.5 café * café ]"),
    "two pairs of brackets": edited(LP, "+ café^2 ] / 2", "]/2 - [ -0.5 café ^2 ] + [ ] / 2"),
    "other bounds": edited(LP, "wheat <= 3", "3 >= wheat\n 0 <= café <= +Infinity",
                           "-inf <= oats <= 5", "oats FREE\n oats <= 9\n oats <= 5"),
    "bounds from above": edited(LP, "-inf <= oats <= 5", "5 >= oats >= -1e30"),
    "empty sections": edited(LP, "End", "Binaries\nGenerals\nSemi-Continuous\nSOS\nEnd"),
    "pasted": edited(LP, " <= 3", "\xa0\u2264\u202f3", "- oats", "\u2212 oats\u200b",
                     "-inf", "\u2013inf"),
    "times as in print": edited(LP, "2 café <=", "2\xd7café <=", "1.5 wheat", "1.5\xb7wheat",
                                "wheat * café", "wheat \u22c5 café"),
    "punctuation": re.sub(r"(?m)(\d)$", r"\1;", edited(LP, "<= 14", "<= 14 , \\ hours")),
    "by Gurobi": BY_GUROBI + LP.replace("^", " ^"),
}  # fmt: skip


@pytest.mark.parametrize("text", SPELLINGS.values(), ids=SPELLINGS)
def test_every_spelling_is_the_same_model(read_lp, text):
    assert_same(read_lp(text), plan())


@pytest.mark.parametrize("order", list(permutations(range(4))), ids=str)
@pytest.mark.parametrize("objective", ["Maximize\n obj: - x + 2 y + [ y^2 ]", "max -x+2y+[y^2]"])
def test_sections_in_any_order(read_lp, order, objective):
    rows = "Subject To\n a: x + 3 y <= 4\n b: 0 >= -1\n c: 1 <= x - y"
    sections = objective, rows, "Bounds\n x <= 5", "Generals\n x"
    found = read_lp("\n".join(sections[k] for k in order) + "\nEnd", relax_integers=True)
    parts = [[1, 3], [0, 0], [1, -1]], [-INF, -1, 1], [4, INF, INF], 0, [5, INF], [[0, 0], [0, 2]]
    names = {"row_names": list("abc"), "column_names": list("xy")}
    assert_same(found, gp.Problem([-1, 2], *parts, maximize=True, **names))


def test_an_objective_between_rows_and_one_that_is_a_keyword(read_lp):
    text = "st\n gen + y <= 3\nmax\ngen\nst\n y >= 1\nend"
    expected = gp.Problem([1, 0], [[1, 1], [0, 1]], [-INF, 1], [3, INF], 0, maximize=True)
    assert_same(read_lp(text), expected)
    assert_same(gp.read(files.Stream(io.BytesIO(text.encode()), "stdin")), expected)


TYPED = [
    *["x/2", "x\xb2", "x\xd73", "x\xb7y", "x\xf72", "\xbdx", "x\u2013y", "x\u20142y"],
    *["x;", "x,", "(x)", "s[1,2]/3", "s[1,2],", "x\uff0by"],
]


@pytest.mark.parametrize("name", TYPED)
def test_arithmetic_does_not_pass_for_a_name(read_lp, name):
    def text(top="", rows="", bounds=""):
        return f"{top}min\n x + y + s[1,2]\nst\n a: y + 2{name} >= 1\n{rows}bounds\n{bounds}end"

    with pytest.raises(gp.InvalidProblem, match=re.escape(f"line 4: '{name}' would be a new col")):
        read_lp(text())
    for like_a_real_name in (
        text(rows=f" b: {name} <= 3\n"),
        text(bounds=f" {name} >= 0\n"),
        text(top="\\Problem name: a\n"),
    ):
        with pytest.warns(UserWarning, match=re.escape(f"'{name}' is read as one name")):
            assert read_lp(like_a_real_name).column_names[3] == name


@pytest.mark.parametrize("name", ["A/B", "A,B", "A;B", "A/B/A", "(A/B)"])
def test_a_name_that_is_made_of_columns_and_is_no_linear_term(read_lp, name):
    text = (FAULTS / "slash-name.lp").read_text().replace("A/B =", f"{name} =")
    with pytest.warns(UserWarning, match=re.escape(f"'{name}' is read as one name")):
        problem = read_lp(text)
    assert problem.column_names == ("A", "B", name)
    assert gp.solve(problem).objective == pytest.approx(4)


@pytest.mark.parametrize(
    "text",
    [
        (FAULTS / "lp-solve-dialect.lp").read_text(),
        "MAXIMISE : 3x\n + 2y;\nc1: x + y <= 4;\nint x;",
        "// no sense, so a minimum\n3x + 2y;\nx + y >= 4;\n",
        "min: ;\n\nc1: x >= 1;",
    ],
)
@pytest.mark.parametrize("name", ["a.lp", "a.txt"])
def test_lp_solves_format_is_named_with_the_way_to_convert_it(read, text, name):
    with pytest.raises(gp.InvalidProblem, match=r"lp_solve's LP format.*-wfmps"):
        read(text, name)


@pytest.mark.skipif(not shutil.which("lp_solve"), reason="lp_solve is not installed")
def test_that_way_works(tmp_path):
    shutil.copy(FAULTS / "lp-solve-dialect.lp", tmp_path / "MODEL.lp")
    with pytest.raises(gp.InvalidProblem) as refusal:
        gp.read(tmp_path / "MODEL.lp")
    command = str(refusal.value).partition("convert it with ")[2].split()
    subprocess.run(command, cwd=tmp_path, check=True, timeout=60)
    assert gp.solve(gp.read(tmp_path / "MODEL.mps")).objective == pytest.approx(22)


def test_a_slip_is_pointed_out_though_its_column_is_nowhere_else(read_lp):
    with pytest.warns(UserWarning, match="'x/2' is read as one name, as are 1 more"):
        read_lp("min\n x/2 + y\nst\n x/3 + y >= 1\nend")


@pytest.mark.parametrize(
    "name", ["m\xb2", "flow/1", "Paris\u2013Lyon", "a\xb7b", "a,b", "x[2\xd74]"]
)
def test_real_names_with_such_characters(read_lp, name):
    assert_same(read_lp(edited(LP, "oats", name)), plan(column_names=["wheat", "café", name]))


@pytest.mark.parametrize("name", ["wheat\xb2", "wheat;", "wheat,oats"])
def test_our_own_files_raise_no_doubt(tmp_path, name):
    problem = plan(column_names=["wheat", name, "oats"], c_l=[0, 4, 1])
    gp.write(problem, tmp_path / "a.lp")
    assert_same(gp.read(tmp_path / "a.lp"), problem)


def test_a_typed_division_is_refused():
    with pytest.raises(gp.InvalidProblem, match=r"line 4: 'oak/2' .* write a term as 0\.5 x"):
        gp.read(FAULTS / "typed-operator.lp")


@pytest.mark.parametrize("text", ["min\n\nobj:\n\ns.t.\n\nbounds\n\nend", "Minimize\nEnd"])
def test_a_model_with_no_variables(read_lp, text):
    assert read_lp(text).A.shape == (0, 0)


def test_the_sense_and_the_name(read_lp):
    problem = read_lp(edited(LP, "Minimize", "Maximize"))
    assert_same(problem, plan(maximize=True))
    assert problem.name == "a"


@pytest.mark.parametrize(
    "name",
    [
        *["ship[a,1]", "x[-1]", "t[a-b,12:00][2]", "x(a+b)", "y{1}", "(a,b)", "a/b", "x.1", "小麦"],
        *["e", "e1", "E9x", "inflow", "infinity2", "nano", "freedom", "ending", "x" * 2000],
        *["gen", "bin", "end", "st", "max", "bounds", "free", "int", "sos", "subject", "semi"],
    ],
)
@pytest.mark.parametrize("column", ["wheat", "café", "oats"])
def test_names(read_lp, name, column):
    names = [name if other == column else other for other in plan().column_names]
    expected = plan(column_names=names, row_names=[name, "demand", "blend"])
    assert_same(read_lp(edited(LP, column, name, "labour", name)), expected)


@pytest.mark.parametrize("name", ["gen", "bin", "end", "bounds"])
def test_a_keyword_as_all_of_the_objective_and_in_a_list(read_lp, name):
    text = f"Maximize\n {name}\nSubject To\n {name} + y <= 3\nBinaries\n {name}\nEnd"
    problem = read_lp(text, relax_integers=True)
    assert problem.column_names == (name, "y")
    assert (problem.g.tolist(), problem.x_u.tolist()) == ([1, 0], [1, INF])


@pytest.mark.parametrize("name", ["a-b", "2x", "a*b", "a<b", "-x"])
def test_gurobi_writes_any_name(read_lp, name):
    text = BY_GUROBI + edited(LP, "^", " ^", "oats", name, "labour", name)
    with pytest.warns(UserWarning, match=re.escape(f"'{name}' is read as one name")):
        problem = read_lp(text)
    expected = plan(column_names=["wheat", "café", name], row_names=[name, "demand", "blend"])
    assert_same(problem, expected)


@pytest.mark.parametrize(
    ("rows", "A", "lower", "upper"),
    [
        ("-1 <= x - y <= 3", [[1, -1]], [-1], [3]),
        ("c: 3 >= x + 1 - y >= -1", [[1, -1]], [-2], [2]),
        ("x >= 1\n -3 <= y <= 3\n - x - y <= 2", [[1, 0], [0, 1], [-1, -1]],
         [1, -3, -INF], [INF, 3, 2]),
        ("x >= 1 y <= 2", [[1, 0], [0, 1]], [1, -INF], [INF, 2]),
        ("1 <= x\n y <= 2", [[1, 0], [0, 1]], [1, -INF], [INF, 2]),
        ("c: >= -1\n d: 0 x = 0", [[0, 0], [0, 0]], [-1, 0], [INF, 0]),
        ("c: 0 >= -1\n x <= 2", [[0, 0], [1, 0]], [-1, -INF], [INF, 2]),
        ("2nd-shift: x - x >= -inf", [[0, 0]], [-INF], [INF]),
        ("1e-300 x + 1e16 y <= 1", [[1e-300, 1e16]], [-INF], [1]),
    ],
)  # fmt: skip
def test_rows(read_lp, rows, A, lower, upper):
    assert_same(read_lp(f"min\n x + y\nst\n {rows}\nend"), gp.Problem([1, 1], A, lower, upper, 0))


def test_rows_without_names_or_with_the_same(read_lp):
    problem = read_lp("st\n x >= 1\n a: x <= 3\n a: x <= 4\n x <= 5\nend")
    assert (problem.row_names, problem.g.tolist()) == (("HiGHS_R0", "a", "a", "HiGHS_R3"), [0])


@pytest.mark.parametrize(
    ("bounds", "section", "expected"),
    [
        ("x <= -1", "", (0, -1)),
        ("x = -2", "", (-2, -2)),
        ("4 <= x <= 3", "", (4, 3)),
        ("-1 <= x -2 <= x", "", (-2, INF)),
        ("x <= 7", "General x", (0, 7)),
        ("x <= 7", "Binary x", (0, 1)),
        ("x free", "Binary x", (0, 1)),
        ("x = 1", "Binary x", (1, 1)),
        ("", "Binary x\nBounds\n -5 <= x <= 7", (0, 1)),
    ],
)
def test_bounds(read_lp, bounds, section, expected):
    problem = read_lp(f"min\n x\nst\nbounds\n {bounds}\n{section}\nend", relax_integers=True)
    assert (problem.x_l[0], problem.x_u[0]) == expected


@pytest.mark.parametrize("section", ["General", "Binary", "Integers"])
def test_integers_are_refused(read_lp, section):
    with pytest.raises(gp.InvalidProblem, match="line 12: column 'café' is an integer"):
        read_lp(edited(LP, "End", f"{section}\n café\nEnd"))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Minimize", "max:", "line 2: an LP file starts with Minimize or Maximize, but found"),
        ("Minimize", "Minimize multi-objectives", "line 2: a model with several objectives"),
        ("Subject To\n", "", "line 4: expected +, - or Subject To, but found 'labour'"),
        ("Bounds", "Maximize\n oats\nBounds", "line 8: found 'Maximize', but there can be only"),
        ("End", "SOS\n s: S1:: wheat:1 oats:2\nEnd", "line 11: section SOS"),
        ("End", "Semi-continuous\n wheat\nEnd", "line 11: a semi-continuous variable"),
        ("End", "General Constraints\n g: wheat = MAX ( oats )\nEnd", "line 11: section General C"),
        ("End", "End\n oats >= 1\nEnd", "line 12: the file goes on after End, with 'oats'"),
        (">= 4\n blend:", ">= 4; -", "line 6: expected a number or a column, but found ';'"),
        ("Bounds", " q: [ wheat^2 ] <= 1\nBounds", "line 8: a quadratic constraint"),
        ("Bounds", " i: oats = 1 -> wheat >= 1\nBounds", "line 8: an indicator"),
        ("Bounds", "Lazy Constraints\n oats >= 1\nBounds", "line 8: section Lazy"),
        (">= 4", "4", "line 6: expected +, -, <=, >= or =, but found '4'"),
        (">= 4", ">= oats", "line 6: expected a number on the right-hand side, but found 'oats'"),
        (">= 4\n blend:", ">= 4 oats\n +", "line 6: the right-hand side must be one number"),
        (">= 4", ">= 4,5", "line 6: '4,5' is not a number"),
        (">= 4", ">= nan", "line 6: 'nan' is not a number"),
        (">= 4", ">= 1e30", "line 6: row 'demand' has an infinite bound on the wrong side"),
        ("demand:", "demand: 1 <=", "line 6: two sides need <= twice or >= twice"),
        ("= 1\n", "\n", "line 8: the statement before 'Bounds' is not finished"),
        ("2 café <=", "1e999 café <=", "line 5: the coefficient or constant before 'café' is not"),
        ("2 café <=", "1/3 café <=", "line 5: '1/3' is not a number"),
        ("2 café <=", "2 (café + oats) <=", "line 5: expected +, -, <=, >= or =, but found '(caf"),
        ("2 café <=", "café * oats <=", "line 5: found '*', but a product belongs in"),
        ("wheat^2", "wheat^3", "line 3: expected 2 after ^, but found '3'"),
        ("wheat^2", "wheat", "line 3: expected * or ^ in brackets, but found '+'"),
        ("] / 2", "] / 4", "line 3: expected 2 after ] /, but found '4'"),
        ("] / 2", "", "line 4: the statement before 'Subject To' is not finished"),
        ("wheat <= 3", "2 wheat <= 3", "line 9: expected a bound such as"),
        ("wheat <= 3", "wheat >= inf", "line 9: column 'wheat' has an infinite bound on the wrong"),
    ],
)  # fmt: skip
def test_a_fault_is_given_with_its_line_and_cause(read_lp, old, new, message):
    with pytest.raises(gp.InvalidProblem, match=re.escape(f"a.lp, {message}")):
        read_lp(edited(LP, old, new), relax_integers=True)


def test_a_column_on_the_right_is_not_taken_for_a_heading(read_lp):
    with pytest.raises(gp.InvalidProblem, match="line 4: the right-hand side must be one number"):
        read_lp("max\n x - gen\nst\n x <= 3 gen\nend")


def test_every_truncation_is_refused_with_the_remedy(read_lp):
    for end in range(LP.index("Minimize") + 1, len(LP) - 1):
        with pytest.raises(gp.InvalidProblem, match=r"truncated.*add End"):
            read_lp(LP[:end])


def test_many_columns_that_are_only_in_bounds_give_one_warning(read_lp):
    strays = "".join(f" {name} <= 1\n" for name in ("Oats", "whaet", "cafe", "a", "b"))
    with pytest.warns(UserWarning, match="occurs only in Bounds") as caught:
        assert read_lp(edited(LP, "End", strays + "End")).n == 8
    (warning,) = (str(found.message) for found in caught)
    assert re.findall(r"mean '(\w+)'", warning) == ["oats", "wheat", "café"]
    assert warning.endswith("so do 2 more")


@pytest.mark.parametrize(
    ("name", "optimum"), [("indexed-names", 32), ("no-break-space", 4670), ("binary-bound", 8)]
)
def test_files_that_were_misread(name, optimum):
    problem = gp.read(FAULTS / f"{name}.lp", relax_integers=True)
    assert gp.solve(problem).objective == pytest.approx(optimum)


def test_a_slip_in_a_bound_is_pointed_out():
    with pytest.warns(UserWarning, match=r"'chair' occurs only in Bounds \(did you mean 'chairs'"):
        problem = gp.read(FAULTS / "bound-typo.lp")
    assert gp.solve(problem).objective == pytest.approx(5808.35, abs=0.01)


@pytest.mark.parametrize("tool", ["gurobi", "cplex", "highs", "scip", "pulp", "pyomo", "linopy"])
def test_what_other_programs_write(tool):
    changes = {"H": None} if tool in ("scip", "pulp") else {}
    changes |= {"f": 0} if tool in ("pulp", "linopy") else {}  # they write no constant
    expected = gp.solve(plan(c_u=[14, 6.5, 1], **changes)).objective
    assert gp.solve(gp.read(WRITTEN / f"{tool}.lp")).objective == pytest.approx(expected)
