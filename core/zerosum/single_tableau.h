/* A simplex tableau of the equilibrated game in single precision, without its border:
 *
 *     w = b + Kx,   z = c − Kᵀy.
 *
 * Its pivots take the largest singular values out of K, which single precision could not hold
 * beside the rest. K is the tableau or its negated transpose, whichever is taller. */
#ifndef CORE_ZEROSUM_SINGLE_TABLEAU_H
#define CORE_ZEROSUM_SINGLE_TABLEAU_H

#include "core/linalg/single_operator.h"
#include "core/zerosum/equilibration.h"
#include "core/zerosum/lp_basis.h"

/* The rows of K, or its columns. */
typedef struct {
    size_t count;
    lp_variable *basic; /* w, or z; the slacks come first */
    size_t slacks;
    double *constant; /* b, or c */
} single_side;

typedef struct {
    single_operator kernel;
    single_side side[2];
    /* The root mean square of the lengths of the columns, in the block of slacks on both sides. It
     * is 0 if the pivots have exhausted the rank. */
    double length;
} single_tableau;

/* In scratch memory. `norm_ratio` is that of pdhg_estimate, and sets the number of pivots. */
saddle_status single_tableau_new(task *job, const scaled_lp *c, const equilibration *e,
                                 double norm_ratio, single_tableau *t);

#endif
