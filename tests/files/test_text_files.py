"""Encodings, compression, limits and whole writes, which all formats share."""

import bz2
import codecs
import gzip
import lzma
import os
import tracemalloc

import pytest

import galahad_presolve as gp
from galahad_presolve._base import files

from .samples import MPS, TEXTS, assert_same, plan

FORMS = {
    "Windows": lambda text: text.replace("\n", "\r\n").encode(),
    "old Mac": lambda text: text.replace("\n", "\r").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "DOS end": lambda text: text.encode() + b"\x1a",
    "UTF-16 BE, marked": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    **{
        encoding: lambda text, encoding=encoding: text.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "latin-1")
    },
}
PACKERS = {".gz": gzip.compress, ".bz2": bz2.compress, ".xz": lzma.compress}


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize("form", FORMS)
def test_encodings(read, name, form):
    assert_same(read(FORMS[form](TEXTS[name]), name), plan())


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize("suffix", PACKERS)
def test_compression_is_told_by_content(read, name, suffix):
    packed = PACKERS[suffix](TEXTS[name].encode())
    assert_same(read(packed, (name + suffix).upper()), plan())
    assert_same(read(packed, name), plan())
    assert_same(read(TEXTS[name], name + suffix), plan())


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("size", [4, 5, 7])
def test_a_chunk_may_end_anywhere(read, monkeypatch, name, form, size):
    monkeypatch.setattr(files, "_CHUNK_BYTES", size)
    assert_same(read(FORMS[form](TEXTS[name]), name), plan())


@pytest.mark.parametrize("size", range(4, 12))
def test_a_line_ending_that_two_chunks_share_counts_once(read, monkeypatch, size):
    monkeypatch.setattr(files, "_CHUNK_BYTES", size)
    with pytest.raises(gp.InvalidProblem, match="line 17: 'XX'"):
        read(FORMS["Windows"](MPS.replace("UP", "XX")))


@pytest.mark.parametrize(
    ("name", "mark"), [("plan.mps", "*"), ("plan.lp", "\\"), ("plan.qplib", "!")]
)
def test_memory_follows_the_model_and_not_the_text(tmp_path, name, mark):
    lines = TEXTS[name].splitlines(keepends=True)
    lines.insert(8, f"{mark} {'-' * 1000}\n" * 50_000)
    (tmp_path / name).write_text("".join(lines), encoding="utf-8")
    tracemalloc.start()
    try:
        problem = gp.read(tmp_path / name)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert_same(problem, plan())
    assert peak < (tmp_path / name).stat().st_size / 2


def test_a_latin_1_comment_in_a_utf_8_file(read):
    assert_same(read("* Müller\n".encode("latin-1") + MPS.encode()), plan())


@pytest.mark.parametrize("suffix", PACKERS)
def test_damaged_compression(read, suffix):
    packed = PACKERS[suffix](MPS.encode())
    with pytest.raises(gp.InvalidProblem, match="truncated"):
        read(packed[:-10])
    with pytest.raises(gp.InvalidProblem, match="damaged"):
        read(packed[:80] + bytes(20) + packed[100:])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"NAME\n\x7fELF\0\0", "line 2 holds a zero byte"),
        (b"PK\3\4", "zip"),
        (MPS.encode("utf-16")[:-1], "UTF-16 text is truncated"),
        (b"NAME\n\n" + b"x" * (files.MAX_LINE_BYTES + 1) + b"\n", "line 3 is longer than"),
        (gzip.compress(b"\n" * (1 << 24)) * 200, "200 times the packed size"),
        (gzip.compress(bytes(1 << 24)) * 200, "line 1 is longer than"),
    ],
    ids=["empty", "binary", "zip", "odd UTF-16", "long line", "bomb of lines", "bomb of zeros"],
)
def test_refusals(read, content, message):
    with pytest.raises(gp.InvalidProblem, match=message):
        read(content)


def test_size_limits(read, monkeypatch):
    monkeypatch.setattr(files, "MAX_FILE_BYTES", len(MPS) - 1)
    with pytest.raises(gp.InvalidProblem, match="file is larger than the limit"):
        read(MPS)
    with pytest.raises(gp.InvalidProblem, match="unpacked size is past the limit"):
        read(gzip.compress(MPS.encode()))


def test_a_whole_write_follows_links_and_keeps_permissions(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.write_text("old")
    target.chmod(0o600)
    link.symlink_to(target)
    with files.write_whole(link) as stream:
        stream.write(b"new")
        stream.flush()
        assert target.read_text() == "old"
    assert (link.is_symlink(), target.read_text()) == (True, "new")
    assert target.stat().st_mode & 0o777 == 0o600


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        files.write_text(pipe, ["text"])
        assert reader.read() == b"text"


def test_a_failed_write_names_the_users_path(tmp_path):
    with pytest.raises(FileNotFoundError) as caught:
        gp.write(plan(), tmp_path / "absent" / "a.mps")
    assert caught.value.filename == str(tmp_path / "absent" / "a.mps")
