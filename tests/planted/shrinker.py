"""Make a planted problem smaller and plainer while it still fails. Its optimum stays known."""

from dataclasses import replace

import numpy as np

from .generator import Planted


def shrink(planted, fails):
    """A problem for which `fails` holds, and from which no single step keeps it so."""
    while True:
        before = planted
        for step in (_without_row, _without_column, *_plainer_entries()):
            index = 0
            while (candidate := step(planted, index)) is not None:
                if candidate is not planted and fails(candidate):
                    planted = candidate
                else:
                    index += 1
        if planted is before:
            return planted


def _without_row(planted, i):
    if i >= planted.y.size:
        return None
    A, y = (np.delete(array, i, axis=0) for array in (planted.A, planted.y))
    return replace(planted, A=A, y=y, c_slack=np.delete(planted.c_slack, i, axis=1))


def _without_column(planted, j):
    if j >= planted.x.size or planted.x.size == 1:
        return None
    A, H, x, z, x_slack = (
        np.delete(array, j, axis=-1)
        for array in (planted.A, planted.H, planted.x, planted.z, planted.x_slack)
    )
    return Planted(A, np.delete(H, j, axis=0), x, planted.y, z, x_slack, planted.c_slack)


def _plainer_entries():
    def no_hessian(planted, j):
        if j >= planted.x.size:
            return None
        H = planted.H.copy()
        H[j] = H[:, j] = 0
        return replace(planted, H=H) if planted.H[j].any() else planted

    def setter(name, plainer):
        def step(planted, index):
            array = getattr(planted, name)
            if index >= array.size:
                return None
            old = array.flat[index]
            if plainer(old) == old:
                return planted
            array = array.copy()
            array.flat[index] = plainer(old)
            return replace(planted, **{name: array})

        return step

    # A slack of zero may carry a multiplier, so it stays.
    return [
        no_hessian,
        *(setter(name, lambda _: 0) for name in "Axyz"),
        *(setter(name, lambda slack: slack and np.inf) for name in ("x_slack", "c_slack")),
        *(setter(name, np.sign) for name in "Axyz"),
        *(setter(name, lambda v: v if v in (0, np.inf) else 1) for name in ("x_slack", "c_slack")),
    ]
