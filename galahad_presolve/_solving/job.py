"""One call of `solve`: the loop that runs the attempts."""

from __future__ import annotations

from dataclasses import replace
from time import perf_counter
from typing import Any

import numpy as np

from .._check.points import is_feasible
from ..errors import DualInfeasible, PresolveError, PrimalInfeasible, RestoreError, SolverError
from ..inform import Status
from ..problem import Problem
from ..solution import Solution
from ..solvers.adapter import Adapter, other_adapter
from ..solvers.protocol import UNSOLVABLE, SolverAnswer, SolverRequest
from .attempts import Attempt, Outcome
from .budget import Budget
from .chains import MAKERS, Chain, Context
from .forms.form import Form
from .forms.reduced import Reduced
from .judge import judge, proven
from .policy import first_attempt, next_attempt
from .settings import Settings


class Job:
    """`problem` is a minimisation, and `start` a point of it. Close the job after use."""

    def __init__(self, problem: Problem, settings: Settings, start: SolverAnswer | None) -> None:
        self.problem, self.settings, self.start = problem, settings, start
        self.budget = Budget(settings.adapter, settings)
        self.seconds = {"presolve": 0.0, "solve": 0.0, "restore": 0.0}
        self._owned: list[Form] = []
        self.forget()

    def forget(self) -> None:
        self.outcomes: list[Outcome] = []
        self.reduced: Reduced | None = None
        self._forms: dict[tuple[int, str, str], Form | None] = {}
        self._chains: dict[Attempt, Chain] = {}
        self._runs: set[tuple[str, str, float]] = set()

    def borrow(self, reduced: Reduced) -> None:
        """In place of a presolve of its own."""
        self.reduced = reduced

    def has_crossed_bounds(self) -> bool:
        crossed = np.count_nonzero(self.problem.x_l > self.problem.x_u)
        return bool(crossed or np.count_nonzero(self.problem.c_l > self.problem.c_u))

    def run(self) -> None:
        """Go on until the policy has no more attempts, or the budget is spent."""
        first = first_attempt(self.settings)
        if self.has_crossed_bounds():
            self.outcomes.append(proven(first, self.problem, "infeasible", None))
            return
        if first.presolve and self.problem.n and self.reduced is None:
            self._presolve(first)
        tolerance = max(self.budget.tolerances)
        attempt = next_attempt(self.settings, self.outcomes, tolerance) if self.outcomes else first
        while attempt is not None:
            is_users = self.budget.is_users(attempt)
            adapter = self.settings.adapter if is_users else other_adapter(attempt.solver)
            chain = self._chain(attempt, adapter)
            if chain is None or _run_of(attempt, chain) in self._runs:
                self.keep(Outcome(attempt, "skipped"))
            else:
                self.try_on(attempt, chain, adapter, self._warm_start(attempt, chain))
            if self.budget.spent:
                return
            attempt = next_attempt(self.settings, self.outcomes, tolerance)

    def close(self) -> None:
        for form in self._owned:
            form.close()

    def _presolve(self, attempt: Attempt) -> None:
        self.settings.announce("presolving")
        started, own = perf_counter(), Attempt("presolve", presolve=True)
        # A basis to start from is worth more than symmetry, and does not survive folding.
        may_fold = self.start is None or self.start.basis is None
        try:
            self.reduced = Reduced(self.settings.reduce(self.problem, may_fold))
            self._owned.append(self.reduced)
            if self.reduced.restorer.suspicion == Status.PRIMAL_INFEASIBLE:
                self.keep(Outcome(own, "infeasible", "presolve finds it infeasible"))
        except (PrimalInfeasible, DualInfeasible) as error:
            status: Any = "infeasible" if isinstance(error, PrimalInfeasible) else "unbounded"
            if error.certificate is None:
                self.keep(Outcome(attempt, status, str(error)))
            else:
                self.keep(proven(attempt, self.problem, status, error.certificate))
        except PresolveError as error:
            if is_callers_fault(error):
                raise
            self.keep(Outcome(attempt, "failed", str(error)))
        self.seconds["presolve"] += perf_counter() - started

    def try_on(
        self, attempt: Attempt, chain: Chain, adapter: Adapter, start: SolverAnswer | None
    ) -> Outcome:
        """Run the solver on the chain's problem, and judge its answer on the original."""
        settings, budget, started = self.settings, self.budget, perf_counter()
        self._chains[attempt] = chain
        self._runs.add(_run_of(attempt, chain))
        settings.announce(self._stage(attempt))
        if settings.verbose:
            print(f"Attempt {len(self._runs)}: {_described(attempt, chain)}", flush=True)
        request = SolverRequest(
            tolerance=min(budget.tolerances) * attempt.accuracy,
            time_limit=budget.seconds(attempt),
            options=self._options(attempt, adapter, chain),
            warm_start=None if start is None else _as_solution(chain.problem, start),
            verbose=settings.verbose,
        )
        try:
            answer = adapter(chain.problem, request)
        except SolverError as error:
            is_first = len(self._runs) == 1
            if budget.is_users(attempt) and (is_first or not adapter.built_in):
                raise  # such as a bad option
            answer = SolverAnswer("failed", message=str(error))
        budget.charge(attempt, answer)
        solved = perf_counter()
        if attempt.presolve and answer.x is not None:
            settings.announce("restoring and checking")
        try:
            outcome = judge(attempt, chain, answer, budget.tolerances, settings.tolerance)
        except RestoreError as error:
            outcome = Outcome(attempt, "failed", str(error))
        self.seconds["solve"] += solved - started
        self.seconds["restore" if attempt.presolve else "solve"] += perf_counter() - solved
        self.keep(outcome)
        return outcome

    def keep(self, outcome: Outcome) -> None:
        """Against a claim that there is no solution, it matters which points are truly feasible."""
        self.outcomes.append(outcome)
        if not any(other.status in UNSOLVABLE for other in self.outcomes):
            return
        for index, other in enumerate(self.outcomes):
            if other.is_feasible or (other.is_proven and other.status == "infeasible"):
                return
            x = other.solution.x if other.solution else np.zeros(self.problem.n)
            if (other is outcome or outcome.status in UNSOLVABLE) and is_feasible(self.problem, x):
                self.outcomes[index] = replace(other, is_feasible=True)
                return

    def _chain(self, attempt: Attempt, adapter: Adapter) -> Chain | None:
        """None if presolve gave no problem. A refinement adds to the chain that it refines."""
        chain = Chain(self.problem).then(self.reduced if attempt.presolve else None)
        if attempt.presolve and self.reduced is None and self.problem.n:
            return None
        names, centre = attempt.forms, None
        if attempt.goal == "optimum" and (after := attempt.after) and after.answer:
            chain, centre = self._chains[after.attempt], after.answer.x
            names = names[len(after.attempt.forms) :]
        allows_dual = attempt.presolve and self.settings.allows_dual
        context = Context(adapter.traits, self.settings.reduce, allows_dual, centre)
        for name in names if chain.problem.n or attempt.goal == "proof" else ():
            key = id(chain.problem), name, adapter.name
            if key not in self._forms or centre is not None:
                self._forms[key] = form = MAKERS[name](chain.problem, context)
                self._owned += [form] if form else []
            chain = chain.then(self._forms[key])
        return chain

    def _options(self, attempt: Attempt, adapter: Adapter, chain: Chain) -> dict[str, Any]:
        options = self.budget.options(attempt)
        is_first = sum(solver == adapter.name for solver, _, _ in self._runs) == 1
        if attempt.presolve and is_first and not chain.problem.H.data.size:
            return {**adapter.traits.after_presolve, **options}
        return options

    def _warm_start(self, attempt: Attempt, chain: Chain) -> SolverAnswer | None:
        after = attempt.after
        if after is None:
            return chain.forward(self.start) if attempt.goal == "optimum" else None
        if attempt.goal == "vertex" and (point := after.solution):
            return chain.forward(SolverAnswer("optimal", point.x, point.y, point.z))
        added = chain.forms[len(self._chains[after.attempt].forms) :]
        return Chain(chain.source, added).forward(after.answer)

    def _stage(self, attempt: Attempt) -> str:
        if attempt.goal == "proof":
            return (
                "seeking a feasible point"
                if "costless" in attempt.forms
                else "seeking a certificate"
            )
        if attempt.goal != "optimum":
            return f"seeking a {attempt.goal}"
        if attempt.solver != self.settings.adapter.name:
            return f"solving with {attempt.solver}"
        return "solving" if attempt.presolve == self.settings.presolve else "solving the original"


def is_callers_fault(error: PresolveError) -> bool:
    """Such an error passes through. After any other, the problem is solved without presolve."""
    return isinstance(error, ValueError) or error.inform is None


def _run_of(attempt: Attempt, chain: Chain) -> tuple[str, str, float]:
    """Attempts with different names for their forms may come to the same work."""
    return attempt.solver, chain.label, attempt.accuracy if chain.problem.n else 1.0


def _as_solution(problem: Problem, start: Any) -> Solution:
    return replace(Solution.evaluate(problem, start.x, start.y, start.z), basis=start.basis)


def _described(attempt: Attempt, chain: Chain) -> str:
    accuracy = "" if attempt.accuracy == 1 else f", for {attempt.accuracy:g} of the tolerance"
    return f"{attempt.solver} on the problem {chain.label}{accuracy}, because {attempt.reason}"
