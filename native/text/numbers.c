/* Decimal text to the nearest double, and back to the shortest text that gives it. */
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "internal.h"
#include "powers_of_ten.h"

enum {
    FRACTION_BITS = 52,
    EXPONENT_BIAS = 1023,
    DIGITS_IN_64_BITS = 19,
    DECIDING_DIGITS = 800, /* no halfway point between doubles has more than 768 */
    HUGE_EXPONENT = 1000000000,
};
static const uint64_t HIDDEN_BIT = (uint64_t)1 << FRACTION_BITS;

static int floor_log2_of_ten_to(int power) { return (power * 1741647) >> 19; }

/* The leading 128 of the 192 bits of a power's entry in the table times `factor`. */
static uint128 times_ten_to(int power, uint64_t factor) {
    return (uint128)POWERS_OF_TEN[power - LEAST_POWER].high * factor
           + (((uint128)POWERS_OF_TEN[power - LEAST_POWER].low * factor) >> 64);
}

/* digits * 10^power, by the methods of Clinger and of Eisel and Lemire. It gives up on a result
 * that is not a normal double, or is too near to halfway between two. */
static bool convert_quickly(uint64_t digits, int64_t power, double *value) {
    static const double exact[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                   1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                   1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (!digits) {
        *value = 0;
        return true;
    }
    if (FLT_EVAL_METHOD == 0 && digits <= HIDDEN_BIT && power >= -22 && power <= 22) {
        *value = power < 0 ? (double)digits / exact[-power] : (double)digits * exact[power];
        return true;
    }
    if (power < LEAST_POWER || power > GREATEST_POWER) return false;

    int zeros = __builtin_clzll(digits);
    uint128 product = times_ten_to((int)power, digits << zeros); /* within 1 of the truth */
    int top = (int)(product >> 127);
    int dropped = 126 + top - FRACTION_BITS;
    uint128 half = (uint128)1 << (dropped - 1), rest = product & (2 * half - 1);
    int exponent = floor_log2_of_ten_to((int)power) + 63 - zeros + top + EXPONENT_BIAS;
    if (rest + 2 - half <= 4 || exponent < 1 || exponent > 2 * EXPONENT_BIAS) return false;
    /* Rounding up may carry into the exponent, as it should. */
    uint64_t bits = ((uint64_t)exponent << FRACTION_BITS) - HIDDEN_BIT
                    + (uint64_t)(product >> dropped) + (rest > half);
    memcpy(value, &bits, sizeof bits);
    return true;
}

/* The C library is given no decimal point, which is all that its locale changes. */
static double convert_slowly(const char *start, const char *end, int64_t power) {
    char text[DECIDING_DIGITS + 32];
    size_t size = 0;
    bool more = false;
    for (; start < end; start++) {
        if (*start == '.' || (*start == '0' && !size)) continue;
        if (size < DECIDING_DIGITS) {
            text[size++] = *start;
        } else {
            more |= *start != '0';
            power++;
        }
    }
    snprintf(text + size, sizeof text - size, "%de%lld", more, (long long)power - 1);
    return strtod(text, NULL);
}

static const char *scan_digits(const char *at, const char *end, uint64_t *digits) {
    const uint64_t ones = 0x0101010101010101;
    uint64_t sum = *digits;
    for (; end - at >= 8; at += 8) {
        uint64_t eight = eight_bytes(at) ^ '0' * ones;
        if ((eight | (eight + 6 * ones)) & 0xf0 * ones) break;
        eight = (10 * eight + (eight >> 8)) & 0x00ff00ff00ff00ff;
        eight = (100 * eight + (eight >> 16)) & 0x0000ffff0000ffff;
        sum = 100000000 * sum + (uint32_t)(10000 * eight + (eight >> 32));
    }
    for (; at < end && is_digit(*at); at++) sum = 10 * sum + (uint64_t)(*at - '0');
    *digits = sum;
    return at;
}

static const char *scan_exponent(const char *start, const char *end, bool fortran, int64_t *power) {
    if (start == end || !((*start | 0x20) == 'e' || (fortran && (*start | 0x20) == 'd'))) {
        return start;
    }
    const char *at = start + 1;
    bool negative = at < end && *at == '-';
    at += at < end && (*at == '-' || *at == '+');
    if (at == end || !is_digit(*at)) return start;
    int64_t exponent = 0;
    for (; at < end && is_digit(*at); at++) {
        if (exponent < HUGE_EXPONENT) exponent = 10 * exponent + (*at - '0');
    }
    *power += negative ? -exponent : exponent;
    return at;
}

const char *scan_decimal(const char *start, const char *end, bool fortran, double *value) {
    uint64_t digits = 0; /* it may wrap around, and is then not used */
    const char *digits_end = scan_digits(start, end, &digits);
    int64_t count = digits_end - start, power = 0;
    if (digits_end < end && *digits_end == '.') {
        const char *fraction = digits_end + 1;
        digits_end = scan_digits(fraction, end, &digits);
        power = fraction - digits_end;
        count -= power;
    }
    if (!count) return start;
    const char *after = scan_exponent(digits_end, end, fortran, &power);
    for (const char *at = start; count > DIGITS_IN_64_BITS && (*at == '0' || *at == '.'); at++) {
        count -= *at == '0';
    }
    if (count > DIGITS_IN_64_BITS || !convert_quickly(digits, power, value)) {
        *value = convert_slowly(start, digits_end, power);
    }
    return after;
}

double word_value(const char *start, const char *end, bool fortran) {
    if (start == end) return NAN;
    double sign = *start == '-' ? -1 : 1, value = NAN;
    start += *start == '-' || *start == '+';
    if (scan_decimal(start, end, fortran, &value) == end) return sign * value;
    return spells(start, end, "inf") || spells(start, end, "infinity") ? sign * HUGE_VAL : NAN;
}

int text_numbers(text_words words, const int64_t *at, int64_t count, double *values) {
    for (int64_t k = 0; k < count; k++) {
        if (at[k] < 0 || at[k] >= words.count) return TEXT_OUT_OF_RANGE;
        const int64_t *span = words.spans + 2 * at[k];
        values[k] = word_value(words.text + span[0], words.text + span[1], true);
    }
    return TEXT_OK;
}

/* Rounded to odd, so that a comparison with an even number is exact. */
static uint64_t scaled(int power, uint64_t factor) {
    uint128 product = times_ten_to(power, factor);
    return (uint64_t)(product >> 64) | ((uint64_t)product > 1);
}

/* The digits and the power of ten of a positive double, by Giulietti's method, Schubfach. */
static uint64_t shortest_digits(double value, int *power) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    int biased = (int)(bits >> FRACTION_BITS);
    uint64_t fraction = bits & (HIDDEN_BIT - 1), whole = biased ? fraction | HIDDEN_BIT : fraction;
    int binary = (biased ? biased : 1) - EXPONENT_BIAS - FRACTION_BITS;
    bool narrow_below = !fraction && biased > 1;

    /* The interval that rounds to the value is 1 to 10 units of 10^power wide. */
    *power = (binary * 1262611 - (narrow_below ? 524031 : 0)) >> 22;
    int shift = binary + floor_log2_of_ten_to(-*power) + 1;
    uint64_t open = whole & 1; /* ties go to the even neighbour */
    /* These three are in quarters of a unit. */
    uint64_t lowest = scaled(-*power, (4 * whole - 2 + narrow_below) << shift) + open;
    uint64_t middle = scaled(-*power, (4 * whole) << shift);
    uint64_t highest = scaled(-*power, (4 * whole + 2) << shift) - open;

    for (uint64_t step = middle >= 40 ? 10 : 1; step; step /= 10) {
        uint64_t below = step == 10 ? middle / 40 * 10 : middle / 4;
        bool below_fits = lowest <= 4 * below, above_fits = 4 * (below + step) <= highest;
        if (below_fits != above_fits) return below_fits ? below : below + step;
    }
    uint64_t below = middle / 4;
    return below + (middle % 4 == 3 || (middle % 4 == 2 && below % 2));
}

