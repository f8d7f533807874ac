#include "lp_tokens.h"

#include <math.h>
#include <string.h>

enum { LONGEST_SUBSCRIPT = 255 };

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

/* The text ends in a line feed, at which every loop here stops. */
enum { PLAIN, OPENING, OPERATOR, SEPARATOR, BLANK };
static const unsigned char CLASSES[256] = {
    ['['] = OPENING,  ['('] = OPENING,   ['{'] = OPENING,    ['+'] = OPERATOR,   ['-'] = OPERATOR,
    ['*'] = OPERATOR, ['^'] = OPERATOR,  ['<'] = OPERATOR,   ['>'] = OPERATOR,   ['='] = OPERATOR,
    [']'] = OPERATOR, [':'] = SEPARATOR, ['\\'] = SEPARATOR, ['\n'] = SEPARATOR, [' '] = BLANK,
    ['\t'] = BLANK,   ['\v'] = BLANK,    ['\f'] = BLANK,     ['\r'] = BLANK,
};

static int class_of(char c) { return CLASSES[(unsigned char)c]; }

static const char *skip_blanks(const char *at) {
    while (class_of(*at) == BLANK) at++;
    return at;
}

static const char *word_end(const char *at) {
    while (class_of(*at) < SEPARATOR) at++;
    return at;
}

/* The end of the subscript that opens at `start`, or NULL if it is not closed before a blank. */
static const char *subscript_end(const char *start) {
    char opening = *start, closing = opening == '(' ? ')' : opening == '[' ? ']' : '}';
    int depth = 0;
    for (const char *at = start; at - start < LONGEST_SUBSCRIPT && !is_blank(*at) && *at != '\\';
         at++) {
        depth += (*at == opening) - (*at == closing);
        if (!depth) return at + 1;
    }
    return NULL;
}

/* A subscript may hold operators, as in ship[San-Diego,-1]. */
static inline const char *name_end(const char *start) {
    const char *at = start;
    for (;;) {
        while (class_of(*at) == PLAIN) at++;
        if (class_of(*at) != OPENING) return at;
        const char *closed = at > start ? subscript_end(at) : NULL;
        if (!closed && *at == '[') return at;
        at = closed ? closed : at + 1;
    }
}

/* Most names end in a digit or a bracket, and no keyword does. */
static bool may_be_keyword(const char *start, const char *stop) {
    return (is_letter(stop[-1]) || stop[-1] == '.') && stop - start > 1;
}

static lp_token token_of(token_kind kind, const char *start, const char *end, double value) {
    return (lp_token){kind, start, end, end, value};
}

static inline lp_token name_or_label(const char *start, const char *stop) {
    const char *colon = skip_blanks(stop);
    if (*colon == ':') return (lp_token){LABEL, start, stop, colon + 1, 0};
    if (may_be_keyword(start, stop)) {
        if (spells(start, stop, "nan")) return token_of(BAD_NUMBER, start, stop, 0);
        if (spells(start, stop, "inf") || spells(start, stop, "infinity")) {
            return token_of(NUMBER, start, stop, HUGE_VAL);
        }
    }
    /* "2 (x + y)" must not become the columns "(x" and "y)". */
    const char *closed = *start == '(' ? subscript_end(start) : start;
    return token_of(closed && closed <= stop ? NAME : STRAY, start, stop, 0);
}

/* A small whole number before a blank is common enough to be worth a path of its own. */
static inline const char *scan_number(const char *start, const char *end, double *value) {
    int whole = 0;
    const char *at = start;
    for (; is_digit(*at) && at - start < 4; at++) whole = 10 * whole + (*at - '0');
    *value = whole;
    return class_of(*at) >= SEPARATOR ? at : scan_decimal(start, end, false, value);
}

static inline lp_token number(const char *start, const char *end) {
    double value;
    const char *stop = scan_number(start, end, &value);
    /* 1,5 and 1.2.3 and 1_000 and 1/3 are not a number and a name. */
    if (class_of(*stop) == PLAIN && is_digit(stop[1]) && memchr(",._/'", *stop, 5)) {
        return token_of(BAD_NUMBER, start, word_end(start), 0);
    }
    return token_of(NUMBER, start, stop, value);
}

static lp_token relation(const char *start) {
    char first = start[0], second = start[1];
    bool both = second == '=' || (first == '=' && (second == '<' || second == '>'));
    char direction = first == '=' && both ? second : first;
    return token_of(RELATION, start, start + 1 + both, (direction == '>') - (direction == '<'));
}

/* Gurobi puts blanks between all tokens, and writes any name as it is. */
static bool is_gurobi_name(const char *start, const char *stop) {
    for (const char *at = start; at < stop; at++) {
        if (is_letter(*at) || *at == '_' || *at & 0x80) {
            return isnan(word_value(start, stop, false));
        }
    }
    return false;
}

/* At the start of a line, any word before a colon is a label: "2nd-shift:". */
static bool is_label(const char *start, const char *stop) {
    if (stop == start || *stop != ':') return false;
    for (const char *at = start; at < stop; at++) {
        if (*at == '<' || *at == '>' || *at == '=' || *at == '[') return false;
    }
    return true;
}

