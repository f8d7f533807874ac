"""A solver that is set up once, and then given only new vectors."""

from __future__ import annotations

from abc import ABC, abstractmethod

import numpy as np

from ..problem import Problem
from .protocol import SolverAnswer, SolverRequest


class KeptSolver(ABC):
    """It is set up anew for other matrices, or for other kinds of bound. The options must stay."""

    _last: tuple[Problem, bytes] | None = None

    def __call__(self, problem: Problem, request: SolverRequest) -> SolverAnswer:
        last, self._last = self._last, None  # a call that is cut short leaves nothing kept
        kinds = self.kinds_of_bound(problem)
        if last and last[0].A is problem.A and last[0].H is problem.H and last[1] == kinds:
            self.update(last[0], problem, request)
        else:
            self.set_up(problem, request)
        answer = self.run(problem, request)
        self._last = problem, kinds
        return answer

    def kinds_of_bound(self, problem: Problem) -> bytes:
        """All that decides the solver's own matrices."""
        lower = np.concatenate((problem.c_l, problem.x_l))
        upper = np.concatenate((problem.c_u, problem.x_u))
        return np.concatenate((np.isinf(lower), np.isinf(upper), lower == upper)).tobytes()

    @abstractmethod
    def set_up(self, problem: Problem, request: SolverRequest) -> None: ...

    @abstractmethod
    def update(self, last: Problem, problem: Problem, request: SolverRequest) -> None: ...

    @abstractmethod
    def run(self, problem: Problem, request: SolverRequest) -> SolverAnswer: ...
