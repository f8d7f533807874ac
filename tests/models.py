"""Small problems that many tests share."""

from dataclasses import fields

import numpy as np
import scipy.sparse as sp

import galahad_presolve as gp

EXAMPLE_X = [-1, 0, 0, 1, 1, 1]
_FREQUENCIES = [field.name for field in fields(gp.Control) if field.name.endswith("_freq")]
NOTHING = gp.Control(redundant_xc=False, **dict.fromkeys(_FREQUENCIES, 0))


def covering():
    """The last two columns keep each y within [0, 1], and nothing can be removed."""
    return gp.Problem([2.5, 2.5, 1, 1], [[1, 2, 1, 0], [2, 1, 0, 1]], c_l=1, x_l=0)


def manual_example():
    return gp.Problem(
        g=np.ones(6),
        A=sp.coo_array(
            (np.ones(8), ([2, 2, 2, 3, 3, 4, 4, 4], [2, 3, 4, 2, 5, 3, 4, 5])), shape=(5, 6)
        ),
        c_l=[0, 0, 2, 1, 3],
        c_u=[1, 1, 3, 3, 3],
        x_l=[-3, 0, 0, 0, 0, 0],
        x_u=[3, 1, 1, 1, 1, 1],
        H=np.diag([1, 0, 0, 0, 0, 0]),
        f=1,
    )


def planted(seed=0, m=40, n=60, quadratic=False):
    """A sparse problem that presolve partly reduces, with an optimal (x, y, z)."""
    rng = np.random.default_rng(seed)
    A = rng.integers(-3, 4, (m, n)) * (rng.random((m, n)) < 3.5 / n)
    A[:, -1] = 2 * A[:, -2]
    x = rng.integers(-2, 3, n).astype(float)

    def bounds_around(values):
        kind = rng.integers(0, 4, values.size)  # at lower, at upper, inside, fixed
        lower = np.where(np.isin(kind, (0, 3)), values, values - rng.choice([2, np.inf], kind.size))
        upper = np.where(np.isin(kind, (1, 3)), values, values + rng.choice([2, np.inf], kind.size))
        return lower, upper, rng.integers(1, 4, kind.size) * np.choose(kind, (1.0, -1.0, 0.0, 1.0))

    c_l, c_u, y = bounds_around(A @ x)
    x_l, x_u, z = bounds_around(x)
    H = np.diag(rng.integers(0, 3, n) * float(quadratic))
    problem = gp.Problem(
        A.T @ y + z - H @ x,
        *(A, c_l, c_u, x_l, x_u, H, 1.5),
        name="planted",
        row_names=[f"row{i}" for i in range(m)],
        column_names=[f"col{j}" for j in range(n)],
    )
    return problem, gp.Solution.evaluate(problem, x, y, z)


def core_with_fringe(seed=0, m=8, n=14):
    """A dense QP that stays, with fixed variables and one-entry rows that go. And its optimum."""
    rng = np.random.default_rng(seed)
    A = np.vstack([rng.integers(1, 9, (m, n)) * rng.choice([-1, 1], (m, n)), 2 * np.eye(3, n)])
    x = rng.integers(-2, 3, n).astype(float)
    x_l, x_u, z = x - 4, x + 4, np.zeros(n)
    x_l[-2:] = x_u[-2:] = x[-2:]
    x_l[4], z[4], z[-2:] = x[4], 2, (1, -1)
    c = A @ x
    c_l, c_u, y = c - 3, c + 3, np.zeros(m + 3)
    c_l[[0, 1, m]], y[[0, 1, m]] = c[[0, 1, m]], (1, 2, 3)
    c_u[2], y[2] = c[2], -1
    H = sp.diags_array([-1.0, 4.0, -1.0], offsets=[-1, 0, 1], shape=(n, n))
    problem = gp.Problem(A.T @ y + z - H @ x, A, c_l, c_u, x_l, x_u, H, 1.5)
    return problem, gp.Solution.evaluate(problem, x, y, z)


def copies(problem, count):
    """`count` copies of a problem on the diagonal."""
    vectors = {
        name: np.tile(getattr(problem, name), count) for name in ("g", "c_l", "c_u", "x_l", "x_u")
    }
    identity = sp.eye_array(count)
    return gp.Problem(A=sp.kron(identity, problem.A), H=sp.kron(identity, problem.H), **vectors)


def reduced_optimum(presolved, optimum):
    """The (x, y, z) of the reduced problem that corresponds to the original's only optimum."""
    point = presolved.warm_start(optimum.x, optimum.y, optimum.z)
    return point.x, point.y, point.z


def solve_reduced(presolved):
    """An optimal (x, y, z) of the reduced problem, for when the original has more than one."""
    if presolved.reduced.n == 0:
        return [], [], []
    result = gp.solve(presolved.reduced, tolerance=1e-9)
    assert result.status == "optimal"
    return result.x, result.y, result.z


def problem_bytes(problem):
    """Equal for two problems only if all their numbers agree bit for bit."""
    vectors = [problem.g, problem.c_l, problem.c_u, problem.x_l, problem.x_u, [problem.f]]
    for matrix in (problem.A, problem.H):
        vectors += [matrix.data, matrix.indices, matrix.indptr]
    return [np.asarray(vector, dtype=float).tobytes() for vector in vectors]


def solution_bytes(solution):
    parts = (solution.x, solution.c, solution.y, solution.z, solution.objective)
    return [None if part is None else np.asarray(part).tobytes() for part in parts]
