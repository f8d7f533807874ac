"""Summaries, fates, warm starts, and the history on disk."""

import os
import subprocess
import sys

import numpy as np
import pytest

import galahad_presolve as gp
from tests.models import (
    core_with_fringe,
    planted,
    problem_bytes,
    reduced_optimum,
    solution_bytes,
    solve_reduced,
)


def test_the_summary_counts_every_transformation(engine):
    presolved = gp.presolve(core_with_fringe()[0], engine=engine)
    summary = presolved.summary()
    assert sum(summary.values()) == presolved.inform.nbr_transforms
    assert summary["variable fixed"] == 2
    assert list(summary.values()) == sorted(summary.values(), reverse=True)


def test_fates_say_what_happened():
    problem = gp.Problem(
        g=[1, 2, 1, -1, 1],
        A=[[1, 2, 3, -1, 1], [2, 4, -1, 5, 1], [1, 2, 1, 2, 0], [0, 0, 2, 0, 0]],
        c_l=[1, 1, 1, -1],
        c_u=[2, 2, 2, 1],
        x_l=[-5, -5, -5, -5, 0.25],
        x_u=[5, 5, 5, 5, 0.25],
        row_names=["a", "b", "c", "cap"],
        column_names=["u", "twice u", "v", "w", "given"],
    )
    presolved = gp.presolve(problem)
    assert str(presolved.column_fate("given")) == "variable fixed at 0.25"
    assert "bound on its one variable" in presolved.row_fate("cap").description
    gone, kept = sorted(
        map(presolved.column_fate, (0, 1)), key=lambda f: f.reduced_index is not None
    )
    assert gone.description == f"variable merged with a parallel one, column {kept.name!r}"
    assert presolved.reduced.column_names[kept.reduced_index] == kept.name
    assert presolved.row_fate(-1) == presolved.row_fate("cap")
    with pytest.raises(KeyError, match="nearest is 'cap'"):
        presolved.row_fate("cup")
    with pytest.raises(IndexError, match="no column 5"):
        presolved.column_fate(5)


@pytest.mark.parametrize("seed", range(5))
def test_every_row_and_column_has_a_fate(seed):
    problem, _ = planted(seed, quadratic=seed % 2)
    presolved = gp.presolve(problem)
    for fate_of, size, kept, noun in (
        (presolved.row_fate, problem.m, presolved.row_map, ("constraint", "equality")),
        (presolved.column_fate, problem.n, presolved.column_map, "variable"),
    ):
        for fate in map(fate_of, range(size)):
            if fate.index in kept:
                assert kept[fate.reduced_index] == fate.index
            else:
                assert fate.reduced_index is None
                assert fate.description.startswith(noun)


@pytest.mark.parametrize("seed", range(40))
def test_a_warm_start_undoes_restore(seed):
    problem, optimum = planted(seed, quadratic=seed % 2)
    presolved = gp.presolve(problem)
    solution = presolved.restore(*solve_reduced(presolved))
    start = presolved.warm_start(solution.x, solution.y, solution.z)
    measured = gp.Solution.evaluate(presolved.reduced, start.x, start.y, start.z)
    assert measured.residuals.worst < 1e-6
    assert start.q == pytest.approx(optimum.objective)


@pytest.mark.parametrize("name", ["bore3d", "capri", "finnis", "scfxm1"])
def test_a_warm_start_of_a_real_model_stays_optimal(corpus, name, engine):
    problem = gp.read(corpus / "netlib" / f"{name}.mps.gz")
    result, presolved = gp.solve(problem), gp.presolve(problem, engine=engine)
    start = presolved.warm_start(result.x, result.y, result.z)
    measured = gp.Solution.evaluate(presolved.reduced, start.x, start.y, start.z)
    assert measured.residuals.worst < 1e-6


def test_a_warm_start_is_checked(example):
    with pytest.raises(gp.InvalidProblem, match="y has shape"):
        gp.presolve(example).warm_start(np.zeros(6), np.zeros(6))


