/* Dantzig's parametric self-dual simplex method, which starts from any basis. */
#ifndef CORE_CORRELATED_SELF_DUAL_H
#define CORE_CORRELATED_SELF_DUAL_H

#include "core/correlated/sparse_lp.h"

/* Pivots to an optimal basis of a feasible and bounded program, and leaves in `values` the owner's
 * variable on each line. With `guided`, they come in as a guess at that optimum, for the lines of
 * the first basis. OUTCOME_GAVE_UP if rounding defeats it, and OUTCOME_CAP_REACHED once the task's
 * work passes `work_limit`. */
saddle_status self_dual_solve(task *job, sparse_lp *lp, bool guided, uint64_t work_limit,
                              double *values);

#endif
