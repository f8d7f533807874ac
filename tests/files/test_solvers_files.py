"""Solutions and bases as real solvers write them. written/README.md says which."""

import json
import re
from dataclasses import replace

import highspy
import numpy as np
import pytest

import galahad_presolve as gp
from galahad_presolve.formats import read_basis, read_solution, write_basis
from galahad_presolve.solvers.highs import as_highs_basis

from .samples import FAULTS, WRITTEN, edited, plan

INF = np.inf
# Rows of every kind, with ranges from either side. It has more than one optimal vertex.
FARM = gp.Problem(
    [-5, -4, -3, 1, 0.5],
    [
        [2, 3, 1, 0, 0],
        [4, 1, 2, 0, 1],
        [3, 4, 2, 0, 0],
        [1, 0, 0, 1, -1],
        [1, 1, 0, 0, 0],
        [0, 1, 1, 1, 0],
    ],
    [5, -INF, -INF, 1, -INF, -20],
    [11, 13, 15, 1, INF, 5],
    [0, 0, 0, -INF, 0],
    [INF, 0.5, INF, INF, 4],
    f=7,
    name="farm",
    row_names=["land", "water", "labour", "blend", "spare", "a_long_name_for_a_row"],
    column_names=["rye", "oats", "barley", "a_long_name_for_a_column", "hay"],
)
OPTIMUM = -12.75


def highs_of(problem):
    highs = problem.to_highs()
    highs.silent()
    highs.setOptionValue("presolve", "off")
    return highs


def iterations_from(problem, basis):
    given = as_highs_basis(basis)
    highs = highs_of(problem)
    assert highs.setBasis(given) == highspy.HighsStatus.kOk
    highs.run()
    return highs.getInfo().simplex_iteration_count


def iterations_from_files(model, basis):
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(model))
    assert highs.readBasis(str(basis)) == highspy.HighsStatus.kOk
    highs.run()
    return highs.getInfo().simplex_iteration_count


def solved_by_highs(problem, path):
    gp.write(problem, path)
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(path))
    highs.run()
    return highs


def changed(folder, name, *pairs):
    (folder / name).write_text(edited((WRITTEN / name).read_text(), *pairs))
    return folder / name


@pytest.mark.filterwarnings("ignore:GLPK's report")
@pytest.mark.parametrize(
    ("name", "duals", "basis"),
    [
        ("gurobi.sol", False, False),
        ("gurobi.json", False, False),
        ("gurobi-detail.json", True, True),
        ("cplex.sol", True, True),
        ("scip.sol", False, False),
        ("cbc.sol", False, False),
        ("cbc-all.sol", True, False),
        ("glpk.sol", True, True),
        ("glpk-from-lp.sol", True, True),
        ("glpk.txt", True, True),
    ],
)
def test_solutions(name, duals, basis):
    solution = read_solution(FARM, WRITTEN / name)
    assert solution.objective == pytest.approx(OPTIMUM)
    assert solution.residuals.worst < 1e-7
    assert (solution.y is not None, solution.basis is not None) == (duals, basis)
    if basis:
        assert iterations_from(FARM, solution.basis) == 0
    with pytest.raises(gp.InvalidProblem, match="another model's solution"):
        read_solution(replace(FARM, g=FARM.g + 1), WRITTEN / name)


@pytest.mark.parametrize(
    ("kinds", "duals"), [("C", False), ("CR", False), ("CD", True), ("CSDR", True)]
)
def test_xpress_with_any_of_its_flags(tmp_path, kinds, duals):
    text = re.sub(rf"(?m)^  [^{kinds}] .*\n", "", (WRITTEN / "xpress-all.slx").read_text())
    (tmp_path / "a.slx").write_text(text)
    solution = read_solution(FARM, tmp_path / "a.slx")
    assert solution.objective == pytest.approx(OPTIMUM)
    assert (solution.residuals.worst < 1e-9, solution.y is not None) == (True, duals)


def test_xpress_escapes_names(tmp_path):
    problem = replace(FARM, column_names=[".rye", "o@ts", *FARM.column_names[2:]])
    path = changed(tmp_path, "xpress-all.slx", "rye", "@_.rye", "oats", "o@40ts")
    assert read_solution(problem, path).objective == pytest.approx(OPTIMUM)


def test_cplex_escapes_and_garbles_names_and_may_leave_zeros_out():
    problem = replace(FARM, column_names=["a&b", "<c>", 'd"e', "café", "x[1,'a']"])
    solution = read_solution(problem, WRITTEN / "cplex-barrier.sol")
    assert (solution.objective, solution.basis) == (pytest.approx(OPTIMUM), None)


