"""The corrected engine is right on the cases, a sample of generated problems, and the corpus."""

import csv
import io
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import galahad_presolve as gp
from tests.planted import planted_problem
from tests.planted.judge import judge, random_control, shuffled, solvers_for
from tests.planted.shrinker import shrink
from tests.planted.trials import TRIALS, judge_planted

CASES = Path(__file__).parents[1] / "cases"
SAMPLES = {"default": 1000, "controls": 600, "single": 300, "no-optimum": 200, "non-convex": 60}
LARGEST_SOLVED = 12_000  # entries and rows; larger models take the solvers too long


def listed_in(folder):
    with (folder / "expected.csv").open(newline="") as stream:
        return list(csv.DictReader(stream))


def faults(problem, optimum, shuffles=()):
    versions = [problem, *(shuffled(problem, seed) for seed in shuffles)]
    verdicts = [judge(p, optimum, solvers_for(p), time_limit=20) for p in versions]
    return [verdict.why for verdict in verdicts if verdict.kind != "right"]


@pytest.mark.native_checks
@pytest.mark.parametrize("case", listed_in(CASES), ids=lambda case: case["file"])
def test_a_case_that_galahad_gets_wrong(case):
    problem = gp.read(CASES / case["file"])
    assert faults(problem, float(case["objective"]), shuffles=range(3)) == []


@pytest.mark.native_checks
@pytest.mark.parametrize("trial", TRIALS)
def test_generated_problems(trial):
    verdicts = {seed: TRIALS[trial](seed) for seed in range(SAMPLES[trial])}
    assert {seed: v.why for seed, v in verdicts.items() if v.kind == "wrong"} == {}
    assert sum(v.kind == "right" for v in verdicts.values()) > 0.7 * len(verdicts)


@pytest.mark.native_checks
def test_printing_everything_changes_nothing():
    def round_trip(problem, control):
        presolved = gp.presolve(problem, control, log=io.StringIO())
        start = presolved.start
        return presolved._restore(start.x, start.y, start.z).x.tolist()

    for seed in range(80):
        problem, control = planted_problem(seed).problem, random_control(seed)
        if problem.n <= 30:
            loud = replace(control, print_level="CRAZY")
            assert round_trip(problem, loud) == round_trip(problem, control)


def test_the_trials_catch_galahads_faults_and_the_shrinker_keeps_one():
    def fails(planted):
        return judge_planted(planted, 0, engine="upstream").kind == "wrong"

    failing = [p for p in map(planted_problem, range(100)) if 5 < p.x.size < 15 and fails(p)]
    shrunk = shrink(failing[0], fails)
    assert fails(shrunk)
    assert shrunk.A.size < failing[0].A.size
    assert judge_planted(shrunk, 0).kind == "right"


@pytest.mark.native_checks
@pytest.mark.filterwarnings("ignore:BOUNDS has several sets")
def test_the_corpus(corpus):
    """Every model is presolved and restored, and the smaller ones are solved in between."""
    wrong, found_infeasible = {}, 0
    for model in listed_in(corpus):
        name = model["file"]
        problem = gp.read(corpus / name)
        try:
            presolved = gp.presolve(problem)
        except (gp.PrimalInfeasible, gp.DualInfeasible) as error:
            found_infeasible += isinstance(error, gp.PrimalInfeasible)
            wrong[name] = [] if name.startswith("infeasible/") else [str(error)]
            continue
        start = presolved.start
        assert np.isfinite(presolved._restore(start.x, start.y, start.z).residuals.worst), name
        small = problem.m + problem.A.nnz + problem.H.nnz <= LARGEST_SOLVED
        if small and model["objective"] not in ("", "infeasible"):
            wrong[name] = faults(problem, float(model["objective"]))
    assert {name: why for name, why in wrong.items() if why} == {}
    assert found_infeasible >= 12  # as many as upstream
