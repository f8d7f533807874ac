import csv
import io
import json
from pathlib import Path

import numpy as np
import pytest

import galahad_presolve as gp
from galahad_presolve.cli.options import Duration
from galahad_presolve.formats import read_basis, read_solution, write_basis, write_solution

from .samples import MPS, ROOT, WRITTEN, edited, numbered, plan, run, summary
from .test_solution_files import solved_by_highs
from .test_solvers_files import FARM, iterations_from, iterations_from_files

EXAMPLE = ROOT / "examples" / "production_plan.mps"
REDUCE = ("-o", "reduced.mps", "--archive", "state.gpz")
INFEASIBLE = edited(MPS, "labour              14", "labour              -1")
UNBOUNDED = "ROWS\n N obj\n G r\nCOLUMNS\n x obj -1 r 1\n y r 1\nENDATA\n"


def test_solve_prints_a_short_report(cli):
    done = cli("solve", EXAMPLE)
    labels = [line.split()[0] for line in done.stdout.splitlines()]
    sizes = "original", "reduced"
    assert labels == ["status", "objective", *sizes, "check", "residuals", "solver", "times"]
    residuals = done.stdout.splitlines()[labels.index("residuals")]
    assert residuals.split()[1::2] == ["primal", "dual", "complementarity"]
    assert (done.exit_code, done.stderr) == (0, "")
    assert "passed on the original model, at a tolerance of 1e-06" in done.stdout


def test_residuals_are_always_shown_and_all_of_them_on_request(cli):
    def labels(*words):
        return {line.split()[0] for line in cli(*words).stdout.splitlines()} & {
            "check",
            "residuals",
        }

    cli("reduce", EXAMPLE, *REDUCE)
    cli("solve", "reduced.mps", "-o", "good.sol")
    Path("poor.sol").write_text(Path("good.sol").read_text().splitlines()[1])
    restore = "restore", "state.gpz", "-o", "a.csv"
    assert labels(*restore, "good.sol") == {"check", "residuals"}
    assert labels(*restore, "poor.sol") == {"residuals"}
    assert labels(*restore, "good.sol", "--verbose") == {"check", "residuals"}
    assert "scaled_row" in cli("solve", "plan.mps", "--verbose").stdout


@pytest.mark.parametrize("name", ["a.csv", "a.json"])
def test_solve_reports_in_the_users_sense(cli, name):
    gp.write(problem := plan(H=None, maximize=True), "max.mps")
    outcome = json.loads(cli("solve", "max.mps", "--json", "-o", name).stdout)
    assert (outcome["status"], outcome["fallback"]) == ("optimal", False)
    assert outcome["objective"] == pytest.approx(21)
    assert outcome["original"] == {"rows": 3, "columns": 3, "entries": 6, "hessian_entries": 0}
    assert read_solution(problem, name).y.tolist() == pytest.approx([0.5, 0, 1])


def test_json_stays_clean_when_presolve_and_the_solver_print():
    done = run("solve", EXAMPLE, "--json", "--set", "print_level=1", "--option", "output_flag=true")
    assert json.loads(done.stdout)["status"] == "optimal"
    assert "PRESOLVE" in done.stderr
    assert "HiGHS" in done.stderr


def test_set_overrides_the_specfile(cli):
    Path("a.spc").write_text("BEGIN PRESOLVE\n maximum-number-of-transformations 3\nEND\n")

    def transformations(*options):
        done = cli("reduce", EXAMPLE, "-o", "a.mps", "--json", "--specfile", "a.spc", *options)
        return json.loads(done.stdout)["transformations"]

    assert transformations() <= 3 < transformations("--set", "max_nbr_transforms=100")


def test_solver_and_its_options(cli):
    options = ("--solver", "piqp", "--no-fallback", "--json")
    assert json.loads(cli("solve", EXAMPLE, *options).stdout)["solver"] == "piqp"
    done = cli("solve", EXAMPLE, *options, "--option", "max_iter=1")
    assert (done.exit_code, json.loads(done.stdout)["status"]) == (1, "iteration_limit")


