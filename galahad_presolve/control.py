"""The controls of section 2.3.3 of the manual, and a few of our own.

This is their only list. The C struct, the specfile and the command line are derived from it.
"""

# ruff: noqa: RUF009
# Every call in a default makes a dataclass field.

from __future__ import annotations

import difflib
import os
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from ._base.rules import Choice, FileName, Integer, Logical, Real, Rule, Unit
from .choices import (
    FeasibilityCheck,
    FileStatus,
    FinalBounds,
    InactiveMultiplier,
    PrintLevel,
    Sign,
    Termination,
)
from .errors import InvalidControl
from .inform import Inform, Status

_GALAHAD_DEFAULTS: dict[str, Any] = {
    "max_nbr_transforms": 1_000_000,
    "transf_buffer_size": 50_000,
    "final_x_bounds": FinalBounds.TIGHTEST,
}
_CORRECTED_DEFAULTS: dict[str, Any] = {"final_x_bounds": FinalBounds.LOOSEST}


def _control(default: Any, keyword: str, rule: Rule | None = None) -> Any:
    if rule is None and isinstance(default, IntEnum):
        rule = Choice(type(default))
    elif rule is None:
        rule = Logical() if isinstance(default, bool) else Integer()
    return field(default=default, metadata={"keyword": keyword, "rule": rule})


def _own(keyword: str) -> Any:
    return field(default=None, metadata={"keyword": keyword, "rule": Integer(), "own": True})


def _by_precision(single: float, double: float, keyword: str, rule: Real) -> Any:
    defaults = {"float32": single, "float64": double}
    return field(default=None, metadata={"keyword": keyword, "rule": rule, "defaults": defaults})


