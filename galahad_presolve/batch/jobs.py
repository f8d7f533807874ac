"""The first and last of the three separate jobs: reduce to files, and restore from them."""

from __future__ import annotations

from contextlib import ExitStack
from dataclasses import asdict
from time import perf_counter
from typing import Any

from .._base.files import FilePath
from ..archive import load
from ..errors import DualInfeasible, PrimalInfeasible
from ..formats import read_solution, write
from ..presolver import presolve
from ..problem import Problem
from ..result import Sizes
from ..solution import Solution, usual_tolerance
from ..solve import _signed


def reduce_to_files(
    problem: Problem,
    reduced: FilePath,
    archive: FilePath | None,
    report: FilePath | None = None,
    **presolving: Any,
) -> dict[str, Any]:
    """Write the reduced model and the archive, unless presolve finds that there is no solution."""
    if report is not None:
        from ..report import write_report
    outcome: dict[str, Any] = {"original": asdict(Sizes.of(problem)), "reduced": None}
    started = perf_counter()
    with ExitStack() as stack:
        try:
            presolved = stack.enter_context(presolve(problem, **presolving))
        except (PrimalInfeasible, DualInfeasible) as error:
            # Only a solver can tell whether a model with an infeasible dual has any point.
            status = (
                "infeasible" if isinstance(error, PrimalInfeasible) else "infeasible_or_unbounded"
            )
            times = {"presolve": perf_counter() - started}
            return {"status": status, "message": str(error), **outcome, "times": times}
        times = {"presolve": perf_counter() - started}
        # The archive goes first: a reduced model on the disk can then always be restored.
        if archive is not None:
            presolved.save(archive)
        write(presolved.reduced, reduced)
        if report is not None:
            write_report(presolved, report)
        inform = presolved.inform
        outcome["reduced"] = asdict(Sizes.of(presolved.reduced))
        return {
            "status": "reduced",
            "message": inform.message if inform.status else "",
            **outcome,
            "transformations": inform.nbr_transforms,
            "times": times,
        }


def restore_from_files(
    archive: FilePath, solution: FilePath, tolerance: float | None
) -> tuple[Problem, Solution, dict[str, Any]]:
    """The original problem, its solution, and what the residuals say of that."""
    with load(archive) as presolved:
        given = read_solution(presolved.reduced, solution)
        # A solver knows nothing of the signs that the controls choose.
        signed = _signed(given, (int(presolved.control.y_sign), int(presolved.control.z_sign)))
        restored = presolved._restore(signed.x, signed.y, signed.z)
        tolerance = tolerance or usual_tolerance(presolved.dtype)
        status, message = "optimal", ""
        if restored.residuals.worst > tolerance:
            status = "inaccurate"
            message = (
                f"the largest residual is {restored.residuals.worst:.1e}, past the tolerance of "
                f"{tolerance:g}; on the reduced model it was {given.residuals.worst:.1e}"
            )
        elif restored.residuals.dual is None:
            status, message = "feasible", "there are no duals, so optimality is not checked"
        verdict = {"status": status, "message": message, "tolerance": tolerance}
        return presolved.original, restored, verdict
