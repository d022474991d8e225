/* The tolerances that several folders need. Any other stands in its own file, under a name that no
 * other file defines. */
#ifndef CORE_LINALG_TOLERANCES_H
#define CORE_LINALG_TOLERANCES_H

/* In a tableau scaled to entries near 1, a smaller pivot may be only the rounding of earlier ones,
 * which costs up to four of the sixteen digits. */
static const double LEAST_PIVOT = 1e-12;

/* An entry of a solved vector that is this small beside the others is a 0 with that rounding. */
static const double ROUNDED_ZERO = 1e-12;

/* Replaces a Cholesky pivot lost to rounding: it zeroes its row, and its square is finite. */
static const double HUGE_PIVOT = 1e128;

/* An interior point takes this share of the longest step, so that no slack becomes 0. */
static const double TO_BOUNDARY = 0.99;

#endif
