/* Non-negative least squares by the active-set method of Lawson and Hanson, for Newton's steps on
 * the entropy: minimise Σ x (1 + step)², where the step changes by Gᵀ times the change in λ. */
#ifndef CORE_SELECT_NNLS_H
#define CORE_SELECT_NNLS_H

#include "core/base/task.h"
#include "core/linalg/matrix.h"

typedef struct {
    /* The multipliers of G's first rows, the equations, may have either sign. Further columns hold
     * minus the identity beside those rows, and are not stored. */
    matrix cone;
    size_t equations;
    double *step; /* one for each column of G; the caller may change it between solves */
    double *multipliers;
    /* The independent rows whose multipliers are in use, and the lower Cholesky factor of their
     * Gram matrix, weighted by x. */
    saddle_index_list active;
    matrix factor;
    const double *x;
    double *sizes;  /* of each inequality: Σ x |G| */
    bool *excluded; /* active, or dependent on those that are */
    double *column_work, *row_work, *direction;
} nnls;

saddle_status nnls_init(task *job, matrix cone, size_t equations, nnls *problem);

/* Solves for new positive weights, from the last solution. OUTCOME_GAVE_UP if it cycles. */
saddle_status nnls_solve(task *job, nnls *problem, const double *x);

#endif
