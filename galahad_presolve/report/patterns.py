"""Pictures of sparsity patterns, in time that is linear in the number of entries."""

from __future__ import annotations

import io
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._base.arrays import Matrix
from .._base.extras import needs_extra

with needs_extra("report"):
    from matplotlib.axes import Axes
    from matplotlib.colors import to_rgb
    from matplotlib.figure import Figure  # not pyplot, which has global state and opens windows
    from matplotlib.patches import Patch
    from matplotlib.ticker import EngFormatter, MaxNLocator

_CELLS = 300  # along the longer side
# By whether an entry's row went (1) and its column (2). Okabe and Ito's, for colour-blind readers.
COLOURS = {
    "kept": "#0072b2",
    "row removed": "#e69f00",
    "column removed": "#cc79a7",
    "both removed": "#8c8c8c",
}
_RGB = np.array([to_rgb(colour) for colour in COLOURS.values()])
_BAND = 0.018  # of the frame


class Kept(NamedTuple):
    """The indices of the rows and of the columns that presolve kept."""

    rows: NDArray[Any]
    columns: NDArray[Any]


def entry_counts(
    matrix: Matrix, cell: tuple[int, int], chosen: NDArray[np.bool_] | None = None
) -> NDArray[np.intp]:
    """How many entries, or `chosen` ones, fall in each cell of `cell` rows by columns."""
    height, width = (-(-size // step) for size, step in zip(matrix.shape, cell, strict=True))
    rows = np.repeat(np.arange(matrix.shape[0]) // cell[0], np.diff(matrix.indptr))
    cells = rows * width + matrix.indices // cell[1]
    cells = cells if chosen is None else cells[chosen]
    return np.bincount(cells, minlength=height * width).reshape(height, width)


def draw_pattern(matrix: Matrix, frame: tuple[int, int], kept: Kept | None = None) -> bytes:
    """A PNG of `matrix` in the corner of a frame of that shape, so that two can be compared."""
    height, width = max(frame[0], 1), max(frame[1], 1)
    aspect = float(np.clip(height / width, 0.4, 1.0))  # a thin matrix is stretched
    cell = (-(-height // int(_CELLS * aspect)), -(-width // _CELLS))
    tall = 4.2 * aspect
    figure = Figure(figsize=(5, tall + 0.95), dpi=200)
    axes = figure.add_axes((0.13, 0.5 / (tall + 0.95), 0.83, tall / (tall + 0.95)))
    axes.set_facecolor("#e9ecef")
    m, n = matrix.shape
    axes.fill((0, n, n, 0), (0, 0, m, m), color="white", linewidth=0, zorder=0)
    gone = [np.zeros(size, np.int8) for size in (m, n)]
    if kept is not None:
        for flags, indices in zip(gone, kept, strict=True):
            flags[:] = 1
            flags[indices] = 0
        _mark_edges(axes, gone, cell, aspect)
    if matrix.nnz:
        fates = np.repeat(gone[0], np.diff(matrix.indptr)) + 2 * gone[1][matrix.indices]
        counts = np.stack([entry_counts(matrix, cell, fates == k) for k in range(len(COLOURS))])
        extent = (0, counts.shape[2] * cell[1], counts.shape[1] * cell[0], 0)
        axes.imshow(_painted(counts), extent=extent, interpolation="nearest", aspect="auto")
    axes.set(xlim=(0, width), ylim=(height, 0), xlabel="column", ylabel="row")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(5, integer=True))
        axis.set_major_formatter(EngFormatter(sep=""))
    image = io.BytesIO()
    figure.savefig(image, format="png", metadata={"Software": None})
    return image.getvalue()


def _painted(counts: NDArray[np.intp]) -> NDArray[np.float64]:
    """Each cell in the colour of its commonest fate, and darker the more entries it holds."""
    total = counts.sum(axis=0)
    shade = 1 - 0.35 * np.log(np.maximum(total, 1)) / np.log(max(total.max(), 16))
    return np.dstack((_RGB[counts.argmax(axis=0)] * shade[..., None], total > 0))


def _mark_edges(
    axes: Axes, gone: list[NDArray[np.int8]], cell: tuple[int, int], aspect: float
) -> None:
    """A band beside the rows and one over the columns, which show empty ones too, and the key."""
    places = (1.005, 0, _BAND, 1), (0, 1 + 0.005 / aspect, 1, _BAND / aspect)
    for axis, (flags, step, place) in enumerate(zip(gone, cell, places, strict=True)):
        cells = np.arange(flags.size) // step
        share = (np.bincount(cells, flags) / np.bincount(cells))[:, None]
        band = (1 - share) + share * _RGB[1 + axis]
        edge = axes.inset_axes(place)
        edge.imshow(np.expand_dims(band, 1 - axis), interpolation="nearest", aspect="auto")
        end = flags.size / step - 0.5  # the last cell may be short
        edge.set(**{"xlim": (-0.5, end)} if axis else {"ylim": (end, -0.5)})
        edge.set_axis_off()
    axes.figure.legend(
        handles=[Patch(color=colour, label=fate) for fate, colour in COLOURS.items()],
        loc="upper right",
        ncols=len(COLOURS),
        frameon=False,
        fontsize=9,
        handlelength=1,
        handletextpad=0.4,
        columnspacing=1,
    )
