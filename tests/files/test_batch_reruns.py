"""No rerun, kill or full disk loses a finished result, and the summary follows the disk."""

import json
import os
import re
import shlex
import shutil
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import count
from pathlib import Path

import pytest

import galahad_presolve as gp
from galahad_presolve.batch import digests, run_batch
from galahad_presolve.batch.supervisor import shared_supervisor
from tests.conftest import CORPUS
from tests.systems import NO_FILE

from . import sequences, troubled
from .samples import COMMAND, ENVIRONMENT, ROOT, numbered, outcomes, summary

ALL = [0, 1, 2, 3, 4]
EXAMPLE = ROOT / "examples" / "production_plan.mps"
FEW_STEPS = gp.Control(max_nbr_transforms=20)


@pytest.fixture(scope="module", autouse=True)
def one_worker_for_all():
    yield
    shared_supervisor.close()


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def batch(models, out):
    """Run a batch, and count the models that were done again."""

    def batch(inputs=models, **keywords):
        steps = []
        with ThreadPoolExecutor(1) as threads:
            run_batch(inputs, out, executor=threads, progress=steps.append, **keywords)
        return sum(not step.resumed for step in steps)

    return batch


def contents(folder, pattern="*"):
    return {path: path.read_bytes() for path in folder.rglob(pattern) if path.is_file()}


def folder_of(out, line=0):
    return out / summary(out)[line]["folder"]


def failing(trouble):
    return {"solver": troubled.solver, "options": {"every": trouble}}


@pytest.mark.parametrize("seed", range(4))
def test_random_histories(seed, tmp_path):
    seen = sequences.play(seed, tmp_path.resolve(), steps=25, signals=1)
    assert seen["optimal"] and seen["resumed"]


def test_a_kill_at_each_change_to_the_disk(batch, out, tmp_path):
    batch(EXAMPLE, reduce=True)
    first = (folder_of(out) / "state.gpz").read_bytes()
    shutil.copytree(out, start := tmp_path / "start")
    for changes in count():
        shutil.rmtree(out)
        shutil.copytree(start, out)
        survived = False
        with sequences.dying_after(changes):
            survived = batch(EXAMPLE, reduce=True, control=FEW_STEPS)
        assert first in contents(out, "*.gpz").values()
        batch(EXAMPLE, reduce=True, control=FEW_STEPS)
        assert (folder_of(out) / "earlier/1/state.gpz").read_bytes() == first
        assert list(contents(out, "*.gpz").values()).count(first) == 1
        for archive in out.rglob("*.gpz"):
            with gp.load(archive) as presolved:
                assert presolved.reduced.m == gp.read(archive.with_name("reduced.mps")).m
        if survived:
            break
    assert changes > 10


def test_a_kill_in_a_models_first_job_leaves_no_file_that_seems_a_users(batch, models, out):
    for changes in count():
        shutil.rmtree(out, ignore_errors=True)
        survived = False
        with sequences.dying_after(changes):
            survived = batch(models / "1.mps")
        batch(models / "1.mps", reduce=True)
        batch(models / "1.mps")
        assert [path.name for path in out.rglob("solution*")] == ["solution.csv"]
        if survived:
            break
    assert changes > 5


def test_a_plan_that_was_cut_short_is_dropped(batch, models, out):
    batch(models / "1.mps")
    (work := folder_of(out) / ".work-0").mkdir()
    (work / ".plan.json").write_text('{"aside": {')
    assert (batch(models / "1.mps"), outcomes(out), work.exists()) == (0, [1], False)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--option time_limt=5", "has no option 'time_limt'"),
        ("--solver piqp --option max_iter=many", "does not accept"),
        ("--memory-limit 4", "the memory limit is 4 MiB, but a worker needs"),
        ("--reduce --no-presolve", "cannot do without presolve"),
    ],
)
def test_bad_settings_touch_nothing(cli, batch, models, out, words, message):
    batch()
    before = contents(out)
    done = cli("batch", models, "-o", out, *words.split())
    assert (done.exit_code, contents(out)) == (2, before)
    assert message in done.stderr


