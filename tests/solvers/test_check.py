"""No choice of units, and no large number elsewhere, makes a wrong point pass."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
import scipy.sparse as sp

import galahad_presolve as gp
from galahad_presolve._check.points import Tolerances, check
from galahad_presolve._native.check import check_library
from galahad_presolve.solvers import SolverRequest
from galahad_presolve.solvers.adapter import find
from tests.planted import planted_problem, reference
from tests.planted.awkward import KINDS
from tests.planted.hard import HARD_KINDS

from .problems import FAULTS, every_bound, inf

evaluate = gp.Solution.evaluate


def in_units(problem, point, rows, columns, objective=1.0):
    R, C = sp.diags_array(rows * np.ones(problem.m)), sp.diags_array(columns * np.ones(problem.n))
    scaled = gp.Problem(
        objective * columns * problem.g,
        R @ problem.A @ C,
        *(rows * problem.c_l, rows * problem.c_u, problem.x_l / columns, problem.x_u / columns),
        objective * C @ problem.H @ C,
    )
    x, y, z = point
    return scaled, (x / columns, objective * y / rows, objective * columns * z)


def beside_a_giant(problem, point, cost, amount):
    """One more column, held at `amount` by one more row that the first column is in too."""
    x, y, z = point
    link = np.eye(1, problem.n)
    larger = gp.Problem(
        np.r_[problem.g, cost],
        sp.block_array([[problem.A, None], [sp.csr_array(link), sp.eye_array(1)]]),
        np.r_[problem.c_l, amount / 2 - abs(x[0])],
        np.r_[problem.c_u, inf],
        np.r_[problem.x_l, amount],
        np.r_[problem.x_u, inf],
        sp.block_diag((problem.H, [[0.0]])),
    )
    return larger, (np.r_[x, amount], np.r_[y, 0], np.r_[z, cost])


@pytest.mark.parametrize("quadratic", [False, True])
@pytest.mark.parametrize(("cost", "amount"), [(1, 1), (1e12, 0), (1, 1e12), (1e9, 1e9)])
@pytest.mark.parametrize("seed", range(10))
def test_a_wrong_point_fails_and_the_right_one_passes_in_any_units(quadratic, cost, amount, seed):
    problem, x, y, z = every_bound(quadratic=quadratic)
    rng = np.random.default_rng(seed)
    rows, columns = 10 ** rng.uniform(-9, 3, 7), 10 ** rng.uniform(-3, 9, 9)
    for point, residual in (
        ((x, y, z), None),
        ((x + 0.02 * np.eye(8)[5], y, z), "scaled_row"),
        ((x, y + 0.02 * np.eye(6)[0], z), "scaled"),
    ):
        larger, point = beside_a_giant(problem, point, cost, amount)
        scaled, point = in_units(larger, point, rows, columns / (1 if seed % 2 else 1e6), 1e-6)
        solution = evaluate(scaled, *point)
        if residual is None:
            assert max(solution.residuals.scaled, solution.residuals.scaled_row) < 1e-12
        else:
            assert getattr(solution.residuals, residual) > 1e-4
            assert solution.fault(scaled)


def test_a_cost_that_is_lost_in_conversions_is_named():
    problem = gp.read(FAULTS / "units.lp")
    y = np.array([0.05, 0.05, 5e-5, 5e-5, 0, 0])
    idle = evaluate(problem, np.zeros(6), y, np.zeros(6))
    assert idle.residuals.worst < 1e-7
    assert "the scaled residual" in idle.fault(problem)
    assert "column salt_g" in idle.fault(problem)


def test_a_row_that_is_violated_beside_a_large_one_is_named():
    problem = gp.read(FAULTS / "large-beside-small.lp")
    point = evaluate(problem, [1.25, 1.25, 1.25, 1e9, 1e9])
    assert point.residuals.worst < 1e-9
    assert point.residuals.row == pytest.approx(0.25 / (1 + 1))  # mending it would move an equality
    assert "the row residual is 1.2e-01 at row yard, past its limit of 1.0e-04" in point.fault(
        problem
    )
    assert point.residuals.error == max(point.residuals.row, point.residuals.scaled_row) / 100


@pytest.mark.parametrize("kind", KINDS)
def test_planted_answers_pass_with_noise_where_they_are_zero(kind):
    for seed in range(40):
        awkward = KINDS[kind](seed)
        planted, rng = awkward.planted, np.random.default_rng(seed)
        noise = 1e-15 * np.minimum(awkward.column_units, 1) * rng.normal(size=planted.x.size)
        point = evaluate(planted.problem, planted.x + noise, planted.y, planted.z)
        assert max(point.residuals.scaled, point.residuals.scaled_row) <= 1e-4, seed


def test_row_and_column_follow_their_definitions():
    for seed in range(50):
        planted, rng = planted_problem(seed), np.random.default_rng(seed)
        point = [v + 0.01 * rng.normal(size=v.size) for v in (planted.x, planted.y, planted.z)]
        ours = evaluate(planted.problem, *point).residuals
        theirs = reference.residuals(planted.problem, *point)
        assert (ours.row, ours.column) == pytest.approx((theirs["row"], theirs["column"]))


def test_the_cheap_bound_is_never_below_the_exact_residual():
    for seed in range(150):
        planted, rng = planted_problem(seed), np.random.default_rng(seed)
        size = 10.0 ** rng.integers(-13, -5)
        point = [v + size * rng.normal(size=v.size) for v in (planted.x, planted.y, planted.z)]
        cheap = evaluate(planted.problem, *point).residuals
        exact = check(planted.problem, *point, Tolerances.all(0.0)).solution.residuals
        assert exact.scaled <= max(cheap.scaled, 1e-8) * 1.01
        assert exact.scaled_row <= max(cheap.scaled_row, 1e-8) * 1.01


def test_an_error_at_the_end_of_a_long_chain_of_copies():
    n = 500
    A = sp.diags_array([1.0, -1.0], offsets=[0, 1], shape=(n - 1, n))
    problem = gp.Problem(np.zeros(n), A, 0, 0, np.r_[1e-9, np.full(n - 1, -inf)])
    x = np.full(n, 1e-9)
    assert evaluate(problem, x).fault(problem) == ""
    x[-1] = 0
    assert f"at row {n - 2}," in evaluate(problem, x).fault(problem)


@pytest.mark.parametrize("solver", ["piqp", "scs"])
def test_values_that_decay_into_the_noise_pass(solver):
    n = 300
    A = sp.diags_array([1.0, -0.5], offsets=[0, -1], shape=(n, n))
    problem = gp.Problem(np.zeros(n), A, np.eye(1, n)[0], np.eye(1, n)[0], H=sp.eye_array(n))
    answer = find(solver, problem)(problem, SolverRequest())
    assert evaluate(problem, answer.x, answer.y, answer.z).fault(problem) == ""


def test_a_bound_that_is_a_rounded_zero_is_no_fault():
    rounded = 0.1 + 0.2 - 0.3
    problem = gp.Problem([1, 1], [[1, 1], [1, 0], [0, 0]], [1, rounded, rounded], x_l=0)
    assert evaluate(problem, [0, 1], [1, 0, 0]).fault(problem) == ""
    real = replace(problem, c_l=[1, 1e-8, 0])
    assert "at row 1," in evaluate(real, [0, 1], [1, 0, 0]).fault(real)


def test_only_the_objectives_own_terms_excuse_rounding_in_it():
    problem = gp.Problem([1, -1], [[1, -1]], c_l=0.3, x_l=-1e15)
    assert evaluate(problem, [-1e13 + 0.3, -1e13], [1], [0, 0]).fault(problem) == ""
    assert gp.solve(problem, presolve=False).objective == pytest.approx(0.3, abs=1e-9)

    twice = gp.Problem([1, 1.05], [[1, 1], [1, 1]], 1, 1, 0)
    junk = evaluate(twice, [0, 1], [1e15, 1 - 1e15], [0, 0.05])
    assert junk.residuals.drift > 1e-4


@pytest.mark.parametrize(
    ("name", "x"),
    [
        ("deadline.lp", [2, 0, 1]),
        ("deadline.lp", [0, 0, 1 - 4e-9]),
        ("shortfall.lp", [3e8, 2e8, 3e8, 2e8]),
        ("big-m-qp.lp", [5, 12, 13, 1 - 1e-9, 1 - 1e-9, 1 - 1e-9]),
    ],
)
def test_large_numbers_do_not_excuse_whole_units(name, x):
    problem = gp.read(FAULTS / name)
    point = evaluate(problem, x)
    assert point.residuals.worst < 1e-8
    assert "the row residual" in point.fault(problem)


@pytest.mark.parametrize("unit", [1, 1e-6, 1e-12])
def test_the_gap_does_not_depend_on_the_objectives_unit(unit):
    problem = gp.Problem([unit, 1.01 * unit], [[1, 1]], 1, 1, 0, 1)
    assert evaluate(problem, [1, 0], [unit]).fault(problem) == ""
    assert "complementarity" in evaluate(problem, [0, 1], [unit]).fault(problem)


@pytest.mark.parametrize("kind", ["tiny-costs", "break-even", "noisy-reference"])
def test_exact_solutions_pass(kind):
    for seed in range(100):
        known = HARD_KINDS[kind](seed)
        (x, y), problem = known.exact, known.problem
        z = problem.g + problem.H @ x - y @ problem.A
        z[abs(z) < 1e-13 * (abs(problem.g) + abs(y) @ abs(problem.A) + abs(problem.H) @ abs(x))] = 0
        assert evaluate(problem, x, y, z).fault(problem) == "", seed


def test_a_bound_that_is_another_solvers_noise_is_no_fault():
    problem = gp.read(FAULTS / "noise-bound.lp")
    x = [50.0 * (name == "other") for name in problem.column_names]
    assert evaluate(problem, x).fault(problem) == ""


@pytest.mark.parametrize("bad", [np.nan, inf])
def test_a_point_that_is_not_finite_fails(bad):
    problem, x, y, z = every_bound()
    for point in ((x * bad, y, z), (x, y + bad, z), (x, y, z + bad)):
        solution = evaluate(problem, *point)
        assert solution.residuals.error == inf
        assert solution.fault(problem)


def test_residuals_without_the_later_fields_still_work():
    old = object.__new__(gp.Residuals)
    vars(old).update(primal=1e-9, dual=2e-9, complementarity=None)
    old = pickle.loads(pickle.dumps(old))
    assert (old.row, old.error, old.worst) == (None, 2e-9, 2e-9)


def test_arrays_that_were_swapped_for_others_are_converted_or_refused():
    problem, x, y, z = every_bound()
    expected = vars(evaluate(problem, x + 0.5, y, z).residuals)
    problem.A.indices, problem.A.data = (
        problem.A.indices.astype(np.int64),
        problem.A.data.astype(int),
    )
    assert vars(evaluate(problem, (x + 0.5).repeat(2)[::2], y, z).residuals) == expected
    problem.x_l.resize(3, refcheck=False)
    with pytest.raises(gp.InvalidProblem, match=r"x_l has shape \(3,\)"):
        evaluate(problem, x, y, z)


def test_the_residuals_are_in_the_order_of_the_header():
    _, library = check_library()
    places = [getattr(library, name.upper()) for name in gp.Residuals.__dataclass_fields__]
    assert places == list(range(library.RESIDUALS))
