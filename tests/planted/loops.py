"""Sequences of changes to a problem, chosen to break what the reductions rely on."""

from dataclasses import replace

import numpy as np
import scipy.sparse as sp
from numpy import inf

import galahad_presolve as gp

from .generator import _Dice
from .judge import Verdict
from .reference import PROVES


def _some(dice, size):
    return dice.chance(dice.one_of(1.5 / max(size, 1), 0.2, 1), size)


def _costs(dice, problem, first, x):
    factors = dice.one_of(dice.rng.uniform(0.9, 1.1, problem.n), dice.rng.normal(size=problem.n), 0)
    return {"g": np.where(_some(dice, problem.n), factors * first.g, problem.g)}


def _one_cost(dice, problem, first, x):
    return {"g": dice.signed() * np.eye(1, problem.n, dice.rng.integers(problem.n))[0]}


def _demands(dice, problem, first, x):
    """The rows follow a step of x, so that equalities often stay consistent."""
    step = dice.one_of(0.01, 1) * dice.rng.normal(size=problem.n) * (1 + abs(x))
    shift = problem.A @ ((x + step * _some(dice, problem.n)).clip(first.x_l, first.x_u) - x)
    return {"c_l": first.c_l + shift, "c_u": first.c_u + shift}


def _bounds(kind, way):
    def change(dice, problem, first, x):
        lower, upper = getattr(first, f"{kind}_l"), getattr(first, f"{kind}_u")
        at, chosen = x if kind == "x" else first.A @ x, _some(dice, lower.size)
        room = dice.positive(lower.size) * (1 + abs(at))
        new = {
            "looser": (lower - room, upper + room * dice.chance(0.5)),
            "tighter": (np.maximum(lower, at - room / 50), np.minimum(upper, at + room / 50)),
            "fixed": (at, at),
            "moved": (at + room / 10, at + room / 10),
            "free": (-inf, inf if dice.chance(0.5) else upper),
        }[way]
        lower, upper = np.where(chosen, new[0], lower), np.where(chosen, new[1], upper)
        return {f"{kind}_l": np.minimum(lower, upper), f"{kind}_u": upper}

    return change


def _back(dice, problem, first, x):
    return {name: getattr(first, name) for name in ("g", "c_l", "c_u", "x_l", "x_u")} | {"f": 1.0}


def _entries(dice, problem, first, x):
    """New values, or a new pattern. The rows' bounds follow, so that x stays feasible."""
    A = first.A.toarray()
    A *= np.where(dice.chance(0.3, A.shape), dice.rng.uniform(0.5, 1.5, A.shape), 1)
    if dice.chance(0.3):
        A = np.where(dice.chance(0.05, A.shape), dice.signed(A.shape) * (A == 0), A)
    shift = (A - first.A) @ x
    return {"A": A, "c_l": first.c_l + shift, "c_u": first.c_u + shift}


def _curvature(dice, problem, first, x):
    """This may turn an LP into a QP, or back."""
    sizes = dice.positive(first.n) * dice.chance(dice.one_of(0, 0.3), first.n)
    return {"H": dice.one_of(0, 0.5, 2) * first.H + sp.diags_array(sizes)}


def _grown(dice, first, x, only_rows):
    """The problem with a few more rows and columns, and x with its new values."""
    rows, columns = (int(count) for count in dice.rng.integers(0, 3, 2))
    rows, columns = (rows + 1, 0) if only_rows else (rows, columns)
    shape = first.m + rows, first.n + columns
    A = dice.signed(shape) * dice.chance(0.3, shape)
    A[: first.m, : first.n], x = first.A.toarray(), np.r_[x, np.zeros(columns)]
    grown = gp.Problem(
        np.r_[first.g, dice.signed(columns)],
        A,
        np.r_[first.c_l, np.full(rows, -inf)],
        np.r_[first.c_u, A[first.m :] @ x + dice.rng.uniform(-0.05, 1, rows)],
        np.r_[first.x_l, np.zeros(columns)],
        np.r_[first.x_u, dice.positive(columns)],
        sp.block_diag((first.H, sp.csr_array((columns, columns)))),
    )
    return grown, x


CHANGES = [_costs, _costs, _one_cost, _demands, _demands, _back] + [
    _bounds(kind, way) for kind in "cx" for way in ("looser", "tighter", "fixed", "moved", "free")
]


def judge_loop(
    first, x, seed, solver=None, steps=12, with_matrices=False, with_cuts=False, **keywords
):
    """Each step must agree with a fresh `solve`. `attempts` counts the presolves."""
    dice, problem = _Dice((seed, 30)), first
    changes = [dice.one_of(*CHANGES) for _ in range(dice.one_of(1, 2, 6))]
    changes += [dice.one_of(_entries, _curvature, _grown) for _ in range(2 * with_matrices)]
    changes += [_grown] * len(changes) * with_cuts
    model, new = gp.Parametric(first, solver, **keywords), {}
    for step in range(steps):
        problem = replace(problem, **new, row_names=None, column_names=None)
        result, fresh = model.solve(**new), gp.solve(problem, solver, **keywords)
        if why := _disagreement(problem, result, fresh, solver):
            return Verdict("wrong", f"step {step}: {why}")
        if (change := dice.one_of(*changes)) is _grown:
            first, x = _grown(dice, first, x, only_rows=with_cuts)
            new = _back(dice, problem, first, x) | {"A": first.A, "H": first.H}
        else:
            new = change(dice, problem, first, x)
    return Verdict("right", attempts=model.presolves)


def _disagreement(problem, result, fresh, solver):
    if result.status in PROVES and not PROVES[result.status](problem, result.certificate):
        return "the certificate proves nothing"
    if result.status == "optimal":
        if fault := gp.Solution.evaluate(problem, result.x, result.y, result.z).fault(problem):
            return fault
        if (
            fresh.basis is not None
            and result.solver == "highs"
            and (why := _fault(problem, result))
        ):
            return why
    if fresh.status not in ("optimal", *PROVES):
        return ""
    if result.status != fresh.status:
        gave_up = result.status not in ("optimal", *PROVES) and solver in ("osqp", "scs")
        return "" if gave_up else f"{result.status} ({result.message}), not {fresh.status}"
    if fresh.status == "optimal" and abs(result.objective - fresh.objective) > 3e-6 * (
        1 + abs(fresh.objective)
    ):
        return f"objective {result.objective}, not {fresh.objective}"
    return ""


def _fault(problem, result):
    """The basis is whole, and what is nonbasic is at that bound."""
    if result.basis is None:
        return "there is no basis"
    statuses, values = np.r_[result.basis.columns, result.basis.rows], np.r_[result.x, result.c]
    lower, upper = np.r_[problem.x_l, problem.c_l], np.r_[problem.x_u, problem.c_u]
    wanted = np.choose(statuses, [lower, values, upper, 0])
    sizes = 1 + np.r_[abs(result.x), abs(problem.A) @ abs(result.x)]
    is_sound = (statuses == 1).sum() == problem.m and (abs(wanted - values) <= 1e-6 * sizes).all()
    is_sound &= (np.isinf(lower) & np.isinf(upper))[statuses == 3].all()
    return "" if is_sound else "the basis does not fit the point"
