"""Other programs' readers of model files. Each gives the optimum and both lists of names."""

import re
import shutil
import subprocess
import warnings

import highspy
import pytest


def by_highs(path):
    highs = highspy.Highs()
    highs.silent()
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.run()
    model = highs.getLp()
    return highs.getObjectiveValue(), model.row_names_, model.col_names_


def by_cplex(path):
    with pytest.importorskip("cplex").Cplex() as model:
        for stream in ("log", "results", "warning", "error"):
            getattr(model, f"set_{stream}_stream")(None)
        model.parameters.read.fileencoding.set("utf-8")
        model.read(str(path))
        model.solve()
        names = model.linear_constraints.get_names(), model.variables.get_names()
        return model.solution.get_objective_value(), *names


def by_gurobi(path):
    gurobipy = pytest.importorskip("gurobipy")
    with gurobipy.Env(params={"OutputFlag": 0}) as quiet, gurobipy.read(str(path), quiet) as model:
        model.optimize()
        return model.ObjVal, model.getAttr("ConstrName"), model.getAttr("VarName")


def by_xpress(path):
    xpress = pytest.importorskip("xpress")
    with warnings.catch_warnings(action="ignore"):  # about its licence
        model = xpress.problem()
    model.controls.outputlog = 0
    model.readProb(str(path))
    model.optimize()
    sizes = model.attributes.rows, model.attributes.cols
    names = (model.getNameList(kind, 0, size - 1) for kind, size in enumerate(sizes, 1))
    return model.attributes.objval, *names


def by_glpk(path):
    if not shutil.which("glpsol"):
        pytest.skip("glpsol is not installed")
    model, solution = path.with_suffix(".glp"), path.with_suffix(".sol")
    form = "--lp" if path.suffix == ".lp" else "--freemps"
    command = ["glpsol", form, path, "--wglp", model, "-w", solution]
    done = subprocess.run(command, capture_output=True, timeout=60)
    assert done.returncode == 0, done.stdout
    names = (re.findall(rf"(?m)^n {mark} \d+ (.*)", model.read_text("utf-8")) for mark in "ij")
    return float(re.search(r"(?m)^s bas .* (\S+)$", solution.read_text("utf-8"))[1]), *names


READERS = {
    "HiGHS": by_highs,
    "CPLEX": by_cplex,
    "Gurobi": by_gurobi,
    "Xpress": by_xpress,
    "GLPK": by_glpk,
}
