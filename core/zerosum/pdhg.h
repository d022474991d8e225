#ifndef CORE_ZEROSUM_PDHG_H
#define CORE_ZEROSUM_PDHG_H

#include "core/zerosum/equilibration.h"
#include "core/zerosum/warm_start.h"

/* Approximates the solution by first-order steps in single precision, each of which reads the
 * payoffs once. OUTCOME_GAVE_UP if a few singular values stand so far above the rest that the steps
 * would be too short. `norm_ratio` is the largest of them, against that of a random matrix. */
saddle_status pdhg_estimate(task *job, const scaled_lp *c, const equilibration *e,
                            double *norm_ratio, warm_start *start);

#endif
