"""What every reduction must do, on a tiny problem and on generated ones."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import scipy.sparse as sp

import galahad_presolve as gp
from tests.models import NOTHING
from tests.planted import planted_problem
from tests.planted.bases import judge_basis
from tests.planted.judge import judge, solvers_for

FAULTS = Path(__file__).parents[1] / "faults"


def only(*reductions, **others):
    return replace(NOTHING, **{f"{name}_freq": 1 for name in reductions}, **others)


def reduced(problem, control, optimum):
    """The presolved problem, once x, y, z and any basis are known to come back right."""
    assert judge(problem, optimum, solvers_for(problem), control).kind == "right"
    if not problem.H.nnz:
        assert judge_basis(problem, control) == ("right", "", 0)
    return gp.presolve(problem, control)


def side_by_side(problems):
    """LPs as the blocks of one."""
    names = "g", "c_l", "c_u", "x_l", "x_u"
    vectors = {name: np.concatenate([getattr(p, name) for p in problems]) for name in names}
    return gp.Problem(A=sp.block_diag([p.A for p in problems]), **vectors)


def shape(presolved):
    return presolved.reduced.m, presolved.reduced.n


def assert_provoked(phrase, off, make=planted_problem, **others):
    """The generator meets the reduction, which is then right, and the control `off` stops it."""
    met, control = 0, gp.Control(**others)
    for seed in range(1000):
        planted = make(seed)
        problem = planted.problem
        if phrase not in gp.presolve(problem, control).summary():
            continue
        solvers = solvers_for(problem, interior=seed % 2)
        assert judge(problem, planted.objective, solvers, control).kind == "right"
        assert (
            phrase
            not in gp.presolve(
                problem, replace(control, **{off: False if off == "redundant_xc" else 0})
            ).summary()
        )
        met += 1
        if met == 10:
            return
    raise AssertionError(f"only {met} problems had a {phrase}")
