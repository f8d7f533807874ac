"""Install one of pyproject.toml's dependency groups, and this checkout, into the running Python.

`pip install -e .` would compile a second set of libraries, and check them on every import.
"""

import shlex
import subprocess
import sys
import sysconfig
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def main(group: str) -> int:
    pyproject = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    project = pyproject["project"]
    requirements = project["dependencies"] + pyproject["dependency-groups"][group]
    if group == "test":
        requirements += [r for extra in project["optional-dependencies"].values() for r in extra]
    print(f"Installing the {group} requirements into {sys.prefix}", file=sys.stderr)
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if status := subprocess.call([*pip, *requirements], stdout=sys.stderr):
        return status

    Path(sysconfig.get_path("purelib"), "galahad_presolve.pth").write_text(f"{ROOT}\n")
    for name, entry_point in project["scripts"].items():
        module, function = entry_point.split(":")
        code = f"import sys, {module} as m; sys.argv[0] = {name!r}; sys.exit(m.{function}())"
        launcher = Path(sysconfig.get_path("scripts"), name)
        command = shlex.join([sys.executable, "-P", "-c", code])
        launcher.write_text(f'#!/bin/sh\nexec {command} "$@"\n')
        launcher.chmod(0o755)
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
