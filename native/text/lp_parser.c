/* The grammar of an LP file. It is fed a token at a time, so a statement may span any number of
 * lines and blocks.
 *
 *   objective   [label] terms, among them "[ products ]" or "[ products ] / 2"
 *   row         [label] terms relation number  |  [label] number relation terms [relation number]
 *   bound       [number relation] column [relation number]  |  column "free"
 */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "lp_tokens.h"

enum { MOST_FROM_A_TOKEN = 4 }; /* terms or statements */

typedef enum {
    BETWEEN_STATEMENTS,
    BEFORE_TERMS,
    AFTER_SIGN,
    AFTER_NUMBER,
    BEFORE_COLUMN, /* after "3 *", or after "3 <=" in a bound */
    AFTER_TERM,
    AFTER_FACTOR,
    BEFORE_SECOND_FACTOR,
    BEFORE_POWER,
    AFTER_BRACKETS,
    BEFORE_DIVISOR,
    BEFORE_LIMIT, /* after the last relation */
} lp_place;

/* The statement that is being read. */
typedef struct {
    lp_statement stated;
    double coefficient; /* the signs and the number so far */
    double relation;    /* the latest */
    double first_limit, first_relation;
    double bracket_sign; /* 0 outside brackets */
    int64_t factor, terms, constants;
    bool limit_first, on_shared_line;
} lp_draft;

struct lp_parser {
    text_names *columns, *labels;
    lp_source source;
    const char *text;
    lp_output *output;
    int status;
    name_query waiting[BATCH]; /* columns whose numbers are yet to be found, and their places */
    int32_t *numbers[BATCH];
    int waiting_count;

    lp_section section; /* MINIMIZE for either objective */
    const char *refusal;
    lp_place place;
    lp_draft draft;
    token_kind before;
    bool at_margin, objective_seen, rows_seen, column_listed, maximize;
    int64_t line, section_line, last_row_line, term_count;
};

static void refuse(lp_parser *parser, const lp_token *token, const char *message) {
    if (parser->status != TEXT_OK) return;
    parser->status = TEXT_MALFORMED;
    parser->output->fault =
        token->kind == ARROW ? "an indicator constraint is not supported" : message;
    parser->output->fault_start = token->start - parser->text;
    parser->output->fault_end = token->end - parser->text;
}

#define EXPECTED(what) refuse(parser, token, "expected " what ", but found {}")

static int64_t number_of(lp_parser *parser, text_names *names, const lp_token *token, bool add) {
    int64_t number = name_number(names, token->start, (size_t)(token->end - token->start), add);
    if (number == NO_MEMORY) parser->status = TEXT_NO_MEMORY;
    return number;
}

static void number_waiting_columns(lp_parser *parser) {
    int count = parser->waiting_count;
    parser->waiting_count = 0;
    if (look_up_batch(parser->columns, parser->waiting, count, true)) {
        parser->status = TEXT_NO_MEMORY;
        return;
    }
    for (int k = 0; k < count; k++) *parser->numbers[k] = (int32_t)parser->waiting[k].number;
}

static int64_t column_of(lp_parser *parser, const lp_token *token) {
    if (parser->waiting_count) number_waiting_columns(parser);
    return number_of(parser, parser->columns, token, true);
}

static void add_term(lp_parser *parser, const lp_token *column, double coefficient) {
    lp_output *output = parser->output;
    parser->waiting[parser->waiting_count] =
        (name_query){column->start, (size_t)(column->end - column->start), ABSENT};
    parser->numbers[parser->waiting_count++] = output->term_columns + output->term_count;
    output->term_values[output->term_count++] = coefficient;
    parser->term_count++;
    if (parser->waiting_count == BATCH) number_waiting_columns(parser);
}

static void state(lp_parser *parser, lp_statement statement) {
    parser->output->statements[parser->output->statement_count++] = statement;
}

static void state_part(lp_parser *parser, int kind, int64_t name, int64_t other, double value) {
    state(parser, (lp_statement){kind, parser->line, name, other, NAN, NAN, value});
}

static void begin_statement(lp_parser *parser, int kind) {
    parser->draft = (lp_draft){.stated = {kind, parser->line, ABSENT, 0, NAN, NAN, 0}};
    parser->draft.coefficient = 1;
    parser->place = BEFORE_TERMS;
}

static void finish_statement(lp_parser *parser) {
    parser->draft.stated.other = parser->term_count;
    state(parser, parser->draft.stated);
    parser->place = BETWEEN_STATEMENTS;
}

