/* Gram matrices and their Cholesky factors in single precision, at twice the speed of dense.h. A
 * square matrix is stored by rows, and only its upper triangle is used. */
#ifndef CORE_LINALG_SINGLE_CHOLESKY_H
#define CORE_LINALG_SINGLE_CHOLESKY_H

#include "core/base/task.h"

typedef struct {
    size_t order;
    float *cells;
} single_triangle;

/* S += factor · MᵀM, where M has `rows` rows of S's order. */
saddle_status single_add_gram(task *job, single_triangle s, float factor, const float *m,
                              size_t rows);

/* Overwrites S with U, where UᵀU = S. OUTCOME_GAVE_UP if S is not positive definite as rounded. */
saddle_status single_cholesky(task *job, single_triangle s);

/* Overwrites `x` with S⁻¹x. */
saddle_status single_cholesky_solve(task *job, single_triangle factor, float *x);

#endif
