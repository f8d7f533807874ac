"""Choose A, H, x, y and z, then derive g and the bounds so that (x, y, z) is optimal."""

from dataclasses import dataclass, replace

import numpy as np

import galahad_presolve as gp

COEFFICIENTS = [
    np.array([1.0]),
    np.array([1.0, 1.0, 2.0, 3.0, 4.0]),
    np.array([0.1, 0.2, 0.3, 0.7, 1.0, 1.1, 2.5, 1 / 3]),
    None,  # any real number
]


@dataclass(frozen=True)
class Planted:
    """Data with a point that meets the optimality conditions. g is derived."""

    A: np.ndarray
    H: np.ndarray
    x: np.ndarray
    y: np.ndarray
    z: np.ndarray
    x_slack: np.ndarray  # distance from x to its lower and its upper bound, 2 by n
    c_slack: np.ndarray
    tidy: bool = False  # costs that cancel up to rounding are 0

    @property
    def problem(self):
        c, g = self.A @ self.x, self.A.T @ self.y + self.z - self.H @ self.x
        if self.tidy:
            terms = abs(self.A.T) @ abs(self.y) + abs(self.H) @ abs(self.x)
            g[abs(g) < 1e-14 * terms] = 0
        return gp.Problem(
            g=g,
            A=self.A,
            c_l=c - self.c_slack[0],
            c_u=c + self.c_slack[1],
            x_l=self.x - self.x_slack[0],
            x_u=self.x + self.x_slack[1],
            H=self.H if abs(self.H).sum() else None,
        )

    @property
    def objective(self):
        return float(self.x @ (self.A.T @ self.y + self.z - self.H @ self.x / 2))

    def scaled(self, rows, columns):
        """The same problem with its rows multiplied, and its variables divided, by these."""
        return Planted(
            self.A * rows[:, None] * columns,
            self.H * np.outer(columns, columns),
            self.x / columns,
            self.y / rows,
            self.z * columns,
            self.x_slack / columns,
            self.c_slack * rows,
            self.tidy,
        )


class _Dice:
    """Random numbers of one family: ones, small integers, decimals or reals."""

    def __init__(self, seed):
        self.rng = np.random.default_rng(seed)
        self.family = COEFFICIENTS[self.rng.integers(len(COEFFICIENTS))]

    def positive(self, shape=None):
        if self.family is None:
            return self.rng.uniform(0.1, 5, shape)
        return self.family[self.rng.integers(self.family.size, size=shape)]

    def signed(self, shape=None):
        return self.positive(shape) * (2.0 * self.rng.integers(2, size=shape) - 1)

    def chance(self, probability, shape=None):
        return self.rng.random(shape) < probability

    def one_of(self, *options):
        return options[self.rng.integers(len(options))]