/* What stands on the left is in this relation to the limit. */
static void set_limit(lp_draft *draft, double relation, double limit) {
    if (relation >= 0) draft->stated.lower = limit;
    if (relation <= 0) draft->stated.upper = limit;
}

static void take_first_limit(lp_draft *draft, const lp_token *relation) {
    draft->limit_first = true;
    draft->first_limit = draft->coefficient;
    draft->first_relation = relation->value;
    draft->coefficient = 1;
    set_limit(draft, -relation->value, draft->first_limit);
}

static void take_last_relation(lp_parser *parser, const lp_token *token) {
    lp_draft *draft = &parser->draft;
    if (draft->limit_first && (token->value == 0 || token->value != draft->first_relation)) {
        refuse(parser, token, "two sides need <= twice or >= twice, but found {}");
    }
    draft->relation = token->value;
    draft->coefficient = 1;
    parser->place = BEFORE_LIMIT;
}

static void take_limit(lp_parser *parser, const lp_token *token) {
    lp_draft *draft = &parser->draft;
    if (token->kind == SIGN) {
        draft->coefficient *= token->value;
    } else if (token->kind == NUMBER) {
        set_limit(draft, draft->relation, draft->coefficient * token->value);
        finish_statement(parser);
        parser->last_row_line = parser->line;
    } else {
        EXPECTED("a number on the right-hand side");
    }
}

/* The objective and the rows */

static double finite_coefficient(lp_parser *parser, const lp_token *token) {
    if (!isfinite(parser->draft.coefficient)) {
        refuse(parser, token, "the coefficient or constant before {} is not a finite number");
    }
    return parser->draft.coefficient;
}

static void take_column(lp_parser *parser, const lp_token *token) {
    double coefficient = finite_coefficient(parser, token);
    parser->draft.terms++;
    if (parser->draft.bracket_sign != 0) {
        parser->draft.factor = column_of(parser, token);
        parser->place = AFTER_FACTOR;
        return;
    }
    add_term(parser, token, coefficient);
    parser->place = AFTER_TERM;
}

static void take_constant(lp_parser *parser, const lp_token *token) {
    if (parser->draft.bracket_sign != 0) EXPECTED("a column after the number in brackets");
    parser->draft.stated.value += finite_coefficient(parser, token);
    parser->draft.constants++;
    parser->place = AFTER_TERM;
}

static void take_product(lp_parser *parser, int64_t second) {
    state_part(parser, LP_PRODUCT, parser->draft.factor, second, parser->draft.coefficient);
    parser->place = AFTER_TERM;
}

static void finish_brackets(lp_parser *parser, double divisor) {
    state_part(parser, LP_BRACKETS, ABSENT, 0, parser->draft.bracket_sign / divisor);
    parser->draft.bracket_sign = 0;
    parser->place = AFTER_TERM;
}

static void start_term(lp_parser *parser, const lp_token *token) {
    lp_draft *draft = &parser->draft;
    bool first = parser->place == BEFORE_TERMS;
    if (token->kind == SIGN || token->kind == NUMBER) {
        draft->coefficient *= token->value;
        parser->place = token->kind == SIGN ? AFTER_SIGN : AFTER_NUMBER;
    } else if (token->kind == NAME) {
        take_column(parser, token);
    } else if (token->kind == OPEN && parser->section == ROWS) {
        refuse(parser, token, "a quadratic constraint is not supported");
    } else if (token->kind == OPEN && draft->bracket_sign == 0) {
        draft->bracket_sign = draft->coefficient;
        draft->coefficient = 1;
        parser->place = BEFORE_TERMS;
    } else if (first && token->kind == CLOSE && draft->bracket_sign != 0) {
        parser->place = AFTER_BRACKETS;
    } else if (first && token->kind == RELATION && parser->section == ROWS && !draft->limit_first) {
        take_last_relation(parser, token);
    } else {
        EXPECTED("a number or a column");
    }
}

/* A row such as "3 <= x + y", whose end shows only in what follows. */
static void finish_reversed_row(lp_parser *parser) {
    lp_draft *draft = &parser->draft;
    if (!draft->terms) { /* "0 >= -1" has its constant on the left */
        draft->stated.lower = draft->stated.upper = NAN;
        set_limit(draft, draft->first_relation, draft->stated.value);
        draft->stated.value = draft->first_limit;
    }
    finish_statement(parser);
}

static void take_in_expression(lp_parser *parser, const lp_token *token);

