"""Restore a basis, and have HiGHS start from it on the original problem."""

import warnings
from typing import NamedTuple

import highspy

import galahad_presolve as gp
from galahad_presolve.solvers import highs


class BasisVerdict(NamedTuple):
    """`kind` is right if HiGHS keeps the basis as given, wrong if not, or unjudged."""

    kind: str
    why: str = ""
    iterations: int = 0


def _is_solved(model):
    model.run()
    return model.getModelStatus() == highspy.HighsModelStatus.kOptimal


def judge_basis(problem, control=None, time_limit=10.0):
    options = {"presolve": "off", "solver": "simplex", "time_limit": time_limit}
    presolved = gp.presolve(problem, control)
    point, basis = ([], [], []), gp.Basis([], [])
    if presolved.reduced.n:
        model = highs.load(presolved.reduced, options)
        if not _is_solved(model):
            return BasisVerdict("unjudged", "HiGHS does not solve the reduced problem")
        found, statuses = model.getSolution(), model.getBasis()
        point = found.col_value, found.row_dual, found.col_dual
        basis = gp.Basis(statuses.col_status, statuses.row_status)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", gp.AccuracyWarning)
            basis = presolved.restore(*point, basis=basis).basis
    except gp.RestoreError as error:
        return BasisVerdict("wrong", str(error))

    given = highs.as_highs_basis(basis)
    given.alien = False  # or HiGHS would mend it
    model = highs.load(problem, options)
    if model.setBasis(given) != highspy.HighsStatus.kOk or not _is_solved(model):
        return BasisVerdict("wrong", "HiGHS cannot start from the basis")
    iterations = model.getInfo().simplex_iteration_count
    after = model.getBasis()
    kept = gp.Basis(after.col_status, after.row_status)
    is_kept = all(
        ((a == 1) == (b == 1)).all()
        for a, b in zip(vars(kept).values(), vars(basis).values(), strict=True)
    )
    if not iterations and not is_kept:
        return BasisVerdict("wrong", "HiGHS found the basis singular")
    return BasisVerdict("right", iterations=iterations)
