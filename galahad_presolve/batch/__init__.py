"""Solve or reduce many models, each in a process that may fail without harm to the rest."""

from .run import Progress, run_batch

__all__ = ["Progress", "run_batch"]