@pytest.mark.parametrize("command", [("solve",), ("reduce", "-o", "a.mps")])
def test_report(cli, command):
    assert cli(*command, "plan.mps", "--report", "a.html").exit_code == 0
    assert "<table" in Path("a.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("command", "text", "status"),
    [
        (("solve",), INFEASIBLE, "infeasible"),
        (("solve",), UNBOUNDED, "unbounded"),
        (("reduce", *REDUCE), INFEASIBLE, "infeasible"),
        (("reduce", *REDUCE), UNBOUNDED, "infeasible_or_unbounded"),
    ],
)
def test_no_solution_exits_with_3(cli, command, text, status):
    Path("plan.mps").write_text(text, encoding="utf-8")
    done = cli(*command, "plan.mps", "--json")
    assert (done.exit_code, json.loads(done.stdout)["status"]) == (3, status)
    assert [path.name for path in Path().iterdir()] == ["plan.mps"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("solve absent.mps", "does not exist"),
        ("solve bad.mps", "bad.mps, line 9: row '\\x1bx' is not in ROWS"),
        ("solve plan.mps --set max_nbr_pases=1", "max_nbr_passes"),
        ("solve plan.mps --set max_nbr_passes", "NAME=VALUE"),
        ("solve plan.mps --option nonsense=1", "nonsense"),
        ("solve plan.mps --tolerance nan", "nan"),
        ("solve plan.mps -o absent/a.csv", "folder 'absent' does not exist"),
        ("reduce plan.mps -o ./plan.mps", "would be overwritten"),
        ("reduce plan.mps -o a --archive a", "would be overwritten"),
        ("reduce plan.mps -o a.qplib", "only read"),
        ("restore plan.mps bad.mps --basis-format highs", "needs --write-basis"),
        ("solve plan.mps --time-limit 1:75", "not a time"),
        ("solve plan.mps --time-limit 0m", "not in the range"),
        ("reduce plan.mps -o - --archive -", "only one file can be -"),
        ("restore plan.mps", "SOLUTION"),
        ("restore .", "not the output folder of a batch"),
        ("summary .", "not the output folder of a batch"),
        ("batch - -o out", "--list -"),
        ("batch . -o -", "stdout"),
        ("restore plan.mps bad.mps", "archive"),
        ("batch -o out", "at least one INPUT"),
        ("batch absent -o out", "No such file"),
        ("batch . -o out --shard 3/2", "no shard 3/2"),
        ("batch . -o out --memory-limit lots", "not a size"),
        ("batch . -o out --reduce --solver piqp", "takes no solver"),
    ],
)
def test_bad_input_exits_with_2(cli, words, message):
    Path("bad.mps").write_text(edited(MPS, "wheat     demand", "wheat     \x1bx"), encoding="utf-8")
    done = cli(*words.split())
    assert (done.exit_code, done.stdout) == (2, "")
    assert message in done.stderr


@pytest.mark.parametrize(
    ("text", "seconds"),
    [
        *[("90", 90), ("1e3", 1000), ("0.5", 0.5), ("45s", 45), ("10m", 600), ("10 min", 600)],
        *[("1.5h", 5400), ("1h30m", 5400), ("2:30", 150), ("1:30:00", 5400), ("1-01:00:00", 90000)],
    ],
)
def test_times(text, seconds):
    assert Duration().convert(text, None, None) == seconds


def test_reduce_without_an_archive_warns(cli):
    assert "without --archive" in cli("reduce", "plan.mps", "-o", "a.mps").stderr
    assert cli("reduce", "plan.mps", *REDUCE).stderr == ""


def test_another_formats_extension_gets_csv_and_a_warning(cli):
    done = run("solve", "plan.mps", "-o", "a.xml")
    assert (done.returncode, Path("a.xml").read_text("utf-8")[:5]) == (0, "kind,")
    assert done.stderr.startswith("Warning: the solution is written as CSV, not as .xml")