@pytest.fixture
def history(tmp_path):
    """A path longer than the 30 characters that GALAHAD has for it."""
    folder = tmp_path / "a folder with a long name, and an é"
    folder.mkdir()
    return folder / "history.sav"


def on_disk(history, **controls):
    return gp.Control(transf_buffer_size=3, transf_file_name=history, **controls)


def test_a_history_on_disk_gives_the_same_results(history, engine, variant):
    problem, optimum = core_with_fringe()
    in_memory = gp.presolve(problem, engine=engine, **variant)
    point = reduced_optimum(in_memory, optimum)
    with gp.presolve(problem, on_disk(history), engine=engine, **variant) as presolved:
        assert problem_bytes(presolved.reduced) == problem_bytes(in_memory.reduced)
        assert presolved.summary() == in_memory.summary()
        for _ in range(2):
            assert solution_bytes(presolved.restore(*point)) == solution_bytes(
                in_memory.restore(*point)
            )
    assert os.listdir(history.parent) == [history.name]


def test_a_file_to_delete_goes_on_close(history, example):
    with gp.presolve(example, on_disk(history, transf_file_status="DELETE")) as presolved:
        presolved.restore([])
        assert history.exists()
    assert not os.listdir(history.parent)


def test_a_history_that_fits_the_buffer_makes_no_file(history, example):
    gp.presolve(example, gp.Control(transf_buffer_size=1000, transf_file_name=history))
    assert not os.listdir(history.parent)


def test_an_unnamed_file_is_temporary(example, tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    with gp.presolve(example, gp.Control(transf_buffer_size=3)) as presolved:
        assert len(os.listdir(tmp_path)) == 1
        assert presolved.restore([]).objective == 3.5
    assert not os.listdir(tmp_path)


def test_the_unit_number_cannot_clash(history, example):
    assert gp.presolve(example, on_disk(history, transf_file_nbr=6)).restore([]).objective == 3.5


@pytest.mark.parametrize(
    ("damage", "status"),
    [
        (lambda path: path.write_bytes(path.read_bytes()[:-9]), -48),
        (lambda path: path.write_bytes(path.read_bytes().replace(b"\3", b"\xff")), -48),
        (lambda path: gp.presolve(planted()[0], on_disk(path)), -48),
        (os.remove, -2),
    ],
    ids=["truncated", "changed", "overwritten", "removed"],
)
def test_a_damaged_history_is_an_error(history, example, engine, damage, status):
    presolved = gp.presolve(example, on_disk(history), engine=engine)
    damage(history)
    with pytest.raises(gp.RestoreError, match=history.name) as raised:
        presolved.restore([])
    assert raised.value.inform.status == status


@pytest.mark.parametrize("name", ["absent/history.sav", "."])
def test_a_history_that_cannot_be_opened_is_an_error(example, tmp_path, name):
    with pytest.raises(gp.PresolveError, match="could not be opened") as raised:
        gp.presolve(example, on_disk(tmp_path / name))
    assert raised.value.inform.status is gp.Status.FILE_NOT_OPENED


FULL_DISK = """
import resource, sys
import numpy as np
import galahad_presolve as gp

engine, path = sys.argv[1:]
control = gp.Control(transf_buffer_size=3, transf_file_name=path)
for columns, room in ((100, 0), (100, 1000), (20_000, 1000), (20_000, 300_000), (20_000, 559_000)):
    resource.setrlimit(resource.RLIMIT_FSIZE, (room, resource.RLIM_INFINITY))
    try:
        gp.presolve(gp.Problem(np.ones(columns), x_l=1, x_u=1), control, engine=engine)
    except gp.PresolveError as error:
        print(error.inform.status.name)
"""


def test_a_full_disk_is_an_error(history, engine):
    run = subprocess.run(
        [sys.executable, "-B", "-c", FULL_DISK, engine, history],
        capture_output=True,
        text=True,
        cwd=os.path.dirname(gp.__path__[0]),
    )
    assert (run.stdout.split(), run.stderr) == (["COULD_NOT_WRITE"] * 5, "")
    assert not os.listdir(history.parent)
