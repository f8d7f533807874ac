/* The inner loops of reading and writing model files. Nothing here depends on the locale.
 *
 * The build parses this file for cffi: see native/declare.py. */
#ifndef TEXT_H
#define TEXT_H

#include <stdint.h>

#pragma GCC visibility push(default)

enum { TEXT_OK, TEXT_NO_MEMORY, TEXT_OUT_OF_RANGE, TEXT_MALFORMED };

/* Word i is the bytes of `text` from spans[2 i] up to spans[2 i + 1]. */
typedef struct {
    const char *text;
    int64_t size;
    const int64_t *spans;
    int64_t count;
} text_words;

/* Find the words and the lines that are not blank, and return the number of such lines. Line i
 * starts at margins[i], has lines[i] line feeds before it, and has count[i] words from first[i] on.
 * `spans` needs room for size + 2 values, and the others for size / 2 + 1. */
int64_t text_split(const char *text, int64_t size, int64_t *spans, int64_t *first, int64_t *count,
                   int64_t *margins, int64_t *lines);

/* The nearest doubles to the words `at`, as C or Fortran reals. What is not one gives NaN. */
int text_numbers(text_words words, const int64_t *at, int64_t count, double *values);

/* Distinct names, numbered from 0 in the order in which they were added. */
typedef struct text_names text_names;
enum { TEXT_FIND, TEXT_FIND_IN_CAPITALS, TEXT_ADD };

text_names *text_names_new(uint64_t seed);
void text_names_free(text_names *names);
int64_t text_names_count(const text_names *names);
/* All the names, each followed by a line feed. */
const char *text_names_text(const text_names *names, int64_t *size);
/* The numbers of the words `at`, or -1 for those that are absent. */
int text_names_look_up(text_names *names, int mode, text_words words, const int64_t *at,
                       int64_t count, int64_t *numbers);
/* Which of the first `among` names is spelt most like name `number`, or -1. */
int64_t text_names_nearest(const text_names *names, int64_t number, int64_t among);

/* A part of every printed line: numbers[line] if there are numbers, or else word at[line] (word 0
 * with no `at`), padded to `width` characters. A number has the fewest digits that read back
 * exactly, NaN prints nothing, and `point` ends whole numbers with ".0". */
typedef struct {
    text_words words;
    const int64_t *at;
    const double *numbers;
    int64_t width;
    int64_t point;
} text_field;

/* Return the number of bytes printed, or -1 if they do not fit or a word does not exist. */
int64_t text_print(const text_field *fields, int64_t field_count, int64_t lines, char *out,
                   int64_t room);

/* What an LP file states. The objective and each row own the terms since the one before. */
enum { LP_OBJECTIVE, LP_ROW, LP_PRODUCT, LP_BRACKETS, LP_BOUND, LP_INTEGER, LP_BINARY };
typedef struct {
    int64_t kind;
    int64_t line;
    int64_t name;  /* a column, or a row's label (-1 for none) */
    int64_t other; /* a product's second column, or the number of terms so far */
    double lower;  /* NaN for a side that is not stated */
    double upper;
    double value; /* a constant, a product's coefficient, or the factor of the brackets */
} lp_statement;

/* The caller gives three arrays of `room` elements, at least 8, and the parser sets the rest. */
typedef struct {
    int64_t room;
    int32_t *term_columns;
    double *term_values;
    lp_statement *statements;
    int64_t term_count;
    int64_t statement_count;
    int64_t used; /* bytes of the text */
    int64_t line;
    int64_t maximize;
    int64_t ended;
    const char *fault; /* a message, with {} for the text from fault_start to fault_end */
    int64_t fault_start;
    int64_t fault_end;
} lp_output;

typedef struct lp_parser lp_parser;

/* With `by_gurobi`, only blanks end a name. */
lp_parser *lp_parser_new(text_names *columns, text_names *labels, int by_gurobi);
void lp_parser_free(lp_parser *parser);
/* Go on with text that ends in a line feed, from `start` until they end or the output is full. */
int lp_parse(lp_parser *parser, const char *text, int64_t start, int64_t size, lp_output *output);

#pragma GCC visibility pop

#endif
