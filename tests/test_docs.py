"""Run the Python and shell blocks of the README and the docs, and follow their links."""

import doctest
import importlib.util
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from textwrap import dedent

import pytest

import galahad_presolve as gp
from tests.files.samples import numbered, plan

ROOT = Path(__file__).parents[1]
PAGES = sorted([*ROOT.glob("README.md"), *ROOT.glob("docs/*.md")])
FENCED = re.compile(r"^( *)```([^\n]*)\n(.*?)^\1```", re.MULTILINE | re.DOTALL)
# A shell block is run if it calls the command, or writes a file for it. Others build or measure.
RUNNABLE = re.compile(r"(?:^|\| |^\$ )galahad-presolve |^cat > ", re.MULTILINE)
TIME = re.compile(r"\b[\d.]+ m?s\b")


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


@pytest.mark.parametrize(
    "page", [page for page in PAGES if "```pycon" in page.read_text("utf-8")], ids=lambda p: p.name
)
def test_python_sessions_print_what_is_shown(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    blocks = [block[3] for block in FENCED.finditer(page.read_text("utf-8")) if block[2] == "pycon"]
    test = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page.name, None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert attempted and not failed


def test_the_sweep_of_scenarios_runs():
    done = subprocess.run([sys.executable, ROOT / "examples/scenarios.py"], capture_output=True)
    assert b"optimal" in done.stdout and b"infeasible" in done.stdout, done.stderr


def shell_blocks(text):
    found = [(block[2].strip(), dedent(block[3])) for block in FENCED.finditer(text)]
    return [(kind, block) for kind, block in found if kind in ("sh", "console")]


def shell_steps(text):
    """Each script to run, with what it must print if the page shows that."""
    for kind, block in shell_blocks(text):
        if kind == "sh" and RUNNABLE.search(block):
            yield block, None
        elif RUNNABLE.search(block):
            yield from re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE)


@pytest.fixture
def first_shell_fault(tmp_path):
    """Run a page's steps in one folder, which has the files that the pages take for granted."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for folder in ("models", "bin"):
        (tmp_path / folder).mkdir()
    for k, name in enumerate(["models/a.mps", "models/b.lp", "models/c.mps.gz"]):
        gp.write(numbered(k), tmp_path / name)
    for name in ("model.mps", "model.mps.gz", "model.mps.xz"):
        gp.write(numbered(3), tmp_path / name)
    gp.write(plan(), tmp_path / "other.qps")
    (tmp_path / "PRESOLVE.SPC").write_text("BEGIN PRESOLVE\nEND\n")
    for name, words in (("python", ""), ("galahad-presolve", "-m galahad_presolve")):
        (tmp_path / "bin" / name).write_text(f'#!/bin/sh\nexec "{sys.executable}" {words} "$@"\n')
        (tmp_path / "bin" / name).chmod(0o755)
    path = f"{tmp_path / 'bin'}{os.pathsep}{os.environ['PATH']}"

    def first_shell_fault(text):
        for script, shown in shell_steps(text):
            done = subprocess.run(
                ["bash", "-euo", "pipefail", "-c", script],
                cwd=tmp_path,
                env={**os.environ, "PATH": path, "LINES": "50"},
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                text=True,
            )
            if not (done.returncode == 0 if shown is None else is_as_shown(done.stdout, shown)):
                return f"{script}\nexited with {done.returncode} and printed\n{done.stdout}"
        return None

    return first_shell_fault


def is_as_shown(printed, shown):
    """Times may differ, and three dots stand for anything."""
    texts = (TIME.sub("TIME", text) for text in (shown, printed))
    return doctest.OutputChecker().check_output(*texts, doctest.ELLIPSIS)


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if any(shell_steps(page.read_text(encoding="utf-8")))],
    ids=lambda page: page.name,
)
def test_shell_blocks_run_and_print_what_is_shown(page, first_shell_fault):
    fault = first_shell_fault(page.read_text(encoding="utf-8"))
    assert fault is None, fault


@pytest.mark.parametrize(
    "block",
    [
        "sh\ngalahad-presolve solve absent.mps | cat\ntrue",
        "console\n$ galahad-presolve solve model.mps\nstatus     optimal\nobjective  4\n...",
    ],
)
def test_a_broken_shell_block_is_caught(first_shell_fault, block):
    assert "galahad-presolve solve" in first_shell_fault(f"```{block}\n```\n")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_shell_blocks_parse_and_name_modules_that_exist(page):
    blocks = shell_blocks(page.read_text(encoding="utf-8"))
    script = "".join(block for kind, block in blocks if kind == "sh")
    assert subprocess.run(["bash", "-n"], input=script.encode()).returncode == 0
    modules = re.findall(r"python -m ([\w.]+)", script)
    assert [module for module in modules if not importlib.util.find_spec(module)] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_relative_links_lead_to_files_and_headings(page):
    prose = re.sub(r"`[^`\n]*`", "", FENCED.sub("", page.read_text(encoding="utf-8")))
    for name, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            titles = re.findall(r"^#+ (.*)", target.read_text("utf-8").lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", t).replace(" ", "-") for t in titles], name
