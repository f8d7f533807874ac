/* MinGW's strtod misreads some numbers of more than 17 digits, a few by a factor of 2^52, and
 * Windows' own misses the last bit of others. The linker sends the text library's calls here.
 * The nearest double is found by bisection, with exact comparisons of whole numbers. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

__extension__ typedef unsigned __int128 uint128;

/* The largest number is 5^(MOST_DIGITS + FAR) times 2^54, which has under 2,900 bits. */
enum { MOST_DIGITS = 850, FAR = 330, LIMBS = 48, FRACTION_BITS = 52, LEAST_EXPONENT = -1074 };

typedef struct {
    int size;
    uint64_t limbs[LIMBS];
} whole;

static void multiply_add(whole *number, uint64_t factor, uint64_t carry) {
    for (int k = 0; k < number->size; k++) {
        uint128 product = (uint128)number->limbs[k] * factor + carry;
        number->limbs[k] = (uint64_t)product;
        carry = (uint64_t)(product >> 64);
    }
    if (carry) number->limbs[number->size++] = carry;
}

static int bits_in(const whole *number) {
    return 64 * number->size - __builtin_clzll(number->limbs[number->size - 1]);
}

/* The sign of a - b 2^shift. Neither is zero. */
static int compare(whole a, whole b, int shift) {
    int longer_by = bits_in(&a) - bits_in(&b) - shift;
    if (longer_by) return longer_by;
    for (int left = abs(shift); left > 0; left -= 63)
        multiply_add(shift > 0 ? &b : &a, (uint64_t)1 << (left < 63 ? left : 63), 0);
    for (int k = a.size - 1; k >= 0; k--)
        if (a.limbs[k] != b.limbs[k]) return a.limbs[k] > b.limbs[k] ? 1 : -1;
    return 0;
}

/* `text` is as native/text/numbers.c writes it: at most MOST_DIGITS digits, "e" and a power. */
double __wrap___mingw_strtod(const char *text, char **end) {
    const uint64_t infinity = (uint64_t)0x7FF << FRACTION_BITS;
    const uint64_t hidden = (uint64_t)1 << FRACTION_BITS;
    whole above = {0}, below = {1, {1}};
    long long digits = 0;
    for (; *text != 'e'; text++) {
        multiply_add(&above, 10, (uint64_t)(*text - '0'));
        if ((digits += above.size > 0) > MOST_DIGITS) abort();
    }
    long long power = strtoll(text + 1, end, 10);
    if (!digits || power < -FAR - digits) return 0;

    /* The number is above / below 2^power. Doubles are in the order of their bits. */
    uint64_t low = power > FAR - digits ? infinity : 0, high = infinity;
    for (long long k = 0; low < high && k < llabs(power); k++)
        multiply_add(power > 0 ? &above : &below, 5, 0);
    while (low < high) {
        uint64_t bits = low + (high - low) / 2, fraction = bits & (hidden - 1);
        int exponent = (int)(bits >> FRACTION_BITS);
        whole halfway = below; /* between this double and the next */
        multiply_add(&halfway, 2 * (exponent ? hidden + fraction : fraction) + 1, 0);
        int shift = (exponent ? exponent - 1 : 0) + LEAST_EXPONENT - 1 - (int)power;
        int side = compare(above, halfway, shift);
        if (side > 0 || (side == 0 && bits % 2)) low = bits + 1;
        else high = bits;
    }
    double value;
    memcpy(&value, &low, sizeof value);
    return value;
}
