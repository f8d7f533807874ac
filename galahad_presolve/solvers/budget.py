"""What the user's limits and accuracy options allow, over every run of a solver in one call."""

from __future__ import annotations

import math
from collections.abc import Mapping
from numbers import Integral, Real
from time import perf_counter
from typing import Any

from ..errors import SolverError
from ..solution import Tolerances
from ._support import Deadline
from .adapter import Adapter
from .protocol import SolverAnswer, SolverRequest

_ROOM_OVER_SOLVER = 10  # solvers scale their errors in other ways than the check does
_FINEST = 1e-10  # an accuracy that every solver accepts
_LEAST_FOR_A_PROOF = 0.25  # seconds


class Budget:
    """`tolerance` holds unless `loosen` is set and an option asks for less accuracy."""

    def __init__(
        self,
        adapter: Adapter,
        options: Mapping[str, Any],
        time_limit: float | None,
        tolerance: float,
        *,
        loosen: bool = False,
        verbose: bool = False,
    ) -> None:
        self.adapter, self.tolerance, self.verbose = adapter, tolerance, verbose
        self.started, self.iterations, self.out_of_iterations = perf_counter(), 0, False
        self._options = dict(options)
        traits = adapter.traits
        given = options.get(traits.time_option or "")
        if isinstance(given, Real) and float(given) > 0:  # solvers differ on what 0 means
            del self._options[traits.time_option or ""]
            time_limit = min(float(given), time_limit or math.inf)
        elif given == 0 and not traits.zero_is_no_limit:
            time_limit = 1e-9
        self.deadline = Deadline(time_limit)
        self._limits = {
            name: int(options[name])
            for name in traits.iteration_options
            if isinstance(options.get(name), Integral)
        }
        asked = {name: options[name] for name in traits.accuracy_options if name in options}
        try:
            self._accuracies = {name: float(value) for name, value in asked.items()}
        except (TypeError, ValueError) as error:
            raise SolverError(f"{adapter.name} needs numbers in {asked}") from error
        limits = dict.fromkeys(Tolerances._fields, tolerance)
        for name, accuracy in self._accuracies.items() if loosen else ():
            for condition in traits.accuracy_options[name]:
                limits[condition] = max(limits[condition], _ROOM_OVER_SOLVER * accuracy)
        self.tolerances = Tolerances(**limits)

    @property
    def spent(self) -> bool:
        return self.out_of_iterations or self.deadline.passed

    def request(self, share: float) -> SolverRequest:
        """What is left of the limits, and that share of the error that was allowed."""
        options = dict(self._options)
        if share < 1:
            for name, old in self._accuracies.items():
                options[name] = min(old, max(old * share, _FINEST))
        if self.iterations:
            options |= {name: max(n - self.iterations, 0) for name, n in self._limits.items()}
        return SolverRequest(
            tolerance=min(self.tolerances) * share,
            time_limit=self.deadline.left,
            options=options,
            verbose=self.verbose,
        )

    def charge(self, answer: SolverAnswer) -> None:
        self.iterations += answer.iterations
        # A solver with several methods has a limit for each, and only it knows which one applies.
        only = len(self.adapter.traits.iteration_options) == 1
        self.out_of_iterations |= any(
            answer.status == "iteration_limit" or (only and self.iterations >= max(limit, 1))
            for limit in self._limits.values()
        )

    def for_other_work(self) -> Deadline:
        """Another solver's iterations do not compare, so it gets the time that ours would take."""
        if not self._limits:
            return self.deadline
        if self.out_of_iterations:
            return Deadline(0.0)
        each = (perf_counter() - self.started) / max(self.iterations, 1)
        seconds = max(each * (max(self._limits.values()) - self.iterations), _LEAST_FOR_A_PROOF)
        return Deadline(min(seconds, self.deadline.left or math.inf))
