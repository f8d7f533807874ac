/* The words of an LP file. */
#ifndef LP_TOKENS_H
#define LP_TOKENS_H

#include "internal.h"

typedef enum {
    END_OF_LINE,
    NAME,
    LABEL, /* a name and a colon; the token's text is the name */
    NUMBER,
    SIGN,
    RELATION,
    TIMES,
    POWER,
    DIVIDE,
    OPEN,
    CLOSE,
    ARROW,
    BAD_NUMBER,
    STRAY,
} token_kind;

typedef struct {
    token_kind kind;
    const char *start, *end;
    const char *next; /* where the following token is looked for */
    double value;     /* of a number; 1 or -1 for a sign; -1, 0 or 1 for <=, = or >= */
} lp_token;

typedef enum {
    NO_SECTION,
    MINIMIZE,
    MAXIMIZE,
    ROWS,
    BOUNDS,
    GENERALS,
    BINARIES,
    MUST_BE_EMPTY,
    UNSUPPORTED,
    END,
} lp_section;

typedef struct {
    const char *words;
    lp_section section;
    const char *refusal;
} lp_keyword;

typedef struct {
    const char *end; /* after a line feed */
    bool by_gurobi;
} lp_source;

/* The token at or after `at`, which follows one of the kind `before`. */
lp_token next_token(const lp_source *source, const char *at, token_kind before);

/* Most of a large file is terms like " + 2.5 x_1", which this takes in one step: `term` is the
 * name, with the coefficient as its value. Whatever is less plain is left to `next_token`. */
bool plain_term(const lp_source *source, const char *at, lp_token *term);

/* The keyword that starts with this name or label, or NULL. `phrase` is the token with all the
 * keyword's words. */
const lp_keyword *keyword_at(const lp_token *token, lp_token *phrase);

#endif