/* The end of the multiplication sign of print that starts here, or NULL. */
static const char *printed_times_end(const char *start) {
    static const char *const SIGNS[] = {u8"\u00d7", u8"\u00b7", u8"\u22c5", u8"\u2217", u8"\u2219"};
    for (size_t k = 0; k < sizeof SIGNS / sizeof *SIGNS; k++) {
        const char *at = start, *sign = SIGNS[k];
        while (*sign && *at == *sign) at++, sign++;
        if (!*sign) return at;
    }
    return NULL;
}

static bool is_punctuation(char c) { return c == ';' || c == ','; }

/* Other languages end a statement with punctuation. Apart from a name, it can mean nothing else. */
static const char *skip_final_punctuation(const char *at) {
    const char *after = is_punctuation(*at) ? skip_blanks(at + 1) : at;
    return *after == '\n' || *after == '\\' ? after : at;
}

lp_token next_token(const lp_source *source, const char *at, token_kind before) {
    const char *start = skip_final_punctuation(skip_blanks(at));
    if (*start == '\n') return (lp_token){END_OF_LINE, start, start, start + 1, 0};
    if (*start == '\\') {
        const char *feed = memchr(start, '\n', (size_t)(source->end - start));
        return (lp_token){END_OF_LINE, start, start, feed + 1, 0};
    }
    if (is_letter(*start)) {
        const char *stop = name_end(start);
        if (class_of(*stop) >= SEPARATOR) return name_or_label(start, stop);
    }
    bool whole_word = source->by_gurobi && (start > at || before == END_OF_LINE || before == LABEL);
    if (whole_word || before == END_OF_LINE) {
        const char *stop = word_end(start);
        if (is_label(start, stop) || (whole_word && is_gurobi_name(start, stop))) {
            return name_or_label(start, stop);
        }
    }
    const char *times_end = *start & 0x80 ? printed_times_end(start) : NULL;
    if (times_end && (before == NUMBER || class_of(*times_end) == BLANK)) {
        return token_of(TIMES, start, times_end, 0);
    }
    if (is_punctuation(*start) && class_of(start[1]) != PLAIN) {
        return token_of(STRAY, start, start + 1, 0);
    }
    switch (*start) {
    case '+': return token_of(SIGN, start, start + 1, 1);
    case '-':
        if (start[1] == '>') return token_of(ARROW, start, start + 2, 0);
        return token_of(SIGN, start, start + 1, -1);
    case '<':
        if (start[1] == '-' && start[2] == '>') return token_of(ARROW, start, start + 3, 0);
        return relation(start);
    case '>':
    case '=': return relation(start);
    case '*': return token_of(TIMES, start, start + 1, 0);
    case '^': return token_of(POWER, start, start + 1, 0);
    case '[': return token_of(OPEN, start, start + 1, 0);
    case ']': return token_of(CLOSE, start, start + 1, 0);
    case ':': return token_of(STRAY, start, start + 1, 0);
    case '/': return token_of(DIVIDE, start, start + 1, 0);
    }
    if (is_digit(*start) || (*start == '.' && is_digit(start[1])))
        return number(start, source->end);
    return name_or_label(start, name_end(start));
}

bool plain_term(const lp_source *source, const char *at, lp_token *term) {
    at = skip_blanks(at);
    if (*at != '+' && *at != '-') return false;
    double sign = *at++ == '-' ? -1 : 1, size = 1;
    bool joined = *at != ' ';
    at += !joined;
    if (is_digit(*at)) {
        at = scan_number(at, source->end, &size);
        if (*at++ != ' ' || isinf(size)) return false;
    } else if (joined) {
        return false;
    }
    if (!is_letter(*at)) return false;
    const char *stop = name_end(at);
    if (may_be_keyword(at, stop) || class_of(*stop) < SEPARATOR || *skip_blanks(stop) == ':') {
        return false;
    }
    *term = token_of(NAME, at, stop, sign * size);
    return true;
}

/* The end of `words` in the text, where a blank stands for any blanks, or NULL. */
static const char *phrase_end(const char *at, const char *words) {
    for (; *words; words++) {
        if (*words == ' ' ? class_of(*at) != BLANK : lower_case(*at) != *words) return NULL;
        at = *words == ' ' ? skip_blanks(at) : at + 1;
    }
    return name_end(at) == at ? at : NULL;
}

const lp_keyword *keyword_at(const lp_token *token, lp_token *phrase) {
    if (!may_be_keyword(token->start, token->end)) return NULL;
    char first = lower_case(token->start[0]), second = lower_case(token->start[1]);
    for (size_t k = 0; k < sizeof KEYWORDS / sizeof *KEYWORDS; k++) {
        if (KEYWORDS[k].words[0] != first || KEYWORDS[k].words[1] != second) continue;
        const char *stop = phrase_end(token->start, KEYWORDS[k].words);
        if (stop && stop >= token->end) {
            *phrase = name_or_label(token->start, stop);
            return &KEYWORDS[k];
        }
    }
    return NULL;
}
