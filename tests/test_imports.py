"""A module imports only from those before it, in functions too. See docs/architecture.md."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

PACKAGE = Path(__file__).parents[1] / "galahad_presolve"
ROWS = (
    "inform errors choices _base problem control basis",
    "components standard_form solution result",
    "_native _check _restoring",
    "history presolved presolver archive",
    "formats solvers interop report _solving",
    "solve parametric conflict linprog _modelling cvxpy pyomo linopy qpsolvers",
    "validation _jobs batch",
    "cli __init__ __main__",
)
ORDER = " ".join(ROWS).split()
# Released methods of the plain classes, which import what they need when they are called.
CONVENIENCES = {
    ("control", "formats"),
    ("problem", "interop"),
    ("presolved", "archive"),
    ("solution", "_check"),
    ("solvers", "solve"),
}

# The modules of cli/ that serve the commands on a batch's folder.
BATCH_COMMANDS = {"batch", "summary", "restore_folder", "display"}


def imports():
    """The importing and the imported module, each as its parts, and whether in a function."""
    for path in PACKAGE.rglob("*.py"):
        module = path.relative_to(PACKAGE).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((module, ("", alias.name), False) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                base = module[: len(module) - node.level] if node.level else ("",)
                base += tuple(node.module.split(".")) if node.module else ()
                for target in [base] if node.module else [(*base, a.name) for a in node.names]:
                    yield module, target, node.col_offset > 0


def loaded_by(*modules):
    script = f"import sys, {', '.join(modules)}; print(*sys.modules)"
    run = subprocess.run([sys.executable, "-c", script], cwd=PACKAGE.parent, capture_output=True)
    return set(run.stdout.decode().split())


def test_imports_go_one_way():
    upwards = {
        (module[0], target[0], is_late)
        for module, target, is_late in imports()
        if target[0] not in ("", "__version__") and ORDER.index(target[0]) > ORDER.index(module[0])
    }
    assert upwards == {(*pair, True) for pair in CONVENIENCES}


def test_there_is_no_circle_within_a_package():
    graph = TopologicalSorter()
    for module, target, _ in imports():
        if module[0] == target[0]:
            graph.add(module, target)
    assert list(graph.static_order())  # raises CycleError


def test_only_the_batch_commands_use_batch():
    users = {
        module[1] for module, target, _ in imports() if (module[0], target[0]) == ("cli", "batch")
    }
    assert users == BATCH_COMMANDS
    others = {path.stem for path in PACKAGE.glob("cli/*.py")} - BATCH_COMMANDS
    loaded = loaded_by(*(f"galahad_presolve.cli.{name}" for name in others))
    assert "galahad_presolve._jobs" in loaded
    assert "galahad_presolve.batch" not in loaded


def test_no_module_parses_c_declarations():
    assert not [module for module, target, _ in imports() if target[:2] == ("", "cffi")]


def test_importing_loads_no_solver_and_no_plotting():
    loaded = loaded_by("galahad_presolve")
    assert "galahad_presolve" in loaded
    assert not loaded & {"highspy", "piqp", "clarabel", "osqp", "scs", "cvxpy", "matplotlib"}
    assert not loaded & {"pyomo", "linopy"}
