/* Dense linear algebra on OpenBLAS, cut into pieces between which the limits are heeded. */
#ifndef CORE_LINALG_DENSE_H
#define CORE_LINALG_DENSE_H

#include "core/base/task.h"
#include "core/linalg/matrix.h"

enum {
    /* Level-3 BLAS does about this many multiply-adds in the time of one unit of work. */
    DENSE_PRODUCTS_PER_WORK = 16,
    /* Each band of a matrix product packs the other factor anew, which this many rows repay. */
    DENSE_LEAST_BAND = 96
};

/* y = M x, and y = Mᵀ x. */
saddle_status dense_multiply(task *job, matrix m, const double *x, double *y);
saddle_status dense_multiply_transposed(task *job, matrix m, const double *x, double *y);

/* The upper triangle of `gram` += factor · MᵀM. */
saddle_status dense_add_gram(task *job, matrix gram, double factor, matrix m);

/* Overwrites the upper triangle of a positive semidefinite S with U, where UᵀU = S. A pivot that
 * rounding has wiped out becomes HUGE_PIVOT, which fixes its unknown at 0. OUTCOME_GAVE_UP on a
 * NaN. */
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

typedef struct {
    size_t order;      /* how many rows to eliminate */
    size_t candidates; /* the first columns, among which the pivots are chosen */
    double least_pivot;
} dense_elimination;

/* The first steps of that, for any shape. Step k exchanges columns k and pivots[k] − 1. Then
 * M = L·U, with the ones on the diagonal of U, but for the trailing block, which holds the Schur
 * complement. OUTCOME_GAVE_UP on a pivot that is 0 or below the least. */
saddle_status dense_lu_eliminate(task *job, matrix m, dense_elimination steps, dense_lu *lu);

/* Overwrites each row x of `sides` with M⁻¹x, or with M⁻ᵀx. */
saddle_status dense_lu_solve(task *job, const dense_lu *lu, bool transposed, matrix sides);

static inline saddle_status dense_lu_solve_transposed(task *job, const dense_lu *lu, double *x) {
    return dense_lu_solve(job, lu, true, (matrix){1, lu->factors.rows, x});
}

#endif