def test_a_file_may_still_be_named_dash(cli):
    assert cli("solve", "plan.mps", "-o", "-").stdout.startswith("kind,name,value,dual")
    assert not Path("-").exists()
    cli("solve", "plan.mps", "-o", "./-")
    assert Path("-").read_text("utf-8").startswith("kind,name,value,dual")


def test_an_output_keeps_its_link_and_its_mode(cli):
    Path("real.csv").touch(0o640)
    Path("link.csv").symlink_to("real.csv")
    cli("solve", "plan.mps", "-o", "link.csv")
    assert Path("link.csv").is_symlink()
    assert (Path("real.csv").stat().st_mode & 0o777, Path("real.csv").read_text("utf-8")[:4]) == (
        0o640,
        "kind",
    )


def test_no_presolve(cli):
    outcome = json.loads(cli("solve", EXAMPLE, "--no-presolve", "--json").stdout)
    assert (outcome["status"], outcome["reduced"]) == ("optimal", None)
    for flags, reduced in ((["--no-presolve"], False), ([], True)):
        cli("batch", EXAMPLE, "-o", "out", *flags)
        (line,) = summary(Path("out"))
        assert (line["status"], bool(line["reduced_rows"])) == ("optimal", reduced)
        assert float(line["scaled_residual"]) < 1e-4


def test_restore_names_a_small_row_that_large_numbers_would_hide(cli):
    names = {"row_names": ["large", "small"], "column_names": ["a", "b", "c", "d"]}
    A = [[1, 1, 0, 0], [0, 0, 1, 1]]
    gp.write(gp.Problem([1, 2, 1, 2], A, c_l=[1e9, 1], x_l=0, **names), "two.mps")
    cli("reduce", "two.mps", *REDUCE, "--set", "max_nbr_transforms=0")
    Path("a.sol").write_text("a 1e9\nb 0\nc 0.5\nd 0\n")
    outcome = json.loads(cli("restore", "state.gpz", "a.sol", "--json").stdout)
    assert outcome["residuals"]["primal"] < 1e-6 < 0.1 < outcome["residuals"]["row"]
    assert (outcome["status"], "small" in outcome["message"]) == ("inaccurate", True)


def chain_of(count):
    """x0 >= 1, each x is at least 1.1 times the one before, and the last is at most 1."""
    A = np.eye(count, count + 1, 1) - 1.1 * np.eye(count, count + 1)
    names = {
        "row_names": [f"grow{k}" for k in range(count)],
        "column_names": [f"x{k}" for k in range(count + 1)],
    }
    x_l, x_u = [1] + [None] * count, [None] * count + [1]
    gp.write(gp.Problem(np.zeros(count + 1), A, c_l=0, x_l=x_l, x_u=x_u, **names), "chain.mps")
    return "chain.mps"


PROVERS = [("solve",)]


@pytest.mark.parametrize("command", PROVERS)
def test_a_conflict_is_cut_to_the_screen_and_whole_in_json(cli, monkeypatch, command):
    monkeypatch.setenv("LINES", "24")
    monkeypatch.setenv("COLUMNS", "200")
    done = cli(*command, chain_of(40), "--report", "a.html")
    lines = done.stdout.splitlines()
    listed = [line.split()[1:] for line in lines if line.split()[1] in ("row", "column")]
    assert (done.exit_code, len(lines)) == (3, 22)
    assert listed[:3] == [
        ["column", "x0", ">=", "1"],
        ["row", "grow0", ">=", "0"],
        ["row", "grow1", ">=", "0"],
    ]
    assert lines[-1].split()[:3] == ["and", str(42 - len(listed)), "more,"]
    assert "<td>x40</td><td>&lt;= 1</td>" in Path("a.html").read_text("utf-8")

    members = json.loads(cli(*command, "chain.mps", "--json").stdout)["conflict"]
    signed = {m["name"]: m["weight"] * (1 if m["side"] == "lower" else -1) for m in members}
    problem = gp.read("chain.mps")
    y, z = ([signed[n] for n in names] for names in (problem.row_names, problem.column_names[::40]))
    assert (y @ problem.A)[[0, 40]] == pytest.approx(np.negative(z))
    assert (y @ problem.A)[1:40] == pytest.approx(0, abs=1e-9 * max(y))
    assert sum(signed[m["name"]] * m["bound"] for m in members) > 0


