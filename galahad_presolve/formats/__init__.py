"""Model, solution and basis files."""

from .basis_file import read_basis, write_basis
from .models import read, write
from .solution_reader import read_solution
from .solution_writer import write_solution

__all__ = ["read", "read_basis", "read_solution", "write", "write_basis", "write_solution"]
