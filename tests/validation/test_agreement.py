"""The wrapper changes nothing: it matches the reference program bit for bit."""

import io
import re
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import galahad_presolve as gp
from galahad_presolve.validation.checks import validate_in
from tests.planted import planted_problem

MODEL = Path(__file__).parents[2] / "examples/production_plan.mps"
RESTORED = {"restored_x", "restored_y", "restored_z"}


def test_a_real_model_agrees_in_every_output(sandbox, variant):
    validation = validate_in(sandbox, gp.read(MODEL), **variant)
    assert validation.identical, validation
    assert {"status", "nbr_transforms", "A_val", "row_map", "y_l"} <= set(validation.compared)
    assert set(validation.compared) >= RESTORED


def test_a_generated_sample_agrees(sandbox, variant):
    compared, identical = Counter(), 0
    for seed in range(12):
        problem = planted_problem(seed).problem
        validation = validate_in(sandbox, problem, **variant)
        # GALAHAD has no one answer where it reads unset memory, and crashes on an LP with no rows.
        undefined = validation.uninitialized or problem.m == problem.H.nnz == 0
        assert validation.identical or undefined, f"{seed}: {validation}"
        identical += validation.identical
        compared.update(validation.compared)
    assert identical >= 10
    assert compared["restored_x"] >= 5
    assert compared["H_val"] >= 1


def test_a_sample_of_the_corpus_agrees(sandbox, corpus, variant):
    small = [path for path in sorted(corpus.glob("*/*")) if path.stat().st_size < 20_000]
    assert len(small) > 50
    for path in small[::14]:
        validation = validate_in(sandbox, gp.read(path), time_limit=1, **variant)
        assert validation.identical, f"{path.name}: {validation}"


@pytest.mark.parametrize(
    "changes",
    [
        {"max_nbr_passes": 1, "termination": 2},
        {"max_nbr_transforms": 40},
        {"transf_buffer_size": 7},
        {"y_sign": -1, "z_sign": -1},
        {"dual_transformations": False},
        {"final_x_bounds": 2, "final_c_bounds": 2, "final_y_bounds": 1, "final_z_bounds": 1},
        {"infinity": 1e25, "pivot_tol": 0.1, "max_fill": 0},
        {"get_y": False, "get_z_bounds": False, "print_level": 2},
    ],
    ids=lambda changes: ",".join(changes),
)
def test_controls_reach_both_sides(sandbox, changes):
    validation = validate_in(sandbox, gp.read(MODEL), gp.Control(**changes))
    assert validation.identical, validation
    assert "restore_status" in validation.compared


def test_the_sense_of_the_objective_makes_no_difference(sandbox):
    problem = gp.read(MODEL)
    mirrored = replace(problem, g=-problem.g, f=-problem.f, maximize=not problem.maximize)
    first, second = validate_in(sandbox, problem), validate_in(sandbox, mirrored)
    assert first.identical
    assert second.identical
    assert first.upstream.objective == pytest.approx(-second.upstream.objective)


@pytest.mark.parametrize(
    "problem",
    [
        gp.Problem([1, 1], [[1, 1]], c_l=3, x_l=0, x_u=1),
        gp.Problem([1, 1], [[1, 1]], c_l=3, x_l=[0, 2], x_u=1),
    ],
    ids=["a row out of reach", "crossed bounds"],
)
def test_infeasibility_agrees(sandbox, problem):
    validation = validate_in(sandbox, problem)
    assert validation.identical, validation
    assert validation.upstream.status == gp.Status.PRIMAL_INFEASIBLE


def test_a_non_convex_problem_is_restored_from_the_starting_point(sandbox):
    H = np.array([[1.0, 3.0], [3.0, 1.0]])
    validation = validate_in(sandbox, gp.Problem([1, -1], [[1, 2]], 0, 1, -1, 1, H))
    assert validation.identical
    assert validation.upstream.solver_status.startswith("not run")
    assert set(validation.compared) >= RESTORED


def test_the_examples_counts_are_those_of_section_5(example, variant):
    """The manual's printout lacks three updates of bounds on multipliers that 5.5.3 makes."""
    log = io.StringIO()
    control = gp.Control(print_level=2, get_z_bounds=False, get_y_bounds=False)
    gp.presolve(example, control, engine="upstream", log=log, **variant)
    counts, unprinted, in_this_step = [], 0, 0
    for line in log.getvalue().splitlines():
        in_this_step += bool(re.search(r"(setting|tightening) \w+ bound for [yz]\(", line))
        if step := re.search(r"(\d+) +transformations", line):
            counts.append(int(step[1]) - in_this_step)
            unprinted, in_this_step = unprinted + in_this_step, 0
    assert counts == [0, 0, 2, 3, 0, 0, 2, 5, 0, 2, 2]
    assert unprinted == 3
    sizes = re.findall(r"\(n=(\d),m=(\d),a_ne=(\d),h_ne=(\d)\)", log.getvalue().replace(" ", ""))
    assert sizes == [("6", "5", "8", "1"), ("1", "2", "2", "0")]
