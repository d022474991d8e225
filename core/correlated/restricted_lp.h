/* The program on a working set alone, written out and scaled. */
#ifndef CORE_CORRELATED_RESTRICTED_LP_H
#define CORE_CORRELATED_RESTRICTED_LP_H

#include "core/correlated/sparse_lp.h"
#include "core/correlated/working_set.h"

/* Fills in the public part of `sparse`, with the set's basis, and the fallback worth `floor`.
 *
 * In a cell with huge gains, rounding the prices can spoil the bound. If the set is `padded`, each
 * cell's objective is raised by more than that error under the last prices. The next ones then
 * have room for it, at a cost that is weighed by the cell's probability.
 *
 * The gains give up their doubt only once the set is `relaxed`. That splits a degenerate vertex
 * into many that doubles can barely tell apart, and most programs are proven without it. */
saddle_status restricted_lp_build(task *job, const incentive_lp *lp, double floor,
                                  const working_set *set, sparse_lp *sparse);

/* The set's probabilities and prices, as the unknowns of each line. */
void restricted_lp_load(const working_set *set, const sparse_lp *sparse, double *unknowns);

/* The reverse for the basic lines, whose flags it copies. The other unknowns become 0. */
void restricted_lp_store(const sparse_lp *sparse, const double *values, working_set *set);

#endif
