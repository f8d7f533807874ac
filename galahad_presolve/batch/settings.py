"""What is to be done with every model of a batch."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, fields
from functools import cached_property, partial
from typing import Any

from ..control import Control
from ..solvers.protocol import Solver


@dataclass(frozen=True, kw_only=True)
class Settings:
    reduce: bool
    relax_integers: bool
    control: Control | None
    dtype: str
    index_dtype: str
    engine: str
    solver: str | Solver | None
    options: Mapping[str, Any]
    tolerance: float | None
    fallback: bool
    time_limit: float | None
    memory_limit: int | None
    presolve: bool = True
    verbose: bool = False

    @property
    def job(self) -> str:
        return "reduce" if self.reduce else "solve"

    def presolving(self) -> dict[str, Any]:
        return self._named("control", "dtype", "index_dtype", "engine")

    def solving(self) -> dict[str, Any]:
        return self._named("solver", "options", "tolerance", "fallback")

    def limits(self) -> dict[str, Any]:
        return self._named("time_limit", "memory_limit")

    def _named(self, *names: str) -> dict[str, Any]:
        return {name: getattr(self, name) for name in names}

    @cached_property
    def fingerprint(self) -> str:
        """Of all that decides a finished model's result, which the limits do not."""
        deciding = self._named("reduce", "relax_integers") | self.presolving()
        if not self.reduce:
            deciding |= self.solving()
        if not self.presolve:  # a setting that older folders lack counts only away from its default
            deciding["presolve"] = False
        text = json.dumps(deciding, sort_keys=True, default=_describe)
        return hashlib.sha256(text.encode()).hexdigest()


def _describe(value: Any) -> Any:
    """The same in every process, which a repr with an address in it is not."""
    if isinstance(value, Control):  # a control that a later release adds changes nothing
        usual = Control()
        names = [field.name for field in fields(value)]
        return {n: getattr(value, n) for n in names if getattr(value, n) != getattr(usual, n)}
    if isinstance(value, partial):
        return [value.func, value.args, value.keywords]
    if hasattr(value, "__qualname__"):
        return f"{value.__module__}.{value.__qualname__}"
    if hasattr(value, "tolist"):
        return value.tolist()
    if repr(value) == object.__repr__(value):
        return [type(value), getattr(value, "__dict__", None)]
    return repr(value)
