"""What presolve leaves, beside other presolvers: python -m benchmarks.sizes FOLDER

FOLDER has corpus/, wider/ and peers.csv, which lists the rows, columns and entries that each peer
leaves of each LP.
"""

from __future__ import annotations

import csv
from collections.abc import Iterable
from pathlib import Path

import click
import numpy as np

import galahad_presolve as gp
from benchmarks.cvxpy_models import MODELS
from benchmarks.tables import print_table

PEERS = {"HiGHS": "highs", "PSLP": "pslp"}
FAR_BEHIND = 0.05


def sizes_of(problem: gp.Problem) -> np.ndarray:
    return np.array([problem.m + problem.n, max(problem.A.nnz, 1e-9)])


def shares_left(problems: Iterable[gp.Problem]) -> np.ndarray:
    """Of the rows and columns, and of the entries of A."""
    return np.array([sizes_of(gp.presolve(p).reduced) / sizes_of(p) for p in problems])


def listed_shares(listed: list[dict[str, str]], peer: str) -> np.ndarray:
    def sizes(line: dict[str, str], who: str) -> np.ndarray:
        rows, columns, entries = (int(line[f"{who}_{p}"]) for p in ("rows", "columns", "entries"))
        return np.array([rows + columns, entries])

    return np.array([sizes(line, peer) / sizes(line, "original") for line in listed])


def mean(shares: np.ndarray) -> str:
    return ", ".join(f"{share:.3f}" for share in shares.mean(axis=0))


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
def main(folder: Path) -> None:
    with (folder / "peers.csv").open(newline="") as stream:
        lines = list(csv.DictReader(stream))
    rows, behind = [], []
    for part in ("netlib", "wider"):
        listed = [line for line in lines if f"{part}/" in line["file"]]
        ours = shares_left(gp.read(folder / line["file"], relax_integers=True) for line in listed)
        peers = np.array([listed_shares(listed, peer) for peer in PEERS.values()])
        rows.append((f"{len(listed)} LPs of {part}", mean(ours), *map(mean, peers)))
        gaps = ours[:, 0] - peers[:, :, 0].min(axis=0)
        behind += [line["file"] for line, gap in zip(listed, gaps, strict=True) if gap > FAR_BEHIND]
    qps = shares_left(map(gp.read, sorted((folder / "corpus/maros-meszaros").iterdir())))
    rows.append((f"{len(qps)} QPs of Maros and Mészáros", mean(qps), "", ""))
    models = shares_left(make() for make in MODELS.values())
    rows.append((f"{len(models)} QPs from CVXPY", mean(models), "", ""))
    print_table(["Mean share left: rows and columns, entries", "Here", *PEERS], rows)
    print(f"\nOver 5 points behind the better peer: {', '.join(behind)}")


if __name__ == "__main__":
    main()
