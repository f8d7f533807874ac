/* What the library's files share. */
#ifndef INTERNAL_H
#define INTERNAL_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include "text.h"

__extension__ typedef unsigned __int128 uint128;

enum { LONGEST_NUMBER = 24 }; /* as in -2.2250738585072014e-308 */

static inline bool is_blank(char c) { return c == ' ' || (unsigned char)(c - '\t') < 5; }
static inline bool is_digit(char c) { return (unsigned char)(c - '0') < 10; }
static inline bool is_letter(char c) { return (unsigned char)((c | 0x20) - 'a') < 26; }
static inline char lower_case(char c) { return is_letter(c) ? (char)(c | 0x20) : c; }

/* The first is the lowest. */
static inline uint64_t eight_bytes(const char *text) {
    uint64_t bytes;
    memcpy(&bytes, text, sizeof bytes);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    bytes = __builtin_bswap64(bytes);
#endif
    return bytes;
}

/* Whether the text is `word`, which is in lower case, in any letter case. */
static inline bool spells(const char *start, const char *end, const char *word) {
    while (start < end && *word && lower_case(*start) == *word) start++, word++;
    return start == end && !*word;
}

/* Read digits with a point and an exponent, and return their end: `start` if there is no digit. */
const char *scan_decimal(const char *start, const char *end, bool fortran, double *value);
/* The value of a whole word with its sign, infinities too, or NaN. */
double word_value(const char *start, const char *end, bool fortran);
char *print_number(char *out, double value, bool point);

enum { ABSENT = -1, NO_MEMORY = -2 };
int64_t name_number(text_names *names, const char *name, size_t size, bool add);

/* In a large table each step of a search waits for memory, so a batch takes each step together. */
enum { BATCH = 32 };
typedef struct {
    const char *name;
    size_t size;
    int64_t number;
} name_query;
int look_up_batch(text_names *names, name_query *batch, int count, bool add);

#endif
