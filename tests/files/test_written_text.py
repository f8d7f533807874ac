"""What we write is UTF-8 with line feeds, whatever the system and its locale."""

import subprocess
import sys

from .samples import ENVIRONMENT, MPS

SCRIPT = """
import galahad_presolve as gp
from galahad_presolve.formats import write_basis, write_solution
problem = gp.read("given")
result = gp.solve(problem)
for name in ("a.mps", "a.lp"):
    gp.write(problem, name)
for name in ("a.csv", "a.json", "a.sol"):
    write_solution(problem, result.solution, name)
for form in ("mps", "highs"):
    write_basis(problem, result.basis, "a.bas-" + form, format=form)
"""


def test_line_ends_and_encoding(tmp_path):
    linear = MPS.partition("QUADOBJ")[0].replace("plan", "café") + "ENDATA\n"
    (tmp_path / "given").write_bytes(linear.replace("\n", "\r\n").encode("cp1252"))
    not_utf8 = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [sys.executable, "-c", SCRIPT]
    subprocess.run(command, cwd=tmp_path, env=ENVIRONMENT | not_utf8, check=True, timeout=120)
    written = [path.read_bytes() for path in tmp_path.glob("a.*")]
    assert len(written) == 7
    for content in written:
        assert content.endswith(b"\n") and b"\r" not in content
        assert "café" in content.decode("utf-8")
