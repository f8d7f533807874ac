"""One self-contained HTML page on what presolve did. It needs the extra `report`."""

from .page import write_report

__all__ = ["write_report"]
