"""The QUADOBJ, QMATRIX and QSECTION sections of an MPS file."""

from __future__ import annotations

from difflib import SequenceMatcher
from typing import Any

import numpy as np
import scipy.sparse as sp

from .._base.arrays import Matrix, Vector
from .._native.text import Indices
from ._mps_scan import Scan
from ._mps_sections import Section
from ._table import Malformed, quote

_MOST_COMPARED = 20  # new names, each of which is compared with all the others
_ALIKE = 0.75  # the share of letters that a name keeps after a slip


def hessian(
    scan: Scan, section: Section, rows: Indices, columns: Indices, values: Vector
) -> Matrix:
    """One triangle of H, or all of it."""
    given = sp.csr_array((values, (rows, columns)), (len(scan.columns),) * 2)
    one_triangle = (rows <= columns).all() or (rows >= columns).all()
    if one_triangle and section.keyword != "QMATRIX":
        return given
    below, above = sp.tril(given, -1, format="csr"), sp.triu(given, 1, format="csr").T
    if section.keyword == "QMATRIX":
        if pair := _first_pair(scan, abs(below - above) > 1e-12 * abs(below)):
            raise Malformed(
                section.line, f"QMATRIX must list both triangles, but differs in {pair}"
            )
        return given
    if pair := _first_pair(scan, below.sign().multiply(above.sign())):
        scan.notes["triangles"] = (
            f"{section.keyword} lists both {pair}, which are added; "
            "if the section lists the whole of H, call it QMATRIX"
        )
    return sp.csr_array(sp.tril(given) + above)


def _first_pair(scan: Scan, marked: sp.csr_array[Any, Any]) -> str:
    rows, columns = marked.nonzero()
    if not rows.size:
        return ""
    names = scan.columns.texts()
    i, j = quote(names[rows[0]]), quote(names[columns[0]])
    return f"({i}, {j}) and ({j}, {i})"


def doubtful_columns(
    scan: Scan, rows: Indices, columns: Indices, listed: int, names: list[str]
) -> Indices:
    """Those in H, and not among the `listed` ones of COLUMNS, that are likely to be slips.

    A real one has a square, to keep H convex, and a product that ties it to another column.
    """
    if listed == len(names):
        return np.empty(0, np.int64)
    is_square = rows == columns
    squared, tied = np.zeros((2, len(names)), bool)
    squared[rows[is_square]] = tied[rows[~is_square]] = tied[columns[~is_square]] = True
    squared[:listed] = tied[:listed] = False
    doubtful = squared ^ tied
    for column in np.flatnonzero(squared & tied)[:_MOST_COMPARED].tolist():
        if (nearest := scan.columns.nearest(column, among=listed)) >= 0:
            pair = names[column].lower(), names[nearest].lower()
            doubtful[column] = SequenceMatcher(None, *pair).ratio() >= _ALIKE
    return np.flatnonzero(doubtful)
