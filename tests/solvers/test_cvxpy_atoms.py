"""Models as people write them with each of CVXPY's LP and QP atoms, against its own Clarabel."""

import cvxpy as cp
import numpy as np
import pytest

from galahad_presolve.cvxpy import PresolveSolver

# Each is a convex function of a vector of 12 affine expressions.
LOSSES = {
    "hinge": lambda r: cp.sum(cp.pos(1 - r)),
    "neg": lambda r: cp.sum(cp.neg(r - 0.5)),
    "abs": lambda r: cp.sum(cp.abs(r - 1)),
    "norm1": lambda r: cp.norm1(r - 1),
    "norm_inf": lambda r: cp.norm_inf(r - 1),
    "max": lambda r: cp.max(1 - r),
    "min": lambda r: -cp.min(r),
    "maximum": lambda r: cp.sum(cp.maximum(r - 1, 0.3 * (1 - r), 0.1)),
    "minimum": lambda r: -cp.sum(cp.minimum(r, 1)),
    "max_by_axis": lambda r: cp.sum(cp.max(cp.reshape(1 - r, (3, 4), order="F"), axis=0)),
    "scalene": lambda r: cp.sum(cp.scalene(r - 1, 0.9, 0.1)),
    "sum_largest": lambda r: cp.sum_largest(1 - r, 3),
    "sum_smallest": lambda r: -cp.sum_smallest(r, 3),
    "cvar": lambda r: cp.cvar(1 - r, 0.7),
    "dotsort": lambda r: cp.dotsort(1 - r, [3, 2, 1]),
    "ptp": lambda r: cp.ptp(r - np.arange(12) / 6),
    "tv": lambda r: cp.tv(r - np.arange(12) / 6),
    "diff": lambda r: cp.norm1(cp.diff(r - np.arange(12) ** 2 / 50, 2)),
    "cumsum": lambda r: cp.max(cp.cumsum(1 - r)),
    "cummax": lambda r: cp.sum(cp.cummax(1 - r)),
    "matrix_norm": lambda r: cp.norm(cp.reshape(r - 1, (3, 4), order="F"), 1),
    "nested": lambda r: cp.max(cp.pos(cp.abs(r - 1) - 0.2)) + cp.sum(cp.pos(cp.pos(r) - 1)),
    "sum_squares": lambda r: cp.sum_squares(r - 1),
    "square": lambda r: cp.sum(cp.square(r - 1)),
    "squared_hinge": lambda r: cp.sum_squares(cp.pos(1 - r)),
    "quad_form": lambda r: cp.quad_form(r - 1, np.eye(12) + 0.5),
    "quad_over_lin": lambda r: cp.quad_over_lin(r - 1, 3),
    "matrix_frac": lambda r: cp.matrix_frac(r - 1, np.eye(12) + 0.5),
    "huber": lambda r: cp.sum(cp.huber(r - 1, 0.3)),
}
ATTRIBUTES = {"free": {}, "nonneg": {"nonneg": True}, "bounded": {"bounds": [-0.4, 0.6]}}


@pytest.mark.filterwarnings("ignore::RuntimeWarning")  # CVXPY's, as it derives bounds
@pytest.mark.parametrize("attributes", ATTRIBUTES)
@pytest.mark.parametrize("loss", LOSSES)
def test_a_fit_with_each_loss(loss, attributes):
    rng = np.random.default_rng(0)
    points = rng.normal(size=(12, 4)) * (rng.random((12, 4)) < 0.7)
    labels = np.resize([1.0, -1.0], 12)
    w, b = cp.Variable(4, **ATTRIBUTES[attributes]), cp.Variable()
    fit = LOSSES[loss](cp.multiply(labels, points @ w + b))
    limit = cp.norm1(w) + cp.abs(b) <= 1.5
    model = cp.Problem(cp.Minimize(fit + 0.1 * cp.norm1(w)), [limit])
    ours = model.solve(solver=PresolveSolver())
    assert model.status == "optimal"
    assert limit.violation() <= 1e-6
    w.value = b.value = None  # CVXPY 1.9 trips over values when it compiles cvar
    assert ours == pytest.approx(model.solve(solver="CLARABEL"), abs=1e-5)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_a_support_vector_machine_whose_points_have_zeros():
    points, labels = np.array([[1.0, 0], [0, 1], [-1, 0], [0, -1]]), np.array([1, 1, -1, -1])
    w, b = cp.Variable(2), cp.Variable()
    loss = cp.sum(cp.pos(1 - cp.multiply(labels, points @ w + b)))
    model = cp.Problem(cp.Minimize(loss + 0.1 * cp.norm1(w)))
    assert model.solve(solver=PresolveSolver()) == pytest.approx(0.2)
