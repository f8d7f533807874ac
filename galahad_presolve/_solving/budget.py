"""What the user's limits and accuracy options allow, over every attempt of one call."""

from __future__ import annotations

import math
from numbers import Integral, Real
from time import perf_counter
from typing import Any

from .._base.deadline import Deadline
from .._check.points import Tolerances
from ..errors import SolverError
from ..solvers.adapter import Adapter
from ..solvers.protocol import SolverAnswer
from .attempts import Attempt
from .settings import Settings

_ROOM_OVER_SOLVER = 10  # solvers scale their errors in other ways than the check does
_FINEST = 1e-10  # an accuracy that every solver accepts
_LEAST_FOR_OTHER_WORK = 0.25  # seconds
# An attempt that is not patient gets this multiple of the time so far, or this many seconds.
_PATIENCE, _LEAST_PATIENCE = 10.0, 30.0


class Budget:
    """The options are those of `adapter`, the solver that was chosen."""

    def __init__(self, adapter: Adapter, settings: Settings) -> None:
        self.started, self.iterations, self.out_of_iterations = perf_counter(), 0, False
        self._adapter, self._options = adapter, dict(settings.options)
        traits, options, time_limit = adapter.traits, settings.options, settings.time_limit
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
            if name in options and isinstance(options[name], Integral)
        }
        asked = {name: options[name] for name in traits.accuracy_options if name in options}
        try:
            self._accuracies = {name: float(value) for name, value in asked.items()}
        except (TypeError, ValueError) as error:
            raise SolverError(f"{adapter.name} needs numbers in {asked}") from error
        limits = dict.fromkeys(Tolerances._fields, settings.tolerance)
        for name, accuracy in self._accuracies.items() if settings.may_loosen else ():
            for condition in traits.accuracy_options[name]:
                limits[condition] = max(limits[condition], _ROOM_OVER_SOLVER * accuracy)
        self.tolerances = Tolerances(**limits)

    @property
    def spent(self) -> bool:
        return self.out_of_iterations or self.deadline.passed

    def is_users(self, attempt: Attempt) -> bool:
        """Whether it runs under the user's options."""
        return attempt.solver == self._adapter.name and attempt.goal == "optimum"

    def options(self, attempt: Attempt) -> dict[str, Any]:
        """The user's, with the iterations that are left and the attempt's share of the error."""
        if not self.is_users(attempt):
            return {}
        options = dict(self._options)
        if attempt.accuracy < 1:
            for name, old in self._accuracies.items():
                options[name] = min(old, max(old * attempt.accuracy, _FINEST))
        if self.iterations:
            options |= {name: max(n - self.iterations, 0) for name, n in self._limits.items()}
        return options

    def seconds(self, attempt: Attempt) -> float | None:
        """Other work has no iterations to compare, so it gets the time that ours would take."""
        if self.is_users(attempt):
            return self.deadline.left
        seconds, so_far = self.deadline.left or math.inf, perf_counter() - self.started
        if self._limits:
            left = max(self._limits.values()) - self.iterations
            seconds = min(
                seconds, max(so_far / max(self.iterations, 1) * left, _LEAST_FOR_OTHER_WORK)
            )
        if not attempt.is_patient:
            seconds = min(seconds, max(_PATIENCE * so_far, _LEAST_PATIENCE))
        return None if seconds == math.inf else seconds * attempt.share

    def charge(self, attempt: Attempt, answer: SolverAnswer) -> None:
        self.iterations += answer.iterations if attempt.goal in ("optimum", "vertex") else 0
        if self._limits and self.is_users(attempt):
            # A solver with several methods has a limit for each, and only it knows which applies.
            only = len(self._adapter.traits.iteration_options) == 1
            self.out_of_iterations |= any(
                answer.status == "iteration_limit" or (only and self.iterations >= max(limit, 1))
                for limit in self._limits.values()
            )
