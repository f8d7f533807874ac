"""The effect of each control. Those of the history file are in test_history.py."""

import io
import logging
import pickle
import re
from dataclasses import replace

import numpy as np
import pytest

import galahad_presolve as gp
from tests.models import (
    NOTHING,
    core_with_fringe,
    covering,
    planted,
    problem_bytes,
    reduced_optimum,
    solve_reduced,
)


def size(presolved):
    return presolved.reduced.m + presolved.reduced.n + presolved.reduced.A.nnz


@pytest.mark.parametrize(
    "setting",
    [
        {"termination": 3},
        {"termination": gp.Sign.POSITIVE},
        {"max_nbr_passes": -1},
        {"max_nbr_passes": 2.5},
        {"max_nbr_passes": None},
        {"max_nbr_passes": True},
        {"max_nbr_transforms": 2**31},
        {"c_accuracy": np.nan},
        {"infinity": np.inf},
        {"out": 11},
        {"print_level": 6},
        {"redundant_xc": "no"},
        {"transf_buffer_size": 0},
        {"transf_file_name": ""},
        {"y_sign": 0},
        {"pivot_tol": 2},
        {"final_c_bounds": 2},
        {"final_c_bounds": 1, "final_x_bounds": 2},
    ],
    ids=str,
)
def test_a_bad_value_is_refused_by_name(setting):
    with pytest.raises(gp.InvalidControl, match=next(iter(setting))):
        gp.Control(**setting)


def test_coded_controls_take_enums_numbers_and_symbols():
    controls = [gp.Control(y_sign=sign) for sign in (gp.Sign.NEGATIVE, np.int8(-1), "negative")]
    assert all(control.y_sign is gp.Sign.NEGATIVE for control in controls)
    assert repr(controls[0]) == "Control(y_sign='NEGATIVE')"
    assert pickle.loads(pickle.dumps(controls[0])) == controls[1]


def test_every_status_has_a_meaning():
    assert all(status.meaning for status in gp.Status)
    unlisted = pickle.loads(pickle.dumps(gp.Status(-1003)))
    assert (unlisted, unlisted.name) == (-1003, "INTERNAL_ERROR")


def test_an_error_keeps_its_inform_across_processes():
    with pytest.raises(gp.PrimalInfeasible) as raised:
        gp.presolve(gp.Problem([1], x_l=1, x_u=0))
    assert pickle.loads(pickle.dumps(raised.value)).inform == raised.value.inform


def test_termination_and_passes(engine):
    # The first pass tightens bounds and removes nothing.
    def passes(**controls):
        control = replace(NOTHING, primal_constraints_freq=1, print_level=1, **controls)
        gp.presolve(IMPLIED, control, engine=engine, log=(log := io.StringIO()))
        return log.getvalue().count("= main processing loop")

    assert passes() < passes(termination="FULL_PRESOLVE")
    assert passes(termination="FULL_PRESOLVE", max_nbr_passes=1) == 1


@pytest.mark.parametrize("limit", [0, 1, 10, 50])
def test_the_limit_on_transformations_leaves_a_usable_problem(limit):
    problem, _ = planted()
    presolved = gp.presolve(problem, gp.Control(max_nbr_transforms=limit))
    assert presolved.inform.status is gp.Status.MAX_NBR_TRANSF
    assert "limit" in presolved.inform.message
    assert size(presolved) > size(gp.presolve(problem))
    assert presolved.restore(*solve_reduced(presolved)).residuals.worst < 1e-8


def test_a_limit_that_is_not_reached_changes_nothing(engine):
    problem, _ = core_with_fringe()
    limited = gp.presolve(problem, gp.Control(max_nbr_transforms=5_000_000), engine=engine)
    assert limited.inform.status is gp.Status.OK
    assert problem_bytes(limited.reduced) == problem_bytes(
        gp.presolve(problem, engine=engine).reduced
    )


