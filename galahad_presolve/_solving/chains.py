"""The forms by name, and the chains of them that attempts use."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from .._restoring.restorer import Restorer
from ..errors import PresolveError
from ..problem import Problem
from ..solvers.protocol import SolverAnswer, Traits
from .forms.dual import dual_if_tall
from .forms.form import Both, Form
from .forms.near_bounds import without_bounds_past
from .forms.proofs import Costless, LeastViolation, SteepestRay
from .forms.recentred import Recentred, magnified
from .forms.reduced import Reduced
from .forms.scaled import is_near_one, scaled, scaled_past, with_costs_near_one


class Context(NamedTuple):
    """What a maker may need beside the problem."""

    traits: Traits
    reduce: Callable[[Problem], Restorer]
    allows_dual: bool
    centre: Any  # the x of the answer that is being refined


def _safe(problem: Problem, context: Context) -> Form | None:
    is_needed = context.traits.needs_scaled_qp and problem.H.nnz
    return scaled_past(1e6, problem, counts_all=True) if is_needed else None


def _scaled_if_it_helps(problem: Problem, context: Context) -> Form | None:
    is_large = problem.A.data.size >= 4000  # or the scaling would take much of the time
    # A QP of inequalities has curvature or a barrier term for everything, and needs no help.
    is_exposed = not problem.H.data.size or (problem.c_l == problem.c_u).any()
    helps = context.traits.likes_scaling and is_large and is_exposed and not is_near_one(problem)
    return scaled_past(1e16, problem) or (scaled(problem, is_rough=True) if helps else None)


def _presolved_dual(problem: Problem, context: Context) -> Form | None:
    """Both at once, since the dual is no smaller until it is presolved."""
    if not context.allows_dual or (dual := dual_if_tall(problem)) is None:
        return None
    try:
        return Both(dual, Reduced(context.reduce(dual.problem)))
    except PresolveError:  # such as a verdict, which the solver will reach on the primal
        return None


def _without_very_far_bounds(problem: Problem, context: Context) -> Form | None:
    return without_bounds_past(1e9, problem)


def _without_them_if_minded(problem: Problem, context: Context) -> Form | None:
    return _without_very_far_bounds(problem, context) if context.traits.minds_far_bounds else None


MAKERS: dict[str, Callable[[Problem, Context], Form | None]] = {
    "safe": _safe,
    "presolved without folding": lambda problem, context: Reduced(context.reduce(problem)),
    "dual": _presolved_dual,
    "scaled if it helps": _scaled_if_it_helps,
    "scaled if hopeless": lambda problem, _: scaled_past(1e16, problem),
    "scaled": lambda problem, _: scaled(problem),
    "scaled by large bounds": lambda problem, _: scaled(problem, trust_large=True),
    "larger costs": lambda problem, _: with_costs_near_one(problem),
    "no very far bounds if minded": _without_them_if_minded,
    "no far bounds": lambda problem, _: without_bounds_past(1e5, problem),
    "no very far bounds": _without_very_far_bounds,
    "recentred": lambda problem, context: Recentred(problem, context.centre),
    "magnified": lambda problem, _: magnified(problem),
    "least violation": lambda problem, _: LeastViolation(problem),
    "steepest ray": lambda problem, _: SteepestRay(problem),
    "costless": lambda problem, _: Costless(problem),
}

USUAL_FORM = ("dual", "safe", "no very far bounds if minded", "scaled if it helps", "larger costs")
OTHER_FORMS = (
    ("safe", "scaled if hopeless", "no very far bounds if minded", "larger costs"),
    ("scaled", "no far bounds"),
    ("scaled by large bounds",),
    ("safe", "no far bounds"),
    ("safe",),
    ("scaled",),
)
NEAR_FORMS = (("safe", "no far bounds"), ("safe", "no very far bounds"))
UNFOLDED = ("presolved without folding",)
RECENTRED = ("recentred", "magnified", "no far bounds")
_FARKAS = (("scaled", "least violation"), ("least violation",))
PROOF_FORMS = {
    "farkas": _FARKAS,
    "point": (
        ("costless", "scaled if hopeless"),
        *_FARKAS,
        ("costless", "scaled", "no far bounds"),
    ),
    "ray": (("scaled", "steepest ray"), ("steepest ray",)),
}


class Chain(NamedTuple):
    """Forms, each of the one before. The first is of `source`."""

    source: Problem
    forms: tuple[Form, ...] = ()

    @property
    def problem(self) -> Problem:
        return self.forms[-1].problem if self.forms else self.source

    @property
    def label(self) -> str:
        return ", ".join(form.label for form in self.forms) or "as it is"

    def then(self, form: Form | None) -> Chain:
        return self if form is None else Chain(self.source, (*self.forms, form))

    def back(self, answer: SolverAnswer) -> SolverAnswer:
        for form in reversed(self.forms):
            answer = form.back(answer)
        return answer

    def forward(self, start: SolverAnswer | None) -> SolverAnswer | None:
        for form in self.forms:
            start = start and form.forward(start)
        return start and replace(start, certificate=None)
