"""The kinds of record in GALAHAD's history: each has two integers, i and j, and a real r."""

from __future__ import annotations

from enum import Enum, auto
from typing import NamedTuple


class Index(Enum):
    """What an integer of a record counts, from 1. Entries go by rows; H has its lower ones."""

    UNUSED = auto()
    FLAG = auto()  # no index, but restore reads it
    DETAIL = auto()  # 1 if the record only helps to undo another
    ROW = auto()
    COLUMN = auto()
    SIGNED_COLUMN = auto()
    COLUMN_LIST = auto()  # the head of a list linked by h_perm
    A_ENTRY = auto()
    H_ENTRY = auto()


class Kind(NamedTuple):
    """`removes` is "i" or "j" if that row or column goes.

    `group` is the line in a summary, or None for a record that only helps to undo another.
    """

    name: str
    group: str | None
    i: Index
    j: Index = Index.UNUSED
    removes: str | None = None


_ROW, _COLUMN, _ENTRY = Index.ROW, Index.COLUMN, Index.A_ENTRY
_X_BOUND, _C_BOUND = "bound on a variable changed", "bound on a constraint changed"
_DUAL_BOUND = "bound on a multiplier changed"
FIXED = "variable fixed"
SUBSTITUTED = "variable substituted out"
_FORCING = "constraint removed after forcing its variables to their bounds"
SINGLETON = "constraint turned into a bound on its one variable"

# The numbers are stored in archives, so none may ever change its meaning.
UPSTREAM_KINDS = {
    1: Kind("X_LOWER_UPDATED", _X_BOUND, _COLUMN),
    2: Kind("X_UPPER_UPDATED", _X_BOUND, _COLUMN),
    3: Kind("X_LOWER_UPDATED_P", _X_BOUND, _COLUMN, _ENTRY),
    4: Kind("X_UPPER_UPDATED_P", _X_BOUND, _COLUMN, _ENTRY),
    5: Kind("X_LOWER_UPDATED_D", _X_BOUND, _COLUMN),
    6: Kind("X_UPPER_UPDATED_D", _X_BOUND, _COLUMN),
    7: Kind("X_LOWER_UPDATED_S", _X_BOUND, _COLUMN, _ENTRY),
    8: Kind("X_UPPER_UPDATED_S", _X_BOUND, _COLUMN, _ENTRY),
    9: Kind("X_FIXED_DF", FIXED, _COLUMN, removes="i"),
    10: Kind("X_FIXED_SL", FIXED, _COLUMN, _ENTRY, "i"),
    11: Kind("X_FIXED_SU", FIXED, _COLUMN, _ENTRY, "i"),
    12: Kind("X_FIXED_ZV", FIXED, _COLUMN, removes="i"),
    13: Kind("X_MERGE", "variable merged with a parallel one", _COLUMN, _COLUMN, "i"),
    14: Kind("X_IGNORED", "variable removed as it has no effect", _COLUMN, removes="i"),
    15: Kind("X_SUBSTITUTED", SUBSTITUTED, _COLUMN, _ENTRY, "i"),
    16: Kind(
        "X_BOUNDS_TO_C",
        "variable turned into the slack of its constraint",
        _ENTRY,
        Index.SIGNED_COLUMN,
    ),
    17: Kind("Z_LOWER_UPDATED", _DUAL_BOUND, _COLUMN),
    18: Kind("Z_UPPER_UPDATED", _DUAL_BOUND, _COLUMN),
    19: Kind("Z_FIXED", _DUAL_BOUND, _COLUMN),
    20: Kind("C_LOWER_UPDATED", _C_BOUND, _ROW),
    21: Kind("C_UPPER_UPDATED", _C_BOUND, _ROW),
    22: Kind("C_REMOVED_FL", _FORCING, _ROW, Index.COLUMN_LIST, "i"),
    23: Kind("C_REMOVED_FU", _FORCING, _ROW, Index.COLUMN_LIST, "i"),
    24: Kind("C_REMOVED_YV", "constraint removed", _ROW, removes="i"),
    25: Kind("C_REMOVED_YZ_LOW", SINGLETON, _ROW, _ENTRY, "i"),
    26: Kind("C_REMOVED_YZ_UP", SINGLETON, _ROW, _ENTRY, "i"),
    27: Kind("C_REMOVED_YZ_EQU", SINGLETON, _ROW, _ENTRY, "i"),
    28: Kind("C_REMOVED_GY", "equality merged into another constraint", _ROW, removes="i"),
    29: Kind("Y_LOWER_UPDATED", _DUAL_BOUND, _ROW),
    30: Kind("Y_UPPER_UPDATED", _DUAL_BOUND, _ROW),
    31: Kind("Y_FIXED", _DUAL_BOUND, _ROW),
    32: Kind("A_ROWS_COMBINED", "equality added to a constraint to cancel entries", _ENTRY, _ROW),
    33: Kind("A_ROWS_MERGED", SUBSTITUTED, _ENTRY, _ENTRY, "i"),
    34: Kind("A_ENTRY_REMOVED", "entry of A removed", _ENTRY),
    35: Kind("H_ELIMINATION", "variable eliminated through H", _COLUMN, Index.H_ENTRY, "i"),
    36: Kind(
        "X_REDUCTION",
        "variable removed as it can satisfy its constraints",
        Index.FLAG,
        _COLUMN,
        "j",
    ),
}
