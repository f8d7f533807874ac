"""The statuses with which a job has answered its question."""

SOLVED = ("optimal", "feasible", "reduced")
WITHOUT_SOLUTION = ("infeasible", "unbounded", "infeasible_or_unbounded")


def is_answer(status: str) -> bool:
    return status in SOLVED + WITHOUT_SOLUTION
