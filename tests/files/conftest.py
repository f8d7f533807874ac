import pytest
from click.testing import CliRunner

import galahad_presolve as gp
from galahad_presolve.cli import main

from .samples import MPS, numbered


@pytest.fixture
def read(tmp_path):
    """Read text or bytes as a file of the given name."""

    def read(content, name="model.mps", **keywords):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return gp.read(path, **keywords)

    return read


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Run the command in this process, in a folder that holds plan.mps."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "plan.mps").write_text(MPS, encoding="utf-8")
    return lambda *words: CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False)


@pytest.fixture
def models(tmp_path):
    """A folder of five models. Number k has the optimal value k."""
    (folder := tmp_path / "models").mkdir()
    for k in range(5):
        gp.write(numbered(k), folder / f"{k}.mps")
    return folder
