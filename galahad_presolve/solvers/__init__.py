"""One module for each solver, behind one protocol. A solver's library loads when it is used."""

from .adapter import NAMES
from .checked import run
from .protocol import Solver, SolverAnswer, SolverRequest

__all__ = ["NAMES", "Solver", "SolverAnswer", "SolverRequest", "run"]