@pytest.mark.parametrize("option", [{"simplex_strategy": 1}, {"max_iter": 50}])
def test_options_for_either_default_solver_pass_the_trial(batch, option):
    assert batch(options=option) == 5


@pytest.mark.parametrize(
    ("trouble", "status"), [("raise", "error"), ("give up", "iteration_limit")]
)
def test_a_failure_does_not_replace_an_answer(cli, batch, out, trouble, status):
    batch()
    solutions = contents(out, "solution*")
    assert batch(**failing(trouble)) == 5
    assert (outcomes(out), contents(out, "solution*")) == (ALL, solutions)
    assert summary(out)[0]["note"].startswith(f"a later attempt to solve ended in {status}")
    assert cli("summary", out).exit_code == 1
    assert batch() == 0
    assert (cli("summary", out).exit_code, contents(out, "log*")) == (0, {})


def test_a_model_that_is_briefly_missing_or_broken_keeps_its_solution(batch, models, out):
    batch()
    solutions, listed = contents(out, "solution*"), sorted(models.iterdir())
    texts = [model.read_bytes() for model in listed]
    listed[0].unlink()
    listed[1].write_bytes(texts[1][:40])
    batch(listed)
    assert outcomes(out) == [0, "bad_input", 2, 3, 4]  # 1 was the value of another file
    assert NO_FILE in summary(out)[0]["note"]
    for model, text in zip(listed, texts, strict=True):
        model.write_bytes(text)
    assert (batch(), outcomes(out), contents(out, "solution*")) == (0, ALL, solutions)


def test_solving_and_reducing_live_side_by_side(batch, out):
    assert [batch(), batch(reduce=True)] == [5, 5]
    assert outcomes(out) == ["reduced"] * 5
    names = {path.name for path in folder_of(out).iterdir()}
    assert names == {"result.json", "solution.csv", "reduced.mps", "state.gpz"}
    assert [batch(reduce=True), batch()] == [0, 0]
    assert outcomes(out) == ALL


def test_a_users_files_stay_where_they_are(batch, models, out):
    batch(reduce=True)
    mine = [folder_of(out) / name for name in ("reduced.sol", "solution.csv", "log.txt")]
    for path in mine:
        path.write_text("mine")
    batch(reduce=True, control=FEW_STEPS)
    batch(**failing("raise"))
    batch()
    batch(solver="piqp")
    assert [path.read_text() for path in mine] == ["mine"] * 3
    assert sequences.objective_in(folder_of(out) / "solution.1.csv") == 0
    assert "solution.1.csv" in summary(out)[0]["warnings"]


def test_an_output_that_a_user_edited_is_put_aside(batch, out):
    batch()
    path = folder_of(out) / "solution.csv"
    path.write_text(edited := path.read_text().replace("column", "COLUMN"))
    batch(solver="piqp")
    assert (folder_of(out) / "earlier/1/solution.csv").read_text() == edited
    assert not (folder_of(out, 1) / "earlier").exists()


def test_a_record_cannot_name_files_outside_its_folder(batch, out):
    batch()
    (victim := out / "mine.txt").write_text("mine")
    path = folder_of(out) / "result.json"
    record = json.loads(path.read_text())
    record["files"]["../../mine.txt"] = sequences.digest(victim)
    path.write_text(json.dumps(record))
    batch(solver="piqp")
    assert victim.read_text() == "mine"


def test_a_summary_that_is_not_ours_is_not_overwritten(cli, batch, models, out):
    (models / "summary.csv").write_text("model,owner\n")
    before = contents(models)
    done = cli("batch", models, "-o", models)
    assert (done.exit_code, contents(models)) == (2, before)
    assert "summary.csv is not a batch's own" in done.stderr

    batch()
    ours = (out / "summary.csv").read_text()
    (out / "summary.csv").write_text(ours.replace("\n", "\r\n"), "utf-8-sig")
    assert batch() == 0
    (out / "summary.csv").write_text(ours.replace("\n", ",my remark\n"))
    with pytest.raises(gp.InvalidProblem, match="would be overwritten"):
        batch()


