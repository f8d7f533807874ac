"""Judge a conflict by solving it, and each of its parts, with HiGHS alone."""

import numpy as np

import galahad_presolve as gp
from galahad_presolve.solvers import highs


def size_of(conflict):
    """Its rows, and its bounds on columns."""
    return conflict.m, int(np.isfinite(np.r_[conflict.x_l, conflict.x_u]).sum())


def fault_of_conflict(problem, conflict, most_trials=None):
    """Empty if it is a part of the problem, is infeasible, and needs each member that is tried."""
    rows, columns = conflict.rows, conflict.columns
    whole_rows = problem.A[rows]
    if whole_rows.nnz != conflict.A.nnz or (whole_rows[:, columns] != conflict.A).nnz:
        return "its rows are not the problem's"
    members = []
    for name in ("c_l", "c_u", "x_l", "x_u"):
        own, theirs = getattr(conflict, name), getattr(problem, name)
        if (np.isfinite(own) & (own != theirs[rows if name[0] == "c" else columns])).any():
            return f"its {name} is not the problem's"
        members += [(name, index) for index in np.flatnonzero(np.isfinite(own))]
    if not _is_infeasible(conflict):
        return "it is not infeasible"
    for pick in np.random.default_rng(0).permutation(len(members))[:most_trials]:
        name, index = members[pick]
        if not _is_feasible(_without(conflict, name, index)):
            return f"it is not feasible without {name}[{index}]"
    return ""


def _without(conflict, name, index):
    bounds = {side: getattr(conflict, side).copy() for side in ("c_l", "c_u", "x_l", "x_u")}
    bounds[name][index] = np.inf if name.endswith("u") else -np.inf
    return gp.Problem(conflict.g, conflict.A, **bounds)


def _verdicts(problem):
    """HiGHS's tolerances are absolute, so `solve`, which checks its answer, has the last word."""
    model = highs.load(problem, {})
    model.run()
    yield model.modelStatusToString(model.getModelStatus()).lower()
    yield gp.solve(problem).status


def _is_infeasible(problem):
    return "infeasible" in _verdicts(problem)


def _is_feasible(problem):
    return "optimal" in _verdicts(problem)
