import inspect

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse as sp
from numpy.testing import assert_allclose

import galahad_presolve as gp

SMALL = {"c": [-1, 4], "A_ub": [[-3, 1], [1, 2]], "b_ub": [6, 4], "bounds": [(None, 9), (-3, None)]}


def random_lp(seed):
    """Random data make the primal and the dual solution unique."""
    random = np.random.default_rng(seed)
    x = random.random(12)
    A_ub = random.normal(size=(7, 12)) * (random.random((7, 12)) < 0.3)
    A_eq = random.normal(size=(3, 12))
    return {
        "c": random.normal(size=12),
        "A_ub": sp.csr_array(A_ub) if seed % 2 else A_ub,
        "b_ub": A_ub @ x + random.random(7),
        "A_eq": A_eq,
        "b_eq": A_eq @ x,
        "bounds": (-1, 2),
    }


def assert_as_scipy(ours, theirs, atol=1e-7):
    assert isinstance(ours, scipy.optimize.OptimizeResult)
    assert (ours.status, ours.success) == (theirs.status, theirs.success)
    assert {key for key in theirs if not key.startswith("mip")} <= set(ours)
    pairs = [(ours[key], theirs[key]) for key in ("x", "fun", "slack", "con")]
    for part in ("ineqlin", "eqlin", "lower", "upper"):
        pairs += [(ours[part][key], theirs[part][key]) for key in ("residual", "marginals")]
    for mine, expected in pairs:
        if expected is None:
            assert mine is None
        else:
            assert_allclose(mine, expected, atol=atol)


def test_the_arguments_are_scipys():
    ours, theirs = (inspect.signature(f).parameters for f in (gp.linprog, scipy.optimize.linprog))
    assert [(p.name, p.default) for p in ours.values()] == [
        (p.name, p.default) for p in theirs.values()
    ]


@pytest.mark.parametrize(
    "arguments",
    [
        *map(random_lp, range(12)),
        SMALL,
        {**SMALL, "c": [[-1], [4]], "b_ub": [[6, 4]], "integrality": np.zeros(2)},
        {**SMALL, "method": "highs-ipm"},
        {**SMALL, "method": "HIGHS-DS", "options": {"simplex_dual_edge_weight_strategy": "devex"}},
        {
            **SMALL,
            "options": {"presolve": False, "disp": False, "time_limit": 600, "maxiter": None},
        },
        {"c": [1, 2]},
        {"c": 1, "A_ub": [[-1]], "b_ub": -2},
        *({"c": [1, 2], "bounds": b} for b in (None, [], [(1, 2)], [[1], [2]], (1, np.nan))),
        {"c": [1, -2], "bounds": np.array([[1, 1], [3, 3]])},
        {"c": [-1, 2]},  # unbounded
        {"c": [1], "A_eq": [[1]], "b_eq": [-1]},  # infeasible
        {"c": [1], "bounds": (2, 1)},
    ],
)
def test_the_result_is_scipys(arguments):
    assert_as_scipy(gp.linprog(**arguments), scipy.optimize.linprog(**arguments))


@pytest.mark.parametrize("method", ["piqp", "clarabel", "osqp", "scs", "revised simplex"])
def test_other_methods(method):
    ours = gp.linprog(**random_lp(0), method=method, x0=np.zeros(12))
    assert_as_scipy(ours, scipy.optimize.linprog(**random_lp(0)), atol=1e-4)
    assert ours.nit > 0


@pytest.mark.parametrize("options", [{"maxiter": 1}, {"time_limit": 0}])
def test_a_limit_gives_status_one(options):
    assert gp.linprog(**random_lp(0), options=options).status == 1


def test_an_unknown_option_warns():
    with pytest.warns(scipy.optimize.OptimizeWarning, match="tol"):
        assert gp.linprog(**SMALL, options={"tol": 1e-9}).success


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"integrality": [1, 0]}, "integer"),
        ({"b_ub": [1]}, r"A_ub has shape \(2, 2\), but b_ub has 1"),
        ({"b_ub": [1, None]}, r"b_ub\[1\] is not a number"),
        ({"b_eq": [1]}, "A_eq"),
        ({"bounds": [(0, 1)] * 3}, "one pair or 2 pairs"),
        ({"bounds": (np.inf, None)}, "is inf"),
        ({"c": np.eye(2)}, "c has shape"),
        ({"method": "magic"}, "unknown method"),
    ],
)
def test_bad_input_is_a_value_error(change, complaint):
    with pytest.raises(ValueError, match=complaint):
        gp.linprog(**{**SMALL, **change})


@pytest.mark.parametrize(
    "options",
    [
        *({name: -1} for name in ("maxiter", "disp", "presolve", "time_limit")),
        {"dual_feasibility_tolerance": -1},
        {"simplex_dual_edge_weight_strategy": "ekki"},
    ],
)
def test_a_bad_value_of_an_option_warns(options):
    with pytest.warns(scipy.optimize.OptimizeWarning, match=next(iter(options))):
        assert gp.linprog(**SMALL, options=options).success


@pytest.mark.parametrize(
    ("change", "as_before"),
    [
        ({"b_ub": "hello"}, gp.InvalidProblem),
        ({"A_ub": [["a", "b"]] * 2}, gp.InvalidProblem),
        ({"options": {"maxiter": "many"}}, ValueError),
        ({"options": {"time_limit": "long"}}, gp.SolverError),
    ],
)
def test_a_wrong_type_is_a_type_error_too(change, as_before):
    with pytest.raises(TypeError) as raised:
        gp.linprog(**{**SMALL, **change})
    assert isinstance(raised.value, as_before)
