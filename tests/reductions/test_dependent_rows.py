from dataclasses import replace

import numpy as np
import pytest
import scipy.sparse as sp

import galahad_presolve as gp
from tests.planted import planted_problem

from .support import assert_provoked, only, reduced, shape

pytestmark = pytest.mark.native_checks

A = [[1, 1, 0, 0], [0, 0, 1, 1], [1, 0, 1, 0], [0, 1, 0, 1]]


def test_one_balance_of_a_transportation_problem_follows_from_the_others():
    problem = gp.Problem([1, 2, 3, 5], A, [1, 2, 2, 1], [1, 2, 2, 1], 0)
    assert shape(reduced(problem, only("dependent_rows"), 8)) == (3, 4)


def test_if_supply_and_demand_differ_all_the_balances_conflict():
    problem = gp.Problem([1, 2, 3, 5], A, [1, 2, 2, 2], [1, 2, 2, 2])
    with pytest.raises(gp.PrimalInfeasible) as caught:
        gp.presolve(problem, only("dependent_rows"))
    assert caught.value.certificate.tolist() == [-1, -1, 1, 1]


def test_generated():
    def with_a_total(seed):
        planted = planted_problem(seed)
        weights = np.random.default_rng(seed).integers(1, 4, planted.y.size)
        total = (weights * ~planted.c_slack.any(axis=0)) @ planted.A
        slack = np.c_[planted.c_slack, [0, 0]]
        return replace(planted, A=np.r_[planted.A, [total]], y=np.r_[planted.y, 0], c_slack=slack)

    assert_provoked("equality removed as it depends on others", "dependent_rows_freq", with_a_total)


def test_one_row_of_a_large_assignment_problem_follows_from_the_others():
    ones, each = np.ones((1, 150)), sp.eye_array(150)
    A = sp.vstack((sp.kron(each, ones), sp.kron(ones, each)))
    problem = gp.Problem(np.random.default_rng(0).random(150**2), A, 1, 1, 0)
    assert gp.presolve(problem).reduced.m == 299