@pytest.mark.parametrize("command", PROVERS)
def test_a_ray_is_printed_by_name(cli, command):
    Path("plan.mps").write_text(UNBOUNDED)
    assert cli(*command, "plan.mps").stdout.split()[-4:] == ["column", "x", "to", "+inf"]
    (ray,) = json.loads(cli(*command, "plan.mps", "--json").stdout)["ray"]
    assert (ray["name"], ray["side"]) == ("x", "upper")


def test_reduce_writes_a_page_for_an_infeasible_model(cli):
    Path("plan.mps").write_text(INFEASIBLE, encoding="utf-8")
    done = cli("reduce", "plan.mps", *REDUCE, "--report", "a.html", "--set", "max_nbr_passes=7")
    page = Path("a.html").read_text("utf-8")
    assert (done.exit_code, "<td>infeasible</td>" in page, "max_nbr_passes=7" in page) == (
        3,
        True,
        True,
    )


def test_a_batch_keeps_the_whole_conflict(cli):
    assert cli("batch", chain_of(40), "-o", "out").exit_code == 0
    (path,) = Path("out").glob("results/*/certificate.json")
    assert len(json.loads(path.read_text())["conflict"]) == 42


def test_relaxation_must_be_asked_for(cli):
    Path("plan.mps").write_text(edited(MPS, " UP bnd       wheat", " UI bnd       wheat"), "utf-8")
    assert "--relax-integers" in cli("solve", "plan.mps").stderr
    assert cli("solve", "plan.mps", "--relax-integers").exit_code == 0


def highs_solution():
    return solved_by_highs(Path(), gp.read("reduced.mps"))


@pytest.mark.parametrize(
    ("options", "keywords"),
    [
        ("", {}),
        ("--engine upstream --integers 64", {"engine": "upstream", "index_dtype": np.int64}),
        ("--precision single", {"dtype": np.float32}),
    ],
)
def test_three_jobs_give_the_bits_of_one(cli, options, keywords):
    assert cli("reduce", EXAMPLE, *REDUCE, *options.split()).exit_code == 0
    done = run("restore", "state.gpz", highs_solution(), "--json")
    outcome = json.loads(done.stdout)
    with gp.presolve(problem := gp.read(EXAMPLE), **keywords) as presolved:
        given = read_solution(presolved.reduced, "highs.sol")
        expected = presolved.restore(given.x, given.y, given.z)
    assert (done.returncode, outcome["status"]) == (0, "optimal")
    assert (tuple(outcome["x"]), tuple(outcome["y"])) == (problem.column_names, problem.row_names)
    for part in "xcyz":
        assert list(outcome[part].values()) == getattr(expected, part).tolist()


@pytest.mark.parametrize("sign", [1, -1])
def test_restore_prints_csv_under_the_original_names_and_sense(cli, sign):
    original = numbered(5)
    names = {"row_names": ["r 1", "r_1", "r3"], "column_names": ["x 1", "=x", "x3"]}
    gp.write(gp.Problem(-original.g, original.A, 4, x_l=0, maximize=True, **names), "max.mps")
    cli("reduce", "max.mps", *REDUCE, "--set", f"y_sign={sign}")
    done = cli("restore", "state.gpz", highs_solution())
    rows = {row["name"]: row for row in csv.DictReader(io.StringIO(done.stdout))}
    assert list(rows) == ["", "x 1", "'=x", "x3", "r 1", "r_1", "r3"]
    assert float(rows[""]["value"]) == pytest.approx(-3)
    assert float(rows["r 1"]["dual"]) == pytest.approx(-0.25 * sign)
    assert (done.exit_code, done.stderr.split()[:2]) == (0, ["status", "optimal"])