@dataclass(frozen=True, kw_only=True, repr=False)
class Control:
    """How to presolve and restore. None leaves a value to the precision and engine in use."""

    # In the order of the manual, which is also that of GALAHAD's C struct.
    termination: Termination = _control(Termination.REDUCED_SIZE, "presolve-termination-strategy")
    max_nbr_transforms: int | None = _control(None, "maximum-number-of-transformations")
    max_nbr_passes: int = _control(25, "maximum-number-of-passes")
    c_accuracy: float | None = _by_precision(1e-4, 1e-6, "constraints-accuracy", Real())
    z_accuracy: float | None = _by_precision(1e-4, 1e-6, "dual-variables-accuracy", Real())
    infinity: float = _control(1e19, "infinity-value", Real(1.0))
    out: int = _control(6, "printout-device", Unit())
    errout: int = _control(6, "error-printout-device", Unit())
    print_level: PrintLevel = _control(PrintLevel.SILENT, "print-level")
    dual_transformations: bool = _control(True, "allow-dual-transformations")
    redundant_xc: bool = _control(True, "remove-redundant-variables-constraints")
    primal_constraints_freq: int = _control(1, "primal-constraints-analysis-frequency")
    dual_constraints_freq: int = _control(1, "dual-constraints-analysis-frequency")
    singleton_columns_freq: int = _control(1, "singleton-columns-analysis-frequency")
    doubleton_columns_freq: int = _control(1, "doubleton-columns-analysis-frequency")
    unc_variables_freq: int = _control(1, "unconstrained-variables-analysis-frequency")
    dependent_variables_freq: int = _control(1, "dependent-variables-analysis-frequency")
    sparsify_rows_freq: int = _control(1, "row-sparsification-frequency")
    max_fill: int = _control(-1, "maximum-percentage-row-fill", Integer(2 - 2**31))
    transf_file_nbr: int = _control(57, "transformations-file-device")
    transf_buffer_size: int | None = _control(None, "transformations-buffer-size", Integer(1))
    transf_file_status: FileStatus = _control(FileStatus.KEEP, "transformations-file-status")
    transf_file_name: str | None = _control(None, "transformations-file-name", FileName())
    y_sign: Sign = _control(Sign.POSITIVE, "active-multipliers-sign")
    inactive_y: InactiveMultiplier = _control(
        InactiveMultiplier.LEAVE_AS_IS, "inactive-multipliers-value"
    )
    z_sign: Sign = _control(Sign.POSITIVE, "active-dual-variables-sign")
    inactive_z: InactiveMultiplier = _control(
        InactiveMultiplier.LEAVE_AS_IS, "inactive-dual-variables-value"
    )
    final_x_bounds: FinalBounds | None = _control(
        None, "primal-variables-bound-status", Choice(FinalBounds)
    )
    final_z_bounds: FinalBounds = _control(FinalBounds.TIGHTEST, "dual-variables-bound-status")
    final_c_bounds: FinalBounds = _control(FinalBounds.TIGHTEST, "constraints-bound-status")
    final_y_bounds: FinalBounds = _control(FinalBounds.TIGHTEST, "multipliers-bound-status")
    check_primal_feasibility: FeasibilityCheck = _control(
        FeasibilityCheck.NONE, "primal-feasibility-check"
    )
    check_dual_feasibility: FeasibilityCheck = _control(
        FeasibilityCheck.NONE, "dual-feasibility-check"
    )
    get_q: bool = _control(True, "compute-quadratic-value")
    get_f: bool = _control(True, "compute-objective-constant")
    get_g: bool = _control(True, "compute-gradient")
    get_H: bool = _control(True, "compute-Hessian")
    get_A: bool = _control(True, "compute-constraints-matrix")
    get_x: bool = _control(True, "compute-primal-variables-values")
    get_x_bounds: bool = _control(True, "compute-primal-variables-bounds")
    get_z: bool = _control(True, "compute-dual-variables-values")
    get_z_bounds: bool = _control(True, "compute-dual-variables-bounds")
    get_c: bool = _control(True, "compute-constraints-values")
    get_c_bounds: bool = _control(True, "compute-constraints-bounds")
    get_y: bool = _control(True, "compute-multipliers-values")
    get_y_bounds: bool = _control(True, "compute-multipliers-bounds")
    pivot_tol: float | None = _by_precision(1e-6, 1e-10, "pivoting-threshold", Real(0.0, 1.0))
    min_rel_improve: float | None = _by_precision(
        1e-6, 1e-10, "minimum-relative-bound-improvement", Real()
    )
    max_growth_factor: float | None = _by_precision(1e4, 1e8, "maximum-growth-factor", Real(1.0))

    # Reductions that PRESOLVE lacks. None follows the nearest of the manual's frequencies.
    doubleton_rows_freq: int | None = _own("doubleton-equalities-analysis-frequency")
    free_columns_freq: int | None = _own("free-columns-analysis-frequency")
    parallel_rows_freq: int | None = _own("parallel-rows-analysis-frequency")
    dependent_rows_freq: int | None = _own("dependent-equalities-analysis-frequency")
    dominated_columns_freq: int | None = _own("dominated-columns-analysis-frequency")
    separable_rows_freq: int | None = _own("separable-rows-analysis-frequency")
    least_squares_freq: int | None = _own("least-squares-analysis-frequency")
    symmetry_freq: int | None = _own("symmetry-analysis-frequency")  # None is off, except in solve

    def __post_init__(self) -> None:
        values = vars(self)
        for name, entry in ALL_FIELDS.items():
            if values[name] is not entry.default:
                values[name] = _checked(name, values[name], values[name])
            elif name in OWN_FIELDS:
                # So that what is stored of a control is GALAHAD's alone, unless more was set.
                del values[name]
        if self.final_c_bounds not in (FinalBounds.TIGHTEST, self.final_x_bounds):
            on_x = "not set" if self.final_x_bounds is None else self.final_x_bounds.name
            raise InvalidControl(
                f"final_c_bounds is {self.final_c_bounds.name}, but must be TIGHTEST or equal to "
                f"final_x_bounds, which is {on_x}"
            )

    @classmethod
    def galahad_defaults(cls) -> Control:
        """GALAHAD's own defaults: tight bounds, a million transformations, and transf.sav."""
        return cls(**_GALAHAD_DEFAULTS, transf_file_name="transf.sav")

    @classmethod
    def from_specfile(cls, path: str | os.PathLike[str], base: Control | None = None) -> Control:
        """`base`, or the defaults, changed by the PRESOLVE block of a specfile."""
        from .formats.specfile import read_specfile

        return read_specfile(path, base or cls())

    def to_specfile(self, path: str | os.PathLike[str]) -> None:
        """Write a specfile that this package and GALAHAD both read."""
        from .formats.specfile import write_specfile

        write_specfile(self, path)

    def with_settings(self, settings: Mapping[str, str]) -> Control:
        """A copy with changes given as text, each under a control's name or specfile keyword."""
        return replace(self, **dict(parse_setting(*setting) for setting in settings.items()))

    def resolved(self, dtype: DTypeLike = np.float64, engine: str = "corrected") -> Control:
        """A copy with the defaults of a precision and an engine in place of None."""
        defaults = dict(_GALAHAD_DEFAULTS if engine == "upstream" else _CORRECTED_DEFAULTS)
        for name, entry in FIELDS.items():
            if "defaults" in entry.metadata:
                defaults[name] = entry.metadata["defaults"][np.dtype(dtype).name]
        return replace(self, **{n: v for n, v in defaults.items() if getattr(self, n) is None})

    def __repr__(self) -> str:
        changed = (
            f"{name}={value.name if isinstance(value, IntEnum) else value!r}"
            for name, value in vars(self).items()
            if value != ALL_FIELDS[name].default
        )
        return f"Control({', '.join(changed)})"


ALL_FIELDS = {entry.name: entry for entry in fields(Control)}
OWN_FIELDS = tuple(name for name, entry in ALL_FIELDS.items() if "own" in entry.metadata)
FIELDS = {name: entry for name, entry in ALL_FIELDS.items() if name not in OWN_FIELDS}

_NAMES = {
    spelling.lower(): name
    for name, entry in ALL_FIELDS.items()
    for spelling in (name, entry.metadata["keyword"])
} | {"compute-contraints-values": "get_c"}  # as the manual spells it


def parse_setting(key: str, text: str) -> tuple[str, Any]:
    """The name and the value of the control that a keyword, or name, and its text set."""
    name = _NAMES.get(key.strip().lower())
    if name is None:
        (nearest,) = difflib.get_close_matches(key.lower()[:100], _NAMES, 1, 0.0)
        nearest = _NAMES[nearest]
        message = (
            f"{key[:100]!r} is not a control; the nearest is "
            f"{ALL_FIELDS[nearest].metadata['keyword']} ({nearest})"
        )
        raise InvalidControl(message, Inform(Status.UNRECOGNIZED_KEYWORD, message))
    return name, _checked(name, ALL_FIELDS[name].metadata["rule"].parse(text.strip()), text, key)


def _checked(name: str, value: object, given: object, spelling: str | None = None) -> object:
    rule = ALL_FIELDS[name].metadata["rule"]
    checked = rule.check(value)
    if checked is None:
        message = f"{spelling or name} is {given!r:.100}, but must be {rule}"
        raise InvalidControl(message, Inform(Status.UNRECOGNIZED_VALUE, message))
    return checked
