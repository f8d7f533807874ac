"""The report's sections. All text passes through `_text`, so a name is never markup."""

from __future__ import annotations

import base64
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import asdict, astuple
from html import escape
from importlib.resources import files

from .._base.arrays import Matrix
from .._base.files import FilePath, write_text
from ..history import Fate
from ..presolved import Presolved
from ..problem import Problem
from ..result import Result, Sizes
from .patterns import draw_pattern

_MOST_LISTED = 5000  # rows, and columns: a browser is slow with longer tables
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


def write_report(presolved: Presolved, path: FilePath, result: Result | None = None) -> None:
    """Write the sizes, patterns, transformations and fates of `presolved`, and any `result`."""
    write_page(presolved.original, presolved, path, result)


def write_page(
    original: Problem, presolved: Presolved | None, path: FilePath, result: Result | None
) -> None:
    """Without `presolved`, as when presolve stops on an infeasible problem, show what is known."""
    write_text(path, _page(original, presolved, result))


def _page(original: Problem, presolved: Presolved | None, result: Result | None) -> Iterator[str]:
    title = _text(f"Presolve of {original.name or 'a problem'}")
    yield (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        f"<title>{title}</title>\n"
        f"<style>\n{files(__package__).joinpath('style.css').read_text('utf-8')}</style>\n"
        f"</head>\n<body>\n<h1>{title}</h1>\n"
    )
    reduced = None if presolved is None else presolved.reduced
    if presolved is None:
        yield _paragraph("Presolve gave no reduced problem.")
    else:
        yield _paragraph(f"The {presolved.engine} engine, in {presolved.dtype.name}.")
    if result is not None:
        yield from _result(result)

    yield '<div class="pair">\n<section>\n<h2>Sizes</h2>\n'
    yield _sizes(original, reduced)
    if presolved is not None:
        yield "</section>\n<section>\n<h2>Transformations</h2>\n"
        counts = presolved.summary()
        yield _table(("Kind", "Count"), counts.items(), 1) if counts else _paragraph("None.")
    yield "</section>\n</div>\n"

    if original.A.nnz:
        yield from _patterns("A", original.A, None if reduced is None else reduced.A)
    if original.H.nnz:
        yield from _patterns("H", original.H, None if reduced is None else reduced.H)
    if presolved is not None:
        yield "<h2>What became of each row and column</h2>\n"
        yield from _fates("Row", original.m, presolved.row_fate)
        yield from _fates("Column", original.n, presolved.column_fate)
    yield "</body>\n</html>\n"


def _result(result: Result) -> Iterator[str]:
    rows: list[tuple[str, str]] = [("Status", result.status)]
    if result.message:
        rows.append(("Why", result.message))
    if (point := result.solution) is not None:
        known = {name: r for name, r in asdict(point.residuals).items() if r is not None}
        rows.append(("Objective", f"{point.objective:.12g}"))
        rows.append(("Residuals", ", ".join(f"{name} {r:.1e}" for name, r in known.items())))
    route = ", on the original problem (fallback)" if result.fallback else ""
    times = ", ".join(f"{step} {t * 1e3:,.1f} ms" for step, t in asdict(result.times).items())
    yield "<h2>Result</h2>\n"
    yield _table((), [*rows, ("Solver", result.solver + route), ("Times", times)], 0)


def _sizes(original: Problem, reduced: Problem | None) -> str:
    labels = ("Rows", "Columns", "Entries of A", "Entries of H, in one triangle")
    labels_used = labels if original.H.nnz else labels[:-1]
    before = astuple(Sizes.of(original))
    if reduced is None:
        return _table(("", "Before"), zip(labels_used, before, strict=False), 1)
    rows = [
        (label, old, new, f"{1 - new / old:.0%}" if old else "")
        for label, old, new in zip(labels_used, before, astuple(Sizes.of(reduced)), strict=False)
    ]
    return _table(("", "Before", "After", "Removed"), rows, 3)


def _patterns(name: str, before: Matrix, after: Matrix | None) -> Iterator[str]:
    yield f'<h2>Sparsity pattern of {name}</h2>\n<div class="pair">\n'
    for when, matrix in (("Before", before), ("After, at the same scale", after)):
        if matrix is not None:
            image = base64.b64encode(draw_pattern(matrix, before.shape)).decode()
            caption = f"{when}: {matrix.shape[0]:,} by {matrix.shape[1]:,}"
            yield (
                f"<figure><figcaption>{caption}</figcaption>"
                f'<img alt="Entries of {name}. {caption}" src="data:image/png;base64,{image}">'
                "</figure>\n"
            )
    yield "</div>\n"


def _fates(kind: str, size: int, fate_of: Callable[[int], Fate]) -> Iterator[str]:
    if size == 0:
        return
    listed = min(size, _MOST_LISTED)
    share = f"{size:,}" if listed == size else f"the first {listed:,} of {size:,}"
    yield f"<details><summary>{kind}s: {share}</summary>\n"
    if listed < size:
        yield _paragraph(f"Presolved.{kind.lower()}_fate tells of any other.")
    fates = map(fate_of, range(listed))
    yield _table((kind, "Fate"), ((fate.name or str(fate.index), fate) for fate in fates), 0)
    yield "</details>\n"


def _table(header: Sequence[str], rows: Iterable[Sequence[object]], numbers: int) -> str:
    """The last `numbers` columns are aligned to the right."""

    def line(tag: str, values: Sequence[object]) -> str:
        styles = [""] * (len(values) - numbers) + [' class="number"'] * numbers
        cells = (f"<{tag}{s}>{_text(v)}</{tag}>" for s, v in zip(styles, values, strict=True))
        return f"<tr>{''.join(cells)}</tr>\n"

    head = line("th", header) if header else ""
    return f"<table>\n{head}{''.join(line('td', row) for row in rows)}</table>\n"


def _paragraph(text: str) -> str:
    return f"<p>{_text(text)}</p>\n"


def _text(value: object) -> str:
    return escape(f"{value:,}" if isinstance(value, int) else str(value))
