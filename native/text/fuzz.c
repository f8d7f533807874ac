/* A target for libFuzzer, which docs/building.md says how to run. Every input goes through all of
 * the library, with arrays of exactly the promised size. Numbers are compared with the C library's.
 */
#include <assert.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "internal.h"

static bool same(double a, double b) { return !memcmp(&a, &b, sizeof a); }

static void check_printing(double value) {
    char text[LONGEST_NUMBER + 1], shorter[32];
    if (!isfinite(value)) return;
    char *end = print_number(text, value, true);
    *end = 0;
    assert(same(strtod(text, NULL), value) && same(word_value(text, end, false), value));
    int digits = 0, zeros = 0;
    for (char *at = text; at < end && *at != 'e'; at++) {
        if (*at == '0') zeros += digits > 0;
        else if (is_digit(*at)) digits += zeros + 1, zeros = 0;
    }
    if (digits < 2) return;
    snprintf(shorter, sizeof shorter, "%.*e", digits - 2, value);
    assert(!same(strtod(shorter, NULL), value));
}

static void check_number(const char *word, size_t size, double value) {
    char *copy = calloc(size + 1, 1), *end;
    for (size_t k = 0; k < size; k++) copy[k] = (word[k] | 0x20) == 'd' ? 'e' : word[k];
    double expected = strtod(copy, &end);
    bool is_real = end == copy + size && !isnan(expected) && !strpbrk(copy, "xX");
    assert(is_real ? same(value, expected) : isnan(value));
    free(copy);
    check_printing(value);
}

static void check_words(text_words words) {
    size_t count = (size_t)words.count;
    int64_t *at = malloc(8 * count), *numbers = malloc(8 * count), *again = malloc(8 * count);
    double *values = malloc(8 * count);
    for (size_t k = 0; k < count; k++) at[k] = (int64_t)k;
    text_names *names = text_names_new(1);
    assert(text_numbers(words, at, words.count, values) == TEXT_OK);
    assert(!text_names_look_up(names, TEXT_ADD, words, at, words.count, numbers));
    assert(!text_names_look_up(names, TEXT_FIND_IN_CAPITALS, words, at, words.count, again));
    assert(!text_names_look_up(names, TEXT_FIND, words, at, words.count, again));
    for (size_t k = 0; k < count; k++) {
        const int64_t *span = words.spans + 2 * k;
        assert(numbers[k] == again[k] && numbers[k] >= 0 && numbers[k] <= (int64_t)k);
        check_number(words.text + span[0], (size_t)(span[1] - span[0]), values[k]);
    }
    int64_t last = text_names_count(names) - 1;
    assert(text_names_nearest(names, last, last) < (last > 0 ? last : 0));

    text_field fields[] = {{.words = words, .at = at, .width = 8}, {.numbers = values}};
    int64_t enough = words.size + words.count * (8 + LONGEST_NUMBER);
    for (int64_t room = enough; room; room /= 8) {
        char *out = malloc((size_t)room);
        int64_t size = text_print(fields, 2, words.count, out, room);
        assert(size <= room && (size >= 0 || room < enough));
        free(out);
    }
    text_names_free(names);
    free(at), free(numbers), free(again), free(values);
}

static void check_split(const char *text, size_t size) {
    size_t room = 8 * (size / 2 + 1);
    int64_t *spans = malloc(8 * (size + 2)), *first = malloc(room), *count = malloc(room);
    int64_t *margins = malloc(room), *lines = malloc(room), words = 0;
    int64_t found = text_split(text, (int64_t)size, spans, first, count, margins, lines);
    for (size_t k = 0; k < size; k++) {
        if (!is_blank(text[k]) && (!k || is_blank(text[k - 1]))) {
            assert(spans[2 * words++] == (int64_t)k);
        }
    }
    assert(words == (found ? first[found - 1] + count[found - 1] : 0));
    check_words((text_words){text, (int64_t)size, spans, words});
    free(spans), free(first), free(count), free(margins), free(lines);
}

/* The sum of what is stated, which must not depend on the room for it. */
static uint64_t parse(const char *text, int64_t size, bool by_gurobi, int64_t room) {
    text_names *columns = text_names_new(1), *labels = text_names_new(2);
    lp_parser *parser = lp_parser_new(columns, labels, by_gurobi);
    lp_output output = {.room = room};
    output.term_columns = malloc((size_t)room * sizeof *output.term_columns);
    output.term_values = malloc((size_t)room * sizeof *output.term_values);
    output.statements = malloc((size_t)room * sizeof *output.statements);
    uint64_t sum = 0;
    int status = TEXT_OK;
    while (status == TEXT_OK && output.used < size) {
        int64_t start = output.used;
        status = lp_parse(parser, text, start, size, &output);
        assert(output.used > start && output.used <= size);
        for (int64_t k = 0; k < output.term_count; k++) {
            assert(output.term_columns[k] >= 0
                   && output.term_columns[k] < text_names_count(columns));
            assert(status != TEXT_OK || isfinite(output.term_values[k]));
            sum += (uint64_t)output.term_columns[k] + 1;
        }
        for (int64_t k = 0; k < output.statement_count; k++) {
            lp_statement stated = output.statements[k];
            bool labelled = stated.kind == LP_ROW || stated.kind == LP_OBJECTIVE;
            assert(stated.name < text_names_count(labelled ? labels : columns));
            assert(stated.name >= (labelled || stated.kind == LP_BRACKETS ? -1 : 0));
            sum += (uint64_t)(stated.kind + stated.line + stated.name + stated.other);
        }
    }
    assert(status == TEXT_OK || (output.fault && output.fault_end <= size));
    lp_parser_free(parser);
    text_names_free(columns), text_names_free(labels);
    free(output.term_columns), free(output.term_values), free(output.statements);
    return sum;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *text = (const char *)data;
    check_split(text, size);
    if (size >= sizeof(double)) {
        double value;
        memcpy(&value, data, sizeof value);
        check_printing(value);
    }
    while (size && text[size - 1] != '\n') size--;
    for (int by_gurobi = 0; by_gurobi < 2; by_gurobi++) {
        assert(parse(text, (int64_t)size, by_gurobi, 8)
               == parse(text, (int64_t)size, by_gurobi, 99));
    }
    return 0;
}
