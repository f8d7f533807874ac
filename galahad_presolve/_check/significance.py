"""Errors measured without units, and without regard to large numbers elsewhere.

An equation's error over the sum of its own terms has no unit. But where every term should be 0 and
a solver left noise, that ratio is near 1 in a right answer. So it is weighed by the equation's
significance, from 0 to 1:

- an equation is as significant as the share that its bound or cost has in it, or as its most
  significant unknown;
- an unknown is as significant as its share of the objective, or as its share of an equation times
  that equation's significance.

What is insignificant could be set to 0 without disturbing anything that holds data. Shares multiply
along a chain of equations, so significance is a shortest path in their logarithms.
"""

from __future__ import annotations

from typing import Any

import numpy as np
import scipy.sparse as sp

from .._base.arrays import Vector
from .equations import TINY, Equations

# A bound or a cost this far below the terms that its equation could hold is a rounded 0.
ROUNDED = 1e-13
_RELIEF = 100.0
_SCALINGS = 6
_SWEEPS = 12  # after which the shortest paths are the cheaper way


def weighed_errors(
    equations: Equations, other_bounds: Vector, in_objective: Vector, resolution: float
) -> Vector:
    """Each equation's relative error times its significance. Up to `resolution`, a bound on that.

    `other_bounds` is the size of the second bound where the nearest is 0, and else infinite.
    `in_objective` is each unknown's share of the objective.
    """
    errors, data, terms = equations.errors, equations.data, equations.terms
    totals = data + terms + TINY
    relative = errors / totals
    if not resolution < relative.max(initial=0.0) < np.inf:
        return relative
    ranged = terms / (terms + other_bounds)
    anchors = np.maximum(data / totals, ranged)
    weighed = _bounded(equations, relative, totals, anchors, in_objective, resolution)
    if weighed is not None:
        return weighed

    entries = equations.magnitudes.entries()
    significance = _significance(entries, equations, totals, anchors, in_objective)
    weighed = relative * significance
    if weighed.max() > resolution:
        possible = _possible_terms(entries, equations)
        # Where no term gives an equation a size, as in an empty row, 1 has to stand in.
        rounded = (data > 0) & (data <= ROUNDED * np.where(possible > 0, possible, 1.0))
        if rounded.any():
            anchors[rounded] = ranged[rounded]
            significance = _significance(entries, equations, totals, anchors, in_objective)
            weighed = relative * significance
        # Solvers work to the usual size of an unknown, so a far smaller equation gets fewer digits.
        least = np.maximum(weighed / _RELIEF, _RELIEF * errors / (possible + TINY))
        weighed = np.minimum(weighed, least)
    overall: Vector = _against_the_largest(entries, equations, significance)
    return np.maximum(weighed, np.minimum(relative, overall))


def _against_the_largest(
    entries: tuple[Any, Any, Vector], equations: Equations, significance: Vector
) -> Vector:
    """Each error over the largest sum of terms, once the coefficients are scaled to about 1.

    Significance fades along a chain of equations, as it must where values decay. This sees the
    errors at the far end of a chain on which they do not.
    """
    rows, columns, sizes = entries
    count, unknowns, logarithms = significance.size, equations.unknowns.size, np.log(sizes + TINY)
    in_row, in_column = np.bincount(rows, None, count), np.bincount(columns, None, unknowns)
    across = np.zeros(unknowns)
    for _ in range(_SCALINGS):  # Curtis and Reid's least squares, by rows and columns in turn
        down = np.bincount(rows, logarithms - across[columns], count) / in_row.clip(1)
        across = np.bincount(columns, logarithms - down[rows], unknowns) / in_column.clip(1)
    scales = np.exp(-down) * (in_row > 0)
    errors, terms = scales * equations.errors, scales * equations.terms
    primal = equations.magnitudes.n + equations.magnitudes.m
    terms[primal:] += (scales * equations.data)[primal:]  # a cost is a term, but a bound may be far
    for part in (slice(primal), slice(primal, None)):
        all_noise = significance[part].max(initial=0.0) < 1 / _RELIEF
        largest = terms[part].max(initial=0.0)
        errors[part] /= largest if largest and not all_noise else np.inf
    return errors


def _bounded(
    equations: Equations,
    relative: Vector,
    totals: Vector,
    anchors: Vector,
    in_objective: Vector,
    resolution: float,
) -> Vector | None:
    """The usual case, in a few products: the doubtful equations lie in a region of noise.

    The region grows until its unknowns have only a negligible share in the equations outside it.
    Every path from the data enters by such a share.
    """
    magnitudes, noise = equations.magnitudes, relative > resolution
    for _ in range(_SWEEPS):
        involved = magnitudes.transposed_times(noise.astype(np.float64)) > 0
        inside = max((anchors * noise).max(), (in_objective * involved).max(initial=0.0))
        if inside > resolution:
            return None
        shares = magnitudes.times(equations.unknowns * involved) / totals * ~noise
        if (entering := shares.max()) <= resolution:
            return np.where(noise, np.minimum(relative, 1) * max(inside, entering), relative)
        noise |= shares > resolution
    return None


def _significance(
    entries: tuple[Any, Any, Vector],
    equations: Equations,
    totals: Vector,
    anchors: Vector,
    in_objective: Vector,
) -> Vector:
    from scipy.sparse.csgraph import dijkstra

    rows, columns, sizes = entries
    shares = sizes * equations.unknowns[columns] / totals[rows]
    used = np.flatnonzero(shares > 0)
    rows, columns, shares = rows[used], columns[used], shares[used]
    count, size = totals.size, totals.size + in_objective.size
    starts = np.concatenate((anchors, in_objective))
    sources = np.flatnonzero(starts > 0)
    # The nodes are the equations, the unknowns, and the data as one source.
    tails = np.concatenate((rows, count + columns, np.full(sources.size, size)))
    heads = np.concatenate((count + columns, rows, sources))
    weights = np.concatenate((shares, np.ones(used.size), starts[sources]))
    lengths = TINY - np.log(np.minimum(weights, 1))
    index = np.int32  # all that csgraph takes
    graph = sp.csr_array((lengths, (tails.astype(index), heads.astype(index))), (size + 1,) * 2)
    significance: Vector = np.exp(-dijkstra(graph, indices=[size])[0, :count])
    return significance


def _possible_terms(entries: tuple[Any, Any, Vector], equations: Equations) -> Vector:
    """Each equation's terms, were each unknown of the size at which it typically fills one."""
    rows, columns, sizes = entries
    magnitudes, filled = equations.magnitudes, equations.terms.copy()
    duals = slice(magnitudes.n + magnitudes.m, None)
    filled[duals] += equations.data[duals]  # a bound may be far away, but a cost is always a term
    filled[: magnitudes.n] = 0
    for _ in range(3):
        used = filled[rows] > 0
        where, reach = columns[used], filled[rows[used]] / sizes[used]
        counts = np.bincount(where, minlength=equations.unknowns.size)
        medians = (np.cumsum(counts) - counts + counts // 2)[counts > 0]
        typical = np.zeros(counts.size)
        typical[counts > 0] = reach[np.lexsort((reach, where))][medians]
        possible = magnitudes.times(typical)
        empty = filled <= ROUNDED * possible  # these learn from their neighbours, and pass it on
        filled[empty] = possible[empty]
    return possible
