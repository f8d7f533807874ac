"""The two recipes of docs/certificates.md, on more than their examples."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import scipy.sparse as sp

import galahad_presolve as gp
from tests.solvers.test_conflict import crowded

PAGE = (Path(__file__).parents[2] / "docs/certificates.md").read_text(encoding="utf-8")
RECIPES = {"gp": gp, "np": np, "sp": sp, "replace": replace}
exec("\n".join(re.findall(r"^def .*?^(?=\S)", PAGE, re.MULTILINE | re.DOTALL)), RECIPES)


def moved(problem, moves):
    return gp.solve(replace(problem, c_l=problem.c_l + moves, c_u=problem.c_u + moves))


@pytest.mark.parametrize("seed", range(5))
def test_the_least_relaxation_is_enough_and_has_nothing_to_spare(seed):
    problem = crowded(seed)
    moves = RECIPES["least_relaxation"](problem, np.linspace(1, 9, problem.m))
    assert moved(problem, moves).status == "optimal"
    assert moved(problem, 0.99 * moves).status == "infeasible"
    with pytest.raises(ValueError, match="cannot make it feasible"):
        RECIPES["least_relaxation"](problem, np.full(problem.m, np.inf))


@pytest.mark.parametrize("seed", range(6))
def test_a_price_holds_to_the_ends_of_its_range_and_no_further(seed):
    random = np.random.default_rng(seed)
    A = random.random((8, 15))
    lp = gp.Problem(random.random(15), A, None, A.sum(axis=1) / 3, 0, 1, maximize=True)
    result = gp.solve(lp, "highs")
    row = np.abs(result.y).argmax()

    def gap_at(bound):
        move = bound - lp.c_u[row]
        objective = moved(lp, move * (np.arange(lp.m) == row)).objective
        return abs(objective - result.objective - move * result.y[row])

    least, most = RECIPES["price_range"](lp, result, row)
    assert max(gap_at(least), gap_at(most)) < 1e-8 < min(gap_at(least - 0.01), gap_at(most + 0.01))
