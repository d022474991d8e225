/* The program on a working set alone. */
#ifndef CORE_CORRELATED_RESTRICTED_LP_H
#define CORE_CORRELATED_RESTRICTED_LP_H

#include "core/correlated/working_set.h"

/* Takes the set from its basis to an optimal one, with the fallback worth `floor`, and fills in its
 * probabilities and prices. Gives up as self_dual_solve does, and then leaves the set as it was.
 *
 * In a cell with huge gains, rounding the prices can spoil the bound. If the set is `padded`, each
 * cell's objective is raised by more than that error under the last prices. The new ones then have
 * room for it, at a cost that is weighed by the cell's probability. */
saddle_status restricted_lp_solve(task *job, const incentive_lp *lp, double floor,
                                  uint64_t work_limit, working_set *set);

#endif
