import io

import numpy as np
import pyomo.environ as pyo
import pytest
from numpy.testing import assert_allclose
from pyomo.contrib.solver.common import util
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.results import SolutionStatus, TerminationCondition

import galahad_presolve as gp
from galahad_presolve.pyomo import find_conflict

NAME = "galahad_presolve"
QUIETLY = {"load_solutions": False, "raise_exception_on_nonoptimal_result": False}


def plan(quadratic=False, maximize=False):
    m = pyo.ConcreteModel()
    m.demand, m.price = (pyo.Param(initialize=value, mutable=True) for value in (7, 2))
    m.share = pyo.Param(initialize=1, mutable=True)
    m.x = pyo.Var(range(3), bounds=(0, 4))
    m.on = pyo.Var(domain=pyo.Binary)
    m.on.fix(1)
    m.unused = pyo.Var(domain=pyo.Integers)
    m.site = pyo.Block()
    m.site.y = pyo.Var(bounds=(-1, None))
    m.site.band = pyo.Constraint(expr=(1, m.x[0] - m.site.y + 0.5, 2))
    m.meet = pyo.Constraint(expr=m.share * m.x[0] + m.x[1] + m.x[2] * m.on >= m.demand)
    m.link = pyo.Constraint(expr=m.x[2] + 2 * m.on == 0.5 * m.x[1] + 1.5)
    m.off = pyo.Constraint(expr=m.x[0] ** 3 <= -1)
    m.off.deactivate()
    cost = m.x[0] + m.price * m.x[1] + 3 * m.x[2] + 0.25 * m.site.y + 5 * m.on
    cost += 0.1 * (m.x[0] - m.x[1]) ** 2 + 0.05 * m.site.y**2 if quadratic else 0
    m.cost = pyo.Objective(expr=-cost if maximize else cost, sense=-1 if maximize else 1)
    m.dual, m.rc = (pyo.Suffix(direction=pyo.Suffix.IMPORT) for _ in range(2))
    return m


def everything(m):
    variables = [*m.x.values(), m.site.y]
    duals = [m.dual[row] for row in (m.site.band, m.meet, m.link)]
    return [m.cost(), *(v.value for v in variables), *(m.rc[v] for v in variables), *duals]


def by_highs(m):
    twin = m.clone()
    twin.on.domain = pyo.Reals  # or it is solved as a MIP, without duals
    SolverFactory("highs").solve(twin)
    return everything(twin)


@pytest.mark.parametrize("factory", [SolverFactory, pyo.SolverFactory])
@pytest.mark.parametrize("solver", [None, "clarabel"])
@pytest.mark.parametrize("quadratic", [False, True])
@pytest.mark.parametrize("maximize", [False, True])
def test_values_and_signs_are_those_of_pyomos_highs(factory, solver, quadratic, maximize):
    m = plan(quadratic, maximize)
    expected = by_highs(m)
    assert pyo.check_optimal_termination(factory(NAME, solver=solver).solve(m))
    assert_allclose(everything(m), expected, atol=1e-5)
    assert m.unused.value is None


def test_the_signs_of_the_controls_do_not_reach_pyomo():
    m, control = plan(), gp.Control(y_sign=gp.Sign.NEGATIVE, z_sign=gp.Sign.NEGATIVE)
    SolverFactory(NAME).solve(m, solver_options={"control": control})
    assert_allclose(everything(m), by_highs(m), atol=1e-7)


def test_the_legacy_call_as_oemof_and_others_make_it():
    m, solver = plan(), pyo.SolverFactory(NAME, solver_io="lp")
    solver.options["solver"] = "piqp"
    solver.options["max_iter"] = 200
    results = solver.solve(m, solver_io="lp", suffixes=["dual"], load_solutions=False)
    assert results["Solver"][0]["Termination condition"] == "optimal"
    assert m.x[0].value is None
    m.solutions.load_from(results)
    expected = by_highs(m)
    assert_allclose([m.cost(), m.dual[m.link]], [expected[0], expected[-1]], atol=1e-5)


