/* Recognising a short fraction in a double, by continued fractions. */
#ifndef CORE_RESOLUTION_FRACTIONS_H
#define CORE_RESOLUTION_FRACTIONS_H

#include <stdint.h>

/* The least denominator of a convergent within `error` of x, or 0 if that is above `most`. */
uint64_t fraction_denominator(double x, double error, uint64_t most);

/* The double of a short fraction within `error` of x, or else x: 0.25 for 0.24999999999999997. */
double fraction_tidy(double x, double error);

#endif