static void take_after_term(lp_parser *parser, const lp_token *token) {
    lp_draft *draft = &parser->draft;
    bool starts_row = token->kind == LABEL || parser->before == END_OF_LINE;
    if (token->kind == SIGN) {
        draft->coefficient = token->value;
        parser->place = AFTER_SIGN;
    } else if (draft->bracket_sign != 0) {
        if (token->kind != CLOSE) EXPECTED("+, - or ]");
        parser->place = AFTER_BRACKETS;
    } else if (token->kind == TIMES || token->kind == POWER) {
        refuse(parser, token, "found {}, but a product belongs in the objective, between [ and ]");
    } else if (parser->section != ROWS) {
        EXPECTED("+, - or Subject To");
    } else if (token->kind == RELATION) {
        take_last_relation(parser, token);
    } else if (draft->limit_first && starts_row) {
        finish_reversed_row(parser);
        take_in_expression(parser, token);
    } else {
        EXPECTED("+, -, <=, >= or =");
    }
}

static void take_after_number(lp_parser *parser, const lp_token *token) {
    lp_draft *draft = &parser->draft;
    bool alone = !draft->terms && !draft->constants;
    bool next_row = alone && draft->limit_first && parser->before == END_OF_LINE;
    if (token->kind == NAME && !next_row) {
        take_column(parser, token);
    } else if (token->kind == TIMES) {
        parser->place = BEFORE_COLUMN;
    } else if (token->kind == RELATION && alone && !draft->limit_first && parser->section == ROWS) {
        take_first_limit(draft, token);
        parser->place = BEFORE_TERMS;
    } else if (alone && draft->limit_first && token->kind != SIGN && token->kind != RELATION) {
        draft->stated.value = draft->coefficient; /* a right-hand side, which may be infinite */
        parser->place = AFTER_TERM;
        take_after_term(parser, token);
    } else {
        take_constant(parser, token);
        take_after_term(parser, token);
    }
}

static void take_in_expression(lp_parser *parser, const lp_token *token) {
    lp_draft *draft = &parser->draft;
    switch (parser->place) {
    case BETWEEN_STATEMENTS:
        begin_statement(parser, parser->section == ROWS ? LP_ROW : LP_OBJECTIVE);
        if (token->kind == LABEL) {
            draft->stated.name = number_of(parser, parser->labels, token, true);
            return;
        }
        draft->on_shared_line = parser->last_row_line == parser->line;
        start_term(parser, token);
        return;
    case BEFORE_TERMS:
    case AFTER_SIGN: start_term(parser, token); return;
    case AFTER_NUMBER: take_after_number(parser, token); return;
    case AFTER_TERM: take_after_term(parser, token); return;
    case BEFORE_LIMIT: take_limit(parser, token); return;
    case BEFORE_COLUMN:
        if (token->kind == NAME) take_column(parser, token);
        else EXPECTED("a column after *");
        return;
    case AFTER_FACTOR:
        if (token->kind != TIMES && token->kind != POWER) EXPECTED("* or ^ in brackets");
        parser->place = token->kind == TIMES ? BEFORE_SECOND_FACTOR : BEFORE_POWER;
        return;
    case BEFORE_SECOND_FACTOR:
        if (token->kind == NAME) take_product(parser, column_of(parser, token));
        else EXPECTED("a column after *");
        return;
    case BEFORE_POWER:
        if (token->kind == NUMBER && token->value == 2) take_product(parser, draft->factor);
        else EXPECTED("2 after ^");
        return;
    case AFTER_BRACKETS:
        if (token->kind == DIVIDE) {
            parser->place = BEFORE_DIVISOR;
        } else {
            finish_brackets(parser, 1);
            take_after_term(parser, token);
        }
        return;
    case BEFORE_DIVISOR:
        if (token->kind == NUMBER && token->value == 2) finish_brackets(parser, 2);
        else EXPECTED("2 after ] /");
        return;
    }
}

/* Bounds */

static bool is_free(const lp_token *token) {
    return token->kind == NAME && spells(token->start, token->end, "free");
}