def test_new_vectors_are_replayed_and_a_new_matrix_is_heeded():
    m, solver, counts = plan(), SolverFactory(NAME), []
    for step in range(12):
        m.demand, m.price = 7 + 0.05 * step, 2 - 0.01 * step
        counts.append(solver.solve(m).extra_info.presolves)
        assert_allclose(everything(m), by_highs(m), atol=1e-7)
    assert counts[-1] == counts[4] <= 3
    m.share = 1.1
    solver.solve(m)
    assert_allclose(everything(m), by_highs(m), atol=1e-7)


def test_an_infeasible_model_is_explained_by_name():
    m = plan()
    m.demand = 50
    results = SolverFactory(NAME).solve(m, **QUIETLY)
    assert results.termination_condition == TerminationCondition.provenInfeasible
    assert results.solution_status == SolutionStatus.noSolution
    with pytest.raises(util.NoOptimalSolutionError, match=r"no point satisfies .*meet.* x\[0\]"):
        SolverFactory(NAME).solve(m)
    with pytest.raises(util.NoFeasibleSolutionError):
        SolverFactory(NAME).solve(m, raise_exception_on_nonoptimal_result=False)
    legacy = pyo.SolverFactory(NAME).solve(m)
    assert legacy.solver.termination_condition == pyo.TerminationCondition.infeasible
    assert "meet" in legacy.solver.message


def test_the_conflict_is_made_of_the_models_components():
    m = plan()
    assert find_conflict(m) is None
    m.need = pyo.Constraint(["a", "b"], rule=lambda m, k: m.site.y >= {"a": 0, "b": 9}[k])
    causes = find_conflict(m)
    assert {(kind, item.name, at, side) for kind, item, at, side in causes} == {
        ("constraint", "need[b]", "b", "lower"),
        ("constraint", "site.band", None, "lower"),
        ("variable", "x[0]", 0, "upper"),
    }
    assert causes[0].component is m.need["b"]


def test_unbounded():
    m = plan()
    m.site.band.deactivate()
    m.cost.set_value(-m.site.y)
    results = SolverFactory(NAME).solve(m, **QUIETLY)
    assert results.termination_condition == TerminationCondition.unbounded
    assert "site.y" in results.extra_info.message


@pytest.mark.parametrize(
    ("limit", "condition"),
    [
        ({"time_limit": 0}, TerminationCondition.maxTimeLimit),
        ({"solver_options": {"simplex_iteration_limit": 1}}, TerminationCondition.iterationLimit),
    ],
)
def test_limits(limit, condition):
    m, A = pyo.ConcreteModel(), np.random.default_rng(0).random((40, 40))
    m.x = pyo.Var(range(40), bounds=(0, None))
    m.rows = pyo.Constraint(range(40), rule=lambda m, i: sum(A[i, j] * m.x[j] for j in m.x) >= 1)
    m.cost = pyo.Objective(expr=sum(m.x.values()))
    assert SolverFactory(NAME).solve(m, **limit, **QUIETLY).termination_condition == condition


def test_tee_gets_the_log():
    stream = io.StringIO()
    results = SolverFactory(NAME).solve(plan(), tee=stream)
    assert "Attempt 1" in stream.getvalue() == results.solver_log


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda m: m.off.activate(), "constraint off is not linear"),
        (lambda m: m.link.set_value(m.x[0] * m.x[1] == 1), "constraint link is not linear"),
        (lambda m: m.cost.set_value(pyo.exp(m.x[0])), "objective cost is neither"),
        (lambda m: setattr(m.x[1], "domain", pyo.Integers), r"variable x\[1\] is not continuous"),
        (lambda m: m.on.set_value(None), "meet holds a value that is missing"),
        (lambda m: m.price.set_value(np.nan), "cost holds a value that is missing"),
        (lambda m: m.add_component("one", pyo.SOSConstraint(var=m.x, sos=1)), "one is a SOS"),
    ],
)
def test_what_is_no_lp_or_qp_is_refused_by_name(spoil, cause):
    spoil(m := plan())
    with pytest.raises(gp.InvalidProblem, match=cause):
        pyo.SolverFactory(NAME).solve(m)


def test_what_is_no_concrete_model_is_refused():
    with pytest.raises(TypeError, match="not str"):
        SolverFactory(NAME).solve("model.lp")
    with pytest.raises(util.IncompatibleModelError, match="abstract"):
        SolverFactory(NAME).solve(pyo.AbstractModel())
