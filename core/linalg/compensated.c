#include "core/linalg/compensated.h"

#include "core/linalg/vector.h"

#include <math.h>

/* Independent sums that fill two vector registers. */
enum {
    LANES = 8
};

__attribute__((always_inline)) static inline void accumulate(double *high, double *low, double x,
                                                             double y) {
    double product = x * y;
    double sum = *high + product;
    double added = sum - *high;
    *low += fma(x, y, -product) + ((*high - (sum - added)) + (product - added));
    *high = sum;
}

compensated compensated_add_product(compensated sum, double x, double y) {
    accumulate(&sum.high, &sum.low, x, y);
    return sum;
}

VECTORISED static compensated dot(const double *x, const double *y, size_t count) {
    compensated sum = {0, 0};
    size_t k = 0;
    if (count >= (size_t)2 * LANES) {
        double high[LANES] = {0};
        double low[LANES] = {0};
        for (; k + LANES <= count; k += LANES) {
#pragma omp simd
            for (size_t lane = 0; lane < LANES; lane++) {
                accumulate(high + lane, low + lane, x[k + lane], y[k + lane]);
            }
        }
        for (size_t lane = 0; lane < LANES; lane++) {
            accumulate(&sum.high, &sum.low, high[lane], 1);
            sum.low += low[lane];
        }
    }
    for (; k < count; k++) {
        accumulate(&sum.high, &sum.low, x[k], y[k]);
    }
    return sum;
}

compensated compensated_dot(const double *x, const double *y, size_t count) {
    return dot(x, y, count);
}

VECTORISED static void add_scaled(double *high, double *low, double factor, const double *x,
                                  size_t count) {
#pragma omp simd
    for (size_t k = 0; k < count; k++) {
        accumulate(high + k, low + k, factor, x[k]);
    }
}

void compensated_add_scaled(double *high, double *low, double factor, const double *x,
                            size_t count) {
    add_scaled(high, low, factor, x, count);
}
