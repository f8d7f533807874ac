import cvxpy as cp
import numpy as np
import pytest

from galahad_presolve.cvxpy import find_conflict


def found(problem):
    return {(cause.component.id, cause.at) for cause in find_conflict(problem)}


def test_entries_of_matrix_constraints():
    X, need = cp.Variable((2, 3)), np.zeros((2, 3))
    need[0, 2], need[1, 2] = 4, 3
    least, total, other = need <= X, cp.sum(X, axis=0) == 6, X[0, 0] <= 9
    problem = cp.Problem(cp.Minimize(cp.sum_squares(X)), [other, least, total])
    assert found(problem) == {(least.id, (0, 2)), (least.id, (1, 2)), (total.id, (2,))}


def test_attributes_are_bounds_of_their_variables():
    x, Y = cp.Variable(3, nonneg=True), cp.Variable((2, 2), bounds=[-1, np.array([[5, 2], [7, 8]])])
    gap = Y[0, 1] - x[2] >= cp.Parameter(value=3.0)
    causes = find_conflict(cp.Problem(cp.Minimize(0), [gap, cp.sum(x) <= 5]))
    assert {(kind, item.id, at, side) for kind, item, at, side in causes} == {
        ("constraint", gap.id, (), "upper"),
        ("variable", x.id, (2,), "lower"),
        ("variable", Y.id, (0, 1), "upper"),
    }


def test_rows_that_define_an_atom_are_left_out():
    x = cp.Variable(3)
    near, far = cp.abs(x) <= 1, x[1] >= 2
    assert found(cp.Problem(cp.Minimize(0), [near, far])) == {(near.id, (1,)), (far.id, ())}


def test_a_feasible_problem_has_none():
    x = cp.Variable()
    assert find_conflict(cp.Problem(cp.Minimize(x), [x <= 1])) is None
    with pytest.raises(TypeError, match="not Variable"):
        find_conflict(x)


def test_a_constraint_that_is_given_twice():
    x = cp.Variable(2, name="x")
    floor, roof = (x >= 1).set_label("floor"), cp.sum(x) <= 1
    problem = cp.Problem(cp.Minimize(0), [floor, roof, floor, roof])
    assert found(problem) == {(floor.id, (0,)), (floor.id, (1,)), (roof.id, ())}
    assert f"2  constraint #{floor.id} floor, upper bound: 0, 1" in str(find_conflict(problem))


@pytest.mark.parametrize("has_variable", [False, True])
def test_a_constraint_without_variables(has_variable):
    stock, others = cp.Parameter(2, value=[3, 1]), [cp.Variable() >= 0] * has_variable
    enough = stock >= 2
    problem = cp.Problem(cp.Minimize(0), [*others, cp.Constant(1) <= 2, enough])
    assert found(problem) == {(enough.id, (1,))}
    stock.value = [3, 3]
    assert find_conflict(problem) is None