def test_restore_writes_a_basis_from_which_highs_needs_no_iteration(cli):
    cli("reduce", EXAMPLE, *REDUCE)
    restore, problem = ("restore", "state.gpz"), gp.read(EXAMPLE)
    assert cli(*restore, highs_solution(), "--write-basis", "full.bas").exit_code == 0
    assert iterations_from(problem, read_basis(problem, "full.bas")) == 0

    reduced = gp.read("reduced.mps")
    given = read_solution(reduced, "highs.sol")
    write_solution(reduced, given, "plain.csv")
    write_basis(reduced, given.basis, "reduced.bas")
    done = cli(*restore, "plain.csv", "--write-basis", "again.bas")
    assert (done.exit_code, "name one with --basis" in done.stderr) == (2, True)
    cli(*restore, "plain.csv", "--basis", "reduced.bas", "--write-basis", "again.bas")
    assert Path("again.bas").read_text() == Path("full.bas").read_text()


def test_restore_writes_a_basis_that_highs_reads(cli):
    cli("reduce", EXAMPLE, *REDUCE)
    cli(
        "restore",
        "state.gpz",
        highs_solution(),
        "--write-basis",
        "a.bas",
        "--basis-format",
        "highs",
    )
    assert iterations_from_files(EXAMPLE, "a.bas") == 0


def test_restore_takes_the_sides_of_ranged_rows_from_the_solution(cli):
    """Xpress's basis has the status of a row's slack, where CPLEX's has that of its value."""
    gp.write(FARM, "farm.mps")
    cli("reduce", "farm.mps", *REDUCE, "--set", "max_nbr_transforms=0")
    lines = (WRITTEN / "xpress-all.slx").read_text().splitlines(keepends=True)
    Path("a.slx").write_text("".join(line for line in lines if "spare" not in line))  # a free row
    given = "a.slx", "--basis", WRITTEN / "xpress.bss"
    assert cli("restore", "state.gpz", *given, "--write-basis", "a.bas").exit_code == 0
    assert read_basis(FARM, "a.bas") == gp.Basis([1, 2, 1, 1, 0], [1, 2, 1, 0, 1, 2])


def test_restore_judges_primal_solutions(cli):
    cli("reduce", EXAMPLE, *REDUCE)
    cli("solve", "reduced.mps", "-o", "good.sol")
    done = cli("restore", "state.gpz", "good.sol", "-o", "full.json", "--json")
    assert (done.exit_code, json.loads(done.stdout)["status"]) == (0, "feasible")
    assert read_solution(gp.read(EXAMPLE), "full.json").objective == pytest.approx(
        gp.solve(gp.read(EXAMPLE)).objective
    )
    Path("poor.sol").write_text(Path("good.sol").read_text().splitlines()[1])
    assert cli("restore", "state.gpz", "poor.sol").exit_code == 1


def test_a_model_that_presolve_solves_outright(cli):
    gp.write(gp.Problem([1, 2], [[1, 0]], c_l=3, x_l=1), "easy.mps")
    cli("reduce", "easy.mps", *REDUCE)
    assert gp.read("reduced.mps").n == 0
    Path("empty.sol").touch()
    for solution in (highs_solution(), "empty.sol"):
        outcome = json.loads(cli("restore", "state.gpz", solution, "--json").stdout)
        assert (outcome["status"], outcome["x"]) == ("optimal", {"C0": 3, "C1": 1})


def test_a_solution_of_the_original_is_not_one_of_the_reduced(cli):
    cli("reduce", EXAMPLE, *REDUCE)
    done = cli("restore", "state.gpz", solved_by_highs(Path(), gp.read(EXAMPLE)))
    assert (done.exit_code, done.stdout) == (2, "")
    assert "another model's solution" in done.stderr