def test_the_summary_has_every_model_that_the_folder_was_given(cli, batch, models, out):
    done = cli("batch", models, "-o", out, "--shard", "0/2", "-j", 1)
    assert outcomes(out) == [0, "pending", 2, "pending", 4]
    assert (done.exit_code, done.stdout.split("; ")[1]) == (
        0,
        "2 pending of 5 in the folder",
    )
    done = cli("summary", out, "--json")
    assert (done.exit_code, json.loads(done.stdout)["pending"]) == (1, 2)

    batch(models / "1.mps")
    assert outcomes(out) == [0, 1, 2, "pending", 4]
    for line in (0, 2):
        shutil.rmtree(folder_of(out, line))
    (folder_of(out, 4) / "solution.csv").unlink()
    (models / "2.mps").unlink()
    batch(models / "3.mps")
    assert outcomes(out) == ["pending", 1, 3, "pending"]


def test_results_of_other_settings_are_marked(cli, batch, out):
    batch()
    batch(solver="piqp", shard=(0, 2))
    assert [bool(row["note"]) for row in summary(out)] == [False, True, False, True, False]
    done = cli("summary", out)
    assert (done.exit_code, "2 outdated" in done.stdout) == (1, True)


def test_a_result_that_is_older_than_its_model_is_marked(cli, batch, models, out):
    batch()
    gp.write(numbered(8), models / "1.mps")
    for name in ("1.mps", "2.mps"):
        os.utime(models / name, (time.time() + 60,) * 2)
    assert cli("summary", out).exit_code == 1
    assert ["newer" in row["note"] for row in summary(out)] == [False, True, True, False, False]
    assert (batch(), outcomes(out), cli("summary", out).exit_code) == (1, [0, 8, 2, 3, 4], 0)


@pytest.mark.parametrize("replaced", ["file", "content", "folder"])
def test_a_model_that_an_older_file_replaced_is_marked(cli, batch, models, out, replaced):
    """The other file has the same size and the same date."""
    older = shutil.copytree(models, models.with_name("older"))
    gp.write(numbered(2), older / "1.mps")
    dates = (10**18, 10**18)
    for folder in (models, older):
        os.utime(folder / "1.mps", ns=dates)
    batch()
    if replaced == "file":
        (older / "1.mps").replace(models / "1.mps")
    elif replaced == "content":
        shutil.copy2(older / "1.mps", models / "1.mps")
    else:
        models.rename(models.with_name("away"))
        older.rename(models)
    assert cli("summary", out).exit_code == 1
    assert [row["note"] for row in summary(out)] == [
        "the model's file has changed since this result" * (k == 1) for k in range(5)
    ]
    assert (batch(), outcomes(out), cli("summary", out).exit_code) == (1, [0, 2, 2, 3, 4], 0)


def test_a_summary_reads_no_model_that_a_run_has_seen(cli, batch, models, out, monkeypatch):
    batch()
    (models / "1.mps").touch()
    assert batch() == 0
    monkeypatch.delattr(digests, "model_digest")
    assert cli("summary", out).exit_code == 0


def test_a_full_disk_is_called_that_and_loses_nothing(tmp_path):
    """On a small file system that only this test's processes see."""
    (disk := tmp_path / "disk").mkdir()
    private = ["unshare", "--map-root-user", "--mount", "sh", "-ec"]
    mount = "mount -t tmpfs -o size=400k none disk"
    if not shutil.which("unshare") or subprocess.run([*private, mount], cwd=tmp_path).returncode:
        pytest.skip("a file system cannot be mounted here")
    batch = shlex.join([*COMMAND, "batch", str(EXAMPLE), "-o", f"{disk}/out", "-j1"])
    script = f"""{mount}; {batch}; cp -r disk/out before
        cat /dev/zero > disk/fill || true
        {batch} --solver piqp 2> full.txt || echo $? >> full.txt
        truncate -s -24k disk/fill
        {batch} --solver piqp --verbose 2> nearly.txt || echo $? >> nearly.txt
        cp -r disk/out after"""
    subprocess.run([*private, script], cwd=tmp_path, env=ENVIRONMENT, check=True)
    for name in ("full.txt", "nearly.txt"):
        said = (tmp_path / name).read_text()
        assert "the disk is full" in said and said.endswith("1\n")
        assert "crashed" not in said and "Traceback" not in said
    before, after = (contents(tmp_path / name, "solution.csv") for name in ("before", "after"))
    assert list(before.values()) == list(after.values()) != []
    assert summary(tmp_path / "after")[0]["status"] == "optimal"


