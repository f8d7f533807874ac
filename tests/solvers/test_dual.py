from dataclasses import replace

import numpy as np
import pytest

import galahad_presolve as gp
from galahad_presolve.solvers import highs, piqp
from tests.planted.reference import PROVES

from .modern import least_absolute_deviations


@pytest.fixture
def given(monkeypatch):
    """The shapes of the matrices that the solvers have been given."""
    shapes = []
    for module in (highs, piqp):

        def spy(problem, request, solve=module.solve):
            shapes.append(problem.A.shape)
            return solve(problem, request)

        monkeypatch.setattr(module, "solve", spy)
    return shapes


def solved_as_dual(given, problem, solver=None, **keywords):
    given.clear()
    result = gp.solve(problem, solver, **keywords)
    assert given[0][0] < problem.m / 10
    return result


@pytest.mark.parametrize("solver", ["highs", "piqp"])
@pytest.mark.parametrize("seed", range(6))
def test_a_tall_lp_is_solved_as_its_dual(given, seed, solver):
    problem = least_absolute_deviations(seed)
    if seed % 2:
        problem = replace(problem, g=-problem.g, maximize=True)
    result = solved_as_dual(given, problem, solver, fallback=False)
    assert result.objective == pytest.approx(gp.solve(problem, presolve=False).objective)
    if solver == "highs":
        assert gp.solve(problem, presolve=False, warm_start=result).iterations == 0
        assert solved_as_dual(given, problem, warm_start=result).iterations == 0


def test_an_infeasible_one_has_its_certificate(given):
    problem = least_absolute_deviations(0)
    rows = np.random.default_rng(0).normal(size=(3, 4))
    rows = np.c_[np.r_[rows, [-rows.sum(axis=0)]], np.zeros((4, 150))]
    A = np.r_[problem.A.toarray(), rows]
    problem = gp.Problem(problem.g, A, c_u=np.r_[problem.c_u, [-1] * 4])
    result = solved_as_dual(given, problem)
    assert result.status == "infeasible" and PROVES["infeasible"](problem, result.certificate)


def test_an_unbounded_one_has_its_ray(given):
    problem = least_absolute_deviations(0)
    problem = replace(problem, g=np.r_[[-90.0] * 4, problem.g[4:]], x_u=np.inf)
    result = solved_as_dual(given, problem)
    assert result.status == "unbounded" and PROVES["unbounded"](problem, result.certificate)


def test_a_square_lp_is_solved_as_it_is(given):
    gp.solve(least_absolute_deviations(0, 110, 100))
    assert given[0][0] >= 110
