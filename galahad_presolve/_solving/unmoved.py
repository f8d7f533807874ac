"""A loop's last optimum, which is still one if only bounds that it does not use have moved."""

from __future__ import annotations

from collections.abc import Iterator
from copy import deepcopy
from typing import NamedTuple

import numpy as np

from .._base.arrays import Vector, are_equal
from ..basis import AT_LOWER, AT_UPPER, BASIC
from ..problem import Problem
from ..solution import Solution
from ..solvers.adapter import other_adapter
from ..solvers.protocol import SolverAnswer
from .call import Call
from .forms.reduced import Reduced
from .steps import Step

RECALLED = "the last optimum uses none of the bounds that have moved"


class Optimum(NamedTuple):
    problem: Problem
    point: Solution
    reduced: Reduced | None  # which its result described

    @classmethod
    def of(cls, call: Call) -> Optimum | None:
        """If the call has one beyond doubt, and the choice of method is ours."""
        evidence, settings = call.evidence, call.settings
        if not settings.chooses or settings.report is not None or evidence.hair:
            return None
        point = evidence.optimum.solution if evidence.optimum and evidence.is_settled else None
        return cls(evidence.problem, point, call.reduced) if point else None

    def steps(self, call: Call) -> Iterator[Step]:
        """The point is checked as any other answer is."""
        if call.base.forms or not self._is_unmoved(call.base.problem):
            return
        point, begins_presolved = self.point, call.begins_presolved
        x, y, z, basis = deepcopy((point.x, point.y, point.z, point.basis))
        answer = SolverAnswer("optimal", x, y, z, basis=basis)
        call.begins_presolved, call.reduced = False, self.reduced
        solver = other_adapter("active_set")
        yield Step(solver, call.base, RECALLED, is_provisional=True, kept=lambda *_: answer)
        call.begins_presolved = begins_presolved
        call.forget()

    def _is_unmoved(self, problem: Problem) -> bool:
        """No tolerance is allowed here, so that a tiny change is never lost."""
        last, point, basis = self.problem, self.point, self.point.basis
        if problem.A is not last.A or problem.H is not last.H or not are_equal(problem.g, last.g):
            return False
        for kind, values, duals, statuses in (
            ("c", point.c, point.y, basis.rows if basis else None),
            ("x", point.x, point.z, basis.columns if basis else None),
        ):
            for side, outward, other_side in (("l", -1, AT_UPPER), ("u", 1, AT_LOWER)):
                old, new = vars(last)[f"{kind}_{side}"], vars(problem)[f"{kind}_{side}"]
                if old is new or not (moved := (old != new).nonzero()[0]).size:
                    continue
                if duals is None or not _are_idle(outward, new[moved], values[moved], duals[moved]):
                    return False
                own = BASIC if statuses is None else statuses[moved]
                if np.count_nonzero((own != BASIC) & (own != other_side)):
                    return False
        return True


def _are_idle(outward: int, bounds: Vector, values: Vector, duals: Vector) -> bool:
    """Whether these bounds are satisfied, and have no multiplier."""
    return not np.count_nonzero((outward * (values - bounds) > 0) | (outward * duals < 0))
