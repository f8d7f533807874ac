"""What is right, written plainly and apart from the package's check, so that it can judge that."""

import numpy as np


def violations(problem, x):
    """For rows and then for columns: the violation, the bound violated, and the terms' sizes."""
    values = np.r_[problem.A @ x, x]
    nearest = np.clip(values, np.r_[problem.c_l, problem.x_l], np.r_[problem.c_u, problem.x_u])
    return abs(values - nearest), abs(nearest), np.r_[abs(problem.A) @ abs(x), abs(x)]


def residuals(problem, x, y, z):
    """`row` and `column`, as docs/check.md defines them."""
    A, sense = abs(problem.A), -1 if problem.maximize else 1
    stray_y = abs(y) * np.isinf(np.where(sense * y > 0, problem.c_l, problem.c_u))
    stray_z = abs(z) * np.isinf(np.where(sense * z > 0, problem.x_l, problem.x_u))
    error = abs(problem.H @ x + problem.g - y @ problem.A - z) + stray_y @ A + stray_z
    sums = abs(problem.H) @ abs(x) + abs(y) @ A
    return {
        "row": _row_residual(problem, x),
        "column": (error / (1 + abs(problem.g) + np.minimum(sums, 1000))).max(initial=0),
    }


def _row_residual(problem, x):
    violation, bound, terms = violations(problem, x)
    rows, values = np.vstack((abs(problem.A).toarray(), np.eye(x.size))), np.r_[problem.A @ x, x]
    offsets = np.min(abs(np.array([x, x - problem.x_l, x - problem.x_u])), axis=0)
    lower, upper = np.r_[problem.c_l, problem.x_l], np.r_[problem.c_u, problem.x_u]
    slack = np.minimum(values - lower, upper - values).clip(0)
    allowance = 1 + np.minimum(rows @ offsets, 30) + 1e4 * slack
    harms = (rows / allowance[:, None]).max(axis=0)
    worst = 0.0
    for i in np.flatnonzero(violation):
        used = rows[i] > 0
        harm = (harms[used] / rows[i, used]).min() if used.any() else 1 / allowance[i]
        worst = max(
            worst, min(violation[i] * harm, np.cbrt(10 * violation[i] / (bound + terms)[i]))
        )
    return worst


def fault_of(awkward, problem, point, tolerance=1e-6):
    """Why a point is wrong, or "". Rows are judged in the user's units and in the planted ones."""
    optimum = awkward.planted.objective
    objective = problem.objective(point.x)
    rounding = 1e-14 * abs(problem.g) @ abs(awkward.planted.x)  # of the planted optimum itself
    if not abs(objective - optimum) <= tolerance * (1 + abs(optimum)) + rounding:
        return f"objective {objective:.10g}, not {optimum:.10g}"
    violation, bound, terms = violations(problem, point.x)
    units = np.r_[awkward.row_units * np.ones(problem.m), awkward.column_units * np.ones(problem.n)]
    for label, sizes in (
        ("given", 1 + bound + np.minimum(terms, 1000)),
        ("planted", units + bound + terms),
    ):
        if not (worst := (violation / sizes).max(initial=0)) <= 100 * tolerance:
            return f"a violation of {worst:.1e} in the {label} units"
    return ""


def proves_infeasible(problem, y, cancelled=1e-8):
    """y'Ax is at least one number by the rows' bounds, and less than that by the columns'."""
    used, z = y != 0, -(y @ problem.A)
    left = abs(z) > cancelled * (abs(y) @ abs(problem.A))
    terms = np.r_[
        y[used] * np.where(y > 0, problem.c_l, problem.c_u)[used],
        z[left] * np.where(z > 0, problem.x_l, problem.x_u)[left],
    ]
    return bool(np.isfinite(terms).all() and terms.sum() > 1e-12 * abs(terms).sum())


def proves_unbounded(problem, ray, cancelled=1e-8):
    change, noise = problem.A @ ray, cancelled * (abs(problem.A) @ abs(ray))
    slope = -problem.g @ ray if problem.maximize else problem.g @ ray
    return bool(
        np.isinf(np.r_[problem.x_u[ray > 0], problem.x_l[ray < 0]]).all()
        and np.isinf(np.r_[problem.c_u[change > noise], problem.c_l[change < -noise]]).all()
        and (abs(problem.H @ ray) <= cancelled * (abs(problem.H) @ abs(ray))).all()
        and slope < -1e-12 * (abs(problem.g) @ abs(ray))
    )


PROVES = {"infeasible": proves_infeasible, "unbounded": proves_unbounded}
