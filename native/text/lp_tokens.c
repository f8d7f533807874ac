#include "lp_tokens.h"

#include <math.h>
#include <string.h>

enum { LONGEST_KEYWORD = 11, LONGEST_SUBSCRIPT = 255 };

#define REFUSED(what) what " is not supported"

/* Phrases come before their first words. */
static const lp_keyword KEYWORDS[] = {
    {"minimize", MINIMIZE, NULL},
    {"minimise", MINIMIZE, NULL},
    {"minimum", MINIMIZE, NULL},
    {"min", MINIMIZE, NULL},
    {"maximize", MAXIMIZE, NULL},
    {"maximise", MAXIMIZE, NULL},
    {"maximum", MAXIMIZE, NULL},
    {"max", MAXIMIZE, NULL},
    {"multi-objectives", UNSUPPORTED, REFUSED("a model with several objectives")},
    {"subject to", ROWS, NULL},
    {"such that", ROWS, NULL},
    {"s.t.", ROWS, NULL},
    {"st.", ROWS, NULL},
    {"st", ROWS, NULL},
    {"lazy constraints", MUST_BE_EMPTY, REFUSED("section Lazy Constraints")},
    {"user cuts", MUST_BE_EMPTY, REFUSED("section User Cuts")},
    {"general constraints", MUST_BE_EMPTY, REFUSED("section General Constraints")},
    {"general constraint", MUST_BE_EMPTY, REFUSED("section General Constraints")},
    {"gencons", MUST_BE_EMPTY, REFUSED("section General Constraints")},
    {"bounds", BOUNDS, NULL},
    {"bound", BOUNDS, NULL},
    {"generals", GENERALS, NULL},
    {"general", GENERALS, NULL},
    {"gen", GENERALS, NULL},
    {"integers", GENERALS, NULL},
    {"integer", GENERALS, NULL},
    {"int", GENERALS, NULL},
    {"binaries", BINARIES, NULL},
    {"binary", BINARIES, NULL},
    {"bin", BINARIES, NULL},
    {"semi-continuous", MUST_BE_EMPTY, REFUSED("a semi-continuous variable")},
    {"semis", MUST_BE_EMPTY, REFUSED("a semi-continuous variable")},
    {"semi", MUST_BE_EMPTY, REFUSED("a semi-continuous variable")},
    {"sos", MUST_BE_EMPTY, REFUSED("section SOS (special ordered sets)")},
    {"pwlobj", MUST_BE_EMPTY, REFUSED("section PWLObj (a piecewise-linear objective)")},
    {"pwl", MUST_BE_EMPTY, REFUSED("section PWLObj (a piecewise-linear objective)")},
    {"scenario", UNSUPPORTED, REFUSED("section Scenario")},
    {"end", END, NULL},
};

enum { PLAIN, OPENING, OPERATOR, SEPARATOR };
static const unsigned char CLASSES[256] = {
    ['['] = OPENING,    ['('] = OPENING,    ['{'] = OPENING,    ['+'] = OPERATOR,
    ['-'] = OPERATOR,   ['*'] = OPERATOR,   ['^'] = OPERATOR,   ['<'] = OPERATOR,
    ['>'] = OPERATOR,   ['='] = OPERATOR,   [']'] = OPERATOR,   [':'] = SEPARATOR,
    ['\\'] = SEPARATOR, [' '] = SEPARATOR,  ['\t'] = SEPARATOR, ['\n'] = SEPARATOR,
    ['\v'] = SEPARATOR, ['\f'] = SEPARATOR, ['\r'] = SEPARATOR,
};

static int class_of(char c) { return CLASSES[(unsigned char)c]; }

static const char *skip_blanks(const char *at, const char *end) {
    while (at < end && is_blank(*at) && *at != '\n') at++;
    return at;
}

static const char *word_end(const char *at, const char *end) {
    while (at < end && class_of(*at) != SEPARATOR) at++;
    return at;
}

/* The end of the subscript that opens at `at`, or NULL if it is not closed before a blank. */
static const char *subscript_end(const char *at, const char *end) {
    char opening = *at, closing = opening == '(' ? ')' : opening == '[' ? ']' : '}';
    if (end - at > LONGEST_SUBSCRIPT) end = at + LONGEST_SUBSCRIPT;
    for (int depth = 0; at < end && !is_blank(*at) && *at != '\\'; at++) {
        depth += (*at == opening) - (*at == closing);
        if (!depth) return at + 1;
    }
    return NULL;
}

/* A subscript may hold operators, as in ship[San-Diego,-1]. */
static const char *name_end(const char *start, const char *end) {
    const char *at = start;
    for (;;) {
        while (at < end && class_of(*at) == PLAIN) at++;
        if (at == end || class_of(*at) != OPENING) return at;
        const char *closed = at > start ? subscript_end(at, end) : NULL;
        if (!closed && *at == '[') return at;
        at = closed ? closed : at + 1;
    }
}

static lp_token token_of(token_kind kind, const char *start, const char *end, double value) {
    return (lp_token){kind, start, end, end, value};
}

static lp_token name_or_label(const char *start, const char *stop, const char *end) {
    const char *colon = skip_blanks(stop, end);
    if (colon < end && *colon == ':') return (lp_token){LABEL, start, stop, colon + 1, 0};
    if (spells(start, stop, "inf") || spells(start, stop, "infinity")) {
        return token_of(NUMBER, start, stop, HUGE_VAL);
    }
    /* "2 (x + y)" must not become the columns "(x" and "y)". */
    bool grouping = *start == '(' && !subscript_end(start, stop);
    token_kind kind = spells(start, stop, "nan") ? BAD_NUMBER : grouping ? STRAY : NAME;
    return token_of(kind, start, stop, 0);
}

