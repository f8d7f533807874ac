"""What a validation found."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

from ..inform import Status
from ..result import Sizes
from ..solution import Residuals


@dataclass(frozen=True)
class EngineRun:
    """One engine's way through presolve, solve and restore. A step not reached leaves None."""

    status: Status | None = None
    nbr_transforms: int | None = None
    reduced: Sizes | None = None
    solver_status: str | None = None
    restore_status: Status | None = None
    objective: float | None = None
    residuals: Residuals | None = None
    crash: str | None = None


@dataclass(frozen=True, kw_only=True)
class Validation:
    """The wrapper against the reference program, and one engine against the other.

    `differences` says how each output of the wrapper differs from the reference's. `uninitialized`
    names the outputs of the reference that change with the contents of memory that it never set.
    """

    compared: tuple[str, ...]
    differences: Mapping[str, str]
    uninitialized: tuple[str, ...]
    reference_crash: str | None
    upstream: EngineRun
    corrected: EngineRun

    @property
    def verdict(self) -> str:
        """One of "identical", "different" and "crashed"."""
        if self.reference_crash or self.upstream.crash:
            return "crashed"
        return "different" if self.differences else "identical"

    @property
    def identical(self) -> bool:
        """Whether the wrapper on the upstream engine gave the reference's every bit."""
        return self.verdict == "identical"

    def as_dict(self) -> dict[str, Any]:
        """For JSON. A number that is not finite becomes None."""
        return {"verdict": self.verdict, **asdict(self, dict_factory=_with_finite_numbers)}

    def __str__(self) -> str:
        lines = [f"wrapper on upstream against the reference: {self.verdict}"]
        if self.identical:
            lines[0] += f", bit for bit, in {len(self.compared)} outputs"
        if self.reference_crash:
            lines.append(f"  the reference crashed: {self.reference_crash}")
        lines += [f"  {name}: {how}" for name, how in self.differences.items()]
        if self.uninitialized:
            names = ", ".join(self.uninitialized)
            lines.append(f"  GALAHAD reads uninitialised memory here, which changes: {names}")
        upstream, corrected = _cells(self.upstream), _cells(self.corrected)
        table = [("", "upstream", "corrected")]
        for label in upstream:
            if upstream[label] or corrected[label]:
                table.append((label, upstream[label] or "-", corrected[label] or "-"))
        width = max(len(row[1]) for row in table)
        lines += ["", *(f"{label:<17}{left:<{width}}  {right}" for label, left, right in table)]
        return "\n".join(lines)


def _with_finite_numbers(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    return {k: None if isinstance(v, float) and not math.isfinite(v) else v for k, v in pairs}


def _cells(run: EngineRun) -> dict[str, str]:
    def shown(value: object, form: str = "") -> str:
        if isinstance(value, Status):
            return f"{value.value} ({value.name})"
        return "" if value is None else format(value, form)

    sizes, residuals = run.reduced, run.residuals
    return {
        "status": shown(run.status),
        "transformations": shown(run.nbr_transforms, ","),
        "rows": shown(sizes and sizes.rows, ","),
        "columns": shown(sizes and sizes.columns, ","),
        "entries": shown(sizes and sizes.entries, ","),
        "solver": shown(run.solver_status),
        "restore": shown(run.restore_status),
        "objective": shown(run.objective, ".12g"),
        "primal residual": shown(residuals and residuals.primal, ".1e"),
        "dual residual": shown(residuals and residuals.dual, ".1e"),
        "complementarity": shown(residuals and residuals.complementarity, ".1e"),
        "crash": shown(run.crash),
    }
