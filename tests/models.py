"""Small problems that many tests share."""

import numpy as np
import scipy.sparse as sp

import galahad_presolve as gp

EXAMPLE_X = [-1, 0, 0, 1, 1, 1]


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
