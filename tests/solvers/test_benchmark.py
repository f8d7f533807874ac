import math

import pytest
from click.testing import CliRunner

from benchmarks import solvers

from .problems import EXAMPLES


def test_the_table_has_a_row_for_each_setting(monkeypatch):
    for library in ("OMP", "OPENBLAS", "RAYON"):  # so that they are put back afterwards
        monkeypatch.setenv(f"{library}_NUM_THREADS", "1")
    options = ["--solvers=clarabel", "--settings=loosest,tightest", "--time-limit=60"]
    printed = CliRunner().invoke(solvers.main, [str(EXAMPLES / "production_plan.mps"), *options])
    assert printed.exit_code == 0, printed.output
    for setting in ("alone", "loosest", "tightest"):
        assert f"| clarabel | {setting} | 1 |" in printed.stdout


def test_a_solve_that_fails_or_overruns_takes_the_whole_limit():
    assert solvers.median_run(lambda: (0.2, "optimal"), 1) == ("optimal", 0.2)
    assert solvers.median_run(lambda: (0.2, "failed"), 1) == ("failed", 1)
    assert solvers.median_run(lambda: (1.2, "optimal"), 1) == ("time_limit", 1)


def test_the_shifted_geometric_mean():
    timings = [solvers.Timing("", "", "", 1, "optimal", seconds) for seconds in (0.0, 0.99)]
    assert solvers.shifted_mean(timings) == pytest.approx(math.sqrt(0.01 * 1.0) - 0.01)
