"""One trial for each promise: it takes a seed, and returns a Verdict."""

import warnings
from dataclasses import replace
from functools import partial

import numpy as np

import galahad_presolve as gp
from galahad_presolve.solution import usual_tolerance
from galahad_presolve.solvers import SolverRequest, run
from galahad_presolve.solvers.adapter import find

from .awkward import KINDS, in_random_units
from .generator import infeasible_problem, planted_problem, unbounded_problem
from .hard import HARD_KINDS
from .judge import Verdict, judge, random_control, solvers_for
from .reference import PROVES, fault_of

SINGLE_TOLERANCE = usual_tolerance(np.float32)


def judge_planted(planted, seed, control=None, **settings):
    """Odd seeds give even an LP to an interior-point solver."""
    problem = planted.problem
    solvers = solvers_for(problem, interior=seed % 2)
    return judge(problem, planted.objective, solvers, control, time_limit=10, **settings)


def default_controls(seed, **variant):
    return judge_planted(planted_problem(seed), seed, **variant)


def random_controls(seed, **variant):
    return judge_planted(planted_problem(seed), seed, random_control(seed), **variant)


def awkward_numbers(kind, seed, **variant):
    return judge_planted(KINDS[kind](seed).planted, seed, **variant)


def single_precision(seed, **variant):
    """The data are rounded first: that alone can spoil a problem, which is then not judged."""
    planted = planted_problem(seed)
    exact = planted.problem
    arrays = ("g", "A", "c_l", "c_u", "x_l", "x_u", "H")
    problem = replace(exact, **{name: getattr(exact, name).astype(np.float32) for name in arrays})
    settings = {"dtype": np.float32, "tolerance": SINGLE_TOLERANCE, "time_limit": 10} | variant
    verdict = judge(problem, planted.objective, solvers_for(problem, interior=seed % 2), **settings)
    if verdict.kind == "wrong" and run(problem, "clarabel").status == "infeasible":
        return Verdict("unjudged", "rounding made it infeasible")
    return verdict


def no_optimum(seed, **variant):
    """Presolve must say so, or leave a problem that has no optimum either."""
    unbounded = seed % 2
    problem = unbounded_problem(seed) if unbounded else infeasible_problem(seed)
    try:
        reduced = gp.presolve(problem, **variant).reduced
    except gp.PrimalInfeasible:
        return Verdict("wrong", "called infeasible") if unbounded else Verdict("right")
    except gp.DualInfeasible:
        return Verdict("right") if unbounded else Verdict("wrong", "called unbounded")
    if run(reduced, "clarabel").status != "optimal":
        return Verdict("right")
    if run(problem, "clarabel").status == "optimal":
        return Verdict("unjudged", "the solver calls the original optimal too")
    return Verdict("wrong", "the reduced problem has an optimum")


def non_convex(seed, **variant):
    """Any stationary point of the reduced problem must restore to one of the original."""
    planted = planted_problem(seed, convex=False, badly_scaled=False)
    # With its quadratic variables in a box, a problem that has a stationary point is bounded.
    boxed = seed % 4 > 0
    if boxed:
        limit = np.where(planted.H.any(axis=0), 20, np.inf)
        planted = replace(planted, x_slack=np.minimum(planted.x_slack, limit))
    try:
        presolved = gp.presolve(planted.problem, **variant)
    except gp.DualInfeasible as error:
        return Verdict("wrong" if boxed else "unjudged", str(error))
    except gp.PresolveError as error:
        return Verdict("wrong", str(error))
    point = _stationary_point(presolved.reduced)
    if point is None:
        return Verdict("unjudged", "no stationary point was found")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", gp.AccuracyWarning)
        solution = presolved.restore(point.x, point.y, point.z)
    if solution.residuals.error > 1e-6:
        return Verdict("wrong", str(solution.residuals))
    if abs(solution.objective - point.objective) > 1e-6 * (1 + abs(point.objective)):
        return Verdict("wrong", f"objective {point.objective}, not {solution.objective}")
    return Verdict("right")


