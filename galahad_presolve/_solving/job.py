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
from ..solvers.adapter import Adapter, find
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
        self.problem, self.settings, self._start = problem, settings, start
        self.budget = Budget(settings.adapter, settings)
        self.outcomes: list[Outcome] = []
        self.seconds = {"presolve": 0.0, "solve": 0.0, "restore": 0.0}
        self.reduced: Reduced | None = None
        self._forms: dict[tuple[int, str, str], Form | None] = {}
        self._runs: set[tuple[str, str, float]] = set()

    def run(self) -> None:
        attempt: Attempt | None = first_attempt(self.settings)
        assert attempt is not None
        if has_crossed_bounds(self.problem):
            self.outcomes.append(proven(attempt, self.problem, "infeasible", None))
            return
        if attempt.presolve and self.problem.n:
            self._presolve(attempt)
        tolerance = max(self.budget.tolerances)
        if self.outcomes:
            attempt = next_attempt(self.settings, self.outcomes, tolerance)
        while attempt is not None:
            self._keep(self._try(attempt))
            if self.budget.spent:
                return
            attempt = next_attempt(self.settings, self.outcomes, tolerance)

    def close(self) -> None:
        for form in (self.reduced, *self._forms.values()):
            if form is not None:
                form.close()

    def _presolve(self, attempt: Attempt) -> None:
        self.settings.announce("presolving")
        started, own = perf_counter(), Attempt("presolve", presolve=True)
        try:
            self.reduced = Reduced(self.settings.reduce(self.problem))
            if self.reduced.restorer.suspicion == Status.PRIMAL_INFEASIBLE:
                self._keep(Outcome(own, "infeasible", "presolve finds it infeasible"))
        except (PrimalInfeasible, DualInfeasible) as error:
            status: Any = "infeasible" if isinstance(error, PrimalInfeasible) else "unbounded"
            if error.certificate is None:
                self._keep(Outcome(attempt, status, str(error)))
            else:
                self._keep(proven(attempt, self.problem, status, error.certificate))
        except PresolveError as error:
            if isinstance(error, ValueError) or error.inform is None:  # the caller's to mend
                raise
            self._keep(Outcome(attempt, "failed", str(error)))
        self.seconds["presolve"] += perf_counter() - started

    def _try(self, attempt: Attempt) -> Outcome:
        settings, budget, started = self.settings, self.budget, perf_counter()
        adapter = (
            settings.adapter if budget.is_users(attempt) else find(attempt.solver, self.problem)
        )
        chain = self._chain(attempt, adapter)
        if chain is None:
            return Outcome(attempt, "skipped")
        settings.announce(self._stage(attempt))
        if settings.verbose:
            print(f"Attempt {len(self._runs)}: {_described(attempt, chain)}", flush=True)
        request = SolverRequest(
            tolerance=min(budget.tolerances) * attempt.accuracy,
            time_limit=budget.seconds(attempt),
            options=self._options(attempt, adapter, chain),
            warm_start=self._warm_start(attempt, chain),
            verbose=settings.verbose,
        )
        try:
            answer = adapter(chain.problem, request)
        except SolverError as error:
            is_first = not any(other.answer for other in self.outcomes)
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
        return outcome

    def _keep(self, outcome: Outcome) -> None:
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
        """None if presolve gave no problem, or if the solver has had this very task before."""
        chain = Chain(self.problem).then(self.reduced if attempt.presolve else None)
        if attempt.presolve and self.reduced is None and self.problem.n:
            return None
        centre = attempt.after and attempt.after.answer and attempt.after.answer.x
        for name in attempt.forms if chain.problem.n or attempt.goal != "optimum" else ():
            key = id(chain.problem), name, adapter.name
            if key not in self._forms or name == "recentred":
                self._forms[key] = MAKERS[name](chain.problem, Context(adapter.traits, centre))
            chain = chain.then(self._forms[key])
        run = adapter.name, chain.label, attempt.accuracy if chain.problem.n else 1.0
        if run in self._runs:
            return None
        self._runs.add(run)
        return chain

    def _options(self, attempt: Attempt, adapter: Adapter, chain: Chain) -> dict[str, Any]:
        options = self.budget.options(attempt)
        if attempt.presolve and len(self._runs) == 1 and not chain.problem.H.nnz:
            return {**adapter.traits.after_presolve, **options}
        return options

    def _warm_start(self, attempt: Attempt, chain: Chain) -> Solution | None:
        start: Any = None
        if attempt.after is not None and attempt.after.answer is not None:
            added = len(attempt.forms) - len(attempt.after.attempt.forms)
            labels = [form.label for form in chain.forms]
            new = chain.forms[labels.index("recentred") :] if added and chain.problem.n else ()
            start = Chain(chain.source, new).forward(attempt.after.answer)
        elif attempt.goal == "optimum":
            start = chain.forward(self._start)
        if start is None:
            return None
        return replace(
            Solution.evaluate(chain.problem, start.x, start.y, start.z), basis=start.basis
        )

    def _stage(self, attempt: Attempt) -> str:
        if attempt.goal == "proof":
            return (
                "seeking a feasible point"
                if "costless" in attempt.forms
                else "seeking a certificate"
            )
        if attempt.solver != self.settings.adapter.name:
            return f"solving with {attempt.solver}"
        return "solving" if attempt.presolve == self.settings.presolve else "solving the original"


def has_crossed_bounds(problem: Problem) -> bool:
    crossed = np.count_nonzero(problem.x_l > problem.x_u)
    return bool(crossed or np.count_nonzero(problem.c_l > problem.c_u))


def _described(attempt: Attempt, chain: Chain) -> str:
    accuracy = "" if attempt.accuracy == 1 else f", for {attempt.accuracy:g} of the tolerance"
    return f"{attempt.solver} on the problem {chain.label}{accuracy}, because {attempt.reason}"
