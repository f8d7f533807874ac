"""What a loop keeps between solves: the history of presolve, the forms and the solver."""

from __future__ import annotations

from time import perf_counter
from typing import Any

from .._check.certificates import proof_near
from .._restoring.restorer import Restorer
from ..errors import PresolveError
from ..problem import Problem
from ..solvers.adapter import keeping
from ..solvers.protocol import SolverAnswer
from .chains import MAKERS, Chain, Context
from .forms.dual import Dual
from .forms.form import Both
from .forms.reduced import Reduced
from .job import Job, is_callers_fault
from .judge import proven
from .policy import first_attempt, next_attempt
from .ranking import is_settled
from .settings import Settings
from .variation import Variation, structural_template

# A dual changes its shape with the primal's kinds of bound. After so many, the primal is kept.
_MOST_DUALS = 3


class Kept:
    """Each problem is a minimisation with the first one's A and H."""

    def __init__(self, settings: Settings, first: Problem) -> None:
        self.presolves = 0
        self._settings, self._adapter = settings, keeping(settings.adapter)
        self._attempt, self._variation = first_attempt(settings), Variation(first)
        self._reduced: Reduced | None = None
        self._forms: Chain | None = None  # of the reduced problem
        self._answer: SolverAnswer | None = None  # the last, for the problem of those forms
        self._duals = 0

    def run(self, job: Job) -> None:
        """Make the job's first attempt with what is kept, and leave any others to the job."""
        self._variation.observe(job.problem)
        is_fresh = self._settings.presolve and self._reduced is None
        if is_fresh or not self._tried(job):
            is_sure = job.outcomes and is_settled(job.outcomes, max(job.budget.tolerances))
            if is_fresh or (
                self._settings.presolve and not is_sure and self._variation.is_surprising
            ):
                job.forget()  # what came of reductions that may no longer hold
                self._presolve(job)
                if self._tried(job):
                    return
            self.presolves += self._settings.presolve and job.reduced is None
            job.run()

    def _tried(self, job: Job) -> bool:
        """Whether that settles it."""
        started, chain = perf_counter(), Chain(job.problem)
        if self._settings.presolve:
            self._settings.announce("presolving")
            replayed = self._reduced and self._reduced.again(job.problem)
            job.seconds["presolve"] += perf_counter() - started
            if replayed is None:
                return self._is_contradictory(job)
            job.borrow(replayed)
            chain = chain.then(replayed)
        forms = self._formed(chain.problem)
        chain = Chain(job.problem, chain.forms + forms.forms)
        is_kept = self._answer is not None and self._adapter.built_in
        start = None if is_kept else self._answer or chain.forward(job.start)
        self._answer = None
        outcome = job.try_on(self._attempt, chain, self._adapter, start)
        if outcome.answer is not None and (outcome.answer.x is not None or self._adapter.built_in):
            self._answer = outcome.answer
        tolerance = max(job.budget.tolerances)
        return job.budget.spent or next_attempt(self._settings, job.outcomes, tolerance) is None

    def _is_contradictory(self, job: Job) -> bool:
        """Whether the replay stopped at a proof of infeasibility."""
        proof: Any = self._reduced and self._reduced.contradiction
        if (
            proof is not None
            and (proof := proof_near(job.problem, "infeasible", proof)) is not None
        ):
            job.keep(proven(self._attempt, job.problem, "infeasible", proof))
        return proof is not None

    def _presolve(self, job: Job) -> None:
        started, template = perf_counter(), self._variation.widened()
        self.close()
        self.presolves += 1
        # Each solve would need a crossover after a fold.
        may_fold = not self._adapter.traits.gives_basis and self._adapter.built_in
        problem, parts = (template.problem, template.parts) if template else (job.problem, {})
        try:
            self._reduced = Reduced(self._for_replay(problem, may_fold, parts))
        except PresolveError as error:
            if is_callers_fault(error):
                raise
        job.seconds["presolve"] += perf_counter() - started

    def _for_replay(self, problem: Problem, may_fold: bool, parts: dict[str, Any]) -> Restorer:
        return self._settings.reduce(problem, may_fold, is_for_replay=1, gives_verdicts=0, **parts)

    def _formed(self, problem: Problem) -> Chain:
        """The forms of last time with the new numbers, or else new ones."""
        last, self._forms, chain = self._forms, None, Chain(problem)
        for form in last.forms if last else ():
            if (renewed := form.again(chain.problem)) is None:
                break
            chain = chain.then(renewed)
        if last is None or len(chain.forms) < len(last.forms):
            self._answer, chain = None, self._new_forms(problem)
        self._forms = chain
        return chain

    def _new_forms(self, problem: Problem) -> Chain:
        def reduce_dual(dual: Problem) -> Restorer:
            template = structural_template(dual, ("g", "c_l", "c_u"))
            return self._for_replay(template.problem, False, template.parts)

        allows_dual = self._settings.presolve and self._settings.allows_dual
        context = Context(
            self._adapter.traits, reduce_dual, allows_dual and self._duals < _MOST_DUALS, None
        )
        chain = Chain(problem)
        for name in self._attempt.forms if problem.n else ():
            form = MAKERS[name](chain.problem, context)
            if isinstance(form, Both) and isinstance(form.first, Dual):
                self._duals, form = self._duals + 1, form.again(chain.problem)
            chain = chain.then(form)
        return chain

    def close(self) -> None:
        reduced, self._reduced, self._forms, self._answer = self._reduced, None, None, None
        if reduced is not None:
            reduced.close()
