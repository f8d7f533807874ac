import json
import os
import pickle
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import galahad_presolve as gp
from galahad_presolve._native.corrected_history import Records, record_shapes
from galahad_presolve.archive import from_bytes, to_bytes
from galahad_presolve.archive.container import VERSION
from galahad_presolve.archive.format1.records import KINDS as OLD_KINDS
from tests.library.fuzz_archives import rewritten
from tests.library.kept_archives import FOLDER, varied_problem
from tests.models import core_with_fringe, problem_bytes, reduced_optimum, solution_bytes

ROOT = Path(__file__).parents[2]
RELEASED = ROOT.parent / "shared" / "released"


def python(*arguments):
    return subprocess.run(
        [sys.executable, *map(str, arguments)], cwd=ROOT, capture_output=True, timeout=300
    )


def assert_same(loaded, presolved, optimum):
    point = reduced_optimum(presolved, optimum)
    for given in (point, point[:1]):
        assert solution_bytes(loaded._restore(*given)) == solution_bytes(presolved._restore(*given))
    assert all(map(np.array_equal, reduced_optimum(loaded, optimum), point))
    for name in ("original", "reduced"):
        one, other = getattr(loaded, name), getattr(presolved, name)
        assert problem_bytes(one) == problem_bytes(other)
        for detail in ("name", "maximize", "row_names", "column_names"):
            assert getattr(one, detail) == getattr(other, detail)
    assert (loaded.inform, loaded.summary()) == (presolved.inform, presolved.summary())
    assert (loaded.engine, loaded.dtype) == (presolved.engine, presolved.dtype)
    assert np.array_equal(loaded.dual_bounds.y_l, presolved.dual_bounds.y_l)


def test_a_loaded_archive_restores_bit_for_bit(engine, variant, tmp_path):
    problem, optimum = varied_problem()
    control = gp.Control(c_accuracy=1e30)  # the point is not feasible
    presolved = gp.presolve(problem, control, engine=engine, **variant)
    presolved.save(tmp_path / "state.gpz")
    loaded = gp.load(tmp_path / "state.gpz")
    assert_same(loaded, presolved, optimum)
    assert to_bytes(loaded) == to_bytes(presolved)


@pytest.mark.parametrize(
    "controls",
    [
        dict.fromkeys((f"final_{name}_bounds" for name in "xcyz"), "LOOSEST"),
        {"y_sign": -1, "z_sign": -1, "inactive_z": 0},
        {"dual_transformations": False},
        {"max_nbr_transforms": 3},
        {"transf_buffer_size": 3},
        {"infinity": 1e20, "get_y_bounds": False, "get_z_bounds": False},
    ],
    ids=str,
)
def test_controls_survive_pickling(engine, controls):
    problem, optimum = core_with_fringe()
    presolved = gp.presolve(problem, gp.Control(**controls), engine=engine)
    assert_same(pickle.loads(pickle.dumps(presolved)), presolved, optimum)


@pytest.mark.parametrize(
    "problem",
    [
        gp.Problem([1, 1], x_l=0),
        gp.Problem([1, 1], H=[[2, 1], [1, 2]], x_l=0),
        gp.Problem([1, 1], np.zeros((2, 2)), 0, 1, H=[[2, 1], [1, 2]], x_l=0),
        gp.Problem([-1, -2], [[1, 1]], c_l=1, x_l=0, maximize=True, column_names=["é", "\udc80"]),
    ],
    ids=["solved outright", "no rows", "no entries", "maximum"],
)
def test_edge_cases(engine, problem):
    presolved = gp.presolve(problem, engine=engine)
    point = gp.Solution.evaluate(problem, np.zeros(2), np.zeros(problem.m))
    assert_same(from_bytes(to_bytes(presolved)), presolved, point)


def test_another_process_restores_after_the_history_file_has_gone(tmp_path):
    problem, _ = varied_problem()
    control = gp.Control(transf_buffer_size=5, transf_file_name=tmp_path / "history")
    with gp.presolve(problem, replace(control, transf_file_status="DELETE")) as presolved:
        presolved.save(tmp_path / "state.gpz")
        start = presolved.start
        expected = presolved._restore(start.x, start.y, start.z)
    assert os.listdir(tmp_path) == ["state.gpz"]
    script = (
        "import sys, galahad_presolve as gp; p = gp.load(sys.argv[1]); s = p.start\n"
        "sys.stdout.buffer.write(p.restore(s.x, s.y, s.z).z.tobytes())"
    )
    assert python("-c", script, tmp_path / "state.gpz").stdout == expected.z.tobytes()


