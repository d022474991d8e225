#include "api/text/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    WORD_DIGITS = 19,     /* 10^19 < 2^64 */
    WORD_FIVES = 27,      /* 5^27 < 2^63 */
    DOUBLE_FIVES = 22,    /* 5^22 < 2^53 */
    EXPONENT_CAP = 100000 /* beyond every limit, and far from overflow */
};

static const uint64_t POWERS_OF_FIVE[WORD_FIVES + 1] = {1U,
                                                        5U,
                                                        25U,
                                                        125U,
                                                        625U,
                                                        3125U,
                                                        15625U,
                                                        78125U,
                                                        390625U,
                                                        1953125U,
                                                        9765625U,
                                                        48828125U,
                                                        244140625U,
                                                        1220703125U,
                                                        6103515625U,
                                                        30517578125U,
                                                        152587890625U,
                                                        762939453125U,
                                                        3814697265625U,
                                                        19073486328125U,
                                                        95367431640625U,
                                                        476837158203125U,
                                                        2384185791015625U,
                                                        11920928955078125U,
                                                        59604644775390625U,
                                                        298023223876953125U,
                                                        1490116119384765625U,
                                                        7450580596923828125U};

/* ---- Scanning ---- */

typedef struct {
    const char *at, *end;
    unsigned style;
} scanner;

static bool accept(scanner *scan, const char *text) {
    size_t size = strlen(text);
    bool found = (size_t)(scan->end - scan->at) >= size && memcmp(scan->at, text, size) == 0;
    scan->at += found ? size : 0;
    return found;
}

/* True for a minus. Typesetting turns it into U+2212, and word processors into an en dash. */
static bool scan_sign(scanner *scan) {
    if (scan->at == scan->end || is_digit(*scan->at) || accept(scan, "+")) {
        return false;
    }
    return accept(scan, "-") || accept(scan, "\u2212") || accept(scan, "\u2013");
}

static size_t scan_digits(scanner *scan, decimal *part) {
    const char *at = scan->at;
    while (part->significant == 0 && at < scan->end && *at == '0') {
        at++;
    }
    const char *first = at;
    uint64_t digits = part->digits;
    for (; at < scan->end && is_digit(*at); at++) {
        digits = digits * 10 + (uint64_t)(*at - '0');
    }
    part->digits = digits;
    part->significant += (size_t)(at - first);
    size_t count = (size_t)(at - scan->at);
    scan->at = at;
    return count;
}

static bool accept_group_mark(scanner *scan) {
    return accept(scan, scan->style & NUMBER_DECIMAL_COMMA ? "." : ",") || accept(scan, "'") ||
           accept(scan, "\u2019") || accept(scan, "\u00A0") || accept(scan, "\u202F") ||
           accept(scan, "\u2009") || ((scan->style & NUMBER_SPACE_GROUPS) && accept(scan, " "));
}

static bool scan_exponent(scanner *scan, int *exponent) {
    bool negative = scan_sign(scan);
    const char *first = scan->at;
    int size = 0;
    for (; scan->at < scan->end && is_digit(*scan->at); scan->at++) {
        size = size < EXPONENT_CAP ? size * 10 + (*scan->at - '0') : size;
    }
    *exponent = negative ? -size : size;
    return scan->at > first;
}

static number_status scan_decimal(scanner *scan, number *written, decimal *part) {
    part->start = scan->at;
    size_t whole = scan_digits(scan, part);
    if ((scan->style & NUMBER_GROUPED) && whole >= 1 && whole <= 3 && *part->start != '0') {
        for (; accept_group_mark(scan); whole += 3) {
            written->has_groups = true;
            if (scan_digits(scan, part) != 3) {
                return NUMBER_MALFORMED;
            }
        }
    }
    size_t places = 0;
    bool comma = scan->style & NUMBER_DECIMAL_COMMA;
    if (scan->at < scan->end && *scan->at == (comma ? ',' : '.')) {
        scan->at++;
        written->has_mark = true;
        places = scan_digits(scan, part);
        if (comma && (places == 0 || whole == 0)) {
            return NUMBER_MALFORMED; /* such a comma separates */
        }
    }
    part->end = scan->at;
    int exponent = 0;
    if (accept(scan, "e") || accept(scan, "E")) {
        written->has_exponent = true;
        if (!scan_exponent(scan, &exponent)) {
            return NUMBER_MALFORMED;
        }
    }
    if (whole + places == 0) {
        return NUMBER_MALFORMED;
    }
    if (whole + places > NUMBER_MOST_DIGITS) {
        return NUMBER_TOO_LONG;
    }
    if (part->significant > 0 && abs(exponent) > NUMBER_MOST_EXPONENT) {
        return exponent > 0 ? NUMBER_OVERFLOW : NUMBER_UNDERFLOW;
    }
    part->exponent = part->significant > 0 ? exponent - (int)places : 0;
    return NUMBER_OK;
}

number_status number_scan(const char *text, size_t size, unsigned style, number *written) {
    scanner scan = {text, text + (size < NUMBER_MOST_BYTES ? size : NUMBER_MOST_BYTES), style};
    *written = (number){.negative = scan_sign(&scan)};
    number_status status = scan_decimal(&scan, written, &written->numerator);
    if (status == NUMBER_OK && scan.at < scan.end && !written->has_groups &&
        (accept(&scan, "/") || accept(&scan, " / ") || accept(&scan, "\u2044"))) {
        written->is_fraction = true;
        written->negative ^= scan_sign(&scan);
        scan.style &= NUMBER_DECIMAL_COMMA;
        status = scan_decimal(&scan, written, &written->denominator);
        if (status == NUMBER_OK && written->denominator.significant == 0) {
            status = NUMBER_ZERO_DENOMINATOR;
        }
    }
    return status != NUMBER_TOO_LONG && scan.at != text + size ? NUMBER_MALFORMED : status;
}