def test_warnings_reach_the_user_and_the_results(batch, out):
    batch(**failing("warn"))
    assert {row["warnings"] for row in summary(out)} == {"the licence ends soon"}


@pytest.mark.parametrize("release", ["f01c3a9", "a1df13a", "d679116"])
def test_a_released_folder_resumes(cli, batch, out, tmp_path, release):
    if not (released := CORPUS.parent / "released" / release).is_dir():
        pytest.skip("the released samples are absent")
    shutil.copytree(released / "out", out, copy_function=shutil.copyfile)
    shutil.rmtree(tmp_path / "models")
    shutil.copytree(released / "models", tmp_path / "models", copy_function=shutil.copyfile)
    for path in tmp_path.rglob("*"):
        path.chmod(0o700)

    def results():
        """A record's signature follows the model's file, which has been copied."""
        files = contents(out / "results", "[!.0-9]*").items()
        return {path: re.sub(rb'"signature": .*', b"", text) for path, text in files}, outcomes(out)

    before = results()
    assert (batch(), results()) == (0, before)
    assert cli("summary", out).exit_code == 0


@pytest.mark.parametrize(
    ("keywords", "fingerprint"),
    [
        ({}, "804f326e9e71a774"),
        ({"reduce": True, "control": FEW_STEPS}, "de1f577489bbfdc5"),
        (
            {"solver": "piqp", "options": {"max_iter": 99}, "control": gp.Control()},
            "ee053018c315ca4a",
        ),
    ],
)
def test_settings_keep_the_fingerprints_of_release_0_1_0(batch, models, out, keywords, fingerprint):
    batch(models / "0.mps", **keywords)
    path = folder_of(out) / "result.json"
    record = json.loads(path.read_text())
    assert record["settings"].startswith(fingerprint)
    del record["job"], record["files"]
    path.write_text(json.dumps(record))
    assert batch(models / "0.mps", **keywords) == 0
    assert summary(out)[0]["job"] == ("reduce" if "reduce" in keywords else "solve")


def test_models_that_release_0_1_0_left_pending_stay_in_the_summary(batch, models, out):
    batch(shard=(0, 2))
    shutil.rmtree(out / "results" / ".requests")
    batch(models / "1.mps")
    assert outcomes(out) == [0, 1, 2, "pending", 4]


def solve_reduced(cli, folder, name="reduced.csv"):
    assert cli("solve", folder / "reduced.mps", "-o", folder / name).exit_code == 0


def test_a_folder_is_restored_as_its_solutions_arrive(cli, batch, models, out):
    gp.write(gp.Problem([1], x_l=5), models / "5.mps")  # presolve solves it outright
    gp.write(gp.Problem([1], [[1]], c_u=-1, x_l=0), models / "6.mps")
    batch(reduce=True)
    solve_reduced(cli, folder_of(out, 0))
    solve_reduced(cli, folder_of(out, 1), "reduced.sol")
    (folder_of(out, 2) / "reduced.sol").write_text("stranger 1\n")
    done = cli("restore", out, "-j", 1)
    assert outcomes(out) == [0, "feasible", "reduced", "reduced", "reduced", 5, "infeasible"]
    assert [line.split()[:2] for line in done.stdout.splitlines()[:-1]] == [
        ["waiting:", str(models / name)] for name in ("3.mps", "4.mps")
    ]
    assert (done.exit_code, "no column 'stranger'" in summary(out)[2]["note"]) == (1, True)

    for line in (1, 2, 3, 4):
        solve_reduced(cli, folder_of(out, line))
    done = cli("restore", out, "-j", 1, "--json")
    assert (done.exit_code, json.loads(done.stdout)["unrestored"]) == (0, [])
    assert done.stderr.count("kept from an earlier run") == 3
    assert batch(reduce=True) == 0
    assert outcomes(out) == [0, 1, 2, 3, 4, 5, "infeasible"]
    assert sequences.objective_in(folder_of(out, 3) / "restored.csv") == 3


