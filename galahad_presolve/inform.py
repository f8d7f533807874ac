"""What PRESOLVE reports about a call."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum


class Status(IntEnum):
    """The exit statuses of PRESOLVE, with the numbers and names of its source."""

    meaning: str

    def __new__(cls, code: int, meaning: str = "") -> Status:
        member = int.__new__(cls, code)
        member._value_ = code
        member.meaning = meaning
        return member

    @classmethod
    def _missing_(cls, value: object) -> Status | None:
        if not isinstance(value, int):
            return None
        unlisted = int.__new__(cls, value)
        unlisted._name_, unlisted._value_ = "INTERNAL_ERROR", value
        unlisted.meaning = "PRESOLVE found its own data inconsistent"
        return unlisted

    OK = 0, "success"
    MAX_NBR_TRANSF = 1, "the limit on transformations was reached; the reduced problem is usable"
    MEMORY_FULL = -1, "memory ran out"
    FILE_NOT_OPENED = -2, "the history file could not be opened"
    COULD_NOT_WRITE = -3, "the history file could not be written"
    TOO_FEW_BITS_PER_BYTE = -4, "integers are too short on this machine"
    NOT_DIAGONAL = -11, "H cannot go back into diagonal storage"
    PRIMAL_INFEASIBLE = -21, "the problem is primal infeasible"
    DUAL_INFEASIBLE = -22, "the problem is dual infeasible"
    WRONG_G_DIMENSION = -23, "g is too short"
    WRONG_HVAL_DIMENSION = -24, "H_val is too short"
    WRONG_HPTR_DIMENSION = -25, "H_ptr is too short"
    WRONG_HCOL_DIMENSION = -26, "H_col is too short"
    WRONG_HROW_DIMENSION = -27, "H_row is too short"
    WRONG_AVAL_DIMENSION = -28, "A_val is too short"
    WRONG_APTR_DIMENSION = -29, "A_ptr is too short"
    WRONG_ACOL_DIMENSION = -30, "A_col is too short"
    WRONG_AROW_DIMENSION = -31, "A_row is too short"
    WRONG_X_DIMENSION = -32, "x is too short"
    WRONG_XL_DIMENSION = -33, "x_l is too short"
    WRONG_XU_DIMENSION = -34, "x_u is too short"
    WRONG_Z_DIMENSION = -35, "z is too short"
    WRONG_ZL_DIMENSION = -36, "z_l is too short"
    WRONG_ZU_DIMENSION = -37, "z_u is too short"
    WRONG_C_DIMENSION = -38, "c is too short"
    WRONG_CL_DIMENSION = -39, "c_l is too short"
    WRONG_CU_DIMENSION = -40, "c_u is too short"
    WRONG_Y_DIMENSION = -41, "y is too short"
    WRONG_YL_DIMENSION = -42, "y_l is too short"
    WRONG_YU_DIMENSION = -43, "y_u is too short"
    STRUCTURE_NOT_SET = -44, "a routine was called before initialize, or out of its order"
    PROBLEM_NOT_ANALYZED = -45, "the problem was to be permuted before it was analysed"
    PROBLEM_NOT_PERMUTED = -46, "restore was called before a successful apply"
    H_MISSPECIFIED = -47, "H has an entry above its diagonal"
    CORRUPTED_SAVE_FILE = -48, "the history file changed after it was written"
    WRONG_XS_DIMENSION = -49, "x_status is too short"
    WRONG_CS_DIMENSION = -50, "c_status is too short"
    WRONG_GLOBAL_SETTINGS = -52, "a control that is fixed after apply was changed"
    WRONG_N = -53, "the problem has no variables"
    WRONG_M = -54, "the number of constraints is negative"
    SORT_TOO_LONG = -55, "a row is too long to sort"
    X_OUT_OF_BOUNDS = -56, "a substituted variable misses its bounds by more than c_accuracy"
    X_NOT_FEASIBLE = -57, "the point given misses a constraint by more than c_accuracy"
    Z_NOT_FEASIBLE = -58, "the point given misses Hx + g = A'y + z by more than z_accuracy"
    Z_CANNOT_BE_ZEROED = -59, "a dual value cannot be moved off a bound that presolve made"
    UNRECOGNIZED_KEYWORD = -60, "a specfile has an unknown keyword"
    UNRECOGNIZED_VALUE = -61, "a specfile has a bad value"
    G_NOT_ALLOCATED = -63, "g is missing"
    AVAL_NOT_ALLOCATED = -65, "A_val is missing"
    APTR_NOT_ALLOCATED = -66, "A_ptr is missing"
    ACOL_NOT_ALLOCATED = -67, "A_col is missing"
    AROW_NOT_ALLOCATED = -68, "A_row is missing"
    HVAL_NOT_ALLOCATED = -69, "H_val is missing"
    HPTR_NOT_ALLOCATED = -70, "H_ptr is missing"
    HCOL_NOT_ALLOCATED = -71, "H_col is missing"
    HROW_NOT_ALLOCATED = -72, "H_row is missing"
    WRONG_ANE = -73, "the storage scheme of A is unknown"
    WRONG_HNE = -74, "the storage scheme of H is unknown"


@dataclass(frozen=True)
class Inform:
    """The status of a call, a message for people, and the number of transformations made."""

    status: Status
    message: str
    nbr_transforms: int = 0
