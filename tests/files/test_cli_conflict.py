import json
from pathlib import Path

import pytest

import galahad_presolve as gp

SHORT = """Minimize
 cost: rye + oats
Subject To
 demand: rye + oats >= 30
 spare: rye - oats <= 100
Bounds
 rye <= 10
 oats <= 15
End
"""
COMMANDS = [("solve",), ("reduce", "-o", "reduced.mps", "--archive", "state.gpz")]


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("name", ["conflict.lp", "conflict.mps.gz"])
def test_the_conflict_is_written(cli, command, name):
    Path("short.lp").write_text(SHORT)
    ran = cli(*command, "short.lp", "--write-conflict", name, "--json")
    assert (ran.exit_code, json.loads(ran.stdout)["status"]) == (3, "infeasible")
    conflict = gp.read(name)
    assert (conflict.row_names, conflict.x_u.tolist()) == (("demand",), [10, 15])
    assert gp.solve(conflict).status == "infeasible"


@pytest.mark.parametrize("command", COMMANDS)
def test_on_stdout_it_is_an_lp_file(cli, command):
    Path("short.lp").write_text(SHORT)
    ran = cli(*command, "short.lp", "--write-conflict", "-")
    assert "demand: rye + oats >= 30" in ran.stdout
    assert ran.stdout.endswith("End\n")
    assert "infeasible" in ran.stderr


@pytest.mark.parametrize("command", COMMANDS)
def test_a_feasible_model_leaves_no_file(cli, command):
    ran = cli(*command, "plan.mps", "--write-conflict", "conflict.lp")
    assert ran.exit_code == 0
    assert not Path("conflict.lp").exists()
    assert ("no conflict to write" in ran.stderr) == (command[0] == "reduce")


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(("name", "cause"), [("plan.mps", "twice"), ("a.qplib", "only read")])
def test_a_bad_name_is_refused(cli, command, name, cause):
    ran = cli(*command, "plan.mps", "--write-conflict", name)
    assert ran.exit_code == 2
    assert cause in ran.stderr
