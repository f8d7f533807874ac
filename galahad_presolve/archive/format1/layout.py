"""The parts of the native state that an archive holds, and the length of each."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple, TypeAlias

from numpy.typing import NDArray

from ...choices import FinalBounds
from ...control import Control

Parts: TypeAlias = Mapping[str, NDArray[Any]]

FULLY_REDUCED, PERMUTED = 3, 4
SPARSE_BY_ROWS = -1


class Shape(NamedTuple):
    """The sizes of the original and of the reduced problem. H counts one triangle."""

    n: int
    m: int
    a_ne: int
    h_ne: int
    reduced_n: int
    reduced_m: int
    reduced_a_ne: int
    reduced_h_ne: int
    records: int
    stage: int


def lengths(shape: Shape, engine: str, control: Control) -> dict[str, int]:
    """By the names of native/interface/ext_component.F90."""
    n, m, a_ne, h_ne = shape[:4]
    groups = [
        (1, "f q accuracy"),
        (60, "needs"),
        (n, "g x x_l x_u z z_l z_u x_status"),
        (m, "c c_l c_u y y_l y_u c_status conc"),
        (n if m else 0, "a_col_f"),
        (a_ne, "a_col_n a_row"),
        (n if h_ne else 0, "h_col_f"),
        (h_ne, "h_col_n h_row"),
        (shape.records, "hist_type hist_i hist_j hist_r"),
    ]
    if engine == "corrected":
        groups += [
            (1, "f_original"),
            (n, "a_col_f"),
            (m, "c_l2 c_u2"),
            (shape.reduced_m + 1, "a_ptr"),
            (shape.reduced_a_ne, "a_col a_val"),
            (shape.reduced_n + 1, "h_ptr"),
            (shape.reduced_h_ne, "h_col h_val"),
            (m + 1, "a_kept_ptr"),
            (a_ne, "a_kept_col a_kept_val"),
            (n + 1, "h_kept_ptr"),
            (h_ne, "h_kept_col h_kept_val"),
        ]
    else:
        permuted = shape.stage == PERMUTED
        groups += [
            (1, "lfx_f"),
            (m + 1, "a_ptr"),
            (a_ne, "a_col a_val"),
            (n + 1, "h_ptr"),
            (h_ne, "h_col h_val"),
            (m, "a_row_s"),
            (n, "w_n" if permuted else "h_perm"),
        ]
        if permuted and a_ne:
            groups += [(a_ne, "a_perm"), (m + 1, "w_m")]
        if permuted and h_ne:
            groups += [(h_ne, "h_perm"), (n + 1, "w_mn")]
        for name, size in zip("xzcy", (n, n, m, m), strict=True):
            if getattr(control, f"final_{name}_bounds") != FinalBounds.TIGHTEST:
                groups.append((size, f"{name}_l2 {name}_u2"))
    return {name: length for length, names in groups for name in names.split()}
