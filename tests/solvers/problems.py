"""Problems whose answers are known without a solver."""

from pathlib import Path

import numpy as np

import galahad_presolve as gp

EXAMPLES = Path(__file__).parents[2] / "examples"
FAULTS = Path(__file__).parents[1] / "faults"
inf = np.inf


def every_bound(*, quadratic=True, maximize=False):
    """A problem with each kind of row and bound, and its one solution x, y, z."""
    A = np.array(
        [
            [1, 1, 0, 0, 2, 1, 0, 1],  # equality
            [0, 2, 1, 0, 1, -1, 1, 0],  # at its lower bound
            [1, 0, 0, 1, 1, 2, -1, 3],  # at its upper bound
            [0, 1, 1, 1, -1, 0, 2, 1],  # a range, at its top
            [1, 1, 1, 1, 1, 1, 1, 1],  # a range, slack
            [1, 0, 0, 0, 0, 0, 0, 5],  # free
        ]
    )
    x = np.array([1.0, 2, -1, 3, 0.5, -2, 1, 4])
    y, z = np.array([1.5, 2, -1, -0.5, 0, 0]), np.array([2.0, -1, 0.5, -3, 0, 0, 0, 0])
    H = np.diag(np.arange(1.0, 9)) + 0.5 if quadratic else np.zeros((8, 8))
    sense = -1 if maximize else 1
    problem = gp.Problem(
        sense * (A.T @ y + z - H @ x),
        A,
        A @ x - [0, 0, inf, 2, 1, inf],
        A @ x + [0, inf, 0, 0, 1, inf],
        x - [0, inf, 0, 0, inf, 5, inf, 5],
        x + np.array([inf, 0, 3, 0, inf, inf, 5, 5]),
        sense * H,
        7.0,
        maximize=maximize,
    )
    return problem, x, sense * y, sense * z


def random_problem(seed, n, m, density=0.3):
    """A strictly convex QP that has a solution, and that presolve cannot solve."""
    random = np.random.default_rng(seed)
    A = random.normal(size=(m, n)) * (random.random((m, n)) < density)
    c = A @ random.random(n)
    return gp.Problem(random.normal(size=n), A, c - 0.1, c + 0.1, 0, 1, np.eye(n))


def hidden_infeasible():
    """Only the sum of all three rows shows it."""
    A = [[1, -1, 0], [0, 1, -1], [-1, 0, 1]]
    return gp.Problem([0, 0, 0], A, c_l=1, row_names=["ab", "bc", "ca"])


def hidden_unbounded(H=None):
    """Only the ray (1, 1, 1) goes on for ever."""
    A = [[1, -1, 0], [0, 1, -1], [-1, 0, 1]]
    return gp.Problem([-3, 1, 1], A, -1, 1, 0, H=H)
