/* A hash table that numbers names. */
#include <stdlib.h>
#include <string.h>

#include "internal.h"

enum { FIRST_ROOM = 64, LONGEST_KEYWORD = 16 };

typedef struct {
    uint32_t hash;
    uint32_t successor; /* the name's number plus 1, and 0 in an empty slot */
} slot;

struct text_names {
    uint64_t seed; /* random, so that no file can be made to collide */
    slot *slots;   /* twice `room` */
    size_t *starts;
    size_t count, room, latest;
    char *text;
    size_t text_room;
};

static uint64_t mix(uint64_t a, uint64_t b) {
    uint128 product = (uint128)a * b;
    return (uint64_t)product ^ (uint64_t)(product >> 64);
}

static uint64_t load(const char *bytes, size_t size) {
    uint64_t value = 0;
    memcpy(&value, bytes, size);
    return value;
}

static uint32_t hash_of(const text_names *names, const char *name, size_t size) {
    const uint64_t odd = 0x9e3779b97f4a7c15;
    uint64_t state = names->seed + size * odd, last = 0;
    if (size >= 8) {
        for (size_t at = 0; at + 8 < size; at += 8) state = mix(state ^ load(name + at, 8), odd);
        last = load(name + size - 8, 8);
    } else if (size >= 4) {
        last = load(name, 4) << 32 ^ load(name + size - 4, 4);
    } else {
        for (size_t at = 0; at < size; at++) last = last << 8 | (unsigned char)name[at];
    }
    return (uint32_t)mix(mix(state ^ last, odd), odd);
}

static size_t size_of(const text_names *names, size_t number) {
    return names->starts[number + 1] - names->starts[number] - 1;
}

static bool is_named(const text_names *names, size_t number, const char *name, size_t size) {
    const char *own = names->text + names->starts[number];
    if (size_of(names, number) != size) return false;
    if (size < 4 || size > 8) return !memcmp(own, name, size);
    return load(own, 4) == load(name, 4) && load(own + size - 4, 4) == load(name + size - 4, 4);
}

static slot *home_of(const text_names *names, uint32_t hash) {
    return names->slots + (hash & (2 * names->room - 1));
}

static slot *after(const text_names *names, slot *place) {
    return place + 1 == names->slots + 2 * names->room ? names->slots : place + 1;
}

static void enter(text_names *names, slot entry) {
    slot *place = home_of(names, entry.hash);
    while (place->successor) place = after(names, place);
    *place = entry;
}

static bool make_room(text_names *names, size_t room) {
    size_t *starts = realloc(names->starts, (room + 1) * sizeof *starts);
    if (!starts) return false;
    names->starts = starts;
    slot *old = names->slots, *slots = calloc(2 * room, sizeof *slots);
    if (!slots) return false;
    size_t old_count = 2 * names->room;
    names->slots = slots;
    names->room = room;
    for (size_t k = 0; k < old_count; k++) {
        if (old[k].successor) enter(names, old[k]);
    }
    free(old);
    return true;
}

static int64_t append(text_names *names, const char *name, size_t size, uint32_t hash) {
    if (names->count == INT32_MAX) return NO_MEMORY;
    if (names->count == names->room && !make_room(names, 2 * names->room)) return NO_MEMORY;
    size_t start = names->starts[names->count], end = start + size + 1;
    if (end > names->text_room) {
        char *text = realloc(names->text, 2 * end);
        if (!text) return NO_MEMORY;
        names->text = text;
        names->text_room = 2 * end;
    }
    memcpy(names->text + start, name, size);
    names->text[end - 1] = '\n';
    names->starts[++names->count] = end;
    enter(names, (slot){hash, (uint32_t)names->count});
    return (int64_t)names->count - 1;
}

static int64_t look_up(text_names *names, const char *name, size_t size, uint32_t hash, bool add) {
    for (slot *place = home_of(names, hash); place->successor; place = after(names, place)) {
        if (place->hash == hash && is_named(names, place->successor - 1, name, size)) {
            return place->successor - 1;
        }
    }
    return add ? append(names, name, size, hash) : ABSENT;
}

int64_t name_number(text_names *names, const char *name, size_t size, bool add) {
    /* Bounds and products tend to follow the order of the columns, which spares the search. */
    for (size_t guess = names->latest; guess < names->count && guess < names->latest + 2; guess++) {
        if (is_named(names, guess, name, size)) return (int64_t)(names->latest = guess);
    }
    int64_t number = look_up(names, name, size, hash_of(names, name, size), add);
    if (number >= 0) names->latest = (size_t)number;
    return number;
}

