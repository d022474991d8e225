/* Loops over vectors, and the means to compile a loop for the processor that runs it. */
#ifndef CORE_LINALG_VECTOR_H
#define CORE_LINALG_VECTOR_H

#include <stdbool.h>
#include <stddef.h>

/* Compiles a static function twice, with and without AVX2; the loader picks one. A sanitizer is
 * not ready that early, and arm64 has its vector unit in the baseline. */
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__) &&                 \
    !defined(__SANITIZE_ADDRESS__)
#define VECTORISED __attribute__((target_clones("arch=x86-64-v3", "default")))
#else
#define VECTORISED
#endif

/* fmax and fmin are library calls that stop a loop from being vectorised. These are one
 * instruction, and return `y` when either is NaN. */
static inline double larger(double x, double y) {
    return x > y ? x : y;
}

static inline double smaller(double x, double y) {
    return x < y ? x : y;
}

double vector_sum(const double *x, size_t count);
double vector_dot(const double *x, const double *y, size_t count);

/* The largest |x[k]|, or NaN if any entry is not finite. */
double vector_magnitude(const double *x, size_t count);

/* Finds the least and the greatest entry. Returns 0, or NaN if any entry is not finite. */
double vector_range(const double *x, size_t count, double *low, double *high);

/* Widens each range [low[k], high[k]] to hold x[k]. Returns as vector_range does. */
double vector_widen_ranges(const double *x, size_t count, double *low, double *high);

/* The first index of the largest entry, and of the smallest. */
size_t vector_argmax(const double *x, size_t count);
size_t vector_argmin(const double *x, size_t count);

/* Lists the indices of the positive entries in `support`, and returns their number. */
size_t vector_support(const double *x, size_t count, size_t *support);

/* y += factor · x */
void vector_add_scaled(double *y, double factor, const double *x, size_t count);

/* Zeroes negative entries and divides by the sum. False if that is not positive and finite. */
bool vector_to_distribution(double *x, size_t count);

/* A power of two that brings `magnitude` into [1, 2), or as near as a normal double can; 1 for 0.
 * Scaling by it loses no digit. */
double unit_scale(double magnitude);

#endif
