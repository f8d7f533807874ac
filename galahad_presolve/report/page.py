"""The report's sections, in their order."""

from __future__ import annotations

import base64
from collections.abc import Iterator, Mapping
from dataclasses import astuple, fields
from enum import Enum
from importlib.resources import files
from typing import Any

import numpy as np

from .. import __version__
from .._base.arrays import Matrix, Vector
from .._base.files import FilePath, write_text
from ..control import Control
from ..formats.conflict import PROOFS, bound_text, named_proof
from ..presolved import Presolved
from ..problem import Problem
from ..result import Result, Sizes
from .fates import MOST_LISTED, fates_section
from .markup import pair, paragraph, section, table, text
from .patterns import Kept, draw_pattern

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_PROOFS = {
    "conflict": ("The conflict", "These {:,} bounds cannot all hold.", "Weight"),
    "ray": (
        "The ray",
        "The objective improves without end as these columns move, {:,} in all.",
        "Step",
    ),
}


def write_report(presolved: Presolved, path: FilePath, result: Result | None = None) -> None:
    """Write what `presolved` removed and why, with its sizes and patterns, and any `result`."""
    write_page(presolved.original, presolved, path, result)


def write_page(
    original: Problem,
    presolved: Presolved | None,
    path: FilePath,
    result: Result | None,
    control: Control | None = None,
) -> None:
    """Without `presolved`, as when presolve stops on an infeasible problem, show what is known."""
    outcome = None
    if result is not None:
        outcome = result.as_dict() | named_proof(original, result.status, result.certificate)
    write_text(path, _page(original, presolved, outcome, control))


def write_refusal(
    original: Problem, outcome: Mapping[str, Any], control: Control, path: FilePath
) -> None:
    """For the `outcome` of a reduce job that found that there is no solution."""
    write_text(path, _page(original, None, outcome, control))


def _page(
    original: Problem,
    presolved: Presolved | None,
    outcome: Mapping[str, Any] | None,
    control: Control | None,
) -> Iterator[str]:
    title = text(f"Presolve of {original.name or 'a problem'}")
    yield (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        f"<title>{title}</title>\n"
        f"<style>\n{files(__package__).joinpath('style.css').read_text('utf-8')}</style>\n"
        f"</head>\n<body>\n<h1>{title}</h1>\n"
    )
    yield paragraph(_provenance(presolved, control))
    if outcome is not None:
        yield _result(outcome)
        yield from (_proof(proof, outcome) for proof in PROOFS if proof in outcome)
    reduced = None if presolved is None else presolved.reduced
    yield pair(_sizes(original, reduced), _ranges(original, reduced))
    if presolved is not None:
        axes = (
            ("Row", original.m, presolved.row_fate),
            ("Column", original.n, presolved.column_fate),
        )
        yield pair(*(fates_section(kind, size, fate_of) for kind, size, fate_of in axes if size))
    for name in "AH":
        if getattr(original, name).nnz:
            yield _patterns(name, original, presolved)
    if presolved is not None:
        counts = presolved.summary()
        listed = table(("Kind", "Count"), counts.items(), 1) if counts else paragraph("None.")
        yield section("Transformations", listed)
    yield "</body>\n</html>\n"


def _provenance(presolved: Presolved | None, control: Control | None) -> str:
    version = f"galahad-presolve {__version__}"
    if presolved is None:
        controls = "" if control is None else f" {_controls(control, Control())}"
        return f"{version}. There is no reduced problem.{controls}"
    usual = Control().resolved(presolved.dtype, presolved.engine)
    return (
        f"{version}: the {presolved.engine} engine, in {presolved.dtype.name}. "
        f"{_controls(presolved.control, usual)}"
    )


def _controls(control: Control, usual: Control) -> str:
    changed = [
        f"{field.name}={value.name if isinstance(value, Enum) else value}"
        for field in fields(control)
        if (value := getattr(control, field.name)) not in (getattr(usual, field.name), None)
    ]
    if not changed:
        return "All controls have their defaults."
    return f"Controls that are not defaults: {', '.join(changed)}."


