"""From version 2 on: the reduced problem, the maps and the history of our engine, and their checks.

The arrays have the names of native/interface/ext_component.F90, and indices from 1.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._native.corrected import CorrectedReduction
from .._native.corrected_history import ARRAYS, FIELDS, LISTS_COLUMNS, LISTS_ROWS, Records
from .._native.state import State
from ..problem import Problem
from .requirements import require, require_matrix, require_within

_BOUNDS = ("x_l", "x_u", "c_l", "c_u")
_MATRICES = ("a_ptr", "a_col", "a_val", "h_ptr", "h_col", "h_val")
_GIVEN = ("given_x", "given_y_bounds", "given_z_bounds")
_NAMES = ("f", "g", *_BOUNDS, *_MATRICES, "kept_rows", "kept_columns", *ARRAYS, *_GIVEN)
# For each kind of record that version 3 lacks, by its number in native/engine/core/records.F90.
_FIRST_VERSION = {26: 4}


def take_apart(reduction: CorrectedReduction) -> dict[str, NDArray[Any]]:
    state = reduction.whole_state()
    parts = {name: state.get(name) for name in _NAMES}
    for name in _BOUNDS:  # an infinity takes fewer bytes than the number that stands for it
        parts[name][parts[name] >= state.control.infinity] = np.inf
        parts[name][parts[name] <= -state.control.infinity] = -np.inf
    return parts


def version_of(parts: Mapping[str, NDArray[Any]]) -> int:
    """The earliest that has each of these records, so that as many releases as possible read it."""
    kinds = parts["history_fields"][:: len(FIELDS)]
    return max([3, *(version for kind, version in _FIRST_VERSION.items() if kind in kinds)])


def put_together(
    state: State, original: Problem, parts: Mapping[str, NDArray[Any]], transformations: int
) -> CorrectedReduction:
    """Check the parts, and only then give them to a fresh state."""
    for name in _NAMES:
        require(name in parts, name, "is missing")
        dtype = state.get(name, 0).dtype
        require(parts[name].dtype.name == dtype.name, name, f"is not of type {dtype}")
    m, n = parts["kept_rows"].size, parts["kept_columns"].size
    _check_reduced(parts, original, m, n)
    require(parts["history_fields"].size % len(FIELDS) == 0, "history_fields", "ends in a record")
    records = Records.from_arrays(state.library, *(parts[name] for name in ARRAYS))
    _check_history(records, original)
    require(transformations <= records.fields.size, "the header", "has a bad status")

    infinite = 10 * state.library.dtype.type(state.control.infinity)
    has_given_bounds = parts["given_y_bounds"].size or parts["given_z_bounds"].size
    for name in _NAMES:
        values = parts[name].clip(-infinite, infinite) if name in _BOUNDS else parts[name]
        if name not in _GIVEN or values.size or (name != "given_x" and has_given_bounds):
            state.put(name, values)
    sizes = {"m": m, "n": n, "original_rows": original.m, "original_columns": original.n}
    for name, value in (sizes | {"p_infinity": state.control.infinity}).items():
        state.put(name, value)
    state.adopt_control()
    return CorrectedReduction(state)


def _check_reduced(parts: Mapping[str, NDArray[Any]], original: Problem, m: int, n: int) -> None:
    lengths = {"f": 1, "a_ptr": m + 1, "h_ptr": n + 1, "c_l": m, "c_u": m}
    lengths |= dict.fromkeys(("g", "x_l", "x_u"), n)
    lengths |= {f"{matrix}_val": parts[f"{matrix}_col"].size for matrix in "ah"}
    if parts["given_x"].size:
        lengths["given_x"] = n
    if parts["given_y_bounds"].size or parts["given_z_bounds"].size:
        lengths |= {"given_y_bounds": 2 * m, "given_z_bounds": 2 * n}
    for name, length in lengths.items():
        require(parts[name].size == length, name, f"does not have {length} entries")
    for matrix in "ah":
        require_matrix(parts, f"{matrix}_ptr", f"{matrix}_col", parts[f"{matrix}_col"].size, n)
    for name, size in (("kept_rows", original.m), ("kept_columns", original.n)):
        require_within(parts[name], name, size)
        require(np.bincount(parts[name]).max(initial=0) <= 1, name, "repeats")
    for name in ("f", "g", "a_val", "h_val", "given_x"):
        require(np.isfinite(parts[name]).all(), name, "has a nan or an infinity")
    for name in "xc":
        lower, upper = parts[f"{name}_l"], parts[f"{name}_u"]
        is_sound = (lower <= upper) & (lower < np.inf) & (upper > -np.inf)
        require(is_sound.all(), f"{name}_l", f"is nan or above {name}_u")


def _check_history(records: Records, original: Problem) -> None:
    """All that restore needs to stay within its arrays."""
    fields = records.fields
    is_known = (fields["kind"] >= 1) & (fields["kind"] < records.shapes.size)
    require(is_known.all(), "history_fields", "has an unknown kind")
    for name, highest in (("row", original.m), ("column", original.n), ("side", 2)):
        needed = records.shape(f"has_{name}") != 0
        require_within(fields[name][needed], f"the {name} of a record", highest)

    lengths, exact = fields["length"], records.shape("length")
    require_within(lengths, "the length of a record", records.indices.size, 0)
    require(((exact < 0) | (lengths == exact)).all(), "a record", "has a list of the wrong length")
    listed = int(lengths.sum(dtype=np.int64))
    numbers = int(records.shape("numbers").sum(dtype=np.int64))
    require(records.indices.size == listed, "history_indices", f"does not have {listed} entries")
    require(records.values.size == listed + numbers, "history_values", "has the wrong length")
    require(not np.isnan(records.values).any(), "history_values", "has a nan")
    limits = np.zeros(3, np.int64)
    limits[[LISTS_ROWS, LISTS_COLUMNS]] = original.m, original.n
    fits = (records.indices >= 1) & (
        records.indices <= limits[records.shape("lists")].repeat(lengths)
    )
    require(fits.all(), "history_indices", "has an index out of range")