def test_by_default_there_is_no_limit(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    problem = gp.Problem(np.ones(1_000_100), x_l=1, x_u=1)
    assert gp.presolve(problem).reduced.n == 0
    limited = gp.presolve(problem, gp.Control.galahad_defaults())
    assert limited.inform.status is gp.Status.MAX_NBR_TRANSF
    assert (tmp_path / "transf.sav").exists()


FREE = [-np.inf, 0, 0]
SPARSIFIABLE = gp.Problem([1] * 4, [[1, 2, 3, 0], [2, 4, 6, 1]], [1, 0], [1, 5], -9, 9)
NEEDS = {
    "redundant_xc": gp.Problem([0, 1, 1], [[1, 1, 2], [1, 2, 1]], c_l=1, x_l=0),
    "primal_constraints_freq": gp.Problem([1, -1], [[1, 1], [2, 0]], 0, 1, -9, 9),
    "dual_constraints_freq": gp.Problem([1, -1], [[1, 1], [2, 1]], c_u=1, x_l=0),
    "singleton_columns_freq": gp.Problem([1, 3, 3], [[1, 1, 2], [0, 2, 1]], 1, 1, FREE),
    "doubleton_columns_freq": gp.Problem([1, 3, 3], [[1, 1, 2], [1, 2, 1]], 1, [1, 4], FREE),
    "unc_variables_freq": gp.Problem([1, 1, 1], [[0, 1, 2]], 1, 2, 0, 5),
    "dependent_variables_freq": gp.Problem([1, 2, 1], [[1, 2, 1], [2, 4, 1]], 1, 2, -5, 5),
    "sparsify_rows_freq": SPARSIFIABLE,
}


@pytest.mark.parametrize("name", NEEDS)
def test_each_reduction_has_its_switch(name, engine):
    switched_on = replace(NOTHING, **{name: True if name == "redundant_xc" else 1})
    on, off = (gp.presolve(NEEDS[name], c, engine=engine) for c in (switched_on, NOTHING))
    assert size(on) < size(off)


def test_a_frequency_skips_passes():
    def passes_with_it(frequency):
        control = gp.Control(dependent_variables_freq=frequency, print_level=1)
        gp.presolve(planted()[0], control, log=(log := io.StringIO()))
        return log.getvalue().count("dependent variables")

    assert passes_with_it(2) == (passes_with_it(1) + 1) // 2 < passes_with_it(1)


@pytest.mark.parametrize(
    ("problem", "allowed", "forbidden"),
    [
        (
            gp.Problem(
                [1, 3, 3, 3, 3],
                [[1, 1, 2, 1, 0], [1, 0, 0, 0, 1]],
                1,
                [1, 4],
                [-np.inf, 0, 0, 0, 0],
            ),
            {"doubleton_columns_freq": 1},
            {"max_fill": 0},
        ),
        (
            gp.Problem([1, 3, 3], [[0.01, 1, 2], [0.01, 2, 1]], 1, [1, 4], FREE),
            {"doubleton_columns_freq": 1},
            {"pivot_tol": 0.5},
        ),
        (
            gp.Problem([1, 1], H=np.diag([1e-3, 1])),
            {"unc_variables_freq": 1},
            {"max_growth_factor": 10},
        ),
    ],
    ids=["max_fill", "pivot_tol", "max_growth_factor"],
)
def test_a_safeguard_declines_a_transformation(problem, allowed, forbidden):
    control = replace(NOTHING, **allowed)
    declined = gp.presolve(problem, replace(control, **forbidden))
    assert gp.presolve(problem, control).reduced.n < declined.reduced.n


IMPLIED = gp.Problem([-1, -2], [[1, 1], [1, -1]], c_l=[-50, -3], c_u=[9, 3], x_l=0, x_u=10)


def test_min_rel_improve():
    control = replace(NOTHING, primal_constraints_freq=1, final_x_bounds=0)
    assert gp.presolve(IMPLIED, control).reduced.x_u.tolist() == [9, 9]
    cautious = replace(control, min_rel_improve=0.5)
    assert gp.presolve(IMPLIED, cautious).reduced.x_u.tolist() == [10, 10]


@pytest.mark.parametrize(
    ("infinity", "bound", "taken_as"),
    [(1e3, 5e3, np.inf), (1e19, 5e3, 5e3), (1e19, 5e19, np.inf), (1e20, 5e19, 5e19)],
)
def test_infinity(infinity, bound, taken_as, engine):
    problem = gp.Problem([1], x_l=0, x_u=bound)
    reduced = gp.presolve(problem, replace(NOTHING, infinity=infinity), engine=engine).reduced
    assert reduced.x_u.tolist() == [taken_as]


@pytest.mark.parametrize("choice", [gp.FinalBounds.NON_DEGENERATE, gp.FinalBounds.LOOSEST])
def test_final_bounds_on_x(choice):
    control = replace(NOTHING, primal_constraints_freq=1, final_x_bounds=choice)
    assert gp.presolve(IMPLIED, control).reduced.x_u.tolist() == [10, 10]


def test_the_default_bounds_on_x_depend_on_the_engine(engine):
    reduced = gp.presolve(
        IMPLIED, replace(NOTHING, primal_constraints_freq=1), engine=engine
    ).reduced
    assert (reduced.x_u.tolist() == [10, 10]) == (engine == "corrected")


def test_final_bounds_on_c_upstream():
    def widths(choice):
        control = gp.Control(final_x_bounds=2, final_c_bounds=choice)
        presolved = gp.presolve(planted(2)[0], control, engine="upstream")
        return (presolved.reduced.c_u - presolved.reduced.c_l)[np.argsort(presolved.row_map)]

    assert (widths("LOOSEST") >= widths("TIGHTEST")).all()
    assert (widths("LOOSEST") > widths("TIGHTEST")).any()


@pytest.mark.parametrize("name", "xyz")
def test_the_loosest_bounds_contain_the_tightest(name):
    def widths(problem, control):
        presolved = gp.presolve(problem, control)
        owner = presolved.reduced if name == "x" else presolved.dual_bounds
        order = np.argsort(presolved.column_map if name in "xz" else presolved.row_map)
        return (getattr(owner, f"{name}_u") - getattr(owner, f"{name}_l"))[order]

    problem = covering() if name in "yz" else planted(1)[0]
    loosest = widths(problem, gp.Control(**{f"final_{name}_bounds": 2}))
    tightest = widths(problem, gp.Control(**{f"final_{name}_bounds": 0}))
    assert (loosest >= tightest).all()
    assert (loosest > tightest).any()


@pytest.mark.parametrize(
    "controls", [{"final_z_bounds": 2}, {"max_nbr_transforms": 0, "final_x_bounds": 2}], ids=str
)
def test_upstream_refuses_the_controls_that_crash_it(controls):
    problem, control = core_with_fringe()[0], gp.Control(**controls)
    with pytest.raises(gp.InvalidControl, match=next(iter(controls))):
        gp.presolve(problem, control, engine="upstream")
    presolved = gp.presolve(problem, control)
    assert presolved.restore(*solve_reduced(presolved)).residuals.worst < 1e-8


@pytest.mark.parametrize(("y_sign", "z_sign"), [(1, -1), (-1, 1), (-1, -1)])
def test_sign_conventions(y_sign, z_sign, engine):
    problem, optimum = core_with_fringe()
    x, y, z = reduced_optimum(gp.presolve(problem, engine=engine), optimum)
    presolved = gp.presolve(problem, gp.Control(y_sign=y_sign, z_sign=z_sign), engine=engine)
    start = presolved.warm_start(optimum.x, y_sign * optimum.y)
    assert np.array_equal(start.y, y_sign * y)
    assert np.array_equal(start.z, z_sign * z)
    solution = presolved.restore(x, start.y, start.z)
    np.testing.assert_allclose(solution.y, y_sign * optimum.y, atol=1e-12)
    np.testing.assert_allclose(solution.z, z_sign * optimum.z, atol=1e-12)
    assert solution.residuals.worst < 1e-12


@pytest.mark.parametrize(("name", "inactive"), [("y", 5), ("z", 7)])
def test_inactive_multipliers_can_be_forced_to_zero(name, inactive):
    problem, optimum = core_with_fringe()

    def restored(choice):
        presolved = gp.presolve(problem, gp.Control(**{f"inactive_{name}": choice}))
        x, y, z = reduced_optimum(presolved, optimum)
        return getattr(presolved.restore(x, y + 1e-9, z + 1e-9), name)

    assert restored(gp.InactiveMultiplier.LEAVE_AS_IS)[inactive] != 0
    assert restored(gp.InactiveMultiplier.FORCE_TO_ZERO)[inactive] == 0
    np.testing.assert_allclose(restored(0), getattr(optimum, name), atol=1e-7)


@pytest.mark.parametrize(
    ("check", "accuracy", "status"),
    [
        ("check_primal_feasibility", "c_accuracy", -57),
        ("check_dual_feasibility", "z_accuracy", -58),
    ],
)
def test_feasibility_checks_and_their_accuracies(check, accuracy, status, engine):
    problem, optimum = core_with_fringe()

    def restore(error, **controls):
        log = io.StringIO()
        presolved = gp.presolve(problem, gp.Control(**controls), engine=engine, log=log)
        x, y, z = reduced_optimum(presolved, optimum)
        presolved.restore(x + error * np.cos(np.arange(x.size)), y, z)
        return log.getvalue()

    restore(1e-3)
    restore(0, **{check: "SEVERE"})
    restore(1e-3, **{check: "SEVERE", accuracy: 1})
    warned, calm = (restore(error, **{check: "BASIC"}, print_level=2) for error in (1e-3, 0))
    assert warned.count("WARNING") > calm.count("WARNING")
    with pytest.raises(gp.RestoreError, match=accuracy) as raised:
        restore(1e-3, **{check: "SEVERE"})
    assert raised.value.inform.status == status


def test_the_c_given_to_restore_is_the_one_checked():
    problem, optimum = core_with_fringe()
    presolved = gp.presolve(problem, gp.Control(check_primal_feasibility="SEVERE"))
    start = presolved.warm_start(optimum.x)
    presolved.restore(start.x, c=start.c)
    with pytest.raises(gp.RestoreError):
        presolved.restore(start.x, c=start.c + 100)


def test_a_substituted_variable_out_of_its_bounds_is_status_56_upstream():
    presolved = gp.presolve(planted()[0], engine="upstream")
    with pytest.raises(gp.RestoreError, match="column 'col") as raised:
        presolved.restore(np.full(presolved.reduced.n, 100))
    assert raised.value.inform.status is gp.Status.X_OUT_OF_BOUNDS


def test_a_dual_that_cannot_be_moved_is_status_59_upstream():
    control = gp.Control(check_dual_feasibility="SEVERE", z_accuracy=1e9, c_accuracy=1e9)
    presolved = gp.presolve(planted(quadratic=True)[0], control, engine="upstream")
    start = presolved.start
    with pytest.raises(gp.RestoreError, match="column 'col") as raised:
        presolved.restore(start.x, start.y, start.z)
    assert raised.value.inform.status is gp.Status.Z_CANNOT_BE_ZEROED


@pytest.mark.parametrize("seed", range(5))
def test_without_dual_transformations_an_inexact_solution_restores(seed):
    problem, _ = planted(seed)
    presolved = gp.presolve(problem, gp.Control(dual_transformations=False))
    x, y, z = solve_reduced(presolved)
    solution = presolved.restore(x + 1e-4, y + 100, z - 100)
    assert solution.y is solution.z is solution.residuals.dual is None
    assert solution.residuals.primal < 1e-2
    restored = presolved.restore_components(x, y, z)
    assert restored.y is restored.z is restored.y_l is restored.z_u is None


GETS = {
    **{f"get_{name}": {name} for name in "qfgHAxzcy"},
    **{f"get_{name}_bounds": {f"{name}_l", f"{name}_u"} for name in "xzcy"},
}


@pytest.mark.parametrize("flag", GETS)
def test_each_get_flag_selects_its_part(flag, engine):
    problem, optimum = core_with_fringe()
    control = gp.Control(**{name: name == flag for name in GETS})
    presolved = gp.presolve(problem, control, engine=engine, y_l=-50, y_u=50, z_l=-99)
    restored = presolved.restore_components(*reduced_optimum(presolved, optimum))
    parts = {name: part for name, part in vars(restored).items() if part is not None}
    assert parts.keys() == GETS[flag]
    expected = vars(problem) | vars(optimum) | {"q": optimum.objective}
    expected |= {"y_l": -50, "y_u": 50, "z_l": -99, "z_u": np.inf}
    for name, part in parts.items():
        if name in "AH":
            assert (part != expected[name]).nnz == 0
        else:
            np.testing.assert_allclose(part, expected[name], atol=1e-9)


def test_each_print_level_prints_more(example, engine, capfd, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lengths = []
    for level in gp.PrintLevel:
        log = io.StringIO()
        with gp.presolve(example, gp.Control(print_level=level), engine=engine, log=log) as done:
            assert done.restore([], [], []).objective == 3.5
        lengths.append(len(log.getvalue()))
    assert lengths[0] == 0
    assert lengths == sorted(set(lengths))
    assert capfd.readouterr() == ("", "")
    assert not list(tmp_path.iterdir())


def test_printout_is_in_order_with_pythons(example, capsys):
    print("before")
    presolved = gp.presolve(example, gp.Control(print_level=1))
    print("between")
    presolved.restore([])
    print("after")
    order = "before.*problem analysis.*Bye.*between.*problem restoration.*Bye.*after\n"
    assert re.fullmatch(order, capsys.readouterr().out, re.DOTALL)


def test_printout_opens_with_the_sizes(example):
    gp.presolve(example, gp.Control(print_level=1), log=(log := io.StringIO()))
    assert f"n = {example.n}, m = {example.m}, a_ne = {example.A.nnz}," in log.getvalue()


def test_printout_goes_to_a_logger(example, caplog):
    with caplog.at_level(logging.INFO):
        gp.presolve(example, gp.Control(print_level=1), log=logging.getLogger("model"))
    assert any("main processing loop" in record.message for record in caplog.records)


@pytest.mark.parametrize(("out", "errout"), [(6, 0), (0, 6), (0, 0)])
def test_out_and_errout(out, errout, capsys):
    with pytest.raises(gp.PrimalInfeasible):
        problem = gp.Problem([1, 2], [[1, 1]], c_l=3, x_l=0, x_u=1)
        gp.presolve(problem, gp.Control(print_level=1, out=out, errout=errout))
    printed = dict(zip((6, 0), capsys.readouterr(), strict=True))
    for unit, text in printed.items():
        assert ("problem analysis" in text) == (unit == out)
        assert ("primal infeasible" in text) == (unit == errout)


def test_a_failing_log_raises_its_own_error():
    log = io.StringIO()
    log.close()
    with pytest.raises(ValueError, match="closed file"):
        gp.presolve(planted()[0], gp.Control(print_level=4), log=log)
