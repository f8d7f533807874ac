import pytest
from numpy import inf

import galahad_presolve as gp
from tests.planted.judge import judge, solvers_for

from .support import FAULTS, only, shape

pytestmark = pytest.mark.native_checks


@pytest.mark.parametrize(
    ("name", "optimum"),
    [
        ("units.lp", -1.25),
        ("chain-false-optimal.qps", -0.66293863222),
        ("chain-solved-outright.mps", -3.11207456847),
    ],
)
def test_the_reduced_problem_is_no_harder_than_the_original(name, optimum):
    problem = gp.read(FAULTS / name).as_minimization()
    verdict = judge(problem, optimum, solvers_for(problem))
    assert (verdict.kind, verdict.why) == ("right", "")


def test_a_cost_does_not_shrink_to_what_solvers_take_for_zero():
    costs = abs(gp.presolve(gp.read(FAULTS / "units.lp")).reduced.g)
    assert costs[costs > 0].min(initial=1) > 1e-6


def test_a_large_row_is_not_added_to_a_small_one():
    problem = gp.Problem([0, 1, 1], [[1, 1, 1], [1, 2, 0]], [1e10, 0.5], [1e10, 1], [-inf, 0, 0])
    assert shape(gp.presolve(problem, only("doubleton_columns"))) == (2, 3)
