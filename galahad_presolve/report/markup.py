"""Pieces of HTML. All text passes through `text`, so a name is never markup."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape


def table(header: Sequence[str], rows: Iterable[Sequence[object]], numbers: int = 0) -> str:
    """The last `numbers` columns are aligned to the right."""

    def line(tag: str, values: Sequence[object]) -> str:
        styles = [""] * (len(values) - numbers) + [' class="number"'] * numbers
        cells = (f"<{tag}{s}>{text(v)}</{tag}>" for s, v in zip(styles, values, strict=True))
        return f"<tr>{''.join(cells)}</tr>\n"

    head = line("th", header) if header else ""
    return f"<table>\n{head}{''.join(line('td', row) for row in rows)}</table>\n"


def paragraph(words: str) -> str:
    return f"<p>{text(words)}</p>\n"


def section(title: str, *content: str) -> str:
    return f"<section>\n<h2>{text(title)}</h2>\n{''.join(content)}</section>\n"


def pair(*halves: str) -> str:
    return f'<div class="pair">\n{"".join(halves)}</div>\n'


def text(value: object) -> str:
    return escape(f"{value:,}" if isinstance(value, int) else str(value))
