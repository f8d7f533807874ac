import csv
import dataclasses
import json

import highspy
import numpy as np
import pytest

import galahad_presolve as gp
from galahad_presolve.formats import read_solution, write_solution

from .samples import edited, plan

X, Y, Z = np.array([[3, 1, 0], [0, 0.1 + 0.2, 1], [-1 / 3, 0, 0]])
OBJECTIVE = 27.5
GUROBI = f"# Solution for model plan\n# Objective value = {OBJECTIVE}\nwheat 3\ncafé 1\noats 0\n"
SCIP = f"""\
solution status: optimal solution found
objective value:                     {OBJECTIVE}
wheat                                  3 \t(obj:1.5)
café                                   1 \t(obj:2)
qmatrixvar                            11 \t(obj:1)
"""


@pytest.fixture
def read_text(tmp_path):
    def read_text(text, encoding="utf-8"):
        (tmp_path / "a.sol").write_text(text, encoding, newline="")
        return read_solution(plan(), tmp_path / "a.sol")

    return read_text


def written(folder, name, problem=None):
    problem = problem or plan()
    write_solution(problem, gp.Solution.evaluate(problem, X, Y, Z), folder / name)
    return folder / name


def solved_by_highs(folder, problem, style=0):
    gp.write(problem, folder / "highs.mps")
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(folder / "highs.mps"))
    highs.run()
    highs.writeSolution(str(folder / "highs.sol"), style)
    return folder / "highs.sol"


@pytest.mark.parametrize("name", ["a.csv", "a.json", "a.sol", "a.CSV.gz"])
@pytest.mark.parametrize(
    "names", [None, ["a b", "=1+1", "'x"], ["007", "007", ""], ['a,"b', "c;\n", " #é "]]
)
def test_our_files_are_exact(tmp_path, name, names):
    problem = plan(row_names=names, column_names=names)
    found = read_solution(problem, written(tmp_path, name, problem))
    assert found.x.tolist() == X.tolist()
    if name == "a.sol":
        assert found.y is None
    else:
        assert (found.y.tolist(), found.z.tolist()) == (Y.tolist(), Z.tolist())


@pytest.mark.parametrize(
    "name", ["=SUM(A1)", "+1", "-x", "@x", "\tx", "007", "1E5", "1/2", "MAR1", "true", "'x"]
)
def test_names_stay_text_in_a_spreadsheet(tmp_path, name):
    path = written(tmp_path, "a.csv", plan(column_names=[name, "x1", "market"]))
    with open(path, newline="") as table:
        rows = [row for row in csv.DictReader(table) if row["kind"] == "column"]
    assert [row["name"] for row in rows] == ["'" + name, "x1", "market"]
    assert float(rows[0]["dual"]) == Z[0]


def test_csv_columns_in_any_order(tmp_path, read_text):
    lines = written(tmp_path, "a.csv").read_text("utf-8").splitlines()
    found = read_text("\n".join(",".join(line.split(",")[::-1]) for line in lines))
    assert (found.x.tolist(), found.z.tolist()) == (X.tolist(), Z.tolist())


def test_csv_as_a_european_spreadsheet_saves_it(tmp_path, read_text):
    text = written(tmp_path, "a.csv").read_text("utf-8").replace(",", ";").replace(".", ",")
    found = read_text("sep=;\n" + text.replace("\n", "\r\n") + ";;;\r\n", "utf-16")
    assert (found.x.tolist(), found.y.tolist()) == (X.tolist(), Y.tolist())


@pytest.mark.parametrize(
    "text", [GUROBI, SCIP, "café\t1.0D0\n\nwheat 3", "=obj= 27.5\nwheat 3\ncafé 1"]
)
def test_names_and_values(read_text, text):
    found = read_text(text)
    assert (found.x.tolist(), found.y, found.objective) == (X.tolist(), None, OBJECTIVE)


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("style", [0, 4])
def test_highs_files(tmp_path, maximize, style):
    problem = plan(H=None, maximize=maximize, column_names=["a b", "café", "oats"])
    found = read_solution(problem, solved_by_highs(tmp_path, problem, style))
    assert found.objective == pytest.approx(21 if maximize else 15)
    assert (found.y is not None) == (style == 0)
    assert found.residuals.worst < 1e-9


