import codecs
from dataclasses import fields
from enum import IntEnum
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import galahad_presolve as gp
from galahad_presolve._native.declarations import STRUCT_CONTROLS
from galahad_presolve._native.library import load_library

KEYWORDS = {field.name: field.metadata["keyword"] for field in fields(gp.Control)}


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "PRESOLVE.SPC"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return gp.Control.from_specfile(path)

    return read


def block(*lines):
    return "\n".join(["BEGIN PRESOLVE", *lines, "END", ""])


def every_control_changed():
    def other(default):
        if isinstance(default, IntEnum):
            return [option for option in type(default) if option != default][-1]
        return not default if isinstance(default, bool) else default

    values = {
        name: other(value) for name, value in vars(gp.Control.galahad_defaults().resolved()).items()
    }
    for position, (name, value) in enumerate(values.items()):
        if type(value) in (int, float):  # each its own value, so that no two can be confused
            values[name] = position + 100 if type(value) is int else value * (1 + position / 64)
    return gp.Control(**values | {"out": 0, "errout": 0, "transf_file_name": "Other.sav"})


def test_every_control_is_written_and_read_back(tmp_path):
    control = every_control_changed()
    assert all(value != getattr(gp.Control(), name) for name, value in vars(control).items())
    control.to_specfile(tmp_path / "all.spc")
    assert gp.Control.from_specfile(tmp_path / "all.spc") == control


def fortran_controls(library, specfile=None):
    ffi = library.ffi
    handle, struct = ffi.new("void **"), ffi.new("control")
    library.initialize(handle, struct, ffi.new("ipc_ *"))
    library.terminate(handle, struct, ffi.new("inform"))
    if specfile:
        library.read_specfile(struct, bytes(specfile))
    values = {name: getattr(struct, name) for name in STRUCT_CONTROLS}
    return values | {"transf_file_name": ffi.string(struct.transf_file_name).decode().strip()}


def in_precision(control, library):
    values = {name: getattr(control, name) for name in STRUCT_CONTROLS}
    return {n: library.dtype.type(v) if type(v) is float else v for n, v in values.items()}


def test_the_defaults_are_galahads(variant):
    library = load_library(engine="upstream", **variant)
    defaults = gp.Control.galahad_defaults().resolved(variant["dtype"])
    assert in_precision(defaults, library) == fortran_controls(library)


def test_galahad_reads_what_we_write(variant, tmp_path):
    library = load_library(engine="upstream", **variant)
    control = every_control_changed()
    control.to_specfile(tmp_path / "all.spc")
    assert in_precision(control, library) == fortran_controls(library, tmp_path / "all.spc")


@pytest.mark.parametrize(
    ("line", "setting"),
    [
        ("PRINT-LEVEL trace", {"print_level": 1}),
        ("print-level 2 ! a comment", {"print_level": 2}),
        ("print-level 2*3", {"print_level": 2}),
        ("* print-level 2", {}),
        ("presolve-termination-strategy FULL_PRESOLVE", {"termination": 2}),
        ("active-multipliers-sign -1", {"y_sign": -1}),
        ("maximum-number-of-passes +7", {"max_nbr_passes": 7}),
        ("constraints-accuracy 1.5D-3", {"c_accuracy": 1.5e-3}),
        ("constraints-accuracy .5d+1", {"c_accuracy": 5.0}),
        ("constraints-accuracy 2.-3", {"c_accuracy": 2e-3}),
        ("constraints-accuracy 2", {"c_accuracy": 2.0}),
        ("compute-contraints-values OFF", {"get_c": False}),
        ("compute-constraints-values .false.", {"get_c": False}),
        ("compute-hessian n", {"get_H": False}),
        ("compute-Hessian F\ncompute-Hessian", {}),
        ("transformations-file-name Dir/My.sav", {"transf_file_name": "Dir/My.sav"}),
    ],
)
def test_the_forms_of_a_command(read, line, setting):
    assert read(block(line)) == gp.Control(**setting)


CLEAN = """some words
BEGIN QPB SPECIFICATION
  print-level 5
END QPB SPECIFICATION
begin presolve specification
  print-level   1

  maximum-number-of-passes 3
end presolve specification
print-level 4"""


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace(" ", "\t"),
        codecs.BOM_UTF8 + CLEAN[CLEAN.index("begin") :].encode(),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
    ],
    ids=["clean", "windows", "tabs", "mark", "utf-16", "utf-16-be"],
)
def test_only_our_block_is_read_however_it_is_encoded(read, content):
    assert read(content) == gp.Control(print_level=1, max_nbr_passes=3)


@pytest.mark.parametrize(
    ("content", "message", "status"),
    [
        (block("", "print-levl 1"), "line 3: 'print-levl' .* nearest is print-level", -60),
        (block("print-level LOUD"), "line 2: print-level is 'LOUD', but must be SILENT", -61),
        (block("print-level KEEP"), "line 2", -61),
        (block("maximum-number-of-passes"), "line 2", -61),
        (block("maximum-number-of-passes 1_0"), "line 2", -61),
        (block("infinity-value nan"), "line 2", -61),
        (block("print-level 1 2"), "line 2: print-level takes one value", None),
        (block("constraints-bound-status 2"), "line 2: final_c_bounds", None),
        ("BEGIN PRESOLVE\nprint-level 1\n", "line 1: .* no END", None),
        ("BEGIN PRESOLVE\nBEGIN QPB\nEND\n", "line 1: .* no END", None),
        ("print-level 1\n", "no line BEGIN PRESOLVE", None),
    ],
)
def test_a_mistake_is_reported_with_its_line(read, content, message, status):
    with pytest.raises(gp.InvalidControl, match=message) as raised:
        read(content)
    assert status is None or raised.value.inform.status == status


def test_a_missing_file_is_an_error_and_is_not_created(tmp_path):
    with pytest.raises(gp.InvalidControl, match="absent"):
        gp.Control.from_specfile(tmp_path / "absent")
    assert not list(tmp_path.iterdir())


def test_a_file_name_that_would_not_read_back_is_not_written(tmp_path):
    with pytest.raises(gp.InvalidControl, match="transf_file_name"):
        gp.Control(transf_file_name="a b").to_specfile(tmp_path / "spc")


def test_settings_take_names_and_keywords():
    changes = {"final_c_bounds": "loosest", "primal-variables-bound-status": "2", "get_H": "no"}
    expected = gp.Control(max_fill=3, final_x_bounds=2, final_c_bounds=2, get_H=False)
    assert gp.Control(max_fill=3).with_settings(changes) == expected


@settings(derandomize=True, database=None, deadline=None, max_examples=300)
@given(st.sampled_from(list(KEYWORDS)), st.text("0123456789+-.eEdD_ é²", max_size=6) | st.text())
def test_any_setting_is_taken_or_refused(name, text):
    try:
        control = gp.Control().with_settings({KEYWORDS[name]: text})
    except gp.InvalidControl as error:
        assert KEYWORDS[name] in str(error) or name in str(error)
    else:
        assert getattr(control, name) is not None


def test_the_docs_list_every_control_and_status():
    docs = Path(__file__).parents[2] / "docs"
    controls, statuses = (
        (docs / page).read_text("utf-8") for page in ("controls.md", "statuses.md")
    )
    assert [
        n for n, keyword in KEYWORDS.items() if f"| `{n}` | `{keyword}` |" not in controls
    ] == []
    assert [s for s in gp.Status if f"| {s.value} | `{s.name}` |" not in statuses] == []
