"""Run the Python blocks of the README and the docs, and follow their links."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = sorted([*ROOT.glob("README.md"), *ROOT.glob("docs/*.md")])
FENCED = re.compile(r"^( *)```([^\n]*)\n(.*?)^\1```", re.MULTILINE | re.DOTALL)


def script_of(text):
    """The page with all but its runnable blocks blanked, so that tracebacks give its lines."""
    lines = [""] * (text.count("\n") + 1)
    for block in FENCED.finditer(text):
        if block[2].strip() == "python":
            first = text.count("\n", 0, block.start(3))
            for number, line in enumerate(block[3].splitlines(), start=first):
                lines[number] = line.removeprefix(block[1])
    return "\n".join(lines)


def run_page(text, folder):
    shutil.copytree(ROOT / "examples", folder / "examples")
    script = folder / "page.py"
    script.write_text(script_of(text), encoding="utf-8")
    return subprocess.run([sys.executable, script], cwd=folder, capture_output=True, text=True)


@pytest.fixture(autouse=True)
def checkout_on_path(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if script_of(page.read_text(encoding="utf-8")).strip()],
    ids=lambda page: page.name,
)
def test_python_blocks_run(page, tmp_path):
    finished = run_page(page.read_text(encoding="utf-8"), tmp_path)
    assert finished.returncode == 0, finished.stderr


def test_blocks_share_a_namespace_and_a_broken_one_is_caught(tmp_path):
    page = '```python\nx = 0\n```\n```python title="sketch"\nx = 1\n```\n```python\n1 / x\n```\n'
    printed = run_page(page, tmp_path).stderr
    assert "line 8" in printed
    assert "ZeroDivisionError" in printed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_relative_links_lead_to_files(page):
    prose = re.sub(r"`[^`\n]*`", "", FENCED.sub("", page.read_text(encoding="utf-8")))
    targets = re.findall(r"\]\((?!\w+:)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