def test_highs_file_cut_anywhere_before_its_last_dual(tmp_path, read_text):
    text = solved_by_highs(tmp_path, plan()).read_text()
    for end in range(text.rindex("blend", 0, text.index("# Basis"))):
        with pytest.raises(gp.InvalidProblem):
            read_text(text[:end])


@pytest.mark.parametrize(
    ("other", "style", "message"),
    [
        (plan(column_names=["rye", "café", "oats"]), 0, "line 8: the model has no column 'rye'"),
        (plan(g=[1, 1, -3]), 0, "the objective is .* another model's"),
        (plan(A=[[1, 3, 0], [1, 1, 0], [0, 1, -1]]), 0, "row 'labour' is .* another model's"),
        (plan(H=None, c_u=[1, None, 1]), 0, "HiGHS found no solution"),
        (plan(), 1, "pretty style"),
    ],
)
def test_highs_files_that_do_not_fit(tmp_path, other, style, message):
    with pytest.raises(gp.InvalidProblem, match=message):
        read_solution(plan(), solved_by_highs(tmp_path, other, style))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "holds no solution"),
        ("wheat", "line 1: expected a name and a value"),
        ("wheat 3\nwheat 3", "line 2: 'wheat' is given twice"),
        ("wheat nan", "line 1: 'nan' is not a finite number"),
        (edited(GUROBI, "café 1\n", ""), "or a part of one"),
        ("solution status: infeasible\nno solution available", "found no solution"),
        ("<?xml version", "XML"),
        ("kind,name,value,dual\ncolumn,wheat,3,", "column 'café' has no value"),
        ("kind,name,value,dual\ncolumn,wheat,3,5,1", "line 2: the line has more cells"),
        ('{"x": {"wheat": 3', "malformed or truncated"),
        ('{"x": [3, 1, 0]}', "must map names to values"),
        ('{"x": {"wheat": true}}', "'true' is not a finite number"),
        (json.dumps({"version": 2}), "reads version 1"),
        pytest.param('{"x":' + "[" * 100_000, "nested too deeply", id="deep"),
    ],
)
def test_refusals(read_text, text, message):
    with pytest.raises(gp.InvalidProblem, match=message):
        read_text(text)


@pytest.mark.parametrize("name", ["a.xml", "a.xlsx", "a.ODS", "a.parquet.gz", "a.mps"])
def test_csv_under_another_formats_extension_comes_with_a_warning(tmp_path, name):
    with pytest.warns(UserWarning, match=r"written as CSV, not as \.\w+"):
        path = written(tmp_path, name)
    assert read_solution(plan(), path).y.tolist() == Y.tolist()


@pytest.mark.parametrize("model", ["a.mps", "a.lp"])
@pytest.mark.parametrize("name", ["a.csv", "a.json", "a.sol"])
@pytest.mark.parametrize("m", [0, 2])
def test_a_model_with_no_variables_and_its_solution(tmp_path, model, name, m):
    gp.write(gp.Problem([], np.zeros((m, 0)), -1, 2, f=5, maximize=True), tmp_path / model)
    problem = gp.read(tmp_path / model)
    assert (problem.n, problem.c_l.tolist(), problem.c_u.tolist()) == (0, [-1] * m, [2] * m)
    write_solution(problem, gp.Solution.evaluate(problem, [], np.zeros(m)), tmp_path / name)
    assert read_solution(problem, tmp_path / name).objective == 5


def test_json_has_every_residual(tmp_path):
    residuals = json.loads(written(tmp_path, "a.json").read_text(encoding="utf-8"))["residuals"]
    assert residuals == dataclasses.asdict(gp.Solution.evaluate(plan(), X, Y, Z).residuals)
    assert None not in (residuals["row"], residuals["column"])


@pytest.mark.parametrize(
    "text",
    [
        "Primal solution (name, value):\nwheat 3",
        "Dear Sir,\nplease find attached",
        "1 wheat 3 0\n2 café 1 0",
        "wheat,3\ncafé,1",
        '{"solution": {"wheat": 3}}',
    ],
)
def test_an_unknown_format_is_called_that(read_text, text):
    with pytest.raises(gp.InvalidProblem, match="the format is unknown") as caught:
        read_text(text)
    assert "another model" not in str(caught.value)
