"""Check the wrapper against a Fortran program that calls GALAHAD directly."""

from .checks import validate
from .findings import EngineRun, Validation

__all__ = ["EngineRun", "Validation", "validate"]