def _stationary_point(problem):
    """Minimise convex functions that lie above the objective, until the point stops moving."""
    values, vectors = np.linalg.eigh(problem.H.toarray())
    convex = (vectors * np.maximum(values, 0)) @ vectors.T + 1e-6 * np.eye(problem.n)
    concave = problem.H.toarray() - convex
    x = np.zeros(problem.n)
    for _ in range(40):
        g = problem.g + concave @ x
        above = gp.Problem(g, problem.A, problem.c_l, problem.c_u, problem.x_l, problem.x_u, convex)
        step = run(above, "piqp", tolerance=1e-8).solution
        if step is None or np.abs(step.x).max(initial=0) > 1e5:
            return None
        x = step.x
        point = gp.Solution.evaluate(problem, x, step.y, step.z)
        if point.residuals.worst <= 1e-9 and point.residuals.error <= 1e-7:
            return point
    return None


TRIALS = {
    "default": default_controls,
    "controls": random_controls,
    "single": single_precision,
    "no-optimum": no_optimum,
    "non-convex": non_convex,
}


def checked_solve(kind, seed, solver=None, time_limit=2, **keywords):
    """`solve` may give up, unless it has no solver named and HiGHS or PIQP alone is right."""
    awkward = KINDS[kind](seed)
    problem = awkward.planted.problem
    result = gp.solve(problem, solver, time_limit=time_limit, **keywords)
    if result.status == "optimal":
        why = fault_of(awkward, problem, result.solution)
        return Verdict("wrong" if why else "right", why, 1 + result.fallback)
    why = f"{result.status}: {result.message}"
    if result.status in PROVES:  # rounding in the planted data can make it so
        return Verdict(
            "unjudged" if PROVES[result.status](problem, result.certificate) else "wrong", why
        )
    for name in () if solver else ("piqp", "highs")[: 1 if problem.H.nnz else 2]:
        alone = find(name, problem)(problem, SolverRequest(time_limit=time_limit))
        if alone.status == "optimal" and not fault_of(awkward, problem, alone):
            return Verdict("wrong", f"{name} alone is right, but solve gives {why}")
    return Verdict("unjudged", why)


def hard_solve(kind, seed, solver=None, time_limit=2, **keywords):
    """As `checked_solve`, for the kinds whose verdict is hard to get right."""
    known = HARD_KINDS[kind](seed)
    problem = known.problem

    def is_right(status, x):
        if status != "optimal" or known.answer in PROVES:
            return status == known.answer
        return abs(problem.objective(x) - known.answer) <= known.allowed

    result = gp.solve(problem, solver, time_limit=time_limit, **keywords)
    why = f"{result.status} at {result.objective}, not {known.answer}: {result.message}"
    if is_right(result.status, result.x):
        return Verdict("right", attempts=1 + result.fallback)
    if result.status in ("optimal", *PROVES):
        return Verdict("wrong", why)
    if solver is None and not problem.H.nnz:
        alone = find("highs", problem)(problem, SolverRequest(time_limit=time_limit))
        if is_right(alone.status, alone.x):
            return Verdict("wrong", f"highs alone is right, but solve gives {why}")
    return Verdict("unjudged", why)


def certified(seed, solver=None, time_limit=10, **keywords):
    """A third are in mixed units. `attempts` is 2 if the auxiliary LP was needed."""
    status = "unbounded" if seed % 2 else "infeasible"
    problem = unbounded_problem(seed) if seed % 2 else infeasible_problem(seed)
    if seed % 3 == 0:
        problem = in_random_units(problem, seed)
    stages = []
    result = gp.solve(problem, solver, time_limit=time_limit, progress=stages.append, **keywords)
    if result.status != status:
        return Verdict("wrong", f"{result.status}: {result.message}")
    if not PROVES[status](problem, result.certificate):
        return Verdict("wrong", "the certificate proves nothing")
    return Verdict("right", attempts=1 + ("seeking a certificate" in stages))


AWKWARD_TRIALS = {kind: partial(awkward_numbers, kind) for kind in KINDS}
