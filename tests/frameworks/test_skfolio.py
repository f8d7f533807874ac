"""skfolio by name, against Clarabel. `make frameworks` installs it."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import galahad_presolve.cvxpy

galahad_presolve.cvxpy.register()  # skfolio lists the solvers when it is imported.
skfolio = pytest.importorskip("skfolio", reason="make frameworks runs these")
optimization = pytest.importorskip("skfolio.optimization")

NAME = "GALAHAD_PRESOLVE"
RETURNS = np.random.default_rng(0).standard_t(4, (300, 12)) / 100 + np.linspace(0, 0.002, 12)


def fitted(measure, **keywords):
    return optimization.MeanRisk(risk_measure=skfolio.RiskMeasure[measure], **keywords).fit(RETURNS)


@pytest.mark.parametrize("measure", ["CVAR", "CDAR", "MEAN_ABSOLUTE_DEVIATION"])
def test_the_least_risk(measure):
    ours, theirs = fitted(measure, solver=NAME), fitted(measure)
    assert_allclose(ours.weights_, theirs.weights_, atol=1e-4)


def test_a_frontier():
    ours, theirs = (fitted("CVAR", efficient_frontier_size=6, solver=s) for s in (NAME, "CLARABEL"))
    assert_allclose(ours.weights_, theirs.weights_, atol=1e-3)


def test_solver_params_reach_solve():
    model = fitted("CVAR", solver=NAME, solver_params={"inner_solver": "piqp"}, save_problem=True)
    assert model.problem_.solver_stats.extra_stats.solver == "piqp"


def test_a_cone_is_named_as_the_cause():
    with pytest.raises(Exception, match=NAME) as raised:
        fitted("VARIANCE", solver=NAME)
    assert "needs a cone" in str(raised.value.__cause__)
