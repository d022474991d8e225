#ifndef CORE_ZEROSUM_GLPK_ENGINE_H
#define CORE_ZEROSUM_GLPK_ENGINE_H

#include "core/zerosum/scaled_lp.h"

/* Solves the scaled LP by GLPK's simplex method, to GLPK's own tolerances, and overwrites `guess`
 * with the weights of the optimal basis. */
saddle_status glpk_engine_solve(task *job, const scaled_lp *c, strategy_pair guess);

#endif
