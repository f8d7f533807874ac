"""One call of `solve`: the routes to an answer, their order, and the clocks."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from time import perf_counter
from typing import Any

import numpy as np
import scipy.sparse as sp

from .._base.arrays import Vector
from ..errors import DualInfeasible, PresolveError, PrimalInfeasible, RestoreError, SolverError
from ..presolved import Presolved
from ..problem import Problem, trusted_problem
from ..result import Result, Sizes, Times
from ..solution import Solution
from ._support import Deadline
from .adapter import Outcome, find
from .budget import Budget
from .certificates import FEASIBLE, crossed_bounds, is_feasible, prove_unsolvable, proven
from .checked import Route, doubt, shortfall, solve_checked
from .convexity import is_convex
from .protocol import UNSOLVABLE, SolverAnswer, Status

_UNSETTLED = ("inaccurate", "iteration_limit", "failed")
_STAGES = {"presolve": "presolving", "solve": "solving", "restore": "restoring and checking"}
# The solver that is not the default may be far slower, so it gets this multiple of the time so far.
_OTHER_SOLVERS_SHARE, _OTHER_SOLVERS_LEAST = 10.0, 30.0  # the second in seconds


class Clocks:
    """The seconds of each step. `progress` is told when a stage begins."""

    def __init__(self, progress: Callable[[str], object] | None) -> None:
        self.seconds = dict.fromkeys(_STAGES, 0.0)
        self.announce = progress or (lambda stage: None)

    @contextmanager
    def timing(self, step: str, stage: str = "") -> Iterator[None]:
        """Add to the time of a step, less that of any step inside it."""
        self.announce(stage or _STAGES[step])
        start = perf_counter() - sum(self.seconds.values())
        try:
            yield
        finally:
            self.seconds[step] += perf_counter() - sum(self.seconds.values()) - start


class _ThroughPresolve(Route):
    is_reduced = True

    def __init__(self, job: Job, presolved: Presolved, budget: Budget) -> None:
        super().__init__(job.problem)
        self._keeps_basis = not (job.problem.H.nnz or presolved._reduction.lacks)
        self._tolerance = max(budget.tolerances)
        self.problem, self._presolved, self._clocks = presolved.reduced, presolved, job.clocks
        if (start := job.start) is not None:
            mapped = presolved.warm_start(start.x, start.y, start.z, basis=start.basis)
            point = Solution.evaluate(self.problem, mapped.x, mapped.y, mapped.z)
            self.start = replace(point, basis=mapped.basis)

    def solution(self, answer: SolverAnswer) -> Solution:
        x: Any = answer.x
        with self._clocks.timing("restore"):
            if answer.basis is not None and self._keeps_basis:
                # A vertex can lie at a far bound, so it may be less accurate than the point alone.
                with suppress(RestoreError):
                    vertex = self._presolved._restore(x, answer.y, answer.z, answer.basis)
                    if vertex.residuals.error <= self._tolerance:
                        return vertex
            return self._presolved._restore(x, answer.y, answer.z)

    def certificate(self, status: Status, vector: Vector) -> Vector | None:
        if self._presolved._reduction.lacks:
            return None
        if status == "infeasible":
            return self._presolved.restore_certificate(y=vector)
        return self._presolved.restore_certificate(x=vector)


class Job:
    """`other` names a solver to turn to when the budget's own has failed."""

    def __init__(
        self,
        problem: Problem,
        budget: Budget,
        start: Solution | None,
        clocks: Clocks,
        other: str | None,
    ) -> None:
        self.problem, self.start, self.clocks = problem, start, clocks
        self._minimization, self._budget, self._other = problem.as_minimization(), budget, other
        self._solver, self._sought = budget.adapter.name, False
        self._convex = is_convex(self._minimization.H)
        if budget.adapter.built_in and not self._convex:
            needed = "negative" if problem.maximize else "positive"
            raise SolverError(
                f"{self._solver} cannot solve a non-convex problem: H is not {needed} "
                "semidefinite. Presolve accepts it, so pass a non-convex solver as a callable"
            )

    def run(self, reduction: Presolved | PresolveError | None, fallback: bool) -> Result:
        """`reduction` is what presolve gave or raised, or None without presolve."""
        budget = self._budget
        presolved = reduction if isinstance(reduction, Presolved) else None
        if isinstance(reduction, PresolveError):
            outcome = self._confirmed(self._verdict_of_presolve(reduction))
        else:
            outcome = self._solve(presolved, budget)
        if outcome.status == "iteration_limit" and not self._has_feasible_point(outcome):
            outcome = self._search() or outcome  # cheaper than a second stall
        may_fall_back = fallback and reduction is not None
        fell_back = may_fall_back and outcome.status in _UNSETTLED and not budget.spent
        if fell_back:
            second = self._solve(None, budget, "solving the original")
            outcome = _after_fallback(outcome, second)
        elif may_fall_back and outcome.doubtful and not budget.spent:
            second = self._solve(None, budget, "solving the original")
            if fell_back := second.status == "optimal" and doubt(second) < doubt(outcome) / 2:
                outcome = replace(second, message="with presolve, the objective was in doubt")
        if outcome.status in _UNSETTLED:  # solvers often stall where there is no solution
            outcome = self._search() or outcome
        if outcome.status in _UNSETTLED and self._other:
            routes: list[Presolved | None] = [presolved] if presolved else []
            routes += [None] * (may_fall_back or reduction is None)
            outcome, answered = self._ask_other(self._other, outcome, routes)
            if answered is not None:
                fell_back = reduction is not None and routes[answered] is None
        return self._result(outcome, presolved, fell_back)

    def _has_feasible_point(self, outcome: Outcome) -> bool:
        point = outcome.solution
        return point is not None and (point.residuals.row or 0.0) <= self._budget.tolerance

    def _solve(self, presolved: Presolved | None, budget: Budget, stage: str = "") -> Outcome:
        try:
            with self.clocks.timing("solve", stage):
                if presolved is None:
                    outcome = solve_checked(Route(self.problem, self.start), budget)
                else:
                    outcome = solve_checked(_ThroughPresolve(self, presolved, budget), budget)
        except RestoreError as error:
            return Outcome("failed", message=str(error))
        return self._confirmed(outcome)

    def _ask_other(
        self, name: str, outcome: Outcome, routes: list[Presolved | None]
    ) -> tuple[Outcome, int | None]:
        """The outcome after that, and the route by which it answered, if it did."""
        ours = self._budget
        deadline = ours.for_other_work()
        if deadline.passed or not routes:
            return outcome, None
        seconds = deadline.left
        if self._minimization.H.nnz:
            fair = max(_OTHER_SOLVERS_SHARE * (perf_counter() - ours.started), _OTHER_SOLVERS_LEAST)
            seconds = min(fair, seconds or math.inf)
        budget = Budget(find(name, self.problem), {}, seconds, ours.tolerance, verbose=ours.verbose)
        for index, presolved in enumerate(routes):
            try:
                second = self._solve(presolved, budget, f"solving with {name}")
            except SolverError as error:
                second = Outcome("failed", message=str(error))
            if second.status in ("optimal", *UNSOLVABLE):
                note = f"{self._solver} failed ({outcome.message or outcome.status}), so {name} ran"
                self._solver, ours.iterations = name, ours.iterations + budget.iterations
                return replace(
                    second, message="; ".join(filter(None, (second.message, note)))
                ), index
            if budget.spent:
                break
        message = f"{outcome.message or outcome.status}; {name} did no better"
        status = "time_limit" if ours.deadline.passed else outcome.status
        return replace(outcome, status=status, message=message), None

    def _verdict_of_presolve(self, error: PresolveError) -> Outcome:
        if isinstance(error, PrimalInfeasible | DualInfeasible):
            status: Status = "infeasible" if isinstance(error, PrimalInfeasible) else "unbounded"
            proof = proven(self._minimization, status, error.certificate)
            return proof or Outcome(status, message=str(error))
        if isinstance(error, ValueError) or error.inform is None:  # the caller's to mend
            raise error
        return Outcome("failed", message=str(error))

    def _confirmed(self, outcome: Outcome) -> Outcome:
        """Prove or drop a claim that there is no solution."""
        if outcome.status not in UNSOLVABLE:
            return outcome
        proof: Outcome | None
        if crossed := crossed_bounds(self._minimization):
            proof = crossed
        elif outcome.certificate is None:
            proof = self._search()
        elif outcome.status == "infeasible" or outcome.feasible:
            proof = outcome
        else:
            proof = self._from_a_feasible_point(outcome) or self._search(outcome)
        status: Status = "time_limit" if self._budget.deadline.passed else "failed"
        if outcome.certificate is not None:
            return proof or Outcome(status, message=f"{outcome.message}, but no point is known")
        return proof or Outcome(
            status, message=f"{outcome.message}, but no certificate confirms that"
        )

    def _from_a_feasible_point(self, ray: Outcome) -> Outcome | None:
        """A ray proves nothing if the problem is also infeasible."""
        problem, n = self._minimization, self.problem.n
        if is_feasible(problem, np.clip(np.zeros(n), problem.x_l, problem.x_u)):
            return ray
        if (deadline := self._budget.for_other_work()).passed:
            return None
        self.clocks.announce("seeking a feasible point")
        costless = trusted_problem(vars(problem), g=np.zeros(n), H=sp.csr_array((n, n)))
        budget = Budget(find("highs", costless), {}, deadline.left, FEASIBLE)
        try:
            found = solve_checked(Route(costless), budget)
        except SolverError:
            return None
        if found.status == "optimal":
            return ray
        return found if found.certificate is not None else None

    def _search(self, ray: Outcome | None = None) -> Outcome | None:
        if self._sought or (deadline := self._budget.for_other_work()).passed:
            return None
        self._sought = True
        self.clocks.announce("seeking a certificate")
        if self._other and deadline.left:  # it must leave the other solver some time
            deadline = Deadline(deadline.left / 2)
        return prove_unsolvable(self._minimization, deadline, ray)

    def _result(self, outcome: Outcome, presolved: Presolved | None, fallback: bool) -> Result:
        status, message, budget = outcome.status, outcome.message, self._budget
        limits = budget.tolerances
        tolerance = max(limits.primal, limits.dual)
        if (
            status == "optimal"
            and outcome.solution
            and outcome.solution.residuals.worst > tolerance
        ):
            tolerance = limits.complementarity
            note = f"the options allow a gap of {tolerance:g}, and nothing else is loosened by that"
            message = f"{message}; {note}" if message else note
        if status == "optimal" and not self._convex:
            status = "stationary"
            message = "H is not convex, so this point may not be a global or even a local optimum"
        return Result(
            status=status,
            message=message,
            solution=outcome.solution,
            certificate=outcome.certificate,
            solver=self._solver,
            tolerance=tolerance,
            iterations=budget.iterations,
            fallback=fallback,
            original=Sizes.of(self.problem),
            reduced=None if presolved is None else Sizes.of(presolved.reduced),
            times=Times(**self.clocks.seconds, total=perf_counter() - budget.started),
        )


def _after_fallback(first: Outcome, second: Outcome) -> Outcome:
    """The second outcome, with the first one's point if that is the better of two bad ones."""
    message = f"with presolve, {first.message or first.status}"
    if second.status in UNSOLVABLE:
        return second
    if second.status != "optimal":
        message += f"; without it, {second.message or second.status}"
        if shortfall(first) < shortfall(second):
            status = "time_limit" if second.status == "time_limit" else first.status
            return Outcome(status, first.solution, message)
    return replace(second, message=message)
