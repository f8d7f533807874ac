from dataclasses import replace

import numpy as np
import pytest

import galahad_presolve as gp
from galahad_presolve.solvers import highs
from tests.solvers.modern import ring

from .support import only, shape

pytestmark = pytest.mark.native_checks

FOLD = only("symmetry")


@pytest.mark.parametrize("curvature", [0, 1])
@pytest.mark.parametrize("seed", range(8))
def test_a_cycle_folds_to_one_period(seed, curvature):
    problem = ring(5 + seed, seed, curvature)
    presolved = gp.presolve(problem, FOLD)
    assert shape(presolved) == (2, 3)
    assert presolved.summary()["variable merged with a symmetric one"] == problem.n - 3
    found = gp.solve(presolved.reduced, presolve=False)
    solution = presolved.restore(found.x, found.y, found.z)
    assert not solution.fault(problem)
    assert solution.objective == pytest.approx(gp.solve(problem, presolve=False).objective)


def test_bare_presolve_does_not_fold_and_solve_does():
    problem = ring(12, curvature=1)
    assert shape(gp.presolve(problem)) == (24, 36)
    assert gp.solve(problem).reduced.columns <= 3


def test_one_different_cost_breaks_the_symmetry():
    problem = ring(12)
    assert shape(gp.presolve(replace(problem, g=np.r_[9, problem.g[1:]]), FOLD)) == (24, 36)


def test_a_concave_problem_is_not_folded():
    assert shape(gp.presolve(ring(12, curvature=-1), FOLD)) == (24, 36)


def test_a_basis_is_refused_by_name():
    presolved = gp.presolve(ring(12), FOLD)
    found = gp.solve(presolved.reduced, presolve=False)
    with pytest.raises(gp.PresolveError, match="symmetry_freq"):
        presolved.restore(found.x, found.y, found.z, basis=found.basis)


def test_highs_still_ends_at_a_vertex(capsys):
    problem = ring(200)
    result = gp.solve(problem, "highs", verbose=True)
    assert "crossover on the problem" in capsys.readouterr().out
    assert result.objective == pytest.approx(gp.solve(problem, presolve=False).objective)
    assert gp.solve(problem, presolve=False, warm_start=result).iterations == 0


def test_a_farkas_vector_comes_back():
    problem = replace(ring(12), x_u=0.01)
    presolved = gp.presolve(problem, FOLD)
    found = gp.solve(presolved.reduced, presolve=False)
    y = presolved.restore_certificate(y=found.certificate)
    assert y.min() >= 0 and y @ problem.c_l > 0.01 * (y @ problem.A).sum()


@pytest.mark.parametrize("periods", [12, 200])
def test_a_callable_that_gives_a_basis_gets_one_back(periods):
    assert gp.solve(ring(periods), lambda *arguments: highs.solve(*arguments)).basis is not None
