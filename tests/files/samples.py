"""One small model in each format, and what the tests of files share."""

import csv
import os
import subprocess
import sys
from pathlib import Path

import numpy as np

from galahad_presolve import Problem

ROOT = Path(__file__).parents[2]
FAULTS = ROOT / "tests" / "faults"
WRITTEN = Path(__file__).parent / "written"
COMMAND = [sys.executable, "-m", "galahad_presolve"]
ENVIRONMENT = {**os.environ, "PYTHONPATH": str(ROOT)}

MPS = """\
NAME          plan
ROWS
 N  cost
 L  labour
 G  demand
 E  blend
COLUMNS
    wheat     cost               1.5   labour               1
    wheat     demand               1
    café      cost                 2   labour               2
    café      demand               1   blend                1
    oats      cost                -1   blend               -1
RHS
    rhs       cost               -10   labour              14
    rhs       demand               4   blend                1
BOUNDS
 UP bnd       wheat                3
 MI bnd       oats
 UP bnd       oats                 5
QUADOBJ
    wheat     wheat                2
    wheat     café               0.5
    café      café                 1
ENDATA
"""

LP = r"""\ The same model
Minimize
 cost: 1.5 wheat + 2 café - oats + 10 + [ 2 wheat^2 + wheat * café + café^2 ] / 2
Subject To
 labour: wheat + 2 café <= 14
 demand: wheat + café >= 4
 blend: café - oats = 1
Bounds
 wheat <= 3
 -inf <= oats <= 5
End
"""

QPLIB = """\
! The same model
plan
QCL
minimize
3   variables
3   constraints
3   entries in H
1 1 2
2 1 0.5   words after the values are comments
2 2 1
1.5 default in g
2
2 2
3 -1
10  f
6   entries in A
1 1 1
1 2 2
2 1 1
2 2 1
3 2 1
3 3 -1
1.0D+10  infinity
-1e10
2
2 4
3 1
1e10
2
1 14
3 1
0
1
3 -2e10
1e10
2
1 3
3 5
# starting x, y and z
0
0
0
0
0
0
3
1 wheat
2 café
3 oats
3
1 labour
2 demand
3 blend
"""

TEXTS = {"plan.mps": MPS, "plan.lp": LP, "plan.qplib": QPLIB}


def plan(**changes):
    parts = {
        "g": [1.5, 2, -1],
        "A": [[1, 2, 0], [1, 1, 0], [0, 1, -1]],
        "c_l": [None, 4, 1],
        "c_u": [14, None, 1],
        "x_l": [0, 0, None],
        "x_u": [3, None, 5],
        "H": [[2, 0.5, 0], [0.5, 1, 0], [0, 0, 0]],
        "f": 10,
        "name": "plan",
        "row_names": ["labour", "demand", "blend"],
        "column_names": ["wheat", "café", "oats"],
    }
    return Problem(**parts | changes)


def assert_same(found, expected):
    for part in ("g", "c_l", "c_u", "x_l", "x_u", "f", "maximize"):
        np.testing.assert_array_equal(getattr(found, part), getattr(expected, part), part)
    for part in ("A", "H"):
        assert (getattr(found, part) != getattr(expected, part)).nnz == 0, part
    for part in ("row_names", "column_names"):
        if getattr(expected, part) is not None:
            assert tuple(getattr(found, part)) == tuple(getattr(expected, part))


def edited(text, *pairs):
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return text


def run(*arguments, **keywords):
    """The command in a process of its own."""
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, env=ENVIRONMENT, **keywords)


def numbered(k):
    """An LP with the optimal value k, which presolve does not solve outright."""
    A = [[2, 1, 1], [1, 2, 1], [1, 1, 2]]
    return Problem([1, 1, 1], A, c_l=4, x_l=0, f=k - 3, name=f"model{k}")


def summary(folder, name="summary.csv"):
    with open(folder / name, newline="", encoding="utf-8") as table:
        return list(csv.DictReader(table))


def outcomes(folder):
    """Each model's optimal value, or else its status."""
    return [
        round(float(row["objective"]), 6) if row["status"] == "optimal" else row["status"]
        for row in summary(folder)
    ]