def test_glpks_report_comes_with_a_warning():
    with pytest.warns(UserWarning, match="six digits; glpsol -w"):
        read_solution(FARM, WRITTEN / "glpk.txt")


def test_gurobis_column_for_a_row_that_presolve_gave_two_sides():
    reduced = gp.Problem(
        [-5, -4, -3], [[2, 3, 1], [4, 1, 2], [3, 4, 2]], [5, -INF, -INF], [11, 13, 15], 0,
        row_names=["land", "water", "labour"], column_names=["rye", "oats", "barley"],
    )  # fmt: skip
    solution = read_solution(reduced, FAULTS / "becomes-ranged.sol")
    assert -solution.objective == pytest.approx(127 / 6)
    with pytest.raises(gp.InvalidProblem, match="no column 'MPS_Rgland'"):
        read_solution(replace(reduced, c_l=None), FAULTS / "becomes-ranged.sol")


def test_gurobis_json_with_tags_and_with_numbers_in_quotes(tmp_path):
    text = (WRITTEN / "gurobi-detail.json").read_text()
    text = re.sub(r'"(V|C)\w+Name": ("\w+")', r'"\1Tag": [\2]', text)
    (tmp_path / "a.json").write_text(json.dumps(json.loads(text, parse_float=str, parse_int=str)))
    found, expected = (
        read_solution(FARM, path) for path in (tmp_path / "a.json", WRITTEN / "gurobi-detail.json")
    )
    assert (found.x.tolist(), found.y.tolist()) == (expected.x.tolist(), expected.y.tolist())


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("gurobi-infeasible.json", "{", "{", "Gurobi found no solution: its status is infeasible"),
        ("cplex.sol", '"optimal"', '"infeasible"', "CPLEX found no solution"),
        ("cplex.sol", "</CPLEXSolution>", "", "malformed or truncated"),
        ("cplex.sol", "?>", '?><!DOCTYPE a [<!ENTITY b "rye">]>', "line 1: XML with a DOCTYPE or"),
        ("cplex.sol", "?>", '?><!DOCTYPE a SYSTEM "a.dtd">', "line 1: XML with a DOCTYPE or"),
        ("cplex.sol", '"rye"', '"&b;"', "line 36: .* undefined entity"),
        ("cplex.sol", 'value="0.5"', "", "line 37: the variable has no value"),
        ("cplex.sol", "<quality", "<header", "one solution, but holds 2"),
        ("cplex.sol", "CPLEXSolution", "other", "not a solution of CPLEX"),
        ("xpress-all.slx", "ENDATA", "", "truncated"),
        ("xpress-all.slx", "C hay", "X hay", "line 6: expected C, S, D or R"),
        ("xpress-all.slx", "C hay", "* hay", "column 'hay' has no value"),
        ("xpress-all.slx", "rye", "rice", "line 2: the model has no column 'rice'"),
        ("cbc.sol", "Optimal", "Infeasible", "CBC found no solution: its status is 'Infeasible'"),
        ("cbc.sol", "-2.5", "", "line 3: expected a number, a name, a value and a dual"),
        ("glpk.sol", "5 f f", "5 n i", "GLPK found no solution"),
        ("glpk.sol", "5 f f", "5 f n", "GLPK found no solution"),
        ("glpk.sol", "e o f", "", "truncated"),
        ("glpk.sol", "j 5 l 0 3\n", "", "has 4 columns but the model 5"),
        ("glpk.txt", "OPTIMAL", "UNDEFINED", "GLPK found no solution"),
        ("glpk.txt", "End of output", "", "truncated"),
    ],
)
def test_refused_solutions(tmp_path, name, old, new, message):
    with pytest.raises(gp.InvalidProblem, match=message):
        read_solution(FARM, changed(tmp_path, name, old, new))


def test_cbc_marks_values_that_are_out_of_bounds(tmp_path):
    assert (
        read_solution(FARM, changed(tmp_path, "cbc.sol", "      1 oats", "**    1 oats")).x[1]
        == 0.5
    )


@pytest.mark.parametrize("model", ["a.mps", "a.lp"])
@pytest.mark.parametrize("style", [0, 2])
@pytest.mark.parametrize("maximize", [False, True])
def test_highs_solution_has_its_basis(tmp_path, model, style, maximize):
    problem = replace(FARM, maximize=maximize, column_names=["a b", "name", "x[1]", "end", "2"])
    highs = solved_by_highs(problem, tmp_path / model)
    highs.writeSolution(str(tmp_path / "a.sol"), style)
    highs.writeBasis(str(tmp_path / "a.bas"))
    solution = read_solution(problem, tmp_path / "a.sol")
    assert solution.residuals.worst < 1e-9
    assert iterations_from(problem, solution.basis) == 0
    assert iterations_from(problem, read_basis(problem, tmp_path / "a.bas")) == 0