static void take_in_bounds(lp_parser *parser, const lp_token *token) {
    lp_draft *draft = &parser->draft;
    if (parser->place == AFTER_TERM && draft->limit_first && token->kind != RELATION) {
        finish_statement(parser);
    }
    if (parser->place == BETWEEN_STATEMENTS) begin_statement(parser, LP_BOUND);

    lp_place place = parser->place;
    if (place == BEFORE_LIMIT) {
        take_limit(parser, token);
    } else if (token->kind == NAME && (place == BEFORE_TERMS || place == BEFORE_COLUMN)) {
        draft->stated.name = column_of(parser, token);
        parser->place = AFTER_TERM;
    } else if ((token->kind == SIGN || token->kind == NUMBER)
               && (place == BEFORE_TERMS || place == AFTER_SIGN)) {
        draft->coefficient *= token->value;
        parser->place = token->kind == SIGN ? AFTER_SIGN : AFTER_NUMBER;
    } else if (token->kind == RELATION && place == AFTER_NUMBER) {
        take_first_limit(draft, token);
        parser->place = BEFORE_COLUMN;
    } else if (token->kind == RELATION && place == AFTER_TERM) {
        take_last_relation(parser, token);
    } else if (is_free(token) && place == AFTER_TERM) {
        draft->stated.lower = -HUGE_VAL;
        draft->stated.upper = HUGE_VAL;
        finish_statement(parser);
    } else {
        EXPECTED("a bound such as 0 <= x <= 5, x >= -1 or x free");
    }
}

/* Sections */

static bool is_objective(lp_section section) { return section == MINIMIZE || section == MAXIMIZE; }

static void finish_section(lp_parser *parser, const lp_token *token) {
    lp_draft *draft = &parser->draft;
    if (parser->section == MINIMIZE) {
        if (parser->place == BETWEEN_STATEMENTS) begin_statement(parser, LP_OBJECTIVE);
        if (parser->place == AFTER_NUMBER) take_constant(parser, token);
        if (parser->place == AFTER_BRACKETS) finish_brackets(parser, 1);
        if ((parser->place == BEFORE_TERMS || parser->place == AFTER_TERM)
            && draft->bracket_sign == 0) {
            finish_statement(parser);
        }
    } else if (parser->section == ROWS && draft->limit_first) {
        if (parser->place == AFTER_NUMBER && !draft->terms && !draft->constants) {
            draft->stated.value = draft->coefficient;
            parser->place = AFTER_TERM;
        }
        if (parser->place == AFTER_NUMBER) take_constant(parser, token);
        if (parser->place == AFTER_TERM) finish_reversed_row(parser);
    } else if (parser->section == BOUNDS && draft->limit_first && parser->place == AFTER_TERM) {
        finish_statement(parser);
    }
    if (parser->place != BETWEEN_STATEMENTS) {
        refuse(parser, token, "the statement before {} is not finished");
    }
}

static void begin_section(lp_parser *parser, const lp_keyword *keyword, const lp_token *token) {
    lp_section section = keyword->section, left = parser->section;
    if (section == UNSUPPORTED) refuse(parser, token, keyword->refusal);
    finish_section(parser, token);
    if (is_objective(section) && parser->objective_seen) {
        refuse(parser, token, "found {}, but there can be only one objective");
    }
    /* Or else an objective that is just "gen" would be lost. */
    if (section == ROWS && !parser->rows_seen && left > BOUNDS && !parser->column_listed) {
        refuse(parser, token, "{} must come before the lists of columns");
    }
    parser->objective_seen |= is_objective(section);
    parser->rows_seen |= section == ROWS;
    parser->maximize |= section == MAXIMIZE;
    parser->section = section == MAXIMIZE ? MINIMIZE : section;
    parser->section_line = parser->line;
    parser->refusal = keyword->refusal;
    parser->last_row_line = 0;
}

/* Columns may be called gen, bin or end, so a word's place tells whether it starts a section. */
static bool is_heading(lp_parser *parser, const lp_keyword *keyword, const lp_token *token) {
    lp_section section = parser->section;
    lp_place place = parser->place;
    if (section == NO_SECTION) {
        return token->kind == NAME && keyword->section <= BINARIES;
    }
    if (strpbrk(keyword->words, " -")) return true;

    lp_token next = next_token(&parser->source, token->next, token->kind);
    bool first = parser->before == END_OF_LINE, last = next.kind == END_OF_LINE;
    bool set_apart = parser->at_margin && last;
    if (token->kind == LABEL) { /* "Bounds:", but not "bounds: x + y <= 1" */
        return set_apart && (keyword->section == BOUNDS || keyword->section == ROWS)
               && keyword->section != section;
    }
    number_waiting_columns(parser);
    bool known = number_of(parser, parser->columns, token, false) >= 0;
    if (section == GENERALS || section == BINARIES || section == MUST_BE_EMPTY) {
        return !known || (set_apart && keyword->section != section);
    }
    if (next.kind == RELATION || next.kind == TIMES || next.kind == POWER || is_free(&next)) {
        return false;
    }
    /* An objective that comes after the rows may be just one of their columns. */
    bool starts_objective =
        section == MINIMIZE && (place == BETWEEN_STATEMENTS || place == BEFORE_TERMS);
    if (starts_objective && known) return false;
    if (set_apart) return true;
    bool no_column_fits = !last && next.kind != SIGN && next.kind != CLOSE;
    if (starts_objective) {
        bool may_follow = keyword->section == ROWS || parser->rows_seen;
        return next.kind == LABEL || (first && last && may_follow);
    }
    if (place == BETWEEN_STATEMENTS) {
        if (known && !first) return false; /* as in "x <= 3 gen" */
        bool is_awaited = is_objective(keyword->section) && !parser->objective_seen;
        return next.kind != SIGN || (!known && (keyword->section == BOUNDS || is_awaited));
    }
    if (place == AFTER_NUMBER) return first || no_column_fits;
    return place == AFTER_TERM || place == AFTER_BRACKETS;
}

