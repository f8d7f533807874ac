"""Find a solver by name, call it, and see that its answer is well formed."""

from __future__ import annotations

import importlib
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, get_args

import numpy as np

from .._base.arrays import Vector, real_array
from .._base.records import altered
from .._base.signals import SignalsHeld
from ..basis import BASIC, Basis, check_fit
from ..errors import InvalidProblem, PresolveError, SolverError
from ..problem import Problem
from .protocol import UNSOLVABLE, Solver, SolverAnswer, SolverRequest, Status, Traits

NAMES = ("highs", "piqp", "clarabel", "osqp", "scs")
_STATUSES = get_args(Status)


@dataclass(frozen=True)
class Adapter:
    """A solver, with the facts that its module states about it."""

    name: str
    solve: Solver
    built_in: bool = False
    traits: Traits = field(default_factory=Traits)

    @property
    def library(self) -> str:
        """The name that results give it."""
        return "highs" if self.built_in and self.name in ("crossover", "sifting") else self.name

    def __call__(self, problem: Problem, request: SolverRequest) -> SolverAnswer:
        """The solver's own verdict on a minimisation. Its vectors are finite arrays, or None."""
        if problem.n == 0:
            empty, violations = np.zeros(0), problem.c_l.clip(min=0) + problem.c_u.clip(max=0)
            if np.abs(violations).max(initial=0.0) > request.tolerance:
                return SolverAnswer("infeasible", certificate=violations)
            basis = Basis([], np.full(problem.m, BASIC))
            return SolverAnswer("optimal", empty, np.zeros(problem.m), empty, basis=basis)
        if self.traits.is_ours:
            return self.solve(problem, request)
        answer = (self._call_library if self.built_in else self.solve)(problem, request)
        if not isinstance(answer, SolverAnswer) or answer.status not in _STATUSES:
            raise SolverError(
                f"{self.name} must return a SolverAnswer whose status is one of "
                f"{', '.join(_STATUSES)}, not {answer!r:.80}"
            )
        if answer.status in UNSOLVABLE:
            return self._with_certificate(problem, answer)
        x = self._vector("x", answer.x, problem.n)
        if x is None:
            if answer.status in ("optimal", "stationary", "inaccurate"):
                message = f"{self.name} returned no finite x"
                answer = altered(answer, status="failed", message=message)
            return altered(answer, x=None, y=None, z=None, basis=None, certificate=None)
        if answer.basis is not None and not self.built_in:
            try:
                check_fit(answer.basis, problem.m, problem.n)
            except InvalidProblem as error:
                raise SolverError(f"in the answer of {self.name}, {error}") from error
        y = self._vector("y", answer.y, problem.m) if problem.m else np.zeros(0)
        z = None if y is None else self._vector("z", answer.z, problem.n)
        return altered(answer, x=x, y=y, z=z, certificate=None)

    def _call_library(self, problem: Problem, request: SolverRequest) -> SolverAnswer:
        with SignalsHeld():  # so that what a handler raises is not taken for the solver's
            try:
                return self.solve(problem, request)
            except Exception as error:
                if not _is_librarys(error):
                    raise
                raise SolverError(f"{self.name}: {error}") from error

    def _with_certificate(self, problem: Problem, answer: SolverAnswer) -> SolverAnswer:
        infeasible = answer.status == "infeasible"
        size = problem.m if infeasible else problem.n
        x, certificate = None, self._vector("certificate", answer.certificate, size)
        with suppress(SolverError):  # with these statuses, x and y may hold anything
            if answer.certificate is None:
                certificate = self._vector("", answer.y if infeasible else answer.x, size)
            elif not infeasible:
                x = self._vector("x", answer.x, size)
        return altered(answer, x=x, y=None, z=None, basis=None, certificate=certificate)

    def _vector(self, name: str, values: Any, size: int) -> Vector | None:
        if values is None:
            return None
        try:
            vector = real_array(name, values)
        except InvalidProblem as error:
            raise SolverError(f"in the answer of {self.name}, {error}") from error
        if vector.shape != (size,):
            raise SolverError(
                f"{self.name} returned {name} of shape {vector.shape}, but ({size},) is needed"
            )
        return vector if np.count_nonzero(np.isfinite(vector)) == size else None


def _is_librarys(error: Exception) -> bool:
    """Whether this is how a solver's bindings fail. Any other error is a fault of ours."""
    is_failure = type(error) is Exception or isinstance(error, RuntimeError | ValueError)
    return is_failure and not isinstance(error, PresolveError | NotImplementedError)


def default_for(problem: Problem) -> str:
    return "piqp" if problem.H.nnz else "highs"


def find(solver: str | Solver | None, problem: Problem) -> Adapter:
    """The named solver or the callable. By default, HiGHS for an LP and PIQP for a QP."""
    if solver is None:
        solver = default_for(problem)
    if callable(solver):
        return Adapter(getattr(solver, "__name__", type(solver).__name__), solver)
    name = str(solver).lower()
    if name not in NAMES:
        raise SolverError(
            f"unknown solver {solver!r}: give a callable or one of {', '.join(NAMES)}"
        )
    return _built_in(name)


def _built_in(name: str) -> Adapter:
    try:
        module = importlib.import_module(f"{__package__}.{name}")
    except ImportError as error:
        package = "highspy" if name == "highs" else name
        raise SolverError(f"{name} cannot be loaded ({error}): pip install {package}") from error
    return Adapter(name, module.solve, True, module.TRAITS)


def other_adapter(name: str) -> Adapter:
    """For a solver that is included, or for "active_set", "crossover" or "sifting"."""
    if name != "crossover":
        return _built_in(name)
    from .highs import TRAITS, crossover

    return Adapter(name, crossover, True, TRAITS)


def keeping(adapter: Adapter) -> Adapter:
    """The same solver, which is then only updated while A and H stay the same objects."""
    if not adapter.built_in:
        return adapter
    return altered(adapter, solve=importlib.import_module(f"{__package__}.{adapter.name}").Kept())
