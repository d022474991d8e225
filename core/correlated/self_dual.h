/* Dantzig's parametric self-dual simplex method, which starts from any basis. */
#ifndef CORE_CORRELATED_SELF_DUAL_H
#define CORE_CORRELATED_SELF_DUAL_H

#include "core/correlated/wide_basis.h"

typedef struct {
    bool guided;         /* the values come in as a guess at the optimum, for the first basis */
    double enough;       /* it may stop with this share of the way left */
    uint64_t work_limit; /* OUTCOME_CAP_REACHED once the task's work passes this */
    size_t room;         /* the greatest order that the basis has room for */
    wide_basis *wide;    /* to use in place of the basis in doubles, or NULL */
    bool stopped_early;  /* for that reason, or because the basis filled its room */
} self_dual_plan;

/* Pivots to an optimal basis of a feasible and bounded program, and leaves in `values` the owner's
 * variable on each line; some are negative if it stops early. OUTCOME_GAVE_UP if rounding defeats
 * it. */
saddle_status self_dual_solve(task *job, sparse_lp *lp, self_dual_plan *plan, double *values);

#endif