def test_bounds_on_the_duals_are_kept():
    presolved = from_bytes(to_bytes(gp.presolve(core_with_fringe()[0], y_l=-50)))
    start = presolved.start
    assert (presolved.restore_components(start.x).y_l == -50).all()


def test_there_is_a_kept_archive_of_each_engine_and_variant():
    assert len(list(FOLDER.glob("v1-*.gpz"))) == 8
    for version in range(2, VERSION + 1):
        assert len(list(FOLDER.glob(f"v{version}-*.gpz"))) == 4


def test_the_kept_archives_have_every_kind_of_record():
    old = gp.load(FOLDER / "v1-corrected-float64-int32.gpz")._reduction.parts["hist_type"]
    assert set(old.tolist()) == set(OLD_KINDS["corrected"])
    new = Records.of(gp.load(FOLDER / f"v{VERSION}-corrected-float64-int32.gpz")._reduction.state)
    assert set(new.fields["kind"].tolist()) == set(range(1, record_shapes(new.library).size))


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.gpz")), ids=lambda path: path.stem)
def test_kept_archives_still_restore(path):
    expected = json.loads(path.with_suffix(".json").read_text())
    solution = gp.load(path)._restore(*expected["given"])
    tolerance = 1e-4 if "float32" in path.stem else 1e-8
    for part, values in zip("xyz", expected["restored"], strict=True):
        np.testing.assert_allclose(getattr(solution, part), values, atol=tolerance)
    assert solution.residuals.worst < tolerance or "upstream" in path.stem


def test_a_closed_problem_leaves_the_old_archive_alone(example, tmp_path):
    with gp.presolve(example) as presolved:
        presolved.save(tmp_path / "state.gpz")
    with pytest.raises(gp.PresolveError, match="closed"):
        presolved.save(tmp_path / "state.gpz")
    assert gp.load(tmp_path / "state.gpz").restore([]).objective == 3.5


@pytest.fixture(scope="module")
def data():
    return to_bytes(gp.presolve(varied_problem()[0]))


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda data: b"", "not an archive"),
        (lambda data: pickle.dumps(data), "not an archive"),
        (lambda data: data[:12], "truncated"),
        (lambda data: data[:-1], "truncated: 1 bytes"),
        (lambda data: data + b"\0", "checksum"),
        (lambda data: data[:8] + b"\77" + data[9:], "version 63.*newer"),
        (lambda data: data.replace(b"row1", b"row2"), "checksum"),
    ],
)
def test_damage_is_refused_with_its_cause(data, damage, message, tmp_path):
    (tmp_path / "state.gpz").write_bytes(damage(data))
    with pytest.raises(gp.InvalidArchive, match=f"state.gpz: .*{message}"):
        gp.load(tmp_path / "state.gpz")


def test_no_changed_or_missing_byte_goes_unnoticed(data):
    for at in [*range(64), *range(64, len(data), 37)]:
        for damaged in (data[:at], data[:at] + bytes([data[at] ^ 0x40]) + data[at + 1 :]):
            with pytest.raises(gp.InvalidArchive):
                from_bytes(damaged)


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("hist_type", 99, "unknown kind"),
        ("hist_i", 10**6, "hist_i has an index out of range"),
        ("x_status", 0, "x_status"),
        ("conc", 1, "conc does not end"),
        ("a_col_n", 1, "a_col_n does not end"),
        ("a_col", -1, "a_col"),
        ("a_ptr", 2, "a_ptr"),
        ("g", np.nan, "nan"),
    ],
)
def test_contents_of_format_1_are_checked_behind_the_checksum(name, value, message):
    data = (FOLDER / "v1-corrected-float64-int32.gpz").read_bytes()

    def change(_, arrays):
        arrays[f"state/{name}"][: None if name == "hist_i" else 1] = value

    with pytest.raises(gp.InvalidArchive, match=message):
        from_bytes(rewritten(data, change))


