"""Completing a basis that is short, as the dual push of a crossover does.

Statuses and multipliers are those of the columns, then the rows. If B has too few columns, there
are directions u with B'u = 0. Along each, y can move without disturbing a basic variable, until
some other multiplier reaches zero. That variable becomes basic, and no multiplier changes sign.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import csgraph
from scipy.sparse.linalg import splu

from .._base.arrays import Vector
from ..basis import BASIC
from ..errors import RestoreError
from ..problem import Problem

_Indices = NDArray[np.intp]
_LARGEST_DENSE_BLOCK = 200
# Shares of a direction's largest entry: what is rounding error, and what is too small a pivot.
_NOISE, _LEAST_PIVOT = 1e-12, 1e-7
_SINGULAR = "the basis of the reduced problem is singular"


def complete(problem: Problem, statuses: NDArray[np.int8], multipliers: Vector) -> None:
    """Make m variables basic, in place."""
    A: Any = sparse.csr_array(problem.A)
    n = problem.n
    entered: list[int] = []
    earlier: list[tuple[_Indices, Vector]] = []
    active = np.flatnonzero(statuses[n:] != BASIC)
    basic_part = A[active][:, np.flatnonzero(statuses[:n] == BASIC)]
    for rows, u in _left_null_vectors(basic_part):
        change = np.zeros(statuses.size)
        change[n + active[rows]], change[:n] = u, -(u @ A[active[rows]])
        # It must not disturb what has become basic since, either.
        while (disturbed := np.flatnonzero(change[entered])).size:
            places, values = earlier[disturbed[0]]
            change[places] -= change[entered[disturbed[0]]] * values
        places = np.flatnonzero(change)
        places = places[statuses[places] != BASIC]
        if not places.size:
            raise RestoreError(_SINGULAR)
        places = places[np.abs(change[places]) > _NOISE * np.abs(change[places]).max()]
        entering = int(places[_first_to_vanish(multipliers[places], change[places])])
        values = change[places] / change[entering]
        multipliers[places] -= multipliers[entering] * values
        statuses[entering] = BASIC
        entered.append(entering)
        earlier.append((places, values))


def multipliers_of(problem: Problem, statuses: NDArray[np.int8]) -> Vector:
    """The y that a whole basis determines: B'y is the cost of the basic columns."""
    y, A = np.zeros(problem.m), problem.A
    columns, rows = statuses[: problem.n] == BASIC, statuses[problem.n :] != BASIC
    if rows.any():
        try:
            y[rows] = splu(sparse.csc_array(A[rows][:, columns].T)).solve(problem.g[columns])
        except RuntimeError:
            raise RestoreError(_SINGULAR) from None
    return y


def _first_to_vanish(multipliers: Vector, changes: Vector) -> int:
    """Harris's ratio test: the largest pivot among those that vanish at about the same time."""
    sizes, rates = np.abs(multipliers), np.abs(changes) / np.abs(changes).max()
    longest_step = ((sizes + 1e-10) / rates)[rates >= _LEAST_PIVOT].min()
    return int(np.argmax(rates * (sizes <= longest_step * rates)))


def _left_null_vectors(matrix: sparse.csr_array) -> Iterator[tuple[_Indices, Vector]]:
    """A basis of the u with u'M = 0, for M of full column rank: each as its places and values."""
    rows, columns = _overdetermined_part(matrix)
    part: Any = matrix[rows][:, columns]
    blocks: Any = [[None, part], [part.T, None]]
    graph = sparse.block_array(blocks) if columns.size else None
    labels = np.arange(rows.size) if graph is None else csgraph.connected_components(graph)[1]
    order = np.argsort(labels, kind="stable")
    for members in np.split(order, np.flatnonzero(np.diff(labels[order])) + 1):
        own_rows, own_columns = members[members < rows.size], members[members >= rows.size]
        for u in _null_space(part[own_rows][:, own_columns - rows.size]).T:
            yield rows[own_rows], u


def _overdetermined_part(matrix: sparse.csr_array) -> tuple[_Indices, _Indices]:
    """Dulmage and Mendelsohn's: what alternating paths reach from the rows that have no match."""
    size = matrix.shape[0]
    row_of = csgraph.maximum_bipartite_matching(matrix, perm_type="row")
    if (row_of < 0).any():
        raise RestoreError(_SINGULAR)
    unmatched = np.setdiff1d(np.arange(size), row_of)
    # A last node leads to all of those rows.
    targets = np.concatenate((row_of[matrix.indices], unmatched)).astype(np.int32)
    starts = np.append(matrix.indptr, targets.size).astype(np.int32)
    paths = sparse.csr_array((np.ones(targets.size), targets, starts), (size + 1, size + 1))
    rows = np.sort(csgraph.breadth_first_order(paths, size, return_predecessors=False)[1:])
    return rows.astype(np.intp), np.flatnonzero(np.isin(row_of, rows))


def _null_space(block: Any) -> Vector:
    height, width = block.shape
    if height <= _LARGEST_DENSE_BLOCK:
        return np.asarray(np.linalg.qr(block.toarray(), "complete")[0][:, width:], np.float64)
    # The residuals of least-squares problems. A small weight keeps the pivots in the block itself.
    weight = 1e-6 * np.abs(block.data).min()
    blocks: Any = [[weight * sparse.eye_array(height), block], [block.T, None]]
    targets = np.zeros((height + width, height - width))
    targets[:height] = np.random.default_rng(0).standard_normal((height, height - width))
    try:
        residuals = splu(sparse.block_array(blocks, format="csc")).solve(targets)[:height]
    except RuntimeError:
        raise RestoreError(_SINGULAR) from None
    return np.asarray(np.linalg.qr(residuals)[0], np.float64)
