/* The one number parser: decimals and fractions, as the nearest double or exactly. */
#ifndef API_TEXT_NUMBER_H
#define API_TEXT_NUMBER_H

#include "core/saddle.h"

#include <stdint.h>

/* These bound what GMP allocates for one number to a few kilobytes. */
enum {
    NUMBER_MOST_DIGITS = 1000, /* on each side of a fraction's bar */
    NUMBER_MOST_EXPONENT = 2000,
    NUMBER_MOST_BYTES = 2 * NUMBER_MOST_DIGITS + 48
};

typedef enum {
    NUMBER_OK,
    NUMBER_MALFORMED,
    NUMBER_TOO_LONG,
    NUMBER_OVERFLOW,
    NUMBER_UNDERFLOW, /* not zero, but its nearest double is */
    NUMBER_ZERO_DENOMINATOR,
    NUMBER_NOT_SHORTEST /* a JSON number that cannot be taken exactly */
} number_status;

/* Flags. Without any, the decimal mark is a point and digits are not grouped. */
enum {
    NUMBER_DECIMAL_COMMA = 1,
    NUMBER_GROUPED = 2,     /* thousands, by the other mark, an apostrophe or a no-break space */
    NUMBER_SPACE_GROUPS = 4 /* and by a plain space */
};

/* The digits of [start, end), read as one integer, times 10^exponent. */
typedef struct {
    const char *start, *end;
    size_t significant; /* digits from the first that is not 0 */
    uint64_t digits;    /* the integer, if it has at most 19 significant digits */
    int exponent;
} decimal;

/* A number as it was written. It points into its text. */
typedef struct {
    decimal numerator, denominator; /* the second only if `is_fraction` */
    bool negative, is_fraction, has_mark, has_exponent, has_groups;
} number;

static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* Text such as 3, -0.25, 1e-6 or 1/3, with nothing around it, as the nearest double. */
number_status number_parse(const char *text, size_t size, double *value);

/* A quick way for a text that is known to be digits, with perhaps a minus and a point. False if
 * they are too many. */
bool number_parse_plain(const char *text, size_t size, double *value);

/* Checks the form and the limits of a text without converting it. */
number_status number_scan(const char *text, size_t size, unsigned style, number *written);

/* The nearest double, ties to even. */
number_status number_to_double(const number *written, double *value);

void number_to_exact(const number *written, mpq_ptr value);

/* The end of a sentence that starts with the number: the cause and the remedy. */
const char *number_complaint(number_status status);

#endif