@pytest.mark.parametrize(
    ("name", "place", "value", "message"),
    [
        ("history_fields", 0, 99, "unknown kind"),
        ("history_fields", slice(1, None, 6), 10**6, "the row of a record"),
        ("history_fields", slice(2, None, 6), 0, "the column of a record"),
        ("history_fields", slice(3, None, 6), 7, "the side of a record"),
        ("history_fields", -1, -1, "the length of a record"),
        ("history_indices", 0, 10**6, "history_indices has an index out of range"),
        ("history_values", 0, np.nan, "nan"),
        ("kept_rows", slice(2), 1, "kept_rows repeats"),
        ("a_col", 0, -1, "a_col"),
        ("a_ptr", 0, 2, "a_ptr"),
        ("x_l", 0, np.inf, "x_l"),
    ],
)
def test_contents_are_checked_behind_the_checksum(data, name, place, value, message):
    def change(_, arrays):
        arrays[f"reduced/{name}"][place] = value

    with pytest.raises(gp.InvalidArchive, match=message):
        from_bytes(rewritten(data, change))


@pytest.mark.parametrize("name", ["v1-corrected-float64-int32", "v1-upstream-float64-int32"])
def test_format_1_says_what_it_cannot_restore(name):
    loaded = gp.load(FOLDER / f"{name}.gpz")
    m, n = loaded.reduced.m, loaded.reduced.n
    with pytest.raises(gp.RestoreError, match=r"(format 1|upstream).* cannot restore a basis"):
        loaded.restore(np.zeros(n), basis=gp.Basis(np.zeros(n, int), np.ones(m, int)))
    with pytest.raises(gp.RestoreError, match="cannot restore a certificate"):
        loaded.restore_certificate(y=np.ones(m))


def test_an_old_archive_can_be_saved_again():
    old = gp.load(FOLDER / "v1-corrected-float64-int32.gpz")
    given = json.loads((FOLDER / "v1-corrected-float64-int32.json").read_text())["given"]
    again = pickle.loads(pickle.dumps(old))
    assert solution_bytes(again._restore(*given)) == solution_bytes(old._restore(*given))


def test_an_entry_that_underflows_in_single_precision_does_not_spoil_the_archive(engine):
    H = [[1, 1e-60, 0.5], [1e-60, 1, 0], [0.5, 0, 1]]
    problem = gp.Problem([1, 2, 3], [[1, 1e-60, 2], [2, 1, 1]], 1, 2, 0, 1, H)
    presolved = gp.presolve(problem, engine=engine, dtype=np.float32)
    loaded = from_bytes(to_bytes(presolved))
    assert problem_bytes(loaded.reduced) == problem_bytes(presolved.reduced)


@pytest.mark.skipif(not RELEASED.is_dir(), reason="the samples of the releases are absent")
def test_what_the_releases_stored_still_restores():
    paths = sorted(RELEASED.glob("*/*.gpz"))
    assert paths
    for path in paths:
        x, y, z, *given = np.load(path.with_suffix(".npz")).values()
        loaded = gp.load(path)
        solution, tolerance = loaded._restore(*given), 1e-4 if loaded.dtype == np.float32 else 1e-9
        for part, expected in zip((solution.x, solution.y, solution.z), (x, y, z), strict=True):
            np.testing.assert_allclose(part, expected, rtol=tolerance, atol=tolerance)
    for path in RELEASED.glob("*/*.pickle"):
        assert pickle.loads(path.read_bytes())


def test_another_models_solution_is_refused(data):
    with pytest.raises(gp.RestoreError, match="not a solution of the reduced problem"):
        from_bytes(data).restore(core_with_fringe()[1].x[:3])


@pytest.mark.parametrize(
    "engine", [pytest.param("corrected", marks=pytest.mark.native_checks), "upstream"]
)
def test_fuzzed_archives_give_a_result_or_our_error(engine):
    run = python("-m", "tests.library.fuzz_archives", engine, 0, 600)
    assert run.returncode == 0, run.stderr.decode()
    assert all(int(count) > 50 for count in run.stdout.split())
