"""The examples of docs/corrections.md: each goes wrong on one engine, and right on the other."""

import re
from pathlib import Path

import numpy as np
import pytest
from numpy import inf

import galahad_presolve as gp
from tests.models import NOTHING
from tests.planted.judge import judge, solvers_for
from tests.reductions.support import only

ROOT = Path(__file__).parents[2]


# The problem, its optimum, the reductions that it needs, and what upstream makes of it.
WRONG_UPSTREAM = {
    "global-tolerance": (
        gp.Problem([-1, 1], [[1, 1]], c_l=0, x_l=0, x_u=[0.05, 1e12]),
        *(-0.05, only(), "complementarity"),
    ),
    "primal-constraints": (
        gp.Problem([1, 1], [[0.1, 0.2]], c_l=0.3, x_l=0, x_u=1),
        *(2, only("primal_constraints"), "complementarity"),
    ),
    "singleton-columns": (
        gp.Problem([0, 0], [[1, 0], [-1, 1]], [1, -1], [1, -1], [1, -inf], [inf, 0]),
        *(0, only("singleton_columns"), "primal residual"),
    ),
    "doubleton-columns": (
        gp.Problem([1, 1], [[0, 1], [1, 1]], [-inf, 1], [1, 1], [1, 0]),
        *(1, only("doubleton_columns"), "reduced objective 2,"),
    ),
    "unconstrained-variables: z": (
        gp.Problem([-1], x_u=0, H=[[16]]),
        *(0, only("unc_variables"), "dual residual"),
    ),
    "unconstrained-variables: f": (
        gp.Problem([52, -12], H=[[52, -12], [-12, 7]]),
        *(-26, only("unc_variables"), "reduced objective 12,"),
    ),
    "dependent-variables": (
        gp.Problem([-2, -4, 0], [[1, 1, 1]], -1, None, [-inf, -inf, 0], [0, inf, inf],
                   [[1, 2, 0], [2, 4, 0], [0, 0, 0]]),
        *(-2, only("dependent_variables"), "dual residual"),
    ),
    "sparsification: rounding": (
        gp.Problem([0, 0], [[1.75, 2.75], [0.7, 1.1]], [-9.075, -3.63], [-9.075, -3.63]),
        *(0, only("sparsify_rows", "primal_constraints"), "PrimalInfeasible"),
    ),
    "sparsification: restore": (
        gp.Problem([1, 0, 1], [[4, 4, 1], [1, 4, 2]], 0, [0, inf], [0, -inf, 0], [inf, 1, inf]),
        *(0, gp.Control(), "dual residual"),
    ),
    "restoration": (
        gp.Problem([-9, 0], x_l=[2, 0], x_u=[2, 1], H=[[4, 0], [0, 0]]),
        *(-10, only(), "dual residual"),
    ),
}  # fmt: skip


@pytest.mark.native_checks
@pytest.mark.parametrize("name", WRONG_UPSTREAM)
def test_a_wrong_answer_is_corrected(name):
    problem, optimum, control, symptom = WRONG_UPSTREAM[name]
    solvers = solvers_for(problem)
    assert symptom in judge(problem, optimum, solvers, control, engine="upstream").why
    assert judge(problem, optimum, solvers, control).kind == "right"


def restored(presolved, x, y, z):
    """Restore a point that is given in the order of the original problem."""
    columns, rows = presolved.column_map, presolved.row_map
    return presolved._restore(np.take(x, columns), np.take(y, rows), np.take(z, columns))


def test_implied_bounds_pass_on_a_tiny_multiplier(engine):
    problem = gp.Problem([-1 - 5e-7, -1], [[1, 1]], c_u=1, x_l=0, x_u=1e6)
    presolved = gp.presolve(problem, only("primal_constraints", final_x_bounds=0), engine=engine)
    residuals = restored(presolved, [1, 0], [-1], [-5e-7, 0]).residuals
    assert residuals.worst < 1e-12 if engine == "corrected" else residuals.worst > 0.1


def test_dual_constraints_put_no_bound_on_x(engine):
    problem = gp.Problem([0, 0], [[1, -1]], c_u=1, H=[[2, 0], [0, 1]])
    presolved = gp.presolve(problem, only("dual_constraints"), engine=engine)
    found = gp.solve(presolved.reduced, "piqp", control=NOTHING)
    assert found.residuals.worst < 1e-8
    worst = presolved._restore(found.x, found.y, found.z).residuals.worst
    assert worst < 1e-8 if engine == "corrected" else worst > 1e-6


def test_unchecked_rows_are_checked(engine):
    problem = gp.Problem([1], [[1]], c_l=2, x_l=1, x_u=1)
    if engine == "upstream":
        assert gp.presolve(problem, engine=engine).inform.status == 0
    else:
        with pytest.raises(gp.PrimalInfeasible):
            gp.presolve(problem, engine=engine)


def test_redundant_variables_move_no_further_than_needed(engine):
    presolved = gp.presolve(gp.Problem([0, 1], [[1e-9, 1]], c_l=0, x_l=0), engine=engine)
    assert presolved.restore([]).x[0] == pytest.approx(0 if engine == "corrected" else 1e9)


def test_final_bounds_on_y_follow_their_own_control(engine):
    problem = gp.Problem([2, 3], [[1, 2]], c_l=1, x_l=0)
    presolved = gp.presolve(problem, only("dual_constraints", final_y_bounds=2), engine=engine)
    assert (presolved.dual_bounds.y_u.tolist() == [inf]) == (engine == "corrected")


def test_history_limits_are_kept(engine):
    problem = gp.Problem(np.ones(20), np.eye(20), c_l=1)
    presolved = gp.presolve(problem, gp.Control(max_nbr_transforms=12), engine=engine)
    assert presolved.inform.status is gp.Status.MAX_NBR_TRANSF
    assert (presolved.inform.nbr_transforms <= 12) == (engine == "corrected")


def test_permutation_reports_the_end_of_the_equalities(engine):
    problem = gp.Problem([1, 1], [[1, 2], [2, 1]], 1, [4, 1], 0)
    state = gp.presolve(problem, NOTHING, engine=engine)._reduction.state
    assert state.scalar("c_equality") == (1 if engine == "corrected" else 0)


def test_inactive_multipliers_are_forced_to_zero(engine):
    problem = gp.Problem([1, 1], [[1, 2]], -1, 9, 0, 1)
    presolved = gp.presolve(problem, only(inactive_y="FORCE_TO_ZERO"), engine=engine)
    solution = restored(presolved, [0, 0], [1e-9], [1, 1])
    assert solution.y[0] == (0 if engine == "corrected" else 1e-9)


def test_starting_multipliers_have_the_sign_asked_for(engine):
    problem = gp.Problem([1, 1], [[1, 2]], c_l=1, x_l=0)
    presolved = gp.presolve(problem, only(y_sign=-1, z_sign=-1), engine=engine)
    start = presolved.start
    assert (max(*start.y, *start.z) <= 0) == (engine == "corrected")


def test_the_page_lists_every_correction():
    listed = re.findall(
        r"^(?:### |\| `)([a-z-]+)", (ROOT / "docs/corrections.md").read_text("utf-8"), re.M
    )
    assert {path.stem for path in ROOT.glob("vendor/corrections/*.fix")} <= {*listed, "hand-over"}
