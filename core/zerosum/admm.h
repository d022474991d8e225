#ifndef CORE_ZEROSUM_ADMM_H
#define CORE_ZEROSUM_ADMM_H

#include "core/zerosum/equilibration.h"
#include "core/zerosum/warm_start.h"

/* Approximates the solution by first-order steps whose number does not grow with the spread of the
 * singular values. They need a Gram matrix and a few Cholesky factors, in single precision.
 * `norm_ratio` is that of pdhg_estimate, whose estimate stays if the game proves of low rank. */
saddle_status admm_estimate(task *job, const scaled_lp *c, const equilibration *e,
                            double norm_ratio, warm_start *start);

#endif
