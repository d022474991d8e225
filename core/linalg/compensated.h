/* Products of a matrix and a vector in twice the working precision, by error-free
 * transformations (Ogita, Rump and Oishi, "Accurate sum and dot product", 2005). */
#ifndef CORE_LINALG_COMPENSATED_H
#define CORE_LINALG_COMPENSATED_H

#include <stddef.h>

/* The number high + low, where `low` gathers the rounding errors of `high`. */
typedef struct {
    double high, low;
} compensated;

compensated compensated_add_product(compensated sum, double x, double y);

compensated compensated_dot(const double *x, const double *y, size_t count);

/* high[k] + low[k] += factor · x[k] */
void compensated_add_scaled(double *high, double *low, double factor, const double *x,
                            size_t count);

#endif
