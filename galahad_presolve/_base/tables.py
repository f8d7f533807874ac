"""Small tables for Jupyter."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape


def html_table(caption: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A table whose first column holds the rows' labels. Everything in it is escaped."""
    lines = [_row(header, ())] if header else []
    lines += [_row(row[:1], row[1:]) for row in rows]
    return f"<table><caption>{escape(caption.strip())}</caption>{''.join(lines)}</table>"


def _row(labels: Sequence[object], values: Sequence[object]) -> str:
    cells = [f"<th>{escape(str(label))}</th>" for label in labels]
    cells += [f"<td>{escape(f'{v:,}' if isinstance(v, int) else str(v))}</td>" for v in values]
    return f"<tr>{''.join(cells)}</tr>"