/* ---- Converting ---- */

/* Writes the digits alone, which no locale can change, and returns their count. */
static size_t copy_digits(const decimal *part, char *text) {
    size_t count = 0;
    for (const char *at = part->start; at < part->end; at++) {
        if (is_digit(*at)) {
            text[count++] = *at;
        }
    }
    text[count] = '\0';
    return count;
}

/* digits / 10^places = (digits · 2^shift / 5^places) · 2^(−shift − places). The shift gives the
 * quotient 63 or 64 bits, so a remainder kept in its last bit decides ties and nothing else. */
static double divide_by_power_of_ten(uint64_t digits, int places) {
    uint64_t divisor = POWERS_OF_FIVE[places];
    int shift = 63 + __builtin_clzll(digits) - __builtin_clzll(divisor);
    __uint128_t dividend = (__uint128_t)digits << shift;
    uint64_t quotient = (uint64_t)(dividend / divisor);
    bool inexact = (__uint128_t)quotient * divisor != dividend;
    return ldexp((double)(quotient | inexact), -shift - places);
}

static double decimal_to_double(const decimal *part) {
    int places = -part->exponent;
    if (part->significant <= WORD_DIGITS && places >= 0 && places <= WORD_FIVES) {
        if (places == 0) {
            return (double)part->digits;
        }
        if (part->digits <= UINT64_C(1) << 53 && places <= DOUBLE_FIVES) {
            /* Both sides are exact, so the division rounds once. */
            return (double)part->digits / ((double)POWERS_OF_FIVE[places] * (1 << places));
        }
        return divide_by_power_of_ten(part->digits, places);
    }
    char text[NUMBER_MOST_DIGITS + 16];
    size_t count = copy_digits(part, text);
    snprintf(text + count, sizeof text - count, "e%d", part->exponent);
    return strtod(text, NULL);
}

static bool is_small_integer(const decimal *part) {
    return part->exponent == 0 && part->significant <= 15;
}

static double fraction_to_double(const number *written) {
    if (is_small_integer(&written->numerator) && is_small_integer(&written->denominator)) {
        return (double)written->numerator.digits / (double)written->denominator.digits;
    }
    mpq_t exact;
    mpq_init(exact);
    number_to_exact(written, exact);
    double value = fabs(saddle_nearest_double(exact));
    mpq_clear(exact);
    return value;
}

number_status number_to_double(const number *written, double *value) {
    if (written->numerator.significant == 0) {
        *value = 0;
        return NUMBER_OK;
    }
    double size =
        written->is_fraction ? fraction_to_double(written) : decimal_to_double(&written->numerator);
    *value = written->negative ? -size : size;
    if (isinf(size)) {
        return NUMBER_OVERFLOW;
    }
    return size == 0 ? NUMBER_UNDERFLOW : NUMBER_OK;
}

static void digits_to_integer(const decimal *part, mpz_ptr integer) {
    if (part->significant <= WORD_DIGITS) {
        mpz_set_ui(integer, part->digits);
        return;
    }
    char text[NUMBER_MOST_DIGITS + 1];
    copy_digits(part, text);
    mpz_set_str(integer, text, 10);
}

void number_to_exact(const number *written, mpq_ptr value) {
    digits_to_integer(&written->numerator, mpq_numref(value));
    int exponent = written->numerator.exponent;
    if (written->is_fraction) {
        digits_to_integer(&written->denominator, mpq_denref(value));
        exponent -= written->denominator.exponent;
    } else {
        mpz_set_ui(mpq_denref(value), 1);
    }
    if (exponent != 0) {
        mpz_t power;
        mpz_init(power);
        mpz_ui_pow_ui(power, 10, (unsigned long)abs(exponent));
        mpz_ptr side = exponent > 0 ? mpq_numref(value) : mpq_denref(value);
        mpz_mul(side, side, power);
        mpz_clear(power);
    }
    mpq_canonicalize(value);
    if (written->negative) {
        mpq_neg(value, value);
    }
}

number_status number_parse(const char *text, size_t size, double *value) {
    number written;
    number_status status = number_scan(text, size, 0, &written);
    return status == NUMBER_OK ? number_to_double(&written, value) : status;
}

bool number_parse_plain(const char *text, size_t size, double *value) {
    const char *end = text + size;
    bool negative = *text == '-';
    decimal part = {.start = text + negative, .end = end};
    for (const char *at = part.start; at < end; at++) {
        if (*at == '.') {
            part.exponent = (int)(at + 1 - end);
        } else {
            part.digits = part.digits * 10 + (uint64_t)(*at - '0');
            part.significant += part.significant > 0 || *at != '0';
        }
    }
    if (part.significant > WORD_DIGITS || -part.exponent > WORD_FIVES) {
        return false;
    }
    double magnitude = part.digits == 0 ? 0 : decimal_to_double(&part);
    *value = negative && part.digits > 0 ? -magnitude : magnitude;
    return true;
}

const char *number_complaint(number_status status) {
    switch (status) {
    case NUMBER_TOO_LONG:
        return "has more than 1000 digits, the most that a number may have";
    case NUMBER_OVERFLOW:
        return "is too large: the limit is about 1.8e308, so rescale the numbers";
    case NUMBER_UNDERFLOW:
        return "is too small to tell from 0: the limit is about 5e-324, so rescale the numbers";
    case NUMBER_ZERO_DENOMINATOR:
        return "divides by zero";
    case NUMBER_NOT_SHORTEST:
        return "has more digits than a JSON number keeps: send it as a string, in quotes, to have "
               "it taken exactly";
    default:
        return "is not a finite number: write one such as 3, -0.25, 1e-6 or 1/3";
    }
}
