"""Load the library of native/text, which splits, parses and prints text."""

from __future__ import annotations

import threading
from functools import cache
from typing import Any

from ..errors import PresolveError
from .library import library_folder

FILE_NAME = "libgalahad_presolve_text.so"
# native/text/text.h, which says what they mean.
DECLARATIONS = """
enum { TEXT_OK, TEXT_NO_MEMORY, TEXT_OUT_OF_RANGE, TEXT_MALFORMED };
typedef struct {
    const char *text;
    int64_t size;
    const int64_t *spans;
    int64_t count;
} text_words;
int64_t text_split(const char *text, int64_t size, int64_t *spans, int64_t *first, int64_t *count,
                   int64_t *margins, int64_t *lines);
int text_numbers(text_words words, const int64_t *at, int64_t count, double *values);
typedef struct text_names text_names;
enum { TEXT_FIND, TEXT_FIND_IN_CAPITALS, TEXT_ADD };
text_names *text_names_new(uint64_t seed);
void text_names_free(text_names *names);
int64_t text_names_count(const text_names *names);
const char *text_names_text(const text_names *names, int64_t *size);
int text_names_look_up(text_names *names, int mode, text_words words, const int64_t *at,
                       int64_t count, int64_t *numbers);
int64_t text_names_nearest(const text_names *names, int64_t number, int64_t among);
typedef struct {
    text_words words;
    const int64_t *at;
    const double *numbers;
    int64_t width;
    int64_t point;
} text_field;
int64_t text_print(const text_field *fields, int64_t field_count, int64_t lines, char *out,
                   int64_t room);
enum { LP_OBJECTIVE, LP_ROW, LP_PRODUCT, LP_BRACKETS, LP_BOUND, LP_INTEGER, LP_BINARY };
typedef struct {
    int64_t kind;
    int64_t line;
    int64_t name;
    int64_t other;
    double lower;
    double upper;
    double value;
} lp_statement;
typedef struct {
    int64_t room;
    int32_t *term_columns;
    double *term_values;
    lp_statement *statements;
    int64_t term_count;
    int64_t statement_count;
    int64_t used;
    int64_t line;
    int64_t maximize;
    int64_t ended;
    const char *fault;
    int64_t fault_start;
    int64_t fault_end;
} lp_output;
typedef struct lp_parser lp_parser;
lp_parser *lp_parser_new(text_names *columns, text_names *labels, int by_gurobi);
void lp_parser_free(lp_parser *parser);
int lp_parse(lp_parser *parser, const char *text, int64_t start, int64_t size, lp_output *output);
"""

_loading = threading.Lock()


@cache
def text_library() -> tuple[Any, Any]:
    """cffi's types, and the library's functions and constants."""
    import cffi

    path = library_folder() / FILE_NAME
    with _loading:
        ffi = cffi.FFI()
        ffi.cdef(DECLARATIONS)
        try:
            return ffi, ffi.dlopen(str(path))
        except OSError as error:
            cause = error if path.exists() else "there is no such file"
            raise PresolveError(
                f"cannot load {path}: {cause}. In a checkout, run ./build_galahad.sh"
            ) from error


def check(status: int) -> None:
    _, library = text_library()
    if status == library.TEXT_NO_MEMORY:
        raise MemoryError("there is no room for more names")
    if status == library.TEXT_OUT_OF_RANGE:
        raise IndexError("there is no such word")


def owned(pointer: Any, free: Any) -> Any:
    """A new object of the library's, freed with its last reference."""
    if not pointer:
        raise MemoryError
    return text_library()[0].gc(pointer, free)