static lp_token number(const char *start, const char *end) {
    double value = 0;
    const char *stop = scan_decimal(start, end, false, &value);
    /* 1,5 and 1.2.3 and 1_000 and 1/3 are not a number and a name. */
    bool goes_on =
        stop + 1 < end && is_digit(stop[1])
        && (*stop == ',' || *stop == '.' || *stop == '_' || *stop == '/' || *stop == '\'');
    if (stop == start || goes_on) return token_of(BAD_NUMBER, start, word_end(start, end), 0);
    return token_of(NUMBER, start, stop, value);
}

static lp_token relation(const char *start, const char *end) {
    char first = *start, second = start + 1 < end ? start[1] : ' ';
    bool both = second == '=' || (first == '=' && (second == '<' || second == '>'));
    char direction = first == '=' && both ? second : first;
    return token_of(RELATION, start, start + 1 + both, (direction == '>') - (direction == '<'));
}

/* Gurobi puts blanks between all tokens, and writes any name as it is. */
static bool is_gurobi_name(const char *start, const char *stop) {
    for (const char *at = start; at < stop; at++) {
        if (is_letter(*at) || *at == '_' || *at & 0x80)
            return isnan(word_value(start, stop, false));
    }
    return false;
}

/* At the start of a line, any word before a colon is a label: "2nd-shift:". */
static bool is_label(const char *start, const char *stop, const char *end) {
    if (stop == start || stop == end || *stop != ':') return false;
    for (const char *at = start; at < stop; at++) {
        if (*at == '<' || *at == '>' || *at == '=' || *at == '[') return false;
    }
    return true;
}

lp_token next_token(const lp_source *source, const char *at, token_kind before) {
    const char *end = source->end, *start = skip_blanks(at, end);
    if (start == end || *start == '\n' || *start == '\\') {
        const char *feed = memchr(start, '\n', (size_t)(end - start));
        return (lp_token){END_OF_LINE, start, start, feed ? feed + 1 : end, 0};
    }
    bool whole_word = source->by_gurobi && (start > at || before == END_OF_LINE || before == LABEL);
    if (whole_word || before == END_OF_LINE) {
        const char *stop = word_end(start, end);
        if (is_label(start, stop, end) || (whole_word && is_gurobi_name(start, stop))) {
            return name_or_label(start, stop, end);
        }
    }
    switch (*start) {
    case '+': return token_of(SIGN, start, start + 1, 1);
    case '-':
        if (start + 1 < end && start[1] == '>') return token_of(ARROW, start, start + 2, 0);
        return token_of(SIGN, start, start + 1, -1);
    case '<':
        if (start + 1 < end && start[1] == '-' && start + 2 < end && start[2] == '>') {
            return token_of(ARROW, start, start + 3, 0);
        }
        return relation(start, end);
    case '>':
    case '=': return relation(start, end);
    case '*': return token_of(TIMES, start, start + 1, 0);
    case '^': return token_of(POWER, start, start + 1, 0);
    case '[': return token_of(OPEN, start, start + 1, 0);
    case ']': return token_of(CLOSE, start, start + 1, 0);
    case ':': return token_of(STRAY, start, start + 1, 0);
    case '/': return token_of(DIVIDE, start, start + 1, 0);
    }
    if (is_digit(*start) || (*start == '.' && start + 1 < end && is_digit(start[1]))) {
        return number(start, end);
    }
    return name_or_label(start, name_end(start, end), end);
}

bool plain_term(const lp_source *source, const char *at, lp_token *term) {
    const char *end = source->end;
    while (at < end && *at == ' ') at++;
    if (end - at < 3 || (*at != '+' && *at != '-')) return false;
    double sign = *at++ == '-' ? -1 : 1, size = 1;
    bool joined = *at != ' ';
    at += !joined;
    if (is_digit(*at)) {
        at = scan_decimal(at, end, false, &size);
        if (end - at < 2 || *at++ != ' ' || isinf(size)) return false;
    } else if (joined) {
        return false;
    }
    const char *start = at;
    bool only_letters = true; /* as in every keyword */
    for (; at < end && class_of(*at) == PLAIN; at++) only_letters &= *at >= 'A' || *at == '.';
    if (at < end && class_of(*at) == OPENING) {
        at = name_end(start, end);
        only_letters = false;
    }
    if (only_letters || !is_letter(*start) || end - at < 2) return false;
    if (*at != '\n' && (*at != ' ' || class_of(at[1]) == SEPARATOR)) return false; /* a label? */
    *term = token_of(NAME, start, at, sign * size);
    return true;
}

/* The end of `words` in the text, where a blank stands for any blanks, or NULL. */
static const char *phrase_end(const char *at, const char *end, const char *words) {
    for (; *words; words++) {
        const char *next = *words == ' ' ? skip_blanks(at, end) : at + (at < end);
        if (next == at || (*words != ' ' && lower_case(*at) != *words)) return NULL;
        at = next;
    }
    return name_end(at, end) == at ? at : NULL;
}

const lp_keyword *keyword_at(const lp_source *source, const lp_token *token, lp_token *phrase) {
    if (token->end - token->start < 2) return NULL;
    for (const char *at = token->start; at < token->end && *at != '-'; at++) {
        if ((!is_letter(*at) && *at != '.') || at - token->start >= LONGEST_KEYWORD) return NULL;
    }
    for (size_t k = 0; k < sizeof KEYWORDS / sizeof *KEYWORDS; k++) {
        if (*KEYWORDS[k].words != lower_case(*token->start)) continue;
        const char *stop = phrase_end(token->start, source->end, KEYWORDS[k].words);
        if (stop && stop >= token->end) {
            *phrase = name_or_label(token->start, stop, source->end);
            return &KEYWORDS[k];
        }
    }
    return NULL;
}
