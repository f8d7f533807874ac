"""Models on which a check that is merely relative, or merely absolute, gives the wrong verdict.

Each answer is known by construction. It is an objective value, "infeasible" or "unbounded".
"""

from dataclasses import dataclass, replace

import numpy as np
import scipy.sparse as sp
from numpy import inf

import galahad_presolve as gp

from .generator import _Dice, planted_problem


@dataclass(frozen=True)
class Known:
    """`allowed` is the error that the objective may have. `exact` is x and y, if they are known."""

    problem: gp.Problem
    answer: float | str
    allowed: float = 0.0
    exact: tuple | None = None


def _usual(optimum):
    return 1e-6 * (1 + abs(optimum))


def _switched_on(dice, count):
    """Rows and bounds that hold `count` binary variables at 1: A, c_l, c_u and x_l."""
    way = dice.one_of("bounds", "bounds", "rows", "pairs", "sum")
    if way == "bounds":
        return sp.csr_array((0, count)), [], [], np.ones(count)
    if way == "rows":
        return sp.eye_array(count), np.ones(count), np.ones(count), np.zeros(count)
    if way == "sum":
        return sp.csr_array(np.ones((1, count))), [count], [inf], np.zeros(count)
    pairs = sp.eye_array(count) + sp.eye_array(count, k=1) + sp.eye_array(count, k=1 - count)
    return pairs, np.full(count, 2), np.full(count, inf), np.zeros(count)


def schedule(seed):
    """Jobs in a fixed order, by big-M rows, with a deadline that is just met or just missed."""
    dice = _Dice((seed, 20))
    jobs = int(3 * 300 ** (dice.rng.random() ** 3))
    big, unit = 10.0 ** dice.rng.integers(5, 10), dice.one_of(1, 1, 1, 0.25)
    lengths = unit * dice.rng.integers(1, 9, jobs - 1)
    missed = unit * dice.one_of(0, 0, -2, 1, 1, 4)
    gaps = sp.eye_array(jobs - 1, jobs, k=1) - sp.eye_array(jobs - 1, jobs)
    switches, lower, upper, least = _switched_on(dice, jobs - 1)
    starts, weights = np.r_[0, lengths.cumsum()], dice.rng.integers(1, 4, jobs)
    problem = gp.Problem(
        np.r_[weights, np.zeros(jobs - 1)],
        sp.block_array([[gaps, -big * sp.eye_array(jobs - 1)], [None, switches]]),
        np.r_[lengths - big, lower],
        np.r_[np.full(jobs - 1, inf), upper],
        np.r_[np.zeros(jobs), least],
        np.r_[np.full(jobs, max(starts[-1] - missed, 0)), np.ones(jobs - 1)],
    )
    optimum = float(weights @ starts)
    return Known(problem, "infeasible" if missed > 0 else optimum, _usual(optimum))


def switched_qp(seed):
    """Each variable would like to pass a limit that a big-M row sets."""
    dice = _Dice((seed, 21))
    n, big = int(dice.rng.integers(2, 12)), 10.0 ** dice.rng.integers(5, 10)
    limits, beyond = dice.rng.integers(1, 20, n), dice.rng.integers(-1, 4, n)
    switches, lower, upper, least = _switched_on(dice, n)
    problem = gp.Problem(
        np.r_[-2.0 * (limits + beyond), np.zeros(n)],
        sp.block_array([[sp.eye_array(n), big * sp.eye_array(n)], [None, switches]]),
        np.r_[np.full(n, -inf), lower],
        np.r_[big + limits, upper],
        np.r_[np.zeros(n), least],
        np.r_[np.full(n, inf), np.ones(n)],
        sp.diags_array(np.r_[np.full(n, 2.0), np.zeros(n)]),
        float(((limits + beyond) ** 2).sum()),
    )
    optimum = float((beyond.clip(0) ** 2).sum())
    return Known(problem, optimum, _usual(optimum))


def _shipping(sources, sinks):
    return sp.vstack(
        (
            sp.kron(sp.eye_array(sources), np.ones(sinks)),
            sp.kron(np.ones(sources), sp.eye_array(sinks)),
        )
    )


def shortfall(seed):
    """Large supplies and demands, which balance or miss by a unit or two."""
    dice = _Dice((seed, 22))
    sources, sinks = dice.rng.integers(2, 9, 2)
    shipped = 10.0 ** dice.rng.integers(5, 10) * dice.rng.integers(1, 5, (sources, sinks))
    supply, demand = shipped.sum(axis=1), shipped.sum(axis=0)
    short = dice.one_of(0, 1, 1, 2)
    demand[0] += short
    making, selling = dice.rng.integers(1, 9, sources), dice.rng.integers(1, 9, sinks)
    problem = gp.Problem(
        (making[:, None] + selling).ravel(),
        _shipping(sources, sinks),
        np.r_[np.full(sources, -inf), demand],
        np.r_[supply, demand if dice.chance(0.5) else np.full(sinks, inf)],
        x_l=0,
    )
    optimum = float(making @ supply + selling @ demand)
    return Known(problem, "infeasible" if short else optimum, _usual(optimum))


