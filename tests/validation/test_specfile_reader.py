"""Our specfile reader and writer against GALAHAD's reader."""

import re
import subprocess
from enum import IntEnum

import numpy as np
import pytest

import galahad_presolve as gp
from galahad_presolve._native.installation import reference_program
from galahad_presolve.control import FIELDS

BY_HAND = """\
Anything may come before a block.
BEGIN QPA SPECIFICATION
  print-level 4
END QPA SPECIFICATION

BEGIN PRESOLVE SPECIFICATION
! A comment, and
* another.
  PRINT-LEVEL                           trace    ! a symbol
  maximum-number-of-passes              3
  maximum-number-of-passes              +12      * the last one counts
  presolve-termination-strategy         2
  primal-feasibility-check              SEVERE
  constraints-accuracy                  1.5D-7
  dual-variables-accuracy               .25e-3
  infinity-value                        1.0D+18
  maximum-growth-factor                 1000.
  maximum-percentage-row-fill           -1
  allow-dual-transformations            OFF
  compute-gradient                      .FALSE.
  compute-Hessian                       no
  compute-Hessian
  compute-constraints-values            F
  transformations-file-name             Mixed.sav
END PRESOLVE SPECIFICATION
  print-level 5
"""


def read_by_fortran(path, dtype=np.float64, index_dtype=np.int32):
    program = reference_program(dtype, index_dtype)
    printed = subprocess.check_output([program, "specfile", path], text=True)
    values = {}
    for name, text in re.findall(r"CONTROL%(\w+)=(.*),", printed):
        text = text.strip()
        if text.startswith('"'):
            values[name] = text.strip('" ')
        elif text in ("T", "F"):
            values[name] = text == "T"
        else:
            values[name] = dtype(text) if "." in text else int(text)
    return values


def read_by_us(path, dtype=np.float64):
    control = gp.Control.from_specfile(path, gp.Control.galahad_defaults())
    return {
        name.upper(): dtype(value) if isinstance(value, float) else value
        for name, value in vars(control.resolved(dtype, "upstream")).items()
    }


def other_values(name):
    default = getattr(gp.Control.galahad_defaults().resolved(engine="upstream"), name)
    if isinstance(default, IntEnum):
        return [choice for choice in type(default) if choice != default]
    if isinstance(default, bool):
        return [not default]
    if name in ("out", "errout"):
        return [0]
    return ["other.sav" if isinstance(default, str) else default * 3]


@pytest.mark.parametrize("text", ["BEGIN PRESOLVE\nEND\n", BY_HAND], ids=["empty", "by hand"])
def test_both_readers_find_the_same_controls(tmp_path, variant, text):
    (path := tmp_path / "run.spc").write_text(text)
    assert read_by_us(path, variant["dtype"]) == read_by_fortran(path, **variant)


@pytest.mark.parametrize("name", FIELDS)
def test_galahad_reads_each_control_as_we_write_it(tmp_path, name):
    path = tmp_path / "run.spc"
    for value in other_values(name):
        tied = {"final_x_bounds": value} if name == "final_c_bounds" else {}
        gp.Control(**{name: value}, **tied).to_specfile(path)
        theirs = read_by_fortran(path)
        assert theirs[name.upper()] == value
        assert theirs == read_by_us(path)


@pytest.mark.parametrize(
    ("line", "name", "ours", "theirs"),
    [
        ("active-multipliers-sign -1", "Y_SIGN", -1, 1),
        ("inactive-multipliers-value 0", "INACTIVE_Y", 0, 1),
        ("maximum-growth-factor 1000", "MAX_GROWTH_FACTOR", 1000, 100),
        ("compute-contraints-values no", "GET_C", False, True),
    ],
)
def test_we_read_what_the_manual_allows_and_galahad_misreads(tmp_path, line, name, ours, theirs):
    (path := tmp_path / "run.spc").write_text(f"BEGIN PRESOLVE\n{line}\nEND\n")
    assert (read_by_us(path)[name], read_by_fortran(path)[name]) == (ours, theirs)