static int64_t find_in_capitals(text_names *names, const char *word, size_t size) {
    char capitals[LONGEST_KEYWORD];
    if (size > sizeof capitals) return ABSENT;
    for (size_t k = 0; k < size; k++) {
        capitals[k] = is_letter(word[k]) ? (char)(word[k] & ~0x20) : word[k];
    }
    return name_number(names, capitals, size, false);
}

int look_up_batch(text_names *names, name_query *batch, int count, bool add) {
    uint32_t hashes[BATCH], successors[BATCH];
    for (int k = 0; k < count; k++) {
        hashes[k] = hash_of(names, batch[k].name, batch[k].size);
        __builtin_prefetch(home_of(names, hashes[k]));
    }
    for (int k = 0; k < count; k++) {
        const slot *home = home_of(names, hashes[k]);
        successors[k] = home->hash == hashes[k] ? home->successor : 0;
        __builtin_prefetch(names->starts + successors[k]);
    }
    for (int k = 0; k < count; k++) {
        __builtin_prefetch(names->text + names->starts[successors[k] ? successors[k] - 1 : 0]);
    }
    for (int k = 0; k < count; k++) {
        name_query *query = batch + k;
        bool at_home =
            successors[k] && is_named(names, successors[k] - 1, query->name, query->size);
        query->number =
            at_home ? successors[k] - 1 : look_up(names, query->name, query->size, hashes[k], add);
        if (query->number == NO_MEMORY) return TEXT_NO_MEMORY;
    }
    return TEXT_OK;
}

int text_names_look_up(text_names *names, int mode, text_words words, const int64_t *at,
                       int64_t count, int64_t *numbers) {
    name_query batch[BATCH];
    for (int64_t done = 0; done < count; done += BATCH) {
        int size = count - done < BATCH ? (int)(count - done) : BATCH;
        for (int k = 0; k < size; k++) {
            if (at[done + k] < 0 || at[done + k] >= words.count) return TEXT_OUT_OF_RANGE;
            const int64_t *span = words.spans + 2 * at[done + k];
            batch[k] = (name_query){words.text + span[0], (size_t)(span[1] - span[0]), ABSENT};
            if (mode == TEXT_FIND_IN_CAPITALS) {
                batch[k].number = find_in_capitals(names, batch[k].name, batch[k].size);
            }
        }
        if (mode != TEXT_FIND_IN_CAPITALS && look_up_batch(names, batch, size, mode == TEXT_ADD)) {
            return TEXT_NO_MEMORY;
        }
        for (int k = 0; k < size; k++) numbers[done + k] = batch[k].number;
    }
    return TEXT_OK;
}

/* What two names have left between their common start and their common end: a slip of the
 * fingers leaves little. */
static size_t difference(const text_names *names, size_t first, size_t second) {
    const char *a = names->text + names->starts[first], *b = names->text + names->starts[second];
    size_t m = size_of(names, first), n = size_of(names, second);
    while (m && n && lower_case(*a) == lower_case(*b)) a++, b++, m--, n--;
    while (m && n && lower_case(a[m - 1]) == lower_case(b[n - 1])) m--, n--;
    return m == 2 && n == 2 && a[0] == b[1] && a[1] == b[0] ? 1 : m + n;
}

int64_t text_names_nearest(const text_names *names, int64_t number, int64_t among) {
    int64_t nearest = ABSENT, count = text_names_count(names);
    double least = 2;
    if (number < 0 || number >= count || among > count) return ABSENT;
    for (int64_t other = 0; other < among; other++) {
        size_t both = size_of(names, (size_t)number) + size_of(names, (size_t)other) + 1;
        double share = (double)difference(names, (size_t)number, (size_t)other) / (double)both;
        if (share < least) least = share, nearest = other;
    }
    return nearest;
}

text_names *text_names_new(uint64_t seed) {
    text_names *names = malloc(sizeof *names);
    if (!names) return NULL;
    *names = (text_names){.seed = seed, .text = malloc(FIRST_ROOM), .text_room = FIRST_ROOM};
    if (!names->text || !make_room(names, FIRST_ROOM)) {
        text_names_free(names);
        return NULL;
    }
    names->starts[0] = 0;
    return names;
}

void text_names_free(text_names *names) {
    if (!names) return;
    free(names->slots);
    free(names->starts);
    free(names->text);
    free(names);
}

int64_t text_names_count(const text_names *names) { return (int64_t)names->count; }

const char *text_names_text(const text_names *names, int64_t *size) {
    *size = (int64_t)names->starts[names->count];
    return names->text;
}
