"""Model files and solution files."""

from .models import read, write
from .solution_reader import read_solution
from .solution_writer import write_solution

__all__ = ["read", "read_solution", "write", "write_solution"]