static void take(lp_parser *parser, lp_token *token) {
    lp_token phrase;
    const lp_keyword *keyword = NULL;
    if (token->kind == NAME || token->kind == LABEL) {
        keyword = keyword_at(token, &phrase);
    }
    if (parser->section == END) {
        refuse(parser, token, "the file goes on after End, with {}");
    } else if (keyword && is_heading(parser, keyword, &phrase)) {
        *token = phrase;
        begin_section(parser, keyword, token);
    } else if (parser->section == NO_SECTION) {
        refuse(parser, token, "an LP file starts with Minimize or Maximize, but found {}");
    } else if (parser->section == MUST_BE_EMPTY) {
        parser->line = parser->section_line;
        refuse(parser, token, parser->refusal);
    } else if (token->kind == BAD_NUMBER) {
        refuse(parser, token, "{} is not a number");
    } else if (parser->section == BOUNDS) {
        take_in_bounds(parser, token);
    } else if (parser->section == GENERALS || parser->section == BINARIES) {
        int kind = parser->section == GENERALS ? LP_INTEGER : LP_BINARY;
        parser->column_listed = true;
        if (token->kind == NAME) state_part(parser, kind, column_of(parser, token), 0, 0);
        else EXPECTED("a column");
    } else {
        take_in_expression(parser, token);
    }
}

/* In "x >= 2 y" the y would otherwise join the next row. */
static void finish_line(lp_parser *parser, const lp_token *token) {
    if (parser->section == ROWS && parser->place != BETWEEN_STATEMENTS
        && parser->draft.on_shared_line) {
        refuse(parser, token, "the right-hand side must be one number; move columns to the left");
    } else {
        parser->line++;
    }
}

static bool continues_sum(const lp_parser *parser) {
    return parser->place == AFTER_TERM && parser->section != BOUNDS;
}

int lp_parse(lp_parser *parser, const char *text, int64_t start, int64_t size, lp_output *output) {
    const char *at = text + start;
    int64_t room = output->room - MOST_FROM_A_TOKEN;
    if (start < 0 || start >= size || text[size - 1] != '\n') return TEXT_OUT_OF_RANGE;
    parser->text = text;
    parser->source.end = text + size;
    parser->output = output;
    output->term_count = output->statement_count = 0;
    while (at < parser->source.end && parser->status == TEXT_OK && output->term_count < room
           && output->statement_count < room) {
        lp_token token;
        if (continues_sum(parser) && plain_term(&parser->source, at, &token)) {
            parser->draft.coefficient = token.value;
            take_column(parser, &token);
            parser->before = NAME;
            at = token.next;
            continue;
        }
        token = next_token(&parser->source, at, parser->before);
        parser->at_margin = parser->before == END_OF_LINE && token.start == at;
        if (token.kind == END_OF_LINE) finish_line(parser, &token);
        else take(parser, &token);
        parser->before = token.kind;
        at = token.next;
    }
    number_waiting_columns(parser);
    output->used = at - text;
    output->line = parser->line;
    output->maximize = parser->maximize;
    output->ended = parser->section == END;
    return parser->status;
}

lp_parser *lp_parser_new(text_names *columns, text_names *labels, int by_gurobi) {
    lp_parser *parser = malloc(sizeof *parser);
    if (parser) {
        *parser = (lp_parser){.columns = columns, .labels = labels, .line = 1};
        parser->source.by_gurobi = by_gurobi;
    }
    return parser;
}

void lp_parser_free(lp_parser *parser) { free(parser); }
