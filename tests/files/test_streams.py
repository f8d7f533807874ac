"""Streams in the place of paths, as the commands pass for `-`."""

import gzip
import io
import os

import pytest

import galahad_presolve as gp
from galahad_presolve._base import files
from galahad_presolve._base.files import Stream
from galahad_presolve.formats import read_solution, write_solution

from .samples import MPS, TEXTS, assert_same, edited, plan


def stdin(data):
    return Stream(io.BytesIO(data), "stdin")


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_streams_format_is_told_by_content(name, pack):
    assert_same(gp.read(stdin(pack(TEXTS[name].encode()))), plan())


@pytest.mark.parametrize("name", TEXTS)
def test_a_pipes_format_is_told_by_content(name):
    reader, writer = os.pipe()
    with open(writer, "wb") as pipe:
        pipe.write(TEXTS[name].encode())
    with open(reader):
        assert_same(gp.read(f"/dev/fd/{reader}"), plan())


def test_a_long_stream_in_fixed_format_is_read_a_second_time(monkeypatch):
    monkeypatch.setattr(files, "_PIPED_BYTES_IN_MEMORY", 100)
    text = "* filler\n" * 100_000 + edited(MPS, "wheat", "w  at")
    assert_same(gp.read(stdin(text.encode())), plan(column_names=["w  at", "café", "oats"]))


def test_a_fault_names_the_stream():
    with pytest.raises(gp.InvalidProblem, match=r"^stdin, line 4: 'X' is not a row type"):
        gp.read(stdin(edited(MPS, " L ", " X ").encode()))


def test_a_model_goes_through_a_stream():
    gp.write(plan(), Stream(out := io.BytesIO(), "stdout"))
    assert_same(gp.read(stdin(out.getvalue())), plan())


@pytest.mark.parametrize(("suffix", "start"), [("", b"kind,"), (".json", b"{"), (".sol", b"# ")])
def test_a_solution_goes_through_a_stream(suffix, start):
    solution = gp.Solution.evaluate(plan(), [3, 1, 0])
    write_solution(plan(), solution, Stream(out := io.BytesIO(), "stdout", suffix))
    assert out.getvalue().startswith(start)
    assert read_solution(plan(), stdin(out.getvalue())).x.tolist() == [3, 1, 0]


def test_a_dash_is_a_file_name_in_python(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    gp.write(plan(), "-")
    assert (tmp_path / "-").is_file()
    assert_same(gp.read("-"), plan())