def _result(outcome: Mapping[str, Any]) -> str:
    rows = [("Status", outcome["status"])]
    if outcome["message"]:
        rows.append(("Why", outcome["message"]))
    if outcome.get("objective") is not None:
        rows.append(("Objective", f"{outcome['objective']:.12g}"))
    if residuals := outcome.get("residuals"):
        known = (
            f"{name}\N{NO-BREAK SPACE}{r:.1e}" for name, r in residuals.items() if r is not None
        )
        rows.append(("Residuals", ", ".join(known)))
    if solver := outcome.get("solver"):
        route = ", on the original problem (fallback)" if outcome["fallback"] else ""
        rows.append(("Solver", solver + route))
    times = ", ".join(f"{step} {t * 1e3:,.1f} ms" for step, t in outcome["times"].items())
    return section("Result", table((), [*rows, ("Times", times)]))


def _proof(proof: str, outcome: Mapping[str, Any]) -> str:
    title, meaning, weight = _PROOFS[proof]
    entries = outcome[proof]
    meaning = meaning.format(len(entries))
    if len(entries) > MOST_LISTED:
        meaning += f" Here are the first {MOST_LISTED:,}; --json gives all."
    rows = [
        (entry["kind"], entry["name"], bound_text(entry), f"{entry['weight']:.4g}")
        for entry in entries[:MOST_LISTED]
    ]
    listed = f'<div class="long">\n{table(("", "Name", "Bound", weight), rows, 1)}</div>\n'
    return section(title, paragraph(meaning), listed)


def _sizes(original: Problem, reduced: Problem | None) -> str:
    labels = ("Rows", "Columns", "Entries of A", "Entries of H, in one triangle")
    labels_used = labels if original.H.nnz else labels[:-1]
    before = astuple(Sizes.of(original))
    if reduced is None:
        return section("Sizes", table(("", "Before"), zip(labels_used, before, strict=False), 1))
    rows = [
        (label, old, new, f"{1 - new / old:.0%}" if old else "")
        for label, old, new in zip(labels_used, before, astuple(Sizes.of(reduced)), strict=False)
    ]
    return section("Sizes", table(("", "Before", "After", "Removed"), rows, 3))


def _ranges(original: Problem, reduced: Problem | None) -> str:
    stages = [_coefficients(problem) for problem in (original, reduced) if problem is not None]
    rows = [
        (label, *(_range(stage[label]) for stage in stages))
        for label in stages[0]
        if label != "H" or original.H.nnz
    ]
    header = ("", "Before", "After")[: 1 + len(stages)]
    return section("Ranges of the coefficients", table(header, rows, len(stages)))


def _coefficients(problem: Problem) -> dict[str, Vector]:
    return {
        "A": problem.A.data,
        "H": problem.H.data,
        "Costs": problem.g,
        "Row bounds": np.concatenate((problem.c_l, problem.c_u)),
        "Bounds on x": np.concatenate((problem.x_l, problem.x_u)),
    }


def _range(values: Vector) -> str:
    sizes = np.abs(values[np.isfinite(values) & (values != 0)])
    return f"{sizes.min():.1e} to {sizes.max():.1e}" if sizes.size else "none"


def _patterns(name: str, original: Problem, presolved: Presolved | None) -> str:
    def figure(caption: str, matrix: Matrix, kept: Kept | None = None) -> str:
        image = base64.b64encode(draw_pattern(matrix, before.shape, kept)).decode()
        caption = f"{caption}: {matrix.shape[0]:,} by {matrix.shape[1]:,}"
        return (
            f"<figure><figcaption>{caption}</figcaption>"
            f'<img alt="Entries of {name}. {caption}" src="data:image/png;base64,{image}">'
            "</figure>\n"
        )

    before = getattr(original, name)
    if presolved is None:
        figures = [figure("Before", before)]
    else:
        rows = presolved.row_map if name == "A" else presolved.column_map
        figures = [
            figure("Before", before, Kept(rows, presolved.column_map)),
            figure("After, reordered, at the same scale", getattr(presolved.reduced, name)),
        ]
    return section(f"Sparsity pattern of {name}", pair(*figures))
