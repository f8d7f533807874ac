"""What must hold of a state for restore to stay within its arrays and to end.

Indices start at 1, and -1 ends a linked list.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._native.upstream_records import Index
from ..requirements import require, require_matrix, require_within
from .layout import FULLY_REDUCED, PERMUTED, Parts, Shape
from .records import KINDS

END = -1


def check_state(parts: Parts, shape: Shape, engine: str) -> None:
    """The parts must already have the types and lengths of the layout."""
    stages = (PERMUTED, FULLY_REDUCED) if engine == "upstream" else (PERMUTED,)
    require(shape.stage in stages, "stage", "is not one that follows apply")
    if shape.stage == PERMUTED:
        _permutation(parts, "x_status")
        _permutation(parts, "c_status")
    _chains(parts, shape)
    _records(parts, shape, engine)
    if engine == "upstream":
        _upstream(parts, shape)
    else:
        require_matrix(parts, "a_ptr", "a_col", shape.reduced_a_ne, shape.reduced_n)
        require_matrix(parts, "h_ptr", "h_col", shape.reduced_h_ne, shape.reduced_n)
        require_matrix(parts, "a_kept_ptr", "a_kept_col", shape.a_ne, shape.n)
        require_matrix(parts, "h_kept_ptr", "h_kept_col", shape.h_ne, shape.n)


def _permutation(parts: Parts, name: str) -> None:
    values = parts[name]
    require_within(values, name, values.size)
    require(np.bincount(values)[1:].all() and values.max(initial=0) == values.size, name, "repeats")


def reaches_end(links: NDArray[Any]) -> NDArray[np.bool_]:
    """Whether the list from each place reaches END. Place 0 stands for every bad link."""
    size = links.size
    jumps = np.zeros(size + 2, np.intp)
    jumps[1:-1] = np.where((links >= 1) & (links <= size), links, 0)
    jumps[1:-1][links == END] = jumps[-1] = size + 1
    for _ in range(size.bit_length() + 1):
        jumps, before = jumps[jumps], jumps
        if np.array_equal(jumps, before):
            break
    reached: NDArray[np.bool_] = jumps[:-1] == size + 1
    return reached


def _chains(parts: Parts, shape: Shape) -> None:
    """The lists of each column's entries, and of the segments that make up each row."""
    require(reaches_end(parts["conc"])[1:].all(), "conc", "does not end")
    require_within(parts["a_row"], "a_row", shape.m)
    require_within(parts["h_row"], "h_row", shape.n, 0)
    for matrix in "ah":
        following, first = parts[f"{matrix}_col_n"], parts[f"{matrix}_col_f"]
        listed = parts[f"{matrix}_row"] > 0  # the diagonal of H is in no list
        first = first[first != END]
        require_within(first, f"{matrix}_col_f", following.size)
        ends = reaches_end(np.where(listed, following, 0))
        require(ends[first].all() and ends[1:][listed].all(), f"{matrix}_col_n", "does not end")


def _records(parts: Parts, shape: Shape, engine: str) -> None:
    limits = {
        Index.ROW: shape.m,
        Index.COLUMN: shape.n,
        Index.SIGNED_COLUMN: shape.n,
        Index.COLUMN_LIST: shape.n,
        Index.A_ENTRY: shape.a_ne,
        Index.H_ENTRY: shape.h_ne,
    }
    codes = parts["hist_type"]
    require(np.isin(codes, list(KINDS[engine])).all(), "hist_type", "has an unknown kind")
    for code, kind in KINDS[engine].items():
        chosen = codes == code
        for name, role in (("hist_i", kind.i), ("hist_j", kind.j)):
            if role in limits:
                values = parts[name][chosen]
                require_within(
                    abs(values) if role is Index.SIGNED_COLUMN else values, name, limits[role]
                )


def _upstream(parts: Parts, shape: Shape) -> None:
    """GALAHAD as released permutes the matrices in place, and keeps their old pointers aside."""
    codes, n = parts["hist_type"], shape.n
    permuted = shape.stage == PERMUTED
    require(permuted or shape.reduced_n == shape.reduced_m == 0, "stage", "contradicts the sizes")
    pointers = {}
    for matrix, kept, entries, rows in (
        ("a", "w_m", shape.a_ne, shape.reduced_m),
        ("h", "w_mn", shape.h_ne, shape.reduced_n),
    ):
        ptr, col = f"{matrix}_ptr", f"{matrix}_col"
        pointers[matrix] = parts[kept if permuted and entries else ptr]
        require_matrix({ptr: pointers[matrix], col: parts[col]}, ptr, col, entries, n)
        if permuted and entries:
            reduced = {ptr: parts[ptr][: rows + 1], col: parts[col]}
            require_within(reduced[ptr], ptr, entries + 1)
            require_matrix(reduced, ptr, col, int(reduced[ptr][-1]) - 1, shape.reduced_n)
            _permutation(parts, f"{matrix}_perm")

    eliminations = codes == 35
    if eliminations.any():
        _hessian_eliminations(parts, eliminations, pointers["h"], permuted)
    require(shape.m or 36 not in codes, "hist_type", "needs A")

    # Restore empties the list of variables fixed last, before it follows those of forcing rows.
    links = parts["w_n" if permuted else "h_perm"][:n].copy()
    column = int(parts["lfx_f"][0])
    while column != END:
        require(1 <= column <= n, "lfx_f", "does not end")
        links[column - 1], column = 0, int(links[column - 1])
    heads = parts["hist_j"][np.isin(codes, (22, 23))]
    require(reaches_end(links)[heads].all(), "hist_j", "starts a list that does not end")


def _hessian_eliminations(
    parts: Parts, records: NDArray[np.bool_], starts: NDArray[Any], permuted: bool
) -> None:
    """Restore takes the last entry of a variable's row of H, and its partner's, as the diagonal."""
    entries = parts["hist_j"][records] - 1
    rows = parts["h_row"][entries]
    require((rows > 0).all(), "hist_j", "is on the diagonal of H")
    columns = parts["h_col"]
    if permuted:
        original = np.argsort(parts["x_status"]) + 1
        columns = original[columns[parts["h_perm"] - 1] - 1]
    variables = parts["hist_i"][records]
    partners = np.where(columns[entries] == variables, rows, columns[entries])
    require(
        (starts[variables] > 1).all() and (starts[partners] > 1).all(), "h_ptr", "has no diagonal"
    )
