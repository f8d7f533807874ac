"""Solve, reduce and restore, for the commands and for a batch. Each gives an outcome for JSON."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import asdict, replace
from time import perf_counter
from typing import Any, TypeAlias

from .._base.arrays import Vector
from .._base.deadline import Deadline
from .._base.files import FilePath
from .._restoring.signs import signs_of, with_signs
from ..basis import Basis
from ..choices import PrintLevel
from ..conflict import conflict_from
from ..control import Control
from ..errors import DualInfeasible, PrimalInfeasible
from ..formats import write
from ..formats.conflict import named_proof
from ..formats.solution_writer import solution_summary
from ..presolved import Presolved, restore_quietly
from ..presolver import presolve
from ..problem import Problem
from ..result import Result, Sizes
from ..solution import Solution, usual_tolerance
from ..solve import solve
from .no_columns import presolve_without_columns

OnStage: TypeAlias = Callable[[str], object]


def solve_to_outcome(
    problem: Problem, on_stage: OnStage, verbose: bool, **solving: Any
) -> tuple[Result, dict[str, Any]]:
    result = solve(problem, progress=on_stage, verbose=verbose, **solving)
    return result, result.as_dict() | named_proof(problem, result.status, result.certificate)


def write_conflict(
    problem: Problem, proof: Vector | None, path: FilePath, on_stage: OnStage, deadline: Deadline
) -> None:
    """`proof` is the certificate of an infeasible problem."""
    on_stage("seeking an irreducible conflict")
    write(conflict_from(problem, proof, deadline), path)


def reduce_to_files(
    problem: Problem,
    reduced: FilePath,
    archive: FilePath | None,
    report: FilePath | None = None,
    *,
    on_stage: OnStage,
    verbose: bool,
    control: Control | None,
    conflict: FilePath | None = None,
    **variant: Any,
) -> dict[str, Any]:
    """Write the reduced model and the archive, unless presolve finds that there is no solution."""
    if report is not None:
        from ..report.page import write_page, write_refusal
    chosen = control = control or Control()
    if verbose and not control.print_level:
        control = replace(control, print_level=PrintLevel.TRACE)
    outcome: dict[str, Any] = {"original": asdict(Sizes.of(problem)), "reduced": None}
    on_stage("presolving")
    started = perf_counter()
    with ExitStack() as stack:
        try:
            reduce = presolve if problem.n else presolve_without_columns
            presolved = stack.enter_context(reduce(problem, control, **variant))
        except (PrimalInfeasible, DualInfeasible) as error:
            times = {"presolve": perf_counter() - started}
            # Only a solver can tell whether a model with an infeasible dual has any point.
            status = (
                "infeasible" if isinstance(error, PrimalInfeasible) else "infeasible_or_unbounded"
            )
            proof = named_proof(problem, status, getattr(error, "certificate", None))
            outcome = {"status": status, "message": str(error), **outcome, "times": times, **proof}
            if conflict is not None and status == "infeasible":
                write_conflict(problem, error.certificate, conflict, on_stage, Deadline(None))
            if report is not None:
                on_stage("writing")
                write_refusal(problem, outcome, chosen, report)
            return outcome
        times = {"presolve": perf_counter() - started}
        on_stage("writing")
        if archive is not None:
            presolved.save(archive)
        write(presolved.reduced, reduced)
        if report is not None:
            write_page(problem, presolved, report, None)
        inform = presolved.inform
        outcome["reduced"] = asdict(Sizes.of(presolved.reduced))
        return {
            "status": "reduced",
            "message": inform.message if inform.status else "",
            **outcome,
            "transformations": inform.nbr_transforms,
            "times": times,
        }


def restore_and_judge(
    presolved: Presolved, given: Solution, tolerance: float | None, basis: Basis | None = None
) -> tuple[Solution, dict[str, Any]]:
    """The solution of the original problem, and what the residuals say of it."""
    # A solver knows nothing of the signs that the controls choose.
    signs = signs_of(presolved.control)
    signed = with_signs(given, signs)
    restored = restore_quietly(presolved, signed.x, signed.y, signed.z, basis)
    tolerance = tolerance or usual_tolerance(presolved.dtype)
    status, message = "optimal", with_signs(restored, signs).fault(presolved.original, tolerance)
    if message:
        status = "inaccurate"
        if given.fault(presolved.reduced, tolerance):
            message += "; the solution fails on the reduced model too"
    elif restored.residuals.dual is None:
        status, message = "feasible", "there are no duals, so optimality is not checked"
    verdict = {"status": status, "message": message, "tolerance": tolerance}
    return restored, verdict | solution_summary(restored)
