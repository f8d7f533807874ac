"""Pictures of sparsity patterns, in time that is linear in the number of entries."""

from __future__ import annotations

import io

import numpy as np
from numpy.typing import NDArray

from .._base.arrays import Matrix
from ..solvers._support import needs_extra

with needs_extra("report"):
    from matplotlib.colors import LinearSegmentedColormap, LogNorm
    from matplotlib.figure import Figure  # not pyplot, which has global state and opens windows
    from matplotlib.ticker import EngFormatter, MaxNLocator

_CELLS = 300  # along the longer side
_INK = LinearSegmentedColormap.from_list("ink", ["#5b93c9", "#0b2d52"])


def entry_counts(matrix: Matrix, cell: tuple[int, int]) -> NDArray[np.intp]:
    """How many entries fall in each cell of `cell` rows by columns."""
    height, width = (-(-size // step) for size, step in zip(matrix.shape, cell, strict=True))
    rows = np.repeat(np.arange(matrix.shape[0]) // cell[0], np.diff(matrix.indptr))
    cells = rows * width + matrix.indices // cell[1]
    return np.bincount(cells, minlength=height * width).reshape(height, width)


def draw_pattern(matrix: Matrix, frame: tuple[int, int]) -> bytes:
    """A PNG of `matrix` in the corner of a frame of that shape, so that two can be compared."""
    height, width = max(frame[0], 1), max(frame[1], 1)
    aspect = float(np.clip(height / width, 0.4, 1.0))  # a thin matrix is stretched
    cell = (-(-height // int(_CELLS * aspect)), -(-width // _CELLS))
    figure = Figure(figsize=(5, 4.4 * aspect + 0.5), dpi=200, layout="constrained")
    axes = figure.subplots()
    axes.set_facecolor("#e9ecef")
    m, n = matrix.shape
    axes.fill((0, n, n, 0), (0, 0, m, m), color="white", linewidth=0, zorder=0)
    if matrix.nnz:
        counts = entry_counts(matrix, cell)
        axes.imshow(
            np.ma.masked_equal(counts, 0),
            cmap=_INK,
            norm=LogNorm(1, max(counts.max(), 2)),
            extent=(0, counts.shape[1] * cell[1], counts.shape[0] * cell[0], 0),
            interpolation="nearest",
            aspect="auto",
        )
    axes.set(xlim=(0, width), ylim=(height, 0), xlabel="column", ylabel="row")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(5, integer=True))
        axis.set_major_formatter(EngFormatter(sep=""))
    image = io.BytesIO()
    figure.savefig(image, format="png", metadata={"Software": None})
    return image.getvalue()
