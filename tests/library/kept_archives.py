"""Write the archives of the current format version, with what each must restore to.

    python -m tests.library.kept_archives

Run this once for each new version. It never replaces a file: old archives must open for ever.
"""

import itertools
import json
from pathlib import Path

import numpy as np
import scipy.sparse as sp

import galahad_presolve as gp
from galahad_presolve.archive.container import VERSION
from tests.models import planted, solve_reduced

FOLDER = Path(__file__).parent / "archives"
TRANSPORT = np.r_[np.kron(np.eye(3), np.ones(3)), np.kron(np.ones(3), np.eye(3))]
FIT = [[1, 2], [3, 1], [1, -1], [2, 5]]
CLOSE = [30, 41, 0, 69]  # to ten times the sums of those rows


def varied_problem(copies=1):
    """A QP whose history has every kind of record of the corrected engine, and a point.

    Only copies of it can be folded.
    """
    blocks = [
        planted(3, m=30, n=45, quadratic=True)[0],
        gp.Problem([1, 1], H=[[2, 1], [1, 2]], x_l=[-np.inf, -1], x_u=[np.inf, 1]),
        gp.Problem([0, 1, 1], [[1, 1, 2], [1, 2, 1]], c_l=1, x_l=0),
        gp.Problem([1, 2, 1], [[1, 2, 1], [2, 4, 1], [1, 2, 3]], 1, 2, -5, 5),
        gp.Problem([1] * 4, [[1, 2, 3, 0], [2, 4, 6, 1]], [1, 0], [1, 5], -9, 9, np.eye(4)),
        gp.Problem([1] * 4, [[1, 2, 0, 0], [0, 0, 1, 3]], [3, -1], [4, 0], 0, 1, np.eye(4)),
        gp.Problem([-1, -2], [[1, 1], [1, 3]], [-1, -1], [2, 3], 0, 1, np.eye(2)),
        gp.Problem([1, 2, 3], [[1, 1, 1], [0, 1, 2]], c_l=[5, 1], x_l=[-np.inf, 0, 0]),
        gp.Problem([1, 1], [[1, 2], [-2, -4]], c_l=[1, -8], x_l=0, H=np.eye(2)),
        gp.Problem(np.arange(9), TRANSPORT, 1, 1, 0, H=np.eye(9)),
        gp.Problem([0, 0], H=[[2, 1], [1, 2]], x_l=[2, -9], x_u=[2, 9]),
        gp.Problem([0], x_l=2),
        gp.Problem([1, 3, 0], [[1, 2, 1]], 1, 1, 0, [1, 9, 9], np.diag([0, 0, 1])),
        gp.Problem([1, 1, 4], [[1, 1, 0], [1, 2, 1]], [-np.inf, 1], [4, 9], [-9, 0, 0], 4),
        gp.Problem([-1, 0], [[4, -1]], 0, 0, 0, [1, np.inf], np.eye(2)),
        gp.Problem([1, 2, 4], [[1, 3, 2]], 4, 4, 0, [2, 1, 3]),
        gp.Problem([0] * 6, np.c_[FIT, -np.eye(4)], [1, 0, 2, 1], [1, 0, 2, 1], H=np.eye(6)),
        gp.Problem([0] * 6, np.c_[FIT, -np.eye(4)], CLOSE, CLOSE, H=np.diag([0, 0, 1, 1, 1, 1])),
    ] * copies
    vectors = {
        name: np.concatenate([getattr(block, name) for block in blocks])
        for name in ("g", "c_l", "c_u", "x_l", "x_u")
    }
    A, H = (sp.block_diag([getattr(block, name) for block in blocks]) for name in "AH")
    problem = gp.Problem(A=A, H=H, row_names=[f"row{i}" for i in range(A.shape[0])], **vectors)
    return problem, gp.Solution.evaluate(problem, np.ones(problem.n), np.ones(problem.m))


def main():
    problem, _ = varied_problem(copies=2)
    control = gp.Control(final_x_bounds="TIGHTEST", symmetry_freq=1)
    for dtype, index_dtype in itertools.product(("float32", "float64"), ("int32", "int64")):
        path = FOLDER / f"v{VERSION}-corrected-{dtype}-{index_dtype}.gpz"
        if path.exists():
            continue
        with gp.presolve(problem, control, dtype=dtype, index_dtype=index_dtype) as presolved:
            point = solve_reduced(presolved)
            solution = presolved._restore(*point)
            presolved.save(path)
        vectors = {"given": point, "restored": (solution.x, solution.y, solution.z)}
        lists = {name: [part.tolist() for part in parts] for name, parts in vectors.items()}
        path.with_suffix(".json").write_text(json.dumps(lists) + "\n")


if __name__ == "__main__":
    main()
