/* Split lines into words, and print words and numbers as lines. */
#include <string.h>

#include "internal.h"

enum { SHORT = 16, IN_THE_CACHE = 1000, LINES_AHEAD = 16 /* by which memory is asked for */ };

/* Bit i tells whether byte i of the eight is no blank. */
static uint64_t word_bits(const char *text) {
    const uint64_t ones = 0x0101010101010101, tops = 0x80 * ones;
    uint64_t bytes = eight_bytes(text), low = bytes & ~tops;
    uint64_t not_space = (low ^ ' ' * ones) + 0x7f * ones;
    uint64_t tab_to_return = (low + (0x80 - '\t') * ones) & ~(low + (0x7f - '\r') * ones);
    return (((bytes | (not_space & ~tab_to_return)) & tops) * 0x0002040810204081) >> 56;
}

/* A branch for each byte would be mispredicted at every word, so 64 are taken at a time. */
static int64_t find_words(const char *text, int64_t size, int64_t *spans) {
    int64_t edges = 0;
    char tail[64];
    for (int64_t start = 0; start <= size; start += 64) {
        const char *group = text + start;
        if (size - start < 64) {
            group = memcpy(memset(tail, ' ', sizeof tail), group, (size_t)(size - start));
        }
        uint64_t in_word = 0;
        for (int byte = 0; byte < 64; byte += 8) in_word |= word_bits(group + byte) << byte;
        uint64_t changes = in_word ^ (in_word << 1 | (uint64_t)(edges & 1));
        for (; changes; changes &= changes - 1) spans[edges++] = start + __builtin_ctzll(changes);
    }
    return edges / 2;
}

int64_t text_split(const char *text, int64_t size, int64_t *spans, int64_t *first, int64_t *count,
                   int64_t *margins, int64_t *lines) {
    int64_t words = find_words(text, size, spans), found = 0;
    for (int64_t word = 0, margin = 0, line = 0; word < words; line++) {
        const char *feed = memchr(text + margin, '\n', (size_t)(size - margin));
        int64_t end = feed ? feed - text : size, start = word;
        while (word < words && spans[2 * word] < end) word++;
        if (word > start) {
            first[found] = start;
            count[found] = word - start;
            margins[found] = margin;
            lines[found++] = line;
        }
        margin = end + 1;
    }
    return found;
}

static bool exists(const text_field *field, int64_t word) {
    return word >= 0 && word < field->words.count;
}

static void ask_ahead(const text_field *field, int64_t line) {
    int64_t near = field->at[line + LINES_AHEAD / 2], far = field->at[line + LINES_AHEAD];
    if (exists(field, far)) __builtin_prefetch(field->words.spans + 2 * far);
    if (exists(field, near)) __builtin_prefetch(field->words.text + field->words.spans[2 * near]);
}

static char *print_word(const text_field *field, int64_t word, char *out, const char *limit) {
    if (!exists(field, word)) return NULL;
    const char *text = field->words.text + field->words.spans[2 * word];
    int64_t size = field->words.spans[2 * word + 1] - field->words.spans[2 * word];
    int64_t padding = field->width;
    if (size + padding > limit - out) return NULL;
    /* A short ASCII word is copied in one step, with bytes that are then overwritten. */
    const char *text_end = field->words.text + field->words.size;
    if (size <= SHORT && padding <= SHORT && limit - out >= 2 * SHORT && text_end - text >= SHORT
        && !((eight_bytes(text) | eight_bytes(text + 8)) & 0x8080808080808080)) {
        memcpy(out, text, SHORT);
        memset(out + size, ' ', SHORT);
        return out + (size > padding ? size : padding);
    }
    for (int64_t k = 0; k < size; k++) {
        padding -= (text[k] & 0xC0) != 0x80; /* the first byte of a character */
        *out++ = text[k];
    }
    for (; padding > 0; padding--) *out++ = ' ';
    return out;
}

int64_t text_print(const text_field *fields, int64_t field_count, int64_t lines, char *out,
                   int64_t room) {
    char *end = out, *limit = out + room;
    for (int64_t line = 0; line < lines; line++) {
        for (const text_field *field = fields; field < fields + field_count; field++) {
            if (field->numbers) {
                if (limit - end < LONGEST_NUMBER) return -1;
                end = print_number(end, field->numbers[line], field->point);
                continue;
            }
            bool large = field->at && field->words.count > IN_THE_CACHE;
            if (large && line + LINES_AHEAD < lines) ask_ahead(field, line);
            if (!(end = print_word(field, field->at ? field->at[line] : 0, end, limit))) return -1;
        }
    }
    return end - out;
}
