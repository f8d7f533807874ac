import pytest

import galahad_presolve as gp
from tests.solvers.modern import dispatch

from .support import only, reduced, shape

pytestmark = pytest.mark.native_checks

PHRASE = "constraint removed after it was solved on its own"


def test_the_cheap_plants_run_and_the_marginal_one_sets_the_price():
    problem = gp.Problem([30, 10, 20], [[1, 1, 1]], 7, 7, 0, 5)
    presolved = reduced(problem, only("separable_rows"), 90)
    assert shape(presolved) == (0, 0)
    solution = presolved.restore([], [], [])
    assert (solution.x.tolist(), solution.y.tolist()) == ([0, 5, 2], [20])


def test_generated():
    met = 0
    for seed in range(60):
        problem = dispatch(seed)
        optimum = gp.solve(problem, presolve=False).objective
        met += PHRASE in reduced(problem, only("separable_rows"), optimum).summary()
        assert shape(reduced(problem, gp.Control(), optimum)) == (0, 0)
        assert PHRASE not in gp.presolve(problem, gp.Control(separable_rows_freq=0)).summary()
    assert met > 40
