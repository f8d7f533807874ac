"""What presolve leaves of the problem."""

from __future__ import annotations

from contextlib import suppress
from functools import cached_property
from typing import Any

from ..._base.arrays import Vector
from ..._base.records import altered
from ..._native.corrected import CorrectedReduction
from ..._restoring.bases import joined
from ..._restoring.restorer import Restorer, implied_z
from ...errors import InvalidProblem, RestoreError
from ...inform import Status
from ...problem import Problem
from ...solvers.protocol import UNSOLVABLE, SolverAnswer
from .form import Form


class Reduced(Form):
    label = "presolved"

    def __init__(self, restorer: Restorer) -> None:
        self.restorer, self.problem = restorer, restorer.reduced
        self.contradiction: Vector | None = None  # a Farkas vector at which a replay stopped

    @cached_property
    def keeps_basis(self) -> bool:
        reduction = self.restorer.reduction
        return not (self.restorer.original.H.nnz or reduction.lacks or reduction.is_folded)

    def back(self, answer: SolverAnswer) -> SolverAnswer:
        proof: Any = answer.certificate
        if proof is not None:
            is_lost = self.restorer.reduction.lacks or answer.status not in UNSOLVABLE
            proof = None if is_lost else self.restorer.certificate(answer.status, proof)
        if answer.x is None:
            return altered(answer, certificate=proof)
        x, y, z, basis = self._point(answer)
        return altered(answer, x=x, y=y, z=z, basis=basis, certificate=proof)

    def _point(self, answer: Any) -> Any:
        x, y, z = answer.x, answer.y, answer.z
        if z is None and y is not None:
            z = implied_z(self.problem, x, y)
        if answer.basis is not None and self.keeps_basis:
            with suppress(InvalidProblem, RestoreError):  # the point is good without its basis
                return self._restore(x, y, z, joined(answer.basis, self.problem))
        return self._restore(x, y, z)

    def _restore(self, x: Vector, y: Vector | None, z: Vector | None, statuses: Any = None) -> Any:
        return self.restorer.point(x, y, z, statuses)

    @property
    def _reduction(self) -> CorrectedReduction:
        assert isinstance(self.restorer.reduction, CorrectedReduction)
        return self.restorer.reduction

    def forward(self, start: Any) -> SolverAnswer:
        x, y, z, basis = self.restorer.start(self.problem, start.x, start.y, start.basis)
        return SolverAnswer("optimal", x, y, z, basis=basis)

    def again(self, problem: Problem) -> Reduced | None:
        restorer = self.restorer
        replayed = self._reduction.replay(problem, restorer.reduced)
        is_infeasible = replayed is Status.PRIMAL_INFEASIBLE
        self.contradiction = restorer.reduction.proof(problem.m) if is_infeasible else None
        if not isinstance(replayed, Problem):
            return None
        self.problem = restorer.reduced = replayed
        restorer.original = problem
        return self

    def close(self) -> None:
        self.restorer.reduction.close()
