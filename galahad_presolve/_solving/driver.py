"""The one loop, which runs the steps of the plan. `solve` is a `Parametric` of one step."""

from __future__ import annotations

import math
from contextlib import closing
from time import perf_counter
from typing import Any

from .._base.arrays import product
from .._base.records import altered
from ..errors import RestoreError, SolverError
from ..problem import Problem
from ..result import Attempt, Result
from ..solution import Residuals, Solution
from ..solvers.protocol import SolverAnswer, SolverRequest
from .call import Call
from .finish import finish
from .judge import judge
from .memory import Memory
from .plan import plan
from .settings import Settings
from .start import extended
from .steps import Outcome, Step
from .verdict import result_of


class Driver:
    def __init__(self, settings: Settings, memory: Memory, start: SolverAnswer | None) -> None:
        self.settings, self.memory, self.start, self.presolves = settings, memory, start, 0

    def solve(self, problem: Problem, minimization: Problem) -> Result:
        """`problem` is in the user's sense. An optimum is kept as the start of the next solve."""
        start = extended(minimization, self.start) if self.start else None
        with closing(Call(minimization, self.settings, start)) as call:
            evidence = call.evidence
            for step in () if evidence.is_settled else plan(call, self.memory):
                if not evidence.proof:  # a presolve on the way to the step may have found one
                    self._run(call, step)
                if evidence.is_settled or call.budget.spent:
                    break
            for step in finish(call, is_first=self.memory.last is None):
                self._run(call, step)
            self.presolves += call.presolves
            self.memory.remember(call)
            self.start = evidence.optimum.as_start if evidence.optimum else self.start
            return result_of(call, problem)

    def _run(self, call: Call, step: Step) -> None:
        """Run the solver on the chain's problem, and judge its answer on the original."""
        settings, budget = self.settings, call.budget
        if any(step.repeats(earlier) for earlier in call.evidence.runs):
            return
        settings.announce(_stage(step, call))
        if settings.verbose:
            print(f"Attempt {len(call.attempts) + 1}: {_described(step)}", flush=True)
        started = perf_counter()
        with call.timing("solve"):
            answer = _answer(call, step)
        seconds = perf_counter() - started
        budget.charge(step, answer)
        if step.chain.is_presolved and answer.x is not None:
            settings.announce("restoring and checking")
        with call.timing("restore" if step.chain.is_presolved else "solve"):
            try:
                limits = budget.tolerances, settings.tolerance
                outcome = judge(step, answer, *limits, self.memory.is_stale)
            except RestoreError as error:
                outcome = Outcome(step, "failed", str(error))
        call.evidence.add(outcome)
        if step.chain.problem.n:  # or else presolve has left nothing for a solver to do
            status = outcome.status if step.goal in ("optimum", "vertex") else answer.status
            call.attempts.append(Attempt(step.solver.library, status, seconds, step.reason))


def _answer(call: Call, step: Step) -> SolverAnswer:
    budget, problem = call.budget, step.chain.problem
    request = SolverRequest(
        tolerance=min(budget.tolerances) * step.accuracy,
        time_limit=budget.seconds(step),
        options={**step.options, **budget.options(step)},
        warm_start=_as_solution(step, step.start) if step.start else None,
        verbose=call.settings.verbose,
    )
    solver = altered(step.solver, solve=step.kept) if step.kept else step.solver
    try:
        return solver(problem, request)
    except SolverError as error:
        if budget.is_users(step) and not (call.attempts and solver.built_in):
            raise  # such as a bad option, which the first run shows
        return SolverAnswer("failed", message=str(error))


def _as_solution(step: Step, start: Any) -> Solution:
    problem = step.chain.problem
    if step.solver.built_in:  # these never look at the objective or the residuals
        values, unknown = product(problem.A, start.x), Residuals(math.nan)
        return Solution(start.x, values, start.y, start.z, math.nan, unknown, start.basis)
    return altered(Solution.evaluate(problem, start.x, start.y, start.z), basis=start.basis)


def _stage(step: Step, call: Call) -> str:
    if step.goal != "optimum":
        return f"seeking a {step.goal}"
    if step.solver.library != call.settings.adapter.name:
        return f"solving with {step.solver.library}"
    is_fallback = call.begins_presolved and not step.chain.is_presolved
    return "solving the original" if is_fallback else "solving"


def _described(step: Step) -> str:
    accuracy = "" if step.accuracy == 1 else f", for {step.accuracy:g} of the tolerance"
    return f"{step.solver.name} on the problem {step.chain.label}{accuracy}, because {step.reason}"
