"""Presolve, solve and restore with no fallback, and say whether the result is right."""

import warnings
from dataclasses import dataclass, replace

import numpy as np

import galahad_presolve as gp
from galahad_presolve.solvers import run

# HiGHS's own presolve would hide a reduced problem that is hard to solve.
OPTIONS = {"highs": {"presolve": "off"}}


@dataclass(frozen=True)
class Verdict:
    """`kind` is right, wrong or unjudged: no solver can solve the original either."""

    kind: str
    why: str = ""
    attempts: int = 1


def judge(problem, optimum, solvers, control=None, *, tolerance=1e-6, time_limit=None, **variant):
    """The first solver that solves the reduced problem decides.

    A solver that only just met the tolerance is asked once more, for a hundredth of it.
    """
    try:
        presolved = gp.presolve(problem, control, **variant)
    except gp.PresolveError as error:
        return Verdict("wrong", f"{type(error).__name__}: {error}")
    attempts, verdict = 0, None
    with presolved:
        for solver in solvers:
            for asked in (tolerance, tolerance / 100):
                attempts += 1
                outcome = _run(presolved.reduced, solver, asked, time_limit)
                if outcome.solution is None:
                    break
                why = _fault(presolved, outcome.solution, optimum, tolerance)
                if not why:
                    return Verdict("right", attempts=attempts)
                if outcome.status != "optimal":
                    break
                verdict = Verdict("wrong", f"{why} ({solver})")
            else:
                if _can_solve(problem, optimum, solver, tolerance, time_limit):
                    return verdict
    if any(_can_solve(problem, optimum, solver, tolerance, time_limit) for solver in solvers):
        return verdict or Verdict("wrong", "the reduced problem was not solved")
    return Verdict("unjudged", "no solver solves the original")


def _run(problem, solver, tolerance, time_limit):
    options = OPTIONS.get(solver)
    return run(problem, solver, tolerance=tolerance, time_limit=time_limit, options=options)


def _solved(problem, solver, tolerance, time_limit):
    outcome = _run(problem, solver, tolerance, time_limit)
    return outcome.solution if outcome.status == "optimal" else None


def _can_solve(problem, optimum, solver, tolerance, time_limit):
    point = _solved(problem, solver, tolerance, time_limit)
    return point is not None and _is_near(point.objective, optimum, tolerance)


def _is_near(objective, optimum, tolerance):
    return optimum is None or abs(objective - optimum) <= tolerance * (1 + abs(optimum))


def _fault(presolved, point, optimum, tolerance):
    control = presolved.control
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", gp.AccuracyWarning)
            solution = presolved.restore(
                point.x, control.y_sign * point.y, control.z_sign * point.z
            )
    except gp.RestoreError as error:
        return f"restore: status {int(error.inform.status)}"
    if fault := solution.fault(presolved.original, tolerance):
        return fault
    optimum = solution.objective if optimum is None else optimum
    for name, objective in (("restored", solution.objective), ("reduced", point.objective)):
        if not _is_near(objective, optimum, tolerance):
            return f"{name} objective {objective:.10g}, not {optimum:.10g}"
    return ""


def solvers_for(problem, interior=False):
    """Simplex first for an LP, unless an interior point is wanted."""
    if interior or problem.H.nnz:
        return ("piqp", "clarabel", "highs")
    return ("highs", "piqp", "clarabel")


def shuffled(problem, seed):
    """The same problem, with rows and columns in a random order and of random signs."""
    rng = np.random.default_rng(seed)
    rows, columns = rng.permutation(problem.m), rng.permutation(problem.n)
    row_signs, signs = (rng.choice([-1.0, 1.0], size) for size in (problem.m, problem.n))
    c_l, c_u = np.sort([problem.c_l[rows] * row_signs, problem.c_u[rows] * row_signs], axis=0)
    x_l, x_u = np.sort([problem.x_l[columns] * signs, problem.x_u[columns] * signs], axis=0)
    return replace(
        problem,
        g=problem.g[columns] * signs,
        A=problem.A[rows][:, columns] * row_signs[:, None] * signs,
        H=problem.H[columns][:, columns] * signs[:, None] * signs,
        c_l=c_l,
        c_u=c_u,
        x_l=x_l,
        x_u=x_u,
        row_names=None,
        column_names=None,
    )


def random_control(seed):
    """Each reduction on or off, any final bounds and signs, and now and then a limit."""
    rng = np.random.default_rng((seed, 3))
    reductions = (
        "primal_constraints dual_constraints singleton_columns doubleton_columns "
        "unc_variables dependent_variables sparsify_rows doubleton_rows free_columns "
        "parallel_rows dependent_rows dominated_columns"
    )
    settings = {f"{name}_freq": int(rng.choice([0, 1, 1, 1, 2])) for name in reductions.split()}
    settings |= {f"final_{name}_bounds": int(rng.integers(3)) for name in "xyz"}
    settings |= {f"{name}_sign": int(rng.choice([-1, 1])) for name in "yz"}
    settings["final_c_bounds"] = settings["final_x_bounds"] * int(rng.integers(2))
    settings["termination"] = int(rng.integers(1, 3))
    settings["redundant_xc"] = bool(rng.integers(2))
    rare = {
        "dual_transformations": False,
        "max_nbr_transforms": int(rng.integers(1, 40)),
        "max_nbr_passes": int(rng.integers(4)),
        "max_fill": int(rng.integers(100)),
        "transf_buffer_size": int(rng.integers(1, 20)),
    }
    settings |= {name: value for name, value in rare.items() if rng.random() < 0.1}
    for name in ("separable_rows", "least_squares"):
        settings[f"{name}_freq"] = int(rng.choice([0, 1, 1, 1, 2]))
    return gp.Control(**settings)
