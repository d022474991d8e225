#ifndef CORE_ZEROSUM_SIMPLEX_H
#define CORE_ZEROSUM_SIMPLEX_H

#include "core/zerosum/scaled_lp.h"

/* The simplex method on a dense tableau. Starts from the actions of positive weight in `guess`,
 * which need not be feasible or equal in number, and offers the optimal vertices that it reaches
 * to `best`. Gives up quietly after about the work of an interior-point solve. Leaves the supports
 * of its last vertex in `guess`. */
saddle_status simplex_solve(task *job, const scaled_lp *c, strategy_pair guess, incumbent *best);

#endif
