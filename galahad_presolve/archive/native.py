"""Take the native state apart into arrays, and put it together again."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._native.records import KINDS, Index
from .._native.state import State
from .checks import check_state, require
from .layout import SPARSE_BY_ROWS, Parts, Shape, lengths


def take_apart(state: State) -> tuple[Shape, dict[str, NDArray[Any]]]:
    """`state` must have all its history in memory."""
    engine, scalar = state.library.engine, state.scalar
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
        for name, length in lengths(shape, engine, state.control).items()
    }
    if engine == "upstream":
        _clear_unset_values(parts, shape)
    return shape, parts


def _clear_unset_values(parts: dict[str, NDArray[Any]], shape: Shape) -> None:
    """GALAHAD as released leaves old memory in places that it never reads."""
    unused = [code for code, kind in KINDS["upstream"].items() if kind.j is Index.UNUSED]
    parts["hist_j"][np.isin(parts["hist_type"], unused)] = 0
    if not shape.a_ne:
        parts["a_ptr"][:] = 1


def check_parts(state: State, shape: Shape, parts: Parts) -> Parts:
    """The parts that `state`'s engine needs, once they are known to be safe to restore from."""
    fits = 0 <= shape.reduced_n <= shape.n and 0 <= shape.reduced_m <= shape.m
    require(fits, "the reduced problem", "is larger than the original")
    needed = {}
    for name, length in lengths(shape, state.library.engine, state.control).items():
        require(name in parts, name, "is missing")
        dtype, found = state.get(name, 0).dtype, parts[name]
        require(found.dtype.name == dtype.name, name, f"is not of type {dtype}")
        require(found.size == length, name, f"does not have {length} entries")
        needed[name] = found
    check_state(needed, shape, state.library.engine)
    return needed


def put_together(state: State, shape: Shape, parts: Parts, transformations: int) -> None:
    """Check the parts, and only then give them to a fresh state."""
    parts = check_parts(state, shape, parts)
    if state.library.engine == "upstream":
        parts = {**parts, **_upstream_workspace(shape, parts)}
    for name, values in parts.items():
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