/* Print backwards from `end`, and return the start. */
static char *print_digits(char *end, uint64_t digits) {
#define TEN(t) #t "0" #t "1" #t "2" #t "3" #t "4" #t "5" #t "6" #t "7" #t "8" #t "9"
    static const char pairs[] =
        TEN(0) TEN(1) TEN(2) TEN(3) TEN(4) TEN(5) TEN(6) TEN(7) TEN(8) TEN(9);
    for (; digits >= 100; digits /= 100) memcpy(end -= 2, pairs + 2 * (digits % 100), 2);
    *--end = (char)('0' + digits % 10);
    if (digits >= 10) *--end = (char)('0' + digits / 10);
    return end;
}

static char *copy(char *out, const char *text, ptrdiff_t size) {
    memcpy(out, text, (size_t)size);
    return out + size;
}

/* The layout is that of Python's repr. */
char *print_number(char *out, double value, bool point) {
    if (isnan(value)) return out;
    if (signbit(value)) *out++ = '-';
    value = fabs(value);
    if (isinf(value)) return copy(out, "inf", 3);

    char buffer[LONGEST_NUMBER], *end = buffer + sizeof buffer, *start;
    if (value < 1e15 && value == (double)(int64_t)value) {
        start = print_digits(end, (uint64_t)value);
        out = copy(out, start, end - start);
        return point ? copy(out, ".0", 2) : out;
    }
    int power;
    start = print_digits(end, shortest_digits(value, &power));
    ptrdiff_t before_point = end - start + power;
    while (end[-1] == '0') end--;
    ptrdiff_t count = end - start;

    if (before_point < -3 || before_point > 16) {
        *out++ = *start;
        if (count > 1) out = copy(copy(out, ".", 1), start + 1, count - 1);
        ptrdiff_t exponent = before_point > 0 ? before_point - 1 : 1 - before_point;
        out = copy(out, before_point > 0 ? "e+0" : "e-0", exponent < 10 ? 3 : 2);
        start = print_digits(end = buffer + sizeof buffer, (uint64_t)exponent);
        return copy(out, start, end - start);
    }
    if (before_point <= 0) return copy(copy(out, "0.000", 2 - before_point), start, count);
    if (before_point < count) {
        out = copy(copy(out, start, before_point), ".", 1);
        return copy(out, start + before_point, count - before_point);
    }
    out = copy(copy(out, start, count), "0000000000000000", before_point - count);
    return point ? copy(out, ".0", 2) : out;
}