def planted_problem(seed, *, convex=True, badly_scaled=True):
    """An LP or QP of 2 to 200 variables, most of them small, rich in what presolve looks for."""
    dice = _Dice(seed)
    rng = dice.rng
    n = int(2 * 100.5 ** (rng.random() ** 1.7))
    m = int(rng.integers(dice.chance(0.97), n + n // 3 + 2))
    A = _jacobian(dice, m, n)
    H = _hessian(dice, n, convex)
    twins = [(*rng.choice(n, 2, replace=False), dice.signed()) for _ in range(_few(dice, n))]
    for j, k, ratio in twins:
        A[:, j] = ratio * A[:, k]
        if dice.chance(0.8):
            H[:, j] = ratio * H[:, k]
            H[j, :] = ratio * H[k, :]

    x = dice.signed(n) * rng.integers(0, 4, n) * dice.chance(dice.one_of(0.4, 0.9), n)
    x_slack, z = _bounds(dice, n, equal=dice.one_of(0, 0.1))
    c_slack, y = _bounds(dice, m, equal=dice.one_of(0.1, 0.5, 0.9))
    if dice.chance(0.3):  # the usual x >= 0
        x = np.where(np.isfinite(x_slack[0]), x_slack[0], x)
    _plant_forcing_rows(dice, A, x_slack, c_slack)
    _plant_costless_variables(dice, A, y, z)
    planted = Planted(A, (H + H.T) / 2, x, y, z, x_slack, c_slack)
    if badly_scaled and dice.chance(0.25):
        decades = dice.one_of(1, 2, 3)
        planted = planted.scaled(*(10 ** rng.uniform(-decades, decades, size) for size in (m, n)))
    return planted


def _few(dice, size):
    return int(dice.rng.integers(0, size // 4 + 2)) if size > 1 and dice.chance(0.5) else 0


def _jacobian(dice, m, n):
    rng = dice.rng
    per_column = dice.one_of(1.2, 2, 3, 5)
    A = dice.signed((m, n)) * dice.chance(min(0.8, per_column / max(m, 1)), (m, n))
    if m == 0:
        return A
    if dice.chance(0.2):
        A = np.abs(A)
    for _ in range(_few(dice, 2 * n)):  # singleton and doubleton columns
        j, rows = rng.integers(n), rng.integers(m, size=rng.integers(1, 3))
        A[:, j] = 0
        A[rows, j] = dice.signed(rows.size)
    for _ in range(_few(dice, 2 * m)):  # singleton and doubleton rows
        i, columns = rng.integers(m), rng.integers(n, size=rng.integers(1, 3))
        A[i] = 0
        A[i, columns] = dice.signed(columns.size)
    for _ in range(_few(dice, m)):  # rows that are parallel to, or contain, another
        i, k = rng.choice(m, 2, replace=False)
        inside = dice.signed() * A[k] if dice.chance(0.6) else dice.signed(n)
        A[i] = np.where(A[k] != 0, inside, A[i] * dice.chance(0.6))
    return A


def _hessian(dice, n, convex):
    kind = dice.one_of("diagonal", "singular", "coupled", "chain", *["zero"] * (3 if convex else 0))
    present = dice.chance(dice.one_of(0.3, 0.7, 1), n)
    if kind == "zero":
        return np.zeros((n, n))
    if kind == "diagonal":
        factor = np.eye(n)
    elif kind == "chain":
        factor = np.eye(n) + np.diag(dice.signed(n - 1) * dice.chance(0.6, n - 1), 1)
    else:
        rank = dice.rng.integers(1, n // 2 + 2) if kind == "singular" else n
        factor = dice.signed((rank, n)) * dice.chance(min(0.6, 2 / n), (rank, n))
    factor = factor * present
    weights = dice.positive(len(factor)) if convex else dice.signed(len(factor))
    H = factor.T @ (weights[:, None] * factor)
    if not convex and dice.chance(0.3):
        H[np.diag_indices(n)] *= dice.chance(0.5, n)
    return H


def _bounds(dice, size, equal):
    """Distances to the bounds, and multipliers that are complementary to them."""
    slack = dice.positive((2, size)) * dice.rng.integers(1, 4, (2, size))
    slack[dice.chance(0.02, (2, size))] *= dice.one_of(1, 1, 1e3, 1e6)
    slack[dice.chance(dice.one_of(0.1, 0.5, 0.8), (2, size))] = np.inf
    side = dice.rng.integers(2, size=size) * dice.chance(dice.one_of(0.3, 1), size)
    active = dice.chance(dice.one_of(0.3, 0.6, 0.9), size)
    slack[side[active], np.flatnonzero(active)] = 0
    fixed = dice.chance(equal, size)
    slack[:, fixed] = 0
    strict = dice.chance(dice.one_of(0.4, 0.9, 1), size)  # the others are degenerate
    return slack, dice.positive(size) * (1.0 - 2 * side) * (active | fixed) * strict


def _plant_forcing_rows(dice, A, x_slack, c_slack):
    """Rows that hold only with every variable at its bound, or that always hold."""
    for i in dice.rng.permutation(len(A))[: _few(dice, len(A)) // 2 + dice.chance(0.1)]:
        columns = np.flatnonzero(A[i])
        side = dice.rng.integers(2)
        x_slack[np.where(A[i, columns] > 0, side, 1 - side), columns] = 0
        c_slack[dice.one_of(side, 1 - side, 1 - side), i] = 0


def _plant_costless_variables(dice, A, y, z):
    """Give some variables no cost, or the same cost per unit as a twin, by zeroing duals."""
    for j in dice.rng.permutation(len(z))[: _few(dice, len(z))]:
        z[j] = 0
        if dice.chance(0.5):
            y[A[:, j] != 0] = 0


def infeasible_problem(seed):
    """A planted problem with one more row, which contradicts a combination of the others."""
    planted = planted_problem(seed, badly_scaled=False)
    dice = _Dice((seed, 1))
    m, n = planted.A.shape
    rows = np.vstack((planted.A, np.eye(n)))
    upper = np.concatenate((planted.c_slack[1], planted.x_slack[1]))
    if np.isinf(upper).all():
        upper[-1] = 1.0
    chosen = dice.rng.permutation(np.flatnonzero(upper < np.inf))[: dice.rng.integers(1, 4)]
    weights = dice.positive(chosen.size)
    beyond = (1 + weights @ upper[chosen]) * (1 + dice.positive())
    return replace(
        planted,
        A=np.vstack((planted.A, weights @ rows[chosen])),
        y=np.append(planted.y, 0),
        x_slack=np.array([planted.x_slack[0], upper[m:]]),
        c_slack=np.column_stack((planted.c_slack, [-beyond, np.inf])),
    ).problem


def unbounded_problem(seed):
    """A planted problem with one more variable, which opens a ray along which the cost falls."""
    planted = planted_problem(seed, badly_scaled=False)
    dice = _Dice((seed, 2))
    n = planted.x.size
    ray = dice.positive(n) * dice.chance(min(0.5, 2 / n), n) * ~planted.H.any(axis=0)
    x_slack = np.array([planted.x_slack[0], np.where(ray > 0, np.inf, planted.x_slack[1])])
    loosens = dice.positive(planted.y.size) * np.isinf(planted.c_slack[1])
    column = loosens * dice.chance(0.3, loosens.size) - planted.A @ ray
    base = replace(planted, x_slack=x_slack).problem
    return gp.Problem(
        g=np.append(base.g, -base.g @ ray - dice.positive()),
        A=np.column_stack((planted.A, column)),
        c_l=base.c_l,
        c_u=base.c_u,
        x_l=np.append(base.x_l, 0),
        x_u=np.append(base.x_u, np.inf),
        H=np.pad(planted.H, (0, 1)),
    )
