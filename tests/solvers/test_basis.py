import pickle
from dataclasses import replace

import highspy
import numpy as np
import pytest

import galahad_presolve as gp
from galahad_presolve.basis import check_fit
from galahad_presolve.solvers import SolverAnswer
from galahad_presolve.solvers.highs import as_highs_basis
from tests.planted import planted_problem

from .problems import EXAMPLES, every_bound


def test_a_basis_takes_numbers_and_the_statuses_of_highspy():
    status = highspy.HighsBasisStatus
    basis = gp.Basis([status.kLower, status.kBasic, status.kZero], [status.kUpper])
    assert basis == gp.Basis(columns=np.array([0.0, 1, 3]), rows=(2,)) != gp.Basis([0, 1, 3], [0])
    assert basis.columns.dtype == basis.rows.dtype == np.int8
    assert pickle.loads(pickle.dumps(basis)) == basis
    assert repr(basis) == "<Basis: 1 of 3 columns and 0 of 1 rows are basic>"
    assert gp.Basis([], []).rows.shape == (0,)


@pytest.mark.parametrize(
    ("rows", "complaint"),
    [
        ([0, 4], r"rows\[1\] is 4"),
        ([257], r"rows\[0\] is 257"),
        ([-1], r"rows\[0\] is -1"),
        ([0.5], r"rows\[0\] is 0.5"),
        ([np.nan], r"rows\[0\] is nan"),
        ([True], "rows must hold"),
        (["basic"], "rows must hold"),
        ([[0, 1]], "rows has shape"),
        ([[0, 1], [0]], "rows is not a list"),
        (None, "rows is not a list"),
    ],
)
def test_bad_statuses_are_refused_by_name(rows, complaint):
    with pytest.raises(gp.InvalidProblem, match=complaint):
        gp.Basis([0], rows)


@pytest.mark.parametrize(
    ("basis", "complaint"),
    [
        (gp.Basis([1], [0]), "columns has 1 entries, but 2"),
        (gp.Basis([1, 0], []), "rows has 0 entries, but 1"),
        (gp.Basis([1, 0], [1]), "2 basic columns and rows, but 1"),
        ([1, 0, 0], "must be a Basis"),
    ],
)
def test_a_basis_that_does_not_fit(basis, complaint):
    with pytest.raises(gp.InvalidProblem, match=complaint):
        check_fit(basis, m=1, n=2)


def iterations_from(basis, problem):
    highs, statuses = problem.to_highs(), as_highs_basis(basis)
    assert highs.setBasis(statuses) == highspy.HighsStatus.kOk
    highs.run()
    return highs.getInfo().simplex_iteration_count


ROUTES = pytest.mark.parametrize("presolve", [False, True])


@ROUTES
@pytest.mark.parametrize("method", ["simplex", "ipm"])
@pytest.mark.parametrize("maximize", [False, True])
def test_highs_returns_an_optimal_basis_of_the_original(presolve, method, maximize):
    plan = gp.read(EXAMPLES / "production_plan.mps")
    for problem in (plan, every_bound(quadratic=False, maximize=maximize)[0]):
        result = gp.solve(problem, presolve=presolve, options={"solver": method})
        check_fit(result.basis, problem.m, problem.n)
        assert iterations_from(result.basis, problem) == 0


@ROUTES
def test_a_warm_start_uses_the_basis(presolve):
    problem = gp.read(EXAMPLES / "production_plan.mps")
    cold = gp.solve(problem, presolve=presolve)
    # Presolve needs the point too, to place the rows and columns that it has changed.
    only_basis = replace(cold.solution, x=np.zeros(problem.n), y=None, z=None)
    warm = gp.solve(problem, presolve=presolve, warm_start=cold if presolve else only_basis)
    assert (warm.status, warm.objective) == ("optimal", pytest.approx(cold.objective))
    assert warm.iterations < cold.iterations / 4
    with pytest.raises(gp.InvalidProblem, match=r"basis\.columns has 1 entries"):
        gp.solve(problem, warm_start=replace(cold.solution, basis=gp.Basis([0], [])))


def test_there_is_no_basis_for_a_qp_or_from_an_interior_point():
    assert gp.solve(every_bound()[0], "highs").basis is None
    assert gp.solve(every_bound(quadratic=False)[0], "piqp").basis is None


def test_the_basis_of_a_callable_must_fit():
    problem, x, y, z = every_bound(quadratic=False)
    answer = SolverAnswer("optimal", x, y, z, basis=gp.Basis([1] * 8, [1] * 6))
    with pytest.raises(gp.SolverError, match="14 basic columns and rows, but 6"):
        gp.solve(problem, lambda *_: answer, presolve=False)


@pytest.mark.parametrize("seed", [78, 105, 384])
def test_an_optimal_basis_stays_optimal_where_presolve_upsets_its_count(seed):
    problem = planted_problem(seed).problem
    start = gp.solve(problem, presolve=False)
    assert gp.solve(problem, warm_start=start).iterations == 0


def test_a_very_degenerate_basis_stays_optimal(corpus):
    problem = gp.read(corpus / "netlib/cycle.mps.gz")
    cold = gp.solve(problem)
    assert gp.solve(problem, warm_start=cold).iterations == 0
    # Without presolve it ends at another vertex, which the reductions leave out.
    other = gp.solve(problem, presolve=False)
    assert gp.solve(problem, warm_start=other).iterations < cold.iterations / 2
