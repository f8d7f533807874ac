"""Take the native state apart into arrays, and put it together again."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._native.state import State
from ..._native.upstream_records import UPSTREAM_KINDS, Index
from ..requirements import require
from .checks import END, check_state, reaches_end
from .layout import SPARSE_BY_ROWS, Parts, Shape, lengths

_REALS = ("f", "f_original", "q", "accuracy", "g", "x", "c", "y", "z", "hist_r")


def take_upstream_apart(state: State) -> tuple[Shape, dict[str, NDArray[Any]]]:
    """`state` must have all its history in memory."""
    scalar = state.scalar
    n, m = scalar("n"), scalar("m")
    shape = Shape(
        **{size: scalar(f"{size}_original") for size in ("n", "m", "a_ne", "h_ne")},
        reduced_n=n,
        reduced_m=m,
        reduced_a_ne=int(state.get("a_ptr")[m]) - 1,
        reduced_h_ne=int(state.get("h_ptr")[n]) - 1,
        records=scalar("tm"),
        stage=scalar("stage"),
    )
    parts = {
        name: state.get(name, length)
        for name, length in lengths(shape, "upstream", state.control).items()
    }
    _clear_unset_values(parts, shape)
    return shape, parts


def _clear_unset_values(parts: dict[str, NDArray[Any]], shape: Shape) -> None:
    """GALAHAD as released leaves old memory in places that it never reads."""
    unused = [code for code, kind in UPSTREAM_KINDS.items() if kind.j is Index.UNUSED]
    parts["hist_j"][np.isin(parts["hist_type"], unused)] = 0
    if not shape.a_ne:
        parts["a_ptr"][:] = 1
    # An entry that underflowed to zero is in no list.
    for matrix, rows in (("a", shape.m), ("h", shape.n)):
        if not parts[f"{matrix}_val"].all():
            row, following = parts[f"{matrix}_row"], parts[f"{matrix}_col_n"]
            row[(row < (matrix == "a")) | (row > rows)] = 1
            following[(row > 0) & ~reaches_end(np.where(row > 0, following, 0))[1:]] = END


def check_parts(state: State, shape: Shape, parts: Parts) -> Parts:
    """The parts that `state`'s engine needs, once they are known to be safe to restore from."""
    fits = 0 <= shape.reduced_n <= shape.n and 0 <= shape.reduced_m <= shape.m
    require(fits, "the reduced problem", "is larger than the original")
    needed = {}
    for name, length in lengths(shape, state.library.engine, state.control).items():
        require(name in parts, name, "is missing")
        is_real = name in _REALS or name.endswith(("_val", "_l", "_u", "_l2", "_u2"))
        dtype, found = state.library.dtype if is_real else state.library.index_dtype, parts[name]
        require(found.dtype.name == dtype.name, name, f"is not of type {dtype}")
        require(found.size == length, name, f"does not have {length} entries")
        needed[name] = found
    check_state(needed, shape, state.library.engine)
    return needed


def put_upstream_together(state: State, shape: Shape, parts: Parts, transformations: int) -> None:
    """Give checked parts to a fresh state."""
    for name, values in {**parts, **_upstream_workspace(shape, parts)}.items():
        state.put(name, values)
    for name, value in _implied_scalars(shape, transformations, state.control.infinity).items():
        state.put(name, value)


def _implied_scalars(shape: Shape, transformations: int, infinity: float) -> dict[str, float]:
    return {
        **dict.fromkeys(("n_original", "n_in_prob"), shape.n),
        **dict.fromkeys(("m_original", "m_in_prob"), shape.m),
        **dict.fromkeys(("tm", "max_tm"), shape.records),
        **dict.fromkeys(("a_type", "h_type", "a_type_original", "h_type_original"), SPARSE_BY_ROWS),
        "a_ne_original": shape.a_ne,
        "h_ne_original": shape.h_ne,
        "n": shape.reduced_n,
        "m": shape.reduced_m,
        "stage": shape.stage,
        "tt": transformations,
        "ts": 0,
        "p_infinity": infinity,
    }


def _upstream_workspace(shape: Shape, parts: Parts) -> dict[str, NDArray[Any]]:
    """Arrays that restore uses whether or not it needs what was in them."""
    workspace = {}
    for name, size in {
        "w_n": shape.n,
        "h_perm": shape.n,
        "w_m": shape.m + 1,
        "w_mn": shape.n + 1,
    }.items():
        values = parts.get(name, np.empty(0, int))
        workspace[name] = np.pad(values, (0, max(0, size - values.size)), constant_values=1)
    # The search through a forcing row looks one entry past its end.
    workspace["a_col"] = np.append(parts["a_col"], 0)
    return {"a_perm": parts.get("a_perm", np.ones(1, int)), **workspace}
