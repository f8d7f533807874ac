"""Run tests in environments of their own under build/, for `make frameworks` and `make floors`.

The floors need two environments, since the modelling tools ask for a newer NumPy than we do.
"""

import subprocess
import sys
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
TOOLS = ("cvxpy", "linopy", "pyomo", "qpsolvers")
SOLVERS = ("clarabel", "osqp", "scs")
FOR_TESTS = ("cloudpickle", "hypothesis", "psutil", "pytest")
OF_TOOLS = ("by_name", "cvxpy*", "interop", "linopy*", "modelling*", "pyomo*")
OF_CORE = ("adapters", "basis", "conflict", "limits", "linprog", "parametric", "report", "solve")
# These use HiGHS's file reader as their judge. The package does not use it, and that of version
# 1.12 refuses LP names such as "inflow", and reads both triangles of a QUADOBJ differently.
LEFT_OUT = (
    "tests/files/test_written_names.py::test_other_programs_read_the_same_model[HiGHS-lp",
    "tests/files/test_mps_hessian.py::test_entries_of_both_triangles_are_added",
)


def contents(name: str) -> tuple[list[str], list[str]]:
    """An environment's requirements, and the patterns of its tests."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    core = project["dependencies"]

    def extras(*names: str) -> list[str]:
        return [item for extra in names for item in project["optional-dependencies"][extra]]

    def lowest(requirements: list[str]) -> list[str]:
        return [requirement.replace(">=", "==") for requirement in requirements]

    return {
        "frameworks": ([*core, "pypsa", "skfolio", "oemof.solph"], ["frameworks"]),
        "lowest-tools": (
            [*core, *extras(*SOLVERS, "report"), *lowest(extras(*TOOLS))],
            [f"solvers/test_{part}.py" for part in OF_TOOLS],
        ),
        "lowest-core": (
            lowest([*core, *extras(*SOLVERS, "qpsolvers", "report")]),
            ["files", "library", *(f"solvers/test_{part}.py" for part in OF_CORE)],
        ),
    }[name]


def run(name: str) -> int:
    requirements, patterns = contents(name)
    folder = ROOT / "build" / "environments" / name
    venv.create(folder, with_pip=True)
    python = str(folder / "bin" / "python")
    pip = [python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--upgrade"]
    if status := subprocess.call([*pip, *requirements, *FOR_TESTS]):
        return status
    # The frameworks' tests skip what they cannot import, which must not pass for success here.
    if name == "frameworks" and subprocess.call(
        [python, "-c", "import pypsa, skfolio, oemof.solph"]
    ):
        return 1
    tests = [str(path) for pattern in patterns for path in sorted((ROOT / "tests").glob(pattern))]
    options = [f"--deselect={test}" for test in LEFT_OUT]
    return subprocess.call([python, "-m", "pytest", "--quiet", *options, *tests], cwd=ROOT)


if __name__ == "__main__":
    sys.exit(max(abs(run(name)) for name in sys.argv[1:]))
