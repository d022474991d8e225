/* Dense linear algebra on OpenBLAS, cut into pieces between which the limits are heeded. */
#ifndef CORE_LINALG_DENSE_H
#define CORE_LINALG_DENSE_H

#include "core/base/task.h"
#include "core/linalg/matrix.h"

/* y = M x, and y = Mᵀ x. */
saddle_status dense_multiply(task *job, matrix m, const double *x, double *y);
saddle_status dense_multiply_transposed(task *job, matrix m, const double *x, double *y);

/* The upper triangle of `gram` += factor · MᵀM. */
saddle_status dense_add_gram(task *job, matrix gram, double factor, matrix m);

/* Overwrites the upper triangle of a positive semidefinite S with U, where UᵀU = S. A pivot that
 * rounding has wiped out is made huge, which fixes its unknown at 0. OUTCOME_GAVE_UP on a NaN. */
saddle_status dense_cholesky(task *job, matrix s);

/* Overwrites `x` with S⁻¹x. */
saddle_status dense_cholesky_solve(task *job, matrix factor, double *x);

typedef struct {
    matrix factors;
    int *pivots;
} dense_lu;

/* Factors a square matrix in place, with pivots from the scratch arena. OUTCOME_GAVE_UP if it is
 * singular. */
saddle_status dense_lu_factor(task *job, matrix m, dense_lu *lu);

/* Overwrites `x` with M⁻ᵀx. */
saddle_status dense_lu_solve_transposed(task *job, const dense_lu *lu, double *x);

#endif
