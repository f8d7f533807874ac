"""The package's exceptions and warnings."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from .inform import Inform


class PresolveError(Exception):
    """Base of every error of this package. `inform` is set if the native side reported it."""

    def __init__(self, message: str, inform: Inform | None = None) -> None:
        super().__init__(message)
        self.inform = inform


class InvalidProblem(PresolveError, ValueError):
    """The problem's data, or the file that holds it, is malformed."""


class InvalidControl(PresolveError, ValueError):
    """A control, or a specfile, is malformed or out of range."""


class InvalidArchive(PresolveError, ValueError):
    """A file is not an archive, or is truncated, damaged or too new."""


class PrimalInfeasible(PresolveError):
    """No point satisfies the constraints.

    `certificate` is a y that proves it, positive at a lower bound, or None if bounds cross.
    """

    certificate: NDArray[np.float64] | None = None


class DualInfeasible(PresolveError):
    """The objective is unbounded, unless the problem is also infeasible. `certificate` is a ray."""

    certificate: NDArray[np.float64] | None = None


class RestoreError(PresolveError):
    """A solution of the reduced problem cannot be mapped back."""


class SolverError(PresolveError):
    """A solver is missing, or cannot take this problem or these options."""


class AccuracyWarning(UserWarning):
    """A restored solution is much less accurate than the one it came from."""