def tiny_costs(seed):
    """The whole objective is in a small unit, which the error is measured in too."""
    planted, dice = planted_problem(seed, badly_scaled=False), _Dice((seed, 23))
    unit, problem = 2.0 ** -dice.rng.integers(17, 40), replace(planted, tidy=True).problem
    problem = replace(problem, g=unit * problem.g, H=unit * problem.H)
    terms = abs(problem.g) @ abs(planted.x) + abs(planted.x) @ abs(problem.H) @ abs(planted.x)
    optimum = unit * planted.objective
    return Known(problem, optimum, 1e-4 * (unit + terms), (planted.x, unit * planted.y))


def break_even(seed):
    """Large volumes are bought, passed along and sold, at a profit of 0 or of a few units."""
    dice = _Dice((seed, 24))
    lines, steps = int(dice.rng.integers(1, 6)), int(dice.rng.integers(1, 4))
    volume = 10.0 ** dice.rng.integers(6, 11) * dice.rng.integers(1, 5, lines)
    yields, price = dice.positive((steps, lines)), 100 * dice.positive(lines)
    n, profit = (steps + 1) * lines, dice.one_of(0, 0, 3)
    A = sp.diags_array(
        [yields.ravel(), -np.ones(n - lines)], offsets=[0, lines], shape=(n - lines, n)
    )
    x = (volume * np.vstack((np.ones(lines), yields.cumprod(axis=0)))).ravel()
    y = price / yields.cumprod(axis=0)
    g = np.r_[price, np.zeros(n - 2 * lines), -y[-1]]
    lower, upper = np.r_[volume, np.zeros(n - lines)], np.r_[2 * volume, np.full(n - lines, inf)]
    problem = gp.Problem(g, A, 0, 0, lower, upper, f=-profit)
    return Known(problem, -profit, _usual(profit) + 1e-14 * abs(g) @ x, (x, y.ravel()))


def noisy_reference(seed):
    """Stay near an earlier solution, in which what should be 0 is another solver's noise."""
    dice = _Dice((seed, 25))
    n, eye = (size := int(dice.rng.integers(2, 20))), sp.eye_array(size)
    is_closed = dice.chance(0.6, n)
    noise = dice.rng.normal(size=n) * 10.0 ** dice.rng.uniform(-16, -10.5, n)
    reference, need = np.where(is_closed, noise, dice.positive(n)), 10 * dice.positive()
    problem = gp.Problem(
        np.r_[np.zeros(n), np.ones(n + 1)],
        sp.block_array([[eye, -eye, None], [eye, eye, None], [None, None, sp.eye_array(1)]]),
        np.r_[np.full(n, -inf), reference, need],
        np.r_[reference, np.full(n + 1, inf)],
        0,
        np.r_[np.where(is_closed, 0, 1000), np.full(n + 1, inf)],
    )
    x = np.r_[np.where(is_closed, 0, reference), np.zeros(n), need]
    return Known(problem, need, _usual(need), (x, np.r_[np.full(n, -0.5), np.full(n, 0.5), 1]))


def springs(seed):
    """A free network of springs, whose H is singular. The loads balance, or else push it away."""
    dice = _Dice((seed, 26))
    n = int(dice.rng.integers(3, 12))
    ends = np.array([dice.rng.integers(node) for node in range(1, n)])
    D = np.eye(n)[1:] - np.eye(n)[ends]
    stiffness = np.array([float(f"{k:.3g}") for k in 10 ** dice.rng.uniform(0, 6, n - 1)])
    forces = np.round(10.0 ** dice.rng.integers(0, 7) * dice.rng.normal(size=n - 1))
    loads = forces @ D
    if is_pushed := dice.chance(0.2):
        loads[0] += 1 + np.round(abs(loads).max() / 100)
    optimum = float(-(forces**2 / stiffness).sum() / 2)
    problem = gp.Problem(-loads, H=D.T @ (stiffness[:, None] * D))
    return Known(problem, "unbounded" if is_pushed else optimum, _usual(optimum))


