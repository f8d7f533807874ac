"""The coded values of the controls. Their names are the symbols that a specfile takes."""

from enum import IntEnum


class Termination(IntEnum):
    """Stop after a pass that made nothing smaller, or only after one that changed nothing."""

    REDUCED_SIZE = 1
    FULL_PRESOLVE = 2


class PrintLevel(IntEnum):
    """From nothing, through each pass (TRACE) and each transformation (ACTION), to everything."""

    SILENT = 0
    TRACE = 1
    ACTION = 2
    DETAILS = 3
    DEBUG = 4
    CRAZY = 5


class FileStatus(IntEnum):
    """What becomes of a named history file when the presolved problem is closed."""

    KEEP = 0
    DELETE = 1


class Sign(IntEnum):
    """The sign of a multiplier at a lower bound."""

    POSITIVE = 1
    NEGATIVE = -1


class InactiveMultiplier(IntEnum):
    """What restore does with the multiplier of a bound that is not active."""

    FORCE_TO_ZERO = 0
    LEAVE_AS_IS = 1


class FinalBounds(IntEnum):
    """Which of the bounds found the reduced problem gets."""

    TIGHTEST = 0
    NON_DEGENERATE = 1
    LOOSEST = 2


class FeasibilityCheck(IntEnum):
    """Whether restore ignores, prints or refuses an infeasible point."""

    NONE = 0
    BASIC = 1
    SEVERE = 2
