"""reduce and restore take a model with no variables, as solve does."""

import json
from pathlib import Path

import numpy as np
import pytest

import galahad_presolve as gp

REDUCE = "reduce", "model.mps", "-o", "reduced.mps", "--archive", "state.gpz", "--json"
ROWS = {"free": (-np.inf, np.inf), "equal": (0, 0), "loose": (-1, 2), "tight": (-np.inf, 0)}


def write(rows, **keywords):
    lower, upper = np.reshape(list(rows.values()), (-1, 2)).T
    A = np.zeros((len(rows), 0))
    gp.write(gp.Problem([], A, lower, upper, f=7, row_names=list(rows), **keywords), "model.mps")


@pytest.mark.parametrize("rows", [{}, ROWS], ids=["no rows", "rows"])
@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("options", [(), ("--engine", "upstream", "--set", "max_nbr_passes=0")])
def test_it_is_reduced_and_restored(cli, rows, maximize, options):
    write(rows, maximize=maximize)
    outcome = json.loads(cli(*REDUCE, *options).stdout)
    assert (outcome["status"], outcome["transformations"]) == ("reduced", len(rows))
    reduced = gp.read("reduced.mps")
    assert (reduced.A.shape, reduced.f) == ((0, 0), -7 if maximize else 7)
    Path("empty.sol").touch()
    done = cli("restore", "state.gpz", "empty.sol", "--json", "--write-basis", "a.bas")
    restored = json.loads(done.stdout)
    assert (restored["status"], restored["objective"]) == ("optimal", 7)
    assert (restored["x"], restored["y"]) == ({}, dict.fromkeys(rows, 0))


def test_a_row_that_excludes_zero_is_a_conflict(cli):
    write(ROWS | {"demand": (1, np.inf)})
    done = cli(*REDUCE, "--write-conflict", "conflict.mps")
    assert done.exit_code == 3
    assert [member["name"] for member in json.loads(done.stdout)["conflict"]] == ["demand"]
    assert gp.read("conflict.mps").row_names == ("demand",)


@pytest.mark.parametrize("rows", [{}, ROWS, {"demand": (1, 2)}], ids=["none", "met", "missed"])
def test_its_report(cli, rows):
    pytest.importorskip("matplotlib")
    write(rows)
    cli(*REDUCE, "--report", "page.html")
    page = Path("page.html").read_text("utf-8")
    assert "Sizes" in page
    assert all(name in page for name in rows)
