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
from tests.models import planted, reduced_optimum

FOLDER = Path(__file__).parent / "archives"


def varied_problem():
    """A QP whose history has many kinds of record, and its optimum."""
    problem, optimum = planted(3, m=30, n=45, quadratic=True)
    coupling = np.zeros(2), np.array([[2.0, 1.0], [1.0, 2.0]])
    padded = {
        name: np.append(getattr(problem, name), values)
        for name, values in (("g", coupling[0]), ("x_l", [-np.inf, -1]), ("x_u", [np.inf, 1]))
    }
    problem = gp.Problem(
        A=sp.hstack([problem.A, np.zeros((problem.m, 2))]),
        H=sp.block_diag([problem.H, coupling[1]]),
        c_l=problem.c_l,
        c_u=problem.c_u,
        row_names=problem.row_names,
        **padded,
    )
    x, z = np.append(optimum.x, [0, 0]), np.append(optimum.z, [0, 0])
    return problem, gp.Solution.evaluate(problem, x, optimum.y, z)


def main():
    problem, optimum = varied_problem()
    for engine, dtype, index_dtype in itertools.product(
        ("corrected", "upstream"), ("float32", "float64"), ("int32", "int64")
    ):
        path = FOLDER / f"v{VERSION}-{engine}-{dtype}-{index_dtype}.gpz"
        if path.exists():
            continue
        with gp.presolve(problem, engine=engine, dtype=dtype, index_dtype=index_dtype) as presolved:
            point = reduced_optimum(presolved, optimum)
            solution = presolved.restore(*point)
            presolved.save(path)
        vectors = {"given": point, "restored": (solution.x, solution.y, solution.z)}
        lists = {name: [part.tolist() for part in parts] for name, parts in vectors.items()}
        path.with_suffix(".json").write_text(json.dumps(lists) + "\n")


if __name__ == "__main__":
    main()