def rounded_totals(seed):
    """Shares that add up to the same total, until one side goes through float32 or is printed."""
    dice = _Dice((seed, 27))
    sources, sinks = dice.rng.integers(2, 25, 2)
    total = dice.one_of(1, 1, 100)
    supply, demand = (total * dice.rng.dirichlet(np.full(size, 5)) for size in (sources, sinks))
    digits = dice.one_of(None, 7, 8, 12)
    rounded = [float(f"{s:.{digits}g}") for s in supply] if digits else supply.astype(np.float32)
    making, selling = dice.rng.integers(1, 9, sources), dice.rng.integers(1, 9, sinks)
    limits = np.r_[rounded, demand]
    lower = np.r_[np.full(sources, -inf), demand] if dice.chance(0.3) else limits
    problem = gp.Problem(
        (making[:, None] + selling).ravel(), _shipping(sources, sinks), lower, limits, x_l=0
    )
    optimum = float(making @ supply + selling @ demand)
    return Known(problem, optimum, _usual(optimum) + 16 * abs(rounded - supply).sum())


def locked(problem, x, chosen, by_rows=False):
    """The problem with these variables fixed at x."""
    if not by_rows:
        x_l, x_u = np.where(chosen, x, problem.x_l), np.where(chosen, x, problem.x_u)
        return replace(problem, x_l=x_l, x_u=x_u)
    A = sp.vstack((problem.A, sp.eye_array(problem.n, format="csr")[np.flatnonzero(chosen)]))
    c_l, c_u = np.r_[problem.c_l, x[chosen]], np.r_[problem.c_u, x[chosen]]
    return replace(problem, A=A, c_l=c_l, c_u=c_u, row_names=None)


def locked_answer(seed):
    """A tenth, a half or all of an earlier answer is fixed, noise and all."""
    planted, dice = planted_problem(seed, badly_scaled=False), _Dice((seed, 28))
    first = gp.solve(planted.problem, dice.one_of(None, "piqp", "clarabel"))
    x = first.x if first.status == "optimal" else planted.x
    chosen = dice.chance(dice.one_of(0.1, 0.5, 1), x.size)
    problem = locked(planted.problem, x, chosen, by_rows=dice.chance(0.3))
    return Known(problem, planted.objective, 3 * _usual(planted.objective))


def _fit(X, y):
    """Least squares, with a variable for each residual."""
    m, n = X.shape
    H = sp.diags_array(np.r_[np.zeros(n), np.full(m, 2.0)])
    return gp.Problem(np.zeros(n + m), np.c_[X, -np.eye(m)], y, y, H=H)


def _orthogonal_noise(dice, X):
    noise = dice.rng.normal(size=X.shape[0])
    Q = np.linalg.qr(X)[0]
    return noise - Q @ (noise @ Q)


def near_columns(seed):
    """A fit that needs the small difference between two of its columns."""
    dice = _Dice((seed, 29))
    m, n = int(dice.rng.integers(8, 60)), int(dice.rng.integers(2, 6))
    apart = dice.rng.normal(size=(m, n))
    X, noise = apart.copy(), _orthogonal_noise(dice, apart)
    X[:, 1] = X[:, 0] + 10 ** dice.rng.uniform(-6.3, -4) * apart[:, 1]
    optimum = float(noise @ noise)
    return Known(_fit(X, apart @ dice.signed(n) + noise), optimum, _usual(optimum))


def offset_fit(seed):
    """A fit with an intercept, to values that all lie near one large number."""
    dice = _Dice((seed, 31))
    m, n = int(dice.rng.integers(8, 60)), int(dice.rng.integers(1, 5))
    X = np.c_[np.ones(m), dice.rng.normal(size=(m, n))]
    noise, offset = _orthogonal_noise(dice, X), 10.0 ** dice.rng.integers(2, 9)
    optimum = float(noise @ noise)
    return Known(_fit(X, offset + X @ dice.signed(n + 1) + noise), optimum, _usual(optimum))


def lossy_store(seed):
    """A store loses a share each period, and must at last give more, or less, than it can."""
    dice = _Dice((seed, 32))
    n, kept = int(3 * 100 ** dice.rng.random()), dice.one_of(0.5, 0.9, 0.99, 0.999)
    demand, is_short = np.full(n, 1.5), dice.chance(0.7)
    demand[-1] += 0.5 * (1 - kept**n) / (1 - kept) + (1 if is_short else -0.5)
    A = sp.hstack([sp.eye_array(n), kept * sp.eye_array(n, k=-1) - sp.eye_array(n)])
    g = np.eye(1, 2 * n, n - 1)[0]  # only the last period's supply has a cost
    problem = gp.Problem(g, A, demand, demand, 0, np.r_[np.full(n, 2.0), np.full(n, inf)])
    return Known(problem, "infeasible" if is_short else 1.5, _usual(1.5))


HARD_KINDS = {
    kind.__name__.replace("_", "-"): kind
    for kind in (
        *(schedule, switched_qp, shortfall, tiny_costs, break_even, noisy_reference, springs),
        *(rounded_totals, locked_answer, near_columns, offset_fit, lossy_store),
    )
}
