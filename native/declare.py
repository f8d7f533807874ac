"""Parse a library's C header with cffi, so that no user's process has to.

Usage: declare.py OUTPUT HEADER [GALAHAD_HEADER PRECISION INTEGERS]

OUTPUT is Python source for galahad_presolve/_native/loader.py. It holds cffi's tables, which are
the same on every platform, and the header that they were made from.
"""

import re
import sys
import tempfile
from pathlib import Path

import cffi
import cffi.recompiler

ROOT = Path(__file__).resolve().parents[1]

POINTER_NAMES = """
typedef struct presolve_control_type *control;
typedef struct presolve_inform_type *inform;
typedef struct presolve_ext_problem *problem;
typedef struct presolve_ext_options *options;
"""


def code_of(header: str) -> str:
    """The declarations without what cffi cannot read: comments, directives and attributes."""
    code = re.sub(r"/\*.*?\*/|//[^\n]*", " ", header, flags=re.S)
    code = re.sub(r"^#ifdef __cplusplus$.*?^#e\w+", "", code, flags=re.S | re.M)
    return re.sub(r"^ *#(?:.*\\\n)*.*|__attribute__ *\(\(.*?\)\)+", "", code, flags=re.M)


def engine_code(header: str, galahad_header: str, precision: str, integers: str) -> str:
    suffix = "_s" * (precision == "single") + "_64" * (integers == "64")
    galahads = re.sub(r"\b(presolve_\w+) *\(", rf"\1{suffix}(", code_of(galahad_header))
    ours = re.sub(r"PRESOLVE_EXT\((\w+)\)", rf"presolve_ext_\1{suffix}", code_of(header))
    # Python passes NumPy's arrays as untyped buffers, which cffi takes only for a void pointer.
    ours = re.sub(r"\b(?:ipc_|double|int8_t) \*(?!presolve_ext_)", "void *", ours)
    real = "float" if precision == "single" else "double"
    return f"typedef {real} rpc_; typedef int{integers}_t ipc_; {galahads} {ours} {POINTER_NAMES}"


def main(output: str, header_path: str, *engine: str) -> None:
    header = Path(header_path).read_text(encoding="utf-8")
    ffi = cffi.FFI()
    if engine:
        galahad_path, precision, integers = engine
        galahad_header = Path(galahad_path).read_text(encoding="utf-8")
        ffi.cdef(engine_code(header, galahad_header, precision, integers))
    else:
        ffi.cdef(code_of(header))
    with tempfile.TemporaryDirectory() as folder:
        module = Path(folder, "tables.py")
        cffi.recompiler.make_py_source(ffi, "galahad_presolve", str(module))
        tables = module.read_text(encoding="utf-8")
    name = Path(header_path).resolve().relative_to(ROOT).as_posix()
    Path(output).write_bytes(f"{tables}\nheader_name = {name!a}\nheader = {header!a}\n".encode())


if __name__ == "__main__":
    main(*sys.argv[1:])
