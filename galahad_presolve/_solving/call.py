"""One call of `solve`: its problem, its budget, and all that it has found out so far."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from time import perf_counter
from typing import Any

from ..errors import DualInfeasible, PresolveError, PrimalInfeasible
from ..inform import Status
from ..problem import Problem
from ..result import Attempt
from ..solvers.protocol import SolverAnswer
from .budget import Budget
from .evidence import Evidence
from .forms.chain import Chain
from .forms.form import Form
from .forms.reduced import Reduced
from .forms.widened import uncrossed
from .judge import judge_claim, proven
from .settings import Settings
from .steps import Outcome


class Call:
    """`problem` is a minimisation, and `start` a point of it. Close the call after use."""

    def __init__(self, problem: Problem, settings: Settings, start: SolverAnswer | None) -> None:
        self.settings, self.start, self.budget = settings, start, Budget(settings)
        self.base = Chain(problem).then(uncrossed(problem))  # what every other chain starts from
        self.attempts: list[Attempt] = []
        self.seconds = {"presolve": 0.0, "solve": 0.0, "restore": 0.0}
        self.presolves = 0
        self.owned: list[Form] = []
        self.begins_presolved = settings.presolve and problem.n > 0
        self.wants_vertex = settings.wants_vertex and not problem.H.data.size
        self.evidence = Evidence(problem, max(self.budget.tolerances))
        self.forget()

    def forget(self) -> None:
        """Start again, with only what the problem itself shows."""
        problem = self.base.source
        self.evidence.clear()
        self.reduced: Reduced | None = None  # the first, which the result describes
        self.roots: dict[tuple[Form, ...], Chain | None] = {}  # by the forms that were presolved
        if self.base.forms:
            self.evidence.add(proven(None, problem, "infeasible", None, self.evidence.tolerance))

    @contextmanager
    def timing(self, stage: str) -> Iterator[None]:
        started = perf_counter()
        yield
        self.seconds[stage] += perf_counter() - started

    def presolved(self, chain: Chain) -> Chain | None:
        """The chain and then presolve, or None if that gives a verdict or fails."""
        if chain.forms not in self.roots:
            # A basis to start from is worth more than symmetry, and does not survive folding.
            reduced = self.reduce(chain, may_fold=self.start is None or self.start.basis is None)
            self.owned += [reduced] if reduced else []
            self.roots[chain.forms] = (
                chain.then(reduced) if reduced or not chain.problem.n else None
            )
            self.reduced = self.reduced or (reduced if chain is self.base else None)
        return self.roots[chain.forms]

    def reduce(self, chain: Chain, may_fold: bool, **parts: Any) -> Reduced | None:
        """Run presolve, and add what it finds to the evidence. The caller owns the result."""
        if not chain.problem.n:
            return None
        self.settings.announce("presolving")
        self.presolves += 1
        with self.timing("presolve"):
            try:
                restorer = self.settings.reduce(chain.problem, may_fold, **parts)
            except (PrimalInfeasible, DualInfeasible) as error:
                status = "infeasible" if isinstance(error, PrimalInfeasible) else "unbounded"
                self.hear(chain, status, error.certificate)
                return None
            except PresolveError as error:
                if isinstance(error, ValueError) or error.inform is None:  # the caller's own fault
                    raise
                self.evidence.add(Outcome(None, "failed", str(error)))
                return None
            if restorer.suspicion == Status.PRIMAL_INFEASIBLE:
                self.hear(chain, "infeasible", restorer.hair)
            return Reduced(restorer)

    def hear(self, chain: Chain, status: Any, certificate: Any) -> None:
        """Judge a claim of presolve about the chain's problem."""
        claim = chain.back(SolverAnswer(status, certificate=certificate))
        self.evidence.add(judge_claim(None, chain.source, claim, self.evidence.tolerance))

    def close(self) -> None:
        for form in self.owned:
            form.close()
