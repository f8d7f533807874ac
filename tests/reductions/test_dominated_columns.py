from dataclasses import replace

import numpy as np
import pytest
from numpy import inf

import galahad_presolve as gp
from tests.planted import planted_problem

from .support import assert_provoked, only, reduced, side_by_side

pytestmark = pytest.mark.native_checks


def test_a_column_that_is_dearer_and_no_better_in_any_row_is_fixed():
    problem = gp.Problem([-2, -1, -1], [[1, 2, 1], [1, 3, -1]], c_u=[4, 2], x_l=0)
    presolved = reduced(problem, only("dominated_columns"), -7)
    assert str(presolved.column_fate(1)) == "variable fixed as another dominates it, at 0"


def test_a_sample_finds_dominated_columns_at_the_end_of_a_large_model():
    other = gp.Problem([-1, -1], [[1, 2], [2, 1]], c_u=3, x_l=0)
    part = gp.Problem([-2, -1, -1], [[1, 2, 1], [1, 3, -1]], c_u=[4, 2], x_l=0)
    problem = side_by_side([other] * 900 + [part] * 300)
    assert gp.presolve(problem, only("dominated_columns")).reduced.n == problem.n - 300


def test_generated():
    def with_a_worse_copy(seed):
        planted = planted_problem(seed, badly_scaled=False)
        loosens = np.isinf(planted.c_slack[0]) * 1.0 - np.isinf(planted.c_slack[1])
        change = loosens * np.random.default_rng(seed).random(loosens.size)
        column = planted.A[:, 0] + change
        return replace(
            planted,
            A=np.c_[planted.A, column],
            H=np.pad(planted.H, (0, 1)),
            x=np.r_[planted.x, 0],
            z=np.r_[planted.z, 1 + abs(planted.z[0]) + abs(change) @ abs(planted.y)],
            x_slack=np.c_[planted.x_slack, [0, inf]],
        )

    phrase = "variable fixed as another dominates it"
    others = {
        "dependent_variables_freq": 0,
        "dual_constraints_freq": 0,
        "dominated_columns_freq": 1,
    }
    assert_provoked(phrase, "dominated_columns_freq", with_a_worse_copy, **others)
