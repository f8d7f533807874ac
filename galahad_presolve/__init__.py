"""GALAHAD's presolver for linear and quadratic programs."""

from .archive import load
from .basis import Basis
from .choices import (
    FeasibilityCheck,
    FileStatus,
    FinalBounds,
    InactiveMultiplier,
    PrintLevel,
    Sign,
    Termination,
)
from .conflict import find_conflict
from .control import Control
from .errors import (
    AccuracyWarning,
    DualInfeasible,
    InvalidArchive,
    InvalidControl,
    InvalidProblem,
    PresolveError,
    PrimalInfeasible,
    RestoreError,
    SolverError,
)
from .formats import read, write
from .formats.storage import from_storage
from .inform import Inform, Status
from .linprog import linprog
from .parametric import Parametric
from .presolved import Presolved
from .presolver import Presolver, presolve
from .problem import Problem
from .result import Result
from .solution import Residuals, Solution
from .solve import solve
from .validation import Validation, validate

__version__ = "0.3.0"

__all__ = [
    "AccuracyWarning",
    "Basis",
    "Control",
    "DualInfeasible",
    "FeasibilityCheck",
    "FileStatus",
    "FinalBounds",
    "InactiveMultiplier",
    "Inform",
    "InvalidArchive",
    "InvalidControl",
    "InvalidProblem",
    "Parametric",
    "PresolveError",
    "Presolved",
    "Presolver",
    "PrimalInfeasible",
    "PrintLevel",
    "Problem",
    "Residuals",
    "RestoreError",
    "Result",
    "Sign",
    "Solution",
    "SolverError",
    "Status",
    "Termination",
    "Validation",
    "find_conflict",
    "from_storage",
    "linprog",
    "load",
    "presolve",
    "read",
    "solve",
    "validate",
    "write",
]