def test_a_folder_is_restored_where_its_models_are_not(cli, batch, models, out, tmp_path):
    batch(models / "2.mps", reduce=True)
    (tmp_path / "elsewhere").mkdir()
    out = out.rename(tmp_path / "elsewhere" / "out")
    solve_reduced(cli, folder_of(out))
    assert cli("restore", out).exit_code == 0
    assert (outcomes(out), summary(out)[0]["file"]) == ([2], str(models / "2.mps"))


def test_a_solution_that_was_out_while_the_controls_changed_is_restored(cli, batch, out):
    batch(EXAMPLE, reduce=True)
    solve_reduced(cli, folder_of(out), "answer.json")
    batch(EXAMPLE, reduce=True, control=FEW_STEPS)
    assert cli("restore", out, "answer.json").exit_code == 0
    assert outcomes(out) == [pytest.approx(gp.solve(gp.read(EXAMPLE)).objective)]
    record = json.loads((folder_of(out) / "result.json").read_text())
    assert record["archive"] == "earlier/1/state.gpz"


def test_a_solution_of_what_a_model_was_is_not_its_answer(cli, batch, models, out):
    batch(model := models / "0.mps", reduce=True)
    solve_reduced(cli, folder_of(out))
    gp.write(numbered(7), model)
    batch(model, reduce=True)
    assert cli("restore", out).exit_code == 1
    assert not list(Path(out).rglob("restored.csv"))


def with_capacity(capacity):
    """With any larger capacity, a solution is still feasible and has the same objective."""
    return gp.Problem([-1] * 3, numbered(0).A, c_u=capacity, x_l=0)


@pytest.fixture
def solved_then_changed(cli, batch, models, out):
    def solved_then_changed(changed, name="reduced.sol"):
        gp.write(with_capacity(4), model := models / "0.mps")
        batch(model, reduce=True)
        solve_reduced(cli, folder_of(out), name)
        gp.write(changed, model)
        batch(model, reduce=True)
        return folder_of(out)

    return solved_then_changed


@pytest.mark.parametrize("then", ["nothing", "other controls", "a copy", "an earlier release"])
def test_a_stale_solution_that_still_fits_is_not_the_answer(
    cli, batch, models, out, solved_then_changed, then
):
    folder = solved_then_changed(with_capacity(40))
    if then == "other controls":
        batch(models / "0.mps", reduce=True, control=FEW_STEPS)
    elif then == "a copy":
        for name in ("state.gpz", "reduced.mps", "reduced.sol"):
            (folder / name).touch()
    elif then == "an earlier release":
        record = json.loads((folder / "result.json").read_text())
        del record["leftovers"], record["signature"]
        (folder / "result.json").write_text(json.dumps(record))
    done = cli("restore", out)
    assert (done.exit_code, done.stdout.split()[0], outcomes(out)) == (1, "waiting:", ["reduced"])
    assert "reduced.sol was there before the changed model was reduced" in done.stderr

    solve_reduced(cli, folder, "reduced.sol")
    assert cli("restore", out).exit_code == 0
    assert sequences.objective_in(folder / "restored.csv") == -30


def test_a_stale_solution_is_known_under_any_name(cli, out, solved_then_changed):
    solved_then_changed(with_capacity(40), "answer.sol")
    assert cli("restore", out, "answer.sol").stdout.startswith("waiting:")


def test_a_solver_may_find_the_same_solution_again(cli, out, solved_then_changed):
    folder = solved_then_changed(replace(with_capacity(4), x_u=1.5))
    before = (folder / "reduced.sol").read_bytes()
    assert cli("restore", out).exit_code == 1
    (folder / "reduced.sol").write_bytes(before)
    assert cli("restore", out).exit_code == 0


def test_a_solution_holds_while_the_reduced_model_is_the_same(cli, batch, models, out):
    batch(model := models / "2.mps", reduce=True)
    solve_reduced(cli, folder_of(out))
    model.write_text("* a remark\n" + model.read_text())
    assert batch(model, reduce=True) == 1
    assert (cli("restore", out).exit_code, outcomes(out)) == (0, [2])
