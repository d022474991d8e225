#include "core/linalg/vector.h"

#include <float.h>
#include <math.h>

double vector_sum(const double *x, size_t count) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t k = 0; k < count; k++) {
        sum += x[k];
    }
    return sum;
}

VECTORISED static double dot(const double *x, const double *y, size_t count) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t k = 0; k < count; k++) {
        sum += x[k] * y[k];
    }
    return sum;
}

double vector_dot(const double *x, const double *y, size_t count) {
    return dot(x, y, count);
}

VECTORISED static double range_of(const double *x, size_t count, double *low, double *high) {
    double least = HUGE_VAL;
    double most = -HUGE_VAL;
    double poison = 0; /* 0 · x is NaN exactly when x is not finite */
#pragma omp simd reduction(min : least) reduction(max : most) reduction(+ : poison)
    for (size_t k = 0; k < count; k++) {
        least = smaller(least, x[k]);
        most = larger(most, x[k]);
        poison += 0 * x[k];
    }
    *low = least;
    *high = most;
    return poison;
}

double vector_range(const double *x, size_t count, double *low, double *high) {
    return range_of(x, count, low, high);
}

VECTORISED static double widen_ranges(const double *x, size_t count, double *low, double *high) {
    double poison = 0;
#pragma omp simd reduction(+ : poison)
    for (size_t k = 0; k < count; k++) {
        low[k] = smaller(low[k], x[k]);
        high[k] = larger(high[k], x[k]);
        poison += 0 * x[k];
    }
    return poison;
}

double vector_widen_ranges(const double *x, size_t count, double *low, double *high) {
    return widen_ranges(x, count, low, high);
}

double vector_magnitude(const double *x, size_t count) {
    double low = 0;
    double high = 0;
    double poison = range_of(x, count, &low, &high);
    return larger(0, larger(-low, high)) + poison;
}

size_t vector_argmax(const double *x, size_t count) {
    size_t best = 0;
    for (size_t k = 1; k < count; k++) {
        best = x[k] > x[best] ? k : best;
    }
    return best;
}

size_t vector_argmin(const double *x, size_t count) {
    size_t best = 0;
    for (size_t k = 1; k < count; k++) {
        best = x[k] < x[best] ? k : best;
    }
    return best;
}

size_t vector_support(const double *x, size_t count, size_t *support) {
    size_t size = 0;
    for (size_t k = 0; k < count; k++) {
        if (x[k] > 0) {
            support[size++] = k;
        }
    }
    return size;
}

VECTORISED static void add_scaled(double *y, double factor, const double *x, size_t count) {
#pragma omp simd
    for (size_t k = 0; k < count; k++) {
        y[k] += factor * x[k];
    }
}

void vector_add_scaled(double *y, double factor, const double *x, size_t count) {
    add_scaled(y, factor, x, count);
}

bool vector_to_distribution(double *x, size_t count) {
    long double sum = 0;
    for (size_t k = 0; k < count; k++) {
        x[k] = x[k] <= 0 ? 0 : x[k];
        sum += x[k];
    }
    if (!(sum > 0 && isfinite(sum))) {
        return false;
    }
    /* Dividing by a sum that is 1 but for rounding would only spoil digits, as of 0.1 and 0.9. */
    if (fabsl(sum - 1) > DBL_EPSILON / 2) {
        for (size_t k = 0; k < count; k++) {
            x[k] = (double)(x[k] / sum);
        }
    }
    return true;
}

double unit_scale(double magnitude) {
    if (!(magnitude > 0)) {
        return 1;
    }
    int exponent = ilogb(magnitude);
    int limit = 1 - DBL_MIN_EXP;
    exponent = exponent > limit ? limit : exponent;
    return ldexp(1, exponent < -limit ? limit : -exponent);
}
