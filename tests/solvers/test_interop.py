import sys

import highspy
import numpy as np
import pytest
import qpsolvers
from numpy.testing import assert_allclose, assert_array_equal

import galahad_presolve as gp

from .problems import EXAMPLES, every_bound

from_highs, to_highs = gp.Problem.from_highs, gp.Problem.to_highs
from_qpsolvers, to_qpsolvers = gp.Problem.from_qpsolvers, gp.Problem.to_qpsolvers


def assert_same(one, other):
    for name in ("g", "c_l", "c_u", "x_l", "x_u", "f", "maximize", "row_names", "column_names"):
        assert_array_equal(getattr(one, name), getattr(other, name), name)
    assert (one.A != other.A).nnz == (one.H != other.H).nnz == 0


@pytest.mark.parametrize("maximize", [False, True])
def test_through_qpsolvers(maximize):
    problem, x, _, _ = every_bound(maximize=maximize)
    model = to_qpsolvers(problem)
    assert_allclose(qpsolvers.solve_problem(model, "clarabel").x, x, atol=1e-5)
    assert_allclose(gp.solve(from_qpsolvers(model)).x, x, atol=1e-5)


def test_from_a_dense_qpsolvers_problem():
    one = np.ones(2)
    model = qpsolvers.Problem(np.eye(2), one, G=one, h=np.array([3.0]), A=np.eye(2), b=2 * one)
    expected = gp.Problem(one, [one, [1, 0], [0, 1]], [None, 2, 2], [3, 2, 2], H=np.eye(2))
    assert_same(from_qpsolvers(model), expected)
    with pytest.raises(gp.InvalidProblem, match="G and h must be given together"):
        from_qpsolvers(qpsolvers.Problem(np.eye(2), one, G=one))


def test_an_unconstrained_problem_through_qpsolvers():
    problem = gp.Problem([1, 2], H=np.eye(2))
    assert to_qpsolvers(problem).is_unconstrained
    assert_same(from_qpsolvers(to_qpsolvers(problem)), problem)


def test_missing_qpsolvers_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "qpsolvers", None)
    with pytest.raises(ImportError, match="pip install qpsolvers"):
        to_qpsolvers(gp.Problem([1]))


@pytest.mark.parametrize("quadratic", [False, True])
@pytest.mark.parametrize("maximize", [False, True])
def test_through_highs(quadratic, maximize):
    problem, x, _, _ = every_bound(quadratic=quadratic, maximize=maximize)
    highs = to_highs(problem)
    assert_same(from_highs(highs), problem)
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(problem.objective(x))
    assert_same(from_highs(highs.getModel()), problem)


def test_names_survive_highs():
    problem = gp.read(EXAMPLES / "production_plan.mps")
    back = from_highs(to_highs(problem).getLp())
    assert_same(back, problem)
    assert back.name == problem.name


def test_from_a_model_built_in_highspy():
    highs = highspy.Highs()
    highs.silent()
    tons, shifts = highs.addVariable(0, 4, 2, name="tons"), highs.addIntegral(1, 7, -1)
    highs.addConstr(tons + 3 * shifts <= 9, name="cap")
    with pytest.raises(gp.InvalidProblem, match="integer"):
        from_highs(highs)
    names = {"row_names": ["cap"], "column_names": ["tons", "c1"]}
    expected = gp.Problem([2, -1], [[1, 3]], None, 9, [0, 1], [4, 7], **names)
    assert_same(from_highs(highs, relax_integers=True), expected)
    highs.changeColIntegrality(0, highspy.HighsVarType.kSemiContinuous)
    with pytest.raises(gp.InvalidProblem, match="semi-continuous"):
        from_highs(highs, relax_integers=True)


@pytest.mark.parametrize("blend", [True, False])
@pytest.mark.parametrize("weight", [2.0, -3.0])
def test_one_linear_objective_is_read_as_highs_solves_it(blend, weight):
    highs = to_highs(gp.Problem([5, 5], [[1, 1]], 1, 4, 0, 3, maximize=weight > 0))
    highs.setOptionValue("blend_multi_objectives", blend)
    objective = highspy.HighsLinearObjective()
    objective.coefficients, objective.offset, objective.weight = [1, 2], 7, weight
    highs.addLinearObjective(objective)
    result = gp.solve(from_highs(highs))
    highs.run()
    assert_allclose(result.x, highs.getSolution().col_value)
    assert result.objective == pytest.approx(highs.getInfo().objective_function_value)
    objective.priority = 1
    highs.addLinearObjective(objective)
    with pytest.raises(gp.InvalidProblem, match="several objectives"):
        from_highs(highs)
