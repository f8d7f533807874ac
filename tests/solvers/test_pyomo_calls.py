"""Pyomo as frameworks call it."""

import math

import pyomo.environ as pyo
import pyomo.kernel as pmo
import pytest
from numpy.testing import assert_allclose
from pyomo.contrib.solver.common.factory import SolverFactory

import galahad_presolve as gp
from galahad_presolve.pyomo import find_conflict
from tests.solvers.test_pyomo import NAME, by_highs, everything, plan


@pytest.fixture
def solver():
    return pyo.SolverFactory(NAME)


@pytest.fixture
def seen(monkeypatch):
    """The keywords of each `Parametric` that is made."""
    calls, original = [], gp.Parametric.__init__

    def noting(self, problem, **keywords):
        calls.append(keywords)
        original(self, problem, **keywords)

    monkeypatch.setattr(gp.Parametric, "__init__", noting)
    return calls


def test_each_solve_prints_its_log(solver, capfd):
    m = plan()
    for demand in (7, 7.5, 2, 8):
        m.demand = demand
        solver.solve(m, tee=True)
        assert capfd.readouterr().out
    solver.solve(m)
    assert not capfd.readouterr().out


def test_the_log_goes_to_the_file_alone(solver, tmp_path, capfd):
    solver.solve(plan(), logfile=str(tmp_path / "log"), keepfiles=True, symbolic_solver_labels=True)
    assert "optimal" in (tmp_path / "log").read_text().lower()
    assert not capfd.readouterr().out


def test_a_warm_start_is_the_variables_values(solver, seen):
    m = plan()
    m.x[1].value = 3
    assert solver.warm_start_capable()
    solver.solve(m, warmstart=True)
    assert seen[0]["warm_start"].tolist() == [0, 3, 0, 1, 0]
    assert_allclose(everything(m), by_highs(m), atol=1e-7)


def test_options_as_text_hold_for_one_call(solver, seen):
    solver.options["tolerance"] = "1e-7"
    options = {"simplex_iteration_limit": "500", "fallback": "False"}
    solver.solve(plan(), timelimit="60", options=options, options_string="random_seed=3")
    solver.solve(plan())
    assert (seen[0]["time_limit"], seen[0]["fallback"], seen[0]["tolerance"]) == (60, False, 1e-7)
    assert seen[0]["options"] == {"simplex_iteration_limit": 500, "random_seed": 3}
    assert (seen[1].get("time_limit"), seen[1]["options"], seen[1]["tolerance"]) == (None, {}, 1e-7)


def test_an_unknown_keyword_is_refused(solver):
    with pytest.raises(TypeError, match="'timelimt'"):
        solver.solve(plan(), timelimt=3)


def test_capabilities(solver):
    assert solver.has_capability("linear") and solver.has_capability("quadratic_objective")
    assert not any(map(solver.has_capability, ("integer", "sos1", "quadratic_constraint")))


@pytest.mark.parametrize("quadratic", [False, True])
@pytest.mark.parametrize("options", [{"solver": "ipm"}, {"threads": 1}])
def test_options_that_people_give_highs(solver, quadratic, options):
    solver.solve(m := plan(quadratic), options=options)
    assert_allclose(everything(m), by_highs(m), atol=1e-5)


def test_slacks_are_the_farther_bound_less_the_body(solver):
    m = plan()
    m.slack = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    m.floor, m.roof = pyo.Constraint(expr=m.x[0] >= 1), pyo.Constraint(expr=m.x[0] <= 9)
    solver.solve(m)
    slacks = [m.slack[row] for row in (m.floor, m.roof, m.link, m.site.band)]
    assert_allclose(slacks, [-3, 5, 0, -1], atol=1e-9)


@pytest.mark.parametrize("load", [False, True])
def test_suffixes_that_are_asked_for_are_in_the_results(solver, load):
    m = plan()
    expected = by_highs(m)[-1]
    m.del_component("dual")
    results = solver.solve(m, suffixes=["dual"], load_solutions=load)
    assert pytest.approx(expected) in [c["Dual"] for c in results.solution(0).constraint.values()]
    if load:
        m.solutions.store_to(results, skip_stale_vars=True)
        assert results.solution(0).constraint["link"]["Dual"] == pytest.approx(expected)


def test_old_duals_do_not_outlive_an_infeasible_solve(solver):
    solver.solve(m := plan())
    assert m.dual and m.rc
    m.demand = 50
    solver.solve(m)
    assert not m.dual and not m.rc


def test_an_infinite_constant_switches_a_row_off(solver):
    m = plan()
    expected = by_highs(m)
    m.cap = pyo.Param(initialize=math.inf, mutable=True)
    m.rows = pyo.ConstraintList()
    for row in (m.x[0] - m.cap <= 0, m.x[0] + m.cap >= m.x[1], m.x[0] <= m.cap * m.on):
        m.rows.add(row)
    solver.solve(m)
    assert_allclose(everything(m), expected, atol=1e-7)
    m.rows.add(m.x[0] + m.cap <= m.x[1])
    with pytest.raises(gp.InvalidProblem, match=r"rows\[4\] holds a value"):
        solver.solve(m)


def in_kernel(demand):
    b = pmo.block()
    b.p = pmo.variable_dict({name: pmo.variable(lb=0, ub=10) for name in ("coal", "gas")})
    b.on, b.demand = pmo.variable(domain=pmo.Binary, value=1, fixed=True), pmo.parameter(demand)
    b.site = pmo.block()
    b.site.rows = pmo.constraint_list([pmo.constraint(sum(b.p.values()) == b.demand * b.on)])
    b.site.cap = pmo.linear_constraint([b.p["gas"]], [1], ub=20)
    b.cost = pmo.objective(20 * b.p["coal"] + 50 * b.p["gas"])
    b.dual = pmo.suffix(direction=pmo.suffix.IMPORT)
    return b


@pytest.mark.parametrize("factory", [SolverFactory, pyo.SolverFactory])
def test_a_kernel_block(factory):
    factory(NAME).solve(b := in_kernel(12))
    assert (b.cost(), b.dual[b.site.rows[0]]) == pytest.approx((300, 50))


def test_a_kernel_block_loads_the_results_as_calliope_has_it_do(solver):
    solution = solver.solve(in_kernel(12)).solution[0]
    assert len(solution.variable) == 2
    results = solver.solve(b := in_kernel(12), load_solutions=False)
    b.load_solution(results.solution[0])
    assert (b.cost(), b.dual[b.site.rows[0]]) == pytest.approx((300, 50))


def test_the_conflict_of_a_kernel_block():
    causes = find_conflict(b := in_kernel(25))
    assert [cause.component.name for cause in causes] == ["site.rows[0]", "p[coal]", "p[gas]"]
    assert "2  variable p, upper bound: coal, gas" in str(causes)
    b.one = pmo.sos1(list(b.p.values()))
    with pytest.raises(gp.InvalidProblem, match="one is a SOS"):
        find_conflict(b)
