"""What the user's limits and accuracy options allow, over every step of one call."""

from __future__ import annotations

import math
from numbers import Integral, Real
from time import perf_counter
from typing import Any

from .._base.deadline import Deadline
from .._check.points import Tolerances
from ..errors import SolverError
from ..result import Status
from ..solvers.protocol import SolverAnswer
from .settings import Settings
from .steps import Step

_ROOM_OVER_SOLVER = 10  # solvers scale their errors in other ways than the check does
_GAP_FOR_HAIR = 1e-4
_FINEST = 1e-10  # an accuracy that every solver accepts
_LEAST_FOR_OTHER_WORK = 0.25  # seconds


class Budget:
    """The user's options are for the first solver alone."""

    def __init__(self, settings: Settings) -> None:
        self._started, self.iterations = perf_counter(), 0
        self._reached: Status | None = None
        self._adapter, self._may_loosen = settings.adapter, settings.may_loosen
        self._options, self.deadline = dict(settings.options), Deadline(settings.time_limit)
        self._limits: dict[str, int] = {}
        self._accuracies: dict[str, float] = {}
        self.tolerances = Tolerances.all(settings.tolerance)
        if self._options:
            self._read_limits(settings.time_limit)
            self._read_accuracies()

    def _read_limits(self, time_limit: float | None) -> None:
        traits, options = self._adapter.traits, self._options
        given = options.get(traits.time_option or "")
        if isinstance(given, Real) and float(given) > 0:  # solvers differ on what 0 means
            del options[traits.time_option or ""]
            self.deadline = Deadline(min(float(given), time_limit or math.inf))
        elif given == 0 and not traits.zero_is_no_limit:
            self.deadline = Deadline(1e-9)
        self._limits = {
            name: int(options[name])
            for name in traits.iteration_options
            if name in options and isinstance(options[name], Integral)
        }

    def _read_accuracies(self) -> None:
        conditions, options = self._adapter.traits.accuracy_options, self._options
        asked = {name: options[name] for name in conditions if name in options}
        try:
            self._accuracies = {name: float(value) for name, value in asked.items()}
        except (TypeError, ValueError) as error:
            raise SolverError(f"{self._adapter.name} needs numbers in {asked}") from error
        limits = self.tolerances._asdict()
        for name, accuracy in self._accuracies.items() if self._may_loosen else ():
            for condition in conditions[name]:
                limits[condition] = max(limits[condition], _ROOM_OVER_SOLVER * accuracy)
        self.tolerances = Tolerances(**limits)

    def allow_for_hair(self) -> None:
        """No point of a model that misses by a hair has a gap below the hair times its price."""
        if self._may_loosen and self.tolerances.complementarity < _GAP_FOR_HAIR:
            self.tolerances = self.tolerances._replace(complementarity=_GAP_FOR_HAIR)

    @property
    def spent(self) -> bool:
        return self.limit_reached is not None

    @property
    def limit_reached(self) -> Status | None:
        return "time_limit" if self.deadline.passed else self._reached

    @property
    def elapsed(self) -> float:
        return perf_counter() - self._started

    def is_users(self, step: Step) -> bool:
        """Whether it runs under the user's options."""
        return step.solver.name == self._adapter.name and step.goal == "optimum"

    def options(self, step: Step) -> dict[str, Any]:
        """The user's, with the iterations that are left and the step's share of the error."""
        if not self.is_users(step):
            return {}
        options = dict(self._options)
        if step.accuracy < 1:
            for name, old in self._accuracies.items():
                options[name] = min(old, max(old * step.accuracy, _FINEST))
        if self.iterations:
            options |= {name: max(n - self.iterations, 0) for name, n in self._limits.items()}
        return options

    def seconds(self, step: Step) -> float | None:
        """Other work has no iterations to compare, so it gets the time that ours would take."""
        seconds = min(self.deadline.left or math.inf, step.seconds)
        if self._limits and not self.is_users(step):
            left = max(self._limits.values()) - self.iterations
            ours = self.elapsed / max(self.iterations, 1) * left
            seconds = min(seconds, max(ours, _LEAST_FOR_OTHER_WORK))
        return None if seconds == math.inf else seconds

    def charge(self, step: Step, answer: SolverAnswer) -> None:
        self.iterations += answer.iterations if step.goal in ("optimum", "vertex") else 0
        if not self.is_users(step):
            return
        # A solver with several methods has a limit for each, and only it knows which applies.
        is_only = len(self._adapter.traits.iteration_options) == 1
        for limit in self._limits.values():
            if answer.status == "iteration_limit" or (is_only and self.iterations >= max(limit, 1)):
                self._reached = "iteration_limit"
        if answer.status == "time_limit" and self.deadline.left is not None:
            self._reached = "time_limit"  # it may stop early, if no more iterations would fit