def test_a_solution_holds_without_its_basis(tmp_path):
    solved_by_highs(FARM, tmp_path / "a.mps").writeSolution(str(tmp_path / "a.sol"), 0)
    (tmp_path / "a.sol").write_bytes((tmp_path / "a.sol").read_bytes()[:-30])
    assert read_solution(FARM, tmp_path / "a.sol").basis is None
    solved_by_highs(plan(), tmp_path / "a.mps").writeSolution(str(tmp_path / "a.sol"), 0)
    assert read_solution(plan(), tmp_path / "a.sol").basis is None  # of a QP


@pytest.mark.parametrize(
    ("name", "columns", "rows"),
    [
        ("gurobi.bas", [1, 2, 0, 1, 0], [1, 2, 1, 0, 1, 1]),
        ("cplex.bas", [1, 2, 0, 1, 0], [1, 2, 1, 0, 1, 1]),
        ("cbc.bas", [1, 2, 1, 1, 0], [1, 2, 1, 0, 1, 2]),
    ],
)
def test_mps_bases(tmp_path, name, columns, rows):
    basis = read_basis(FARM, WRITTEN / name)
    assert basis == gp.Basis(columns, rows)
    assert iterations_from(FARM, basis) == 0
    write_basis(FARM, basis, tmp_path / "a.bas.gz")
    assert read_basis(FARM, tmp_path / "a.bas.gz") == basis


@pytest.mark.parametrize(("slack", "status"), [("", 2), (" UL MPS_Rga_long_name_for_a_row\n", 0)])
def test_gurobis_column_measures_from_the_right_hand_side(tmp_path, slack, status):
    path = changed(
        tmp_path, "gurobi.bas", "MPS_Rga_long_name_for_a_row", "barley", "ENDATA", slack + "ENDATA"
    )
    assert read_basis(FARM, path).rows[5] == status


def test_highs_basis_of_version_1(tmp_path):
    text = "HiGHS v1\nValid\n# Columns 5\n1 2 0 1 4 \n# Rows 6\n1 2 1 0 1 1 \n"
    (tmp_path / "a.bas").write_text(text)
    assert read_basis(FARM, tmp_path / "a.bas") == read_basis(FARM, WRITTEN / "cplex.bas")


@pytest.mark.parametrize("names", [None, ["a b", "name", "x[1]", "café", "2"]])
def test_highs_reads_the_basis_that_is_written_for_it(tmp_path, names):
    problem, basis = replace(FARM, column_names=names), read_basis(FARM, WRITTEN / "cbc.bas")
    gp.write(problem, tmp_path / "a.mps")
    write_basis(problem, basis, tmp_path / "a.bas", format="highs")
    assert iterations_from_files(tmp_path / "a.mps", tmp_path / "a.bas") == 0
    assert read_basis(problem, tmp_path / "a.bas") == basis
    with pytest.raises(gp.InvalidProblem, match="not 'clp'"):
        write_basis(problem, basis, tmp_path / "a.bas", format="clp")


def test_a_written_basis(tmp_path):
    problem = plan(column_names=["a b", "name", "oats"], x_l=[0, 0, None], x_u=[3, None, None])
    write_basis(problem, basis := gp.Basis([2, 1, 3], [2, 1, 1]), tmp_path / "a.bas")
    lines = ["NAME          plan", " XU name_     labour", " UL a_b       _dummy_", "ENDATA"]
    assert (tmp_path / "a.bas").read_text().splitlines() == lines
    assert read_basis(problem, tmp_path / "a.bas") == basis
    with pytest.raises(gp.InvalidProblem, match="4 basic columns and rows, but 3"):
        write_basis(problem, gp.Basis([1, 1, 3], [2, 1, 1]), tmp_path / "b.bas")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("NAME", "ROWS", "line 2: an MPS basis file starts with NAME"),
        ("ENDATA", "", "truncated"),
        (" UL", " UP", "line 5: 'UP' is not a basis type"),
        ("water", "", "line 3: a name is missing"),
        ("water", "wine", "line 3: the model has no row 'wine', so this is another model's basis"),
        ("oats", "rye", "line 5: 'rye' is given twice"),
        (" UL", " BS", "7 basic columns and rows, but 6"),
    ],
)
def test_refused_bases(tmp_path, old, new, message):
    with pytest.raises(gp.InvalidProblem, match=f"cplex.bas.*{message}"):
        read_basis(FARM, changed(tmp_path, "cplex.bas", old, new))
