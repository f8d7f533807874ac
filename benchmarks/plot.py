"""Plot time against size for both engines and HiGHS: python -m benchmarks.plot CORPUS FILE.png"""

from __future__ import annotations

from functools import partial
from pathlib import Path

import click
from matplotlib.figure import Figure

from benchmarks.shapes import entries_of
from benchmarks.speed import families
from benchmarks.timing import highs_presolve, median_seconds, our_presolve

FAMILIES = ("copies of 25fv47", "transportation", "staircase")
SIZES = (10**4, 3 * 10**4, 10**5, 3 * 10**5, 10**6, 3 * 10**6, 10**7)
GIVE_UP_SECONDS = 2.5  # a presolver that takes longer gets no larger problem
PRESOLVERS = {
    "corrected": our_presolve,
    "upstream": partial(our_presolve, engine="upstream"),
    "HiGHS": highs_presolve,
}


@click.command(help=__doc__)
@click.argument("corpus", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("picture", type=click.Path(dir_okay=False, path_type=Path))
def main(corpus: Path, picture: Path) -> None:
    figure = Figure(figsize=(10, 3.4), layout="constrained")
    panels = figure.subplots(1, len(FAMILIES), sharex=True, sharey=True)
    for panel, family in zip(panels, FAMILIES, strict=True):
        problems = [families(corpus)[family](size) for size in SIZES]
        for (name, presolver), marker in zip(PRESOLVERS.items(), "os^", strict=True):
            points = []
            for problem in problems:
                (seconds,) = median_seconds(presolver(problem), patience=1)
                points.append((entries_of(problem), seconds))
                if seconds > GIVE_UP_SECONDS:
                    break
            panel.loglog(*zip(*points, strict=True), marker=marker, markersize=4, label=name)
        panel.set(title=family, xlabel="entries")
        panel.grid(alpha=0.3)
    panels[0].set_ylabel("seconds")
    panels[0].legend()
    figure.savefig(picture, dpi=90)


if __name__ == "__main__":
    main()
